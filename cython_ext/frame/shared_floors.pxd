# Floors that several walls share. Each has one equation, and those come after all the others.
#
# A stiff link makes the mean displacement of a wall's nodes follow the floor: f = k (u_floor - sum s_j u_j). Only the
# mean is held, so the link does not tie the piers together.

from ..linalg.skyline cimport Skyline
from ..memory cimport Arena
from .diaphragms cimport Diaphragm


cdef struct Link:
    Diaphragm nodes         # with a force of 1. A `least_give` of 0 means that the shares are fixed.
    double force            # of those nodes in the lateral pattern, if the shares are not fixed
    double stiffness
    int floor               # its equation


cdef struct SharedFloors:
    int count, link_count
    Link* links
    bint has_fixed_shares   # in every link, for an elastic response
    double* taken           # by equation, the share of its link's force that a node took in the last `pull`


cdef int read_links(SharedFloors* floors, Arena arena, object packed) except -1
cdef void couple_links(const SharedFloors* floors, Skyline matrix) noexcept

# Writes the pattern of the nodes whose shares move.
cdef void pull(SharedFloors* floors, const double* displacements, double load_factor, double* pattern) noexcept nogil

# With the shares of the last `pull`.
cdef void add_link_forces(const SharedFloors* floors, const double* displacements, double* loads) noexcept nogil
cdef void add_link_stiffness(const SharedFloors* floors, const double* displacements, Skyline matrix) noexcept nogil
