# A sparse symmetric positive definite matrix, factorised in place.
#
# The equation `size` stands for all held directions. Its entries are dropped.

from ..memory cimport Arena


cdef class Cholesky:
    cdef Arena arena
    cdef readonly int size
    cdef readonly Py_ssize_t numbers        # in the factor
    cdef readonly double operations         # the multiplications of one factorisation
    cdef void* tiles                        # the Tiles of cholesky.h
    cdef const int* slots                   # each equation's row among the tiles
    cdef int* gaps                          # the rows that have no equation
    cdef int gap_count
    cdef double* work
    cdef double* values

    # Where an entry is in `values`, or -1. Either triangle may be named. The diagonal and the cliques have places.
    cdef int place(self, int row, int column) noexcept nogil

    cdef void clear(self) noexcept nogil
    cdef bint factorise(self) noexcept nogil    # false if it is not positive definite
    cdef void substitute(self, double* vector) noexcept nogil
