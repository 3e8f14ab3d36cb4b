# An unsymmetric matrix with a symmetric skyline, factorised in place without pivoting.
#
# A row is stored from its first entry to the diagonal, and its column likewise. So an unknown that is coupled to many
# others, such as a floor, costs one long row and leaves the rest short.

cimport cython

from ..memory cimport Arena


cdef enum:
    SPARE = 36


@cython.final
cdef class Skyline:
    cdef Arena arena
    cdef readonly int size
    cdef int* places            # of each unknown, in the order of elimination
    cdef int rows               # of tiles
    cdef int* firsts            # by row of tiles
    cdef int* origins
    cdef double* values         # the diagonal tiles, then the pairs, then SPARE places to throw values into
    cdef int length             # of `values`, without those
    cdef void* pairs
    cdef double* vector
    cdef readonly double work   # the multiplications in a factorisation

    # Before `allocate`: makes room for all entries among these unknowns. Any below 0 are left out.
    cdef void couple(self, const int* unknowns, int count) noexcept
    cdef int allocate(self) except -1

    cdef void clear(self) noexcept nogil

    # Whether no pivot is negative. A symmetric matrix is then positive definite. A zero pivot leaves NaN or infinity.
    cdef bint factorise(self) noexcept nogil

    # In place, for the first `count` unknowns. The right-hand side of the others is zero.
    cdef void substitute(self, double* vector, int count) noexcept nogil


cdef inline int offset(Skyline matrix, int row, int column) noexcept nogil:
    cdef int i = matrix.places[row], j = matrix.places[column], within = 4 * (j & 3) + (i & 3)
    i, j = i >> 2, j >> 2
    if i == j:
        return 16 * i + within
    return 16 * matrix.rows + within + (32 * (matrix.origins[i] + j) if j < i else 32 * (matrix.origins[j] + i) + 16)


cdef inline void add(Skyline matrix, int row, int column, double value) noexcept nogil:
    matrix.values[offset(matrix, row, column)] += value
