# A floor that carries its lateral force to the nodes that resist it, and ties nothing together.
#
# A node that runs ahead of the floor by a distance r keeps exp(-r / give) of its share, and the others take the
# rest. So the force on a node never changes its sign, and the forces always add up to the floor's.
#
# The stiffness of that couples its nodes through two means of their displacements. A long floor has those as two more
# unknowns, so that its nodes need not be near each other in the matrix.

from ..linalg.skyline cimport Skyline
from ..memory cimport Arena


cdef struct Diaphragm:
    int count
    const int* equations    # x at each node
    const double* shares    # of the force, while the nodes move together
    double force            # in the lateral pattern
    double least_give
    int means               # the first of those two unknowns, or 0
    int* entries            # otherwise, where its nodes are coupled in the values of the matrix, by rows
    double widest           # in cycles, its greatest mean displacement so far. Its give does not shrink again.
    # Set by `share_out`:
    double rate             # of a node's force by its displacement, per unit of its pattern
    double growth           # of the give by the mean displacement, over the give
    double loaded_mean


# From a scam.frame.shared_floors.Diaphragm.
cdef int read_diaphragm(Diaphragm* floor, Arena arena, object given, int equation_count) except -1

# Before the matrix is allocated, and after.
cdef void couple_floor(const Diaphragm* floor, Skyline matrix) noexcept
cdef int find_entries(Diaphragm* floor, Arena arena, Skyline matrix) except -1

# Writes its nodes' forces into the pattern.
cdef void share_out(Diaphragm* floor, const double* displacements, double load_factor, double* pattern) noexcept nogil

# The stiffness of their change, after `share_out`. The two means must already have ones on their diagonal.
cdef void add_sharing_stiffness(
    const Diaphragm* floor, const double* displacements, const double* pattern, Skyline matrix
) noexcept nogil

cdef void remember_sway(Diaphragm* floor, const double* displacements) noexcept nogil
