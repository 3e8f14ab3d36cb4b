"""C memory with a Python owner, and checked copies of Python data into it."""

from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBuffer_Release, PyObject_GetBuffer
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy

import numpy as np


cdef extern from *:
    """
    #ifdef __SANITIZE_ADDRESS__
    #include <sanitizer/asan_interface.h>
    #define poison ASAN_POISON_MEMORY_REGION
    #else
    #define poison(start, size)
    #endif
    """
    void poison(const void* start, size_t size) nogil


cdef int copy_array(object array, void* target, Py_ssize_t size) except -1:
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_C_CONTIGUOUS)
    try:
        if view.len != size:
            raise ValueError(f"expected {size} bytes of data, got {view.len}")
        memcpy(target, view.buf, size)
    finally:
        PyBuffer_Release(&view)
    return 0


cdef class Arena:
    def __cinit__(self):
        self.blocks = []

    def __dealloc__(self):
        if self.blocks is not None:
            for address in self.blocks:
                free(<void*> <size_t> address)

    cdef void* allocate(self, Py_ssize_t count, Py_ssize_t size) except NULL:
        cdef void* block = calloc(count + 64 // size + 1, size)
        if block == NULL:
            raise MemoryError()
        self.blocks.append(<size_t> block)
        cdef char* start = <char*> ((<size_t> block + 63) & ~(<size_t> 63))
        # The slack for alignment must not hide an overrun from AddressSanitizer.
        poison(block, start - <char*> block)
        poison(start + count * size, <char*> block + (count + 64 // size + 1) * size - (start + count * size))
        return start

    cdef double* zeros(self, Py_ssize_t count) except NULL:
        return <double*> self.allocate(count, sizeof(double))

    cdef double* doubles(self, object values, Py_ssize_t count) except NULL:
        cdef double* block = self.zeros(count)
        copy_array(np.ascontiguousarray(values, dtype=np.float64), block, count * sizeof(double))
        return block

    cdef int* indices(self, object values, Py_ssize_t count, int low, int high) except NULL:
        cdef int* block = <int*> self.allocate(count, sizeof(int))
        cdef Py_ssize_t i
        copy_array(np.ascontiguousarray(values, dtype=np.intc), block, count * sizeof(int))
        for i in range(count):
            if not low <= block[i] <= high:
                raise ValueError(f"index {block[i]} is outside {low} to {high}")
        return block
