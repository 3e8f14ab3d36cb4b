# The bars that are embedded in the elements of a mesh.

from ..linalg.cholesky cimport Cholesky
from ..materials.curves cimport CURVE_HISTORY, Table
from ..memory cimport Arena


cdef enum:
    # A bar along a grid line moves with four of its element's displacements, and any other with twice as many.
    TERMS = 4


cdef struct Terms:
    int equations[<int> TERMS]
    double coefficients[<int> TERMS]    # from those displacements to the wall's strain along the bar


cdef struct Line:
    # While the wall's strain along a bar lies between `low` and `high`, the bar is known to be elastic.
    # Most are, so this is all that an iteration reads of them.
    double low, high
    double at_none, slope       # its stress times its volume
    double strain               # of the wall, in the last state
    int parts                   # how many Terms it has


cdef struct Bar:
    # The part of a bar that lies within one element.
    const Table* material
    double volume, prestrain
    double bonded               # the share of a tensile strain that it feels; the rest is slip
    double per_fracture         # 1 / the strain at which it starts to break
    double intact               # frozen for the pass
    double committed[<int> CURVE_HISTORY]


cdef class Bars:
    cdef Arena arena
    cdef object owners
    cdef Cholesky matrix
    cdef int count
    cdef Bar* bars
    cdef Line* lines
    cdef Terms* terms
    cdef int* places            # of their stiffness in the matrix
    cdef readonly object strains, stresses
    cdef double[:, ::1] state   # those two

    # Moves them to these displacements, and adds their nodal forces.
    cdef void add_forces(self, const double* u, double* forces) noexcept nogil

    # Of that state.
    cdef void add_stiffness(self) noexcept nogil

    cdef void commit(self) noexcept nogil
