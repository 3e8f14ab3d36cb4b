from .assembly cimport Frame


cdef int read_frame(Frame frame, object packed, bint shortcuts) except -1
