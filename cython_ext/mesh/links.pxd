# Springs between places that are far apart in the mesh: unbonded bars, bars across a joint, and the footing.
#
# Each adds a matrix of rank one to the stiffness. That is kept out of the sparse matrix, and solved for by the
# formula of Sherman and Morrison (1950).

from ..linalg.cholesky cimport Cholesky
from ..materials.curves cimport CURVE_HISTORY, Table
from ..memory cimport Arena


cdef struct Link:
    int count
    const int* equations
    const double* coefficients  # from those displacements to its stretch
    const Table* law            # force against stretch
    bint is_elastic             # it unloads along its curve
    double per_fracture         # 1 / the stretch at which it starts to break
    double intact               # frozen for the pass
    double slope                # of the last state
    double stiffness            # of the last `add_stiffness`, less what went into the matrix
    double* response            # to its coefficients, with the links before it
    double share                # stiffness / (1 + stiffness * the stretch of that response)
    double committed[<int> CURVE_HISTORY]
    double trial[<int> CURVE_HISTORY]


cdef class Links:
    cdef Arena arena
    cdef object owners
    cdef Cholesky matrix
    cdef int count, size
    cdef Link* links
    cdef readonly object rests, held_forces, stretches, forces
    cdef double[:, ::1] state   # those four

    cdef void add_forces(self, const double* u, double* forces) noexcept nogil

    # Of that state.
    cdef void add_stiffness(self) noexcept nogil

    cdef void commit(self) noexcept nogil

    # Call it once the matrix is factorised.
    cdef void factorise(self) noexcept nogil

    # Replaces loads by displacements, under the matrix and the first `count` links.
    cdef void solve(self, double* vector, int count) noexcept nogil
