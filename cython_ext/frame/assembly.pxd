# The assembled frame, and the pieces of one iteration on it.

cimport cython

from ..linalg.skyline cimport Skyline
from ..memory cimport Arena
from .diaphragms cimport Diaphragm
from .groups cimport Group, Slot
from .members cimport Member, Station
from .shared_floors cimport SharedFloors
from .state cimport State
from .stations cimport Stations


cdef enum Tangent:
    EXACT
    GUARDED     # symmetric and positive, so that the step it gives lowers the energy
    REUSED      # exact in the members, with the last factorisation at the nodes


@cython.final
cdef class Frame:
    cdef Arena arena
    cdef tuple layouts              # they keep the sections alive
    cdef readonly int equation_count, member_count, station_count
    cdef int group_count, slot_count, value_count
    cdef Member* members
    cdef Station* stations
    cdef Group* groups
    cdef Slot* slots
    cdef Stations sections
    cdef readonly Skyline matrix
    cdef SharedFloors floors
    cdef double* gravity_load       # by equation
    cdef double* pattern
    cdef Diaphragm* diaphragms      # they rewrite their nodes' part of the pattern
    cdef int diaphragm_count
    cdef double* springs
    cdef double* length_scales      # 1 for a translation; for a rotation, the typical member length
    cdef double* work               # scratch, by equation
    cdef double* unit               # the displacements under the pattern, by the last factorisation
    cdef double span                # the typical member length
    cdef int control                # the controlled equation
    cdef double control_stiffness   # a stiffness of the order of the frame's at the control
    cdef double gravity_scale, pattern_scale    # the largest force in each load
    cdef double force_scale         # the largest member force committed so far
    cdef bint has_corners           # in any section
    cdef bint has_p_delta           # or large displacements
    cdef bint corotates             # large displacements
    cdef bint degrades              # in any member
    cdef bint is_weakened           # any member has started to lose strength
    cdef bint is_cyclic
    cdef bint is_large              # it has many members, or several walls
    cdef bint has_positive_pivots   # in the last factorisation
    cdef int worst_member           # in the last residual

    cdef int create(self, State* state) except -1
    cdef void copy(self, const State* source, State* target) noexcept nogil

    # target = source + share * change
    cdef void move(self, const State* source, const State* change, double share, State* target) noexcept nogil

    cdef void respond(self, State* state) noexcept nogil

    # Keep the history of the last `respond`, which must have been to `state`.
    cdef void commit(self, const State* state) noexcept nogil

    # `follow_nodes` of groups.pxd, with large displacements if the frame has them.
    cdef void follow(self, Group* group, const double* displacements) noexcept nogil

    # The largest unbalance, as a share of the largest member force. Nodes and compatibility are
    # checked only if the sections' unbalance is below `enough`. NaN counts as infinite.
    cdef double residual(self, const State* state, double enough) noexcept nogil

    # Newton's change of state. With a `target`, the load factor is what takes the control there.
    cdef void direction(self, const State* state, const double* target, Tangent tangent, State* change) noexcept nogil

    # Its part at the nodes, from the groups' `stiffness` and `force_correction`.
    cdef void solve_nodes(self, const State* state, const double* target, bint anew, State* change) noexcept nogil

    # Whether it has not buckled, with the control left free.
    cdef bint is_stable(self, const State* state, State* scratch) noexcept nogil

    # The rate at which the energy rises along `change`, among states that are statically admissible.
    cdef double energy_slope(self, const State* state, const State* change) noexcept nogil
