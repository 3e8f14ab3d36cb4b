cdef class Arena:
    # Owns C memory for as long as the object that holds it. Every block starts on a cache line, as zeros.
    cdef list blocks

    cdef void* allocate(self, Py_ssize_t count, Py_ssize_t size) except NULL
    cdef double* zeros(self, Py_ssize_t count) except NULL

    # Copies of Python data. They raise ValueError unless there are `count` values, all in range.
    cdef double* doubles(self, object values, Py_ssize_t count) except NULL
    cdef int* indices(self, object values, Py_ssize_t count, int low, int high) except NULL


# fmin and fmax are library calls, because of their rules for NaN. These are one instruction.
cdef inline double lesser(double a, double b) noexcept nogil:
    return a if a < b else b


cdef inline double greater(double a, double b) noexcept nogil:
    return a if a > b else b
