# The plane-stress elements of a mesh, with the bed joints within them. group.h describes an element.

from ..linalg.cholesky cimport Cholesky
from ..memory cimport Arena


cdef class Elements:
    cdef Arena arena
    cdef Cholesky matrix
    cdef int count, group_count
    cdef void* groups           # the Group of group.h
    cdef int* places            # of their stiffness in the matrix

    # Moves them to these displacements, and adds their nodal forces. Both need two places for held directions.
    cdef void add_forces(self, const double* u, double* forces) noexcept nogil

    # Of that state.
    cdef void add_stiffness(self) noexcept nogil

    # Writes four values at each element's place in `cells`: its mean strains in x, y and shear, with no slip, and 1.
    cdef void mean_strains(self, const int* cells, double* grid) noexcept nogil

    # Lowers the caps. `grid` has weighted sums of those values, over the wall around each element.
    cdef void soften(self, const int* cells, const double* grid) noexcept nogil

    cdef void commit_slip(self) noexcept nogil
