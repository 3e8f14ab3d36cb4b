# The assembled wall: elements, the bars embedded in them, springs and links.

from ..linalg.cholesky cimport Cholesky
from ..memory cimport Arena
from .bars cimport Bars
from .elements cimport Elements
from .links cimport Links


cdef struct Filter:
    # A weighted mean along one axis of the grid: row i takes `counts[i]` places from `firsts[i]`.
    int size, width
    const int* firsts
    const int* counts
    const double* weights       # size by width


cdef class Mesh:
    cdef Arena arena
    cdef readonly int equation_count, spring_count
    cdef readonly long passes                           # that have ended
    cdef readonly Cholesky matrix
    cdef readonly Elements elements
    cdef readonly Bars bars
    cdef readonly Links links
    cdef const int* spring_ends
    cdef double[::1] spring_stiffness, spring_rest, spring_limit     # Python may change these between passes
    cdef double* spring_slopes                          # of the last state
    cdef int* spring_places                             # in the matrix: each end, and the two together
    cdef const int* cells                               # each element's place in the grid, by rows
    cdef Filter filters[2]
    cdef double* grid                                   # scratch: two grids of four values

    # The internal forces, by equation. Both vectors have two more places, for held directions.
    cdef void internal_forces(self, const double* u, double* forces) noexcept nogil

    # Assembles and factorises the tangent in that state. False if it is not positive definite.
    cdef bint factorise(self) noexcept nogil

    # Commits the last of those states, and lowers the strengths that are frozen for the next pass.
    cdef void soften(self) noexcept nogil
