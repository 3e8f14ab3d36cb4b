"""The report's own scheme (Leiva and Klingner, 1991, B.3 to B.5): one solve a step, and no iteration.

Its members have a station at each face. What is left unbalanced is carried into the next step.
"""

from libc.math cimport INFINITY, fabs, log1p
from libc.string cimport memcpy

from ..memory cimport greater
from .assembly cimport Frame
from .groups cimport Group
from .members cimport Member, Station, shear_flexibility_of, shear_of
from .newton cimport Solver
from .sections.section cimport History, Response, Section, respond
from .state cimport State
from .stations cimport set_response

# The logarithm needs two tangents of one sign. Otherwise each counts as at least this share of the initial.
cdef double MIN_TANGENT = 1e-6
# With an unbalance of this share of the largest force, the next solve would give nonsense. The run ends.
cdef double DIVERGED = 0.2


cdef void tapered(double at_from, double at_to, double shear, double length, double* out) noexcept nogil:
    """The 2 by 2 stiffness in bending for an EI that varies linearly, and a shear flexibility 1 / GA.

    It equals B.2.2 with its misprints corrected. The printed form cancels as the two EI near each
    other, so this inverts the flexibility, whose integrals have a series there.
    """
    cdef double taper = at_to / at_from - 1
    cdef double j0, j1, j2 = 0      # the integrals of x^n / (1 + taper x) from 0 to 1
    cdef double first, both, second, determinant
    cdef int k
    if fabs(taper) < 0.25:
        for k in range(28, -1, -1):
            j2 = 1.0 / (k + 3) - taper * j2
        j1 = 0.5 - taper * j2
        j0 = 1 - taper * j1
    else:
        j0 = log1p(taper) / taper
        j1 = (1 - j0) / taper
        j2 = (0.5 - j1) / taper
    first = length / at_from * (j0 - 2 * j1 + j2) + shear / length
    both = length / at_from * (j1 - j2) - shear / length
    second = length / at_from * j2 + shear / length
    determinant = first * second - both * both
    out[0], out[1], out[2], out[3] = second / determinant, -both / determinant, -both / determinant, first / determinant


def tapered_stiffness(double at_from, double at_to, double shear_flexibility, double length):
    """From the end rotations to the end moments, in the signs of members.pxd."""
    cdef double k[4]
    tapered(at_from, at_to, shear_flexibility, length, k)
    return [[k[0], k[1]], [k[2], k[3]]]


cdef inline double tangent_of(const Station* station, const State* state, int which) noexcept nogil:
    return state.responses[station.slot].tangent[which][station.lane]


cdef inline double mean_shear_flexibility(const Member* member, const State* state) noexcept nogil:
    return (shear_flexibility_of(member.stations, state) + shear_flexibility_of(member.stations + 1, state)) / 2


cdef void set_tangent(const Member* member, const State* state, Group* group) noexcept nogil:
    cdef double k[4]
    cdef double a = tangent_of(member.stations, state, 3), b = tangent_of(member.stations + 1, state, 3)
    cdef double least = MIN_TANGENT * member.stations.scale[1] * member.stations.scale[1]
    cdef int i, j
    if a * b <= 0 or fabs(a) < least or fabs(b) < least:
        a, b = greater(a, least), greater(b, least)
    tapered(a, b, mean_shear_flexibility(member, state), 1 / member.per_length, k)
    if member.hinged[0] or member.hinged[1]:
        a = 0 if member.hinged[0] else k[0] - k[1] * k[2] / k[3]
        b = 0 if member.hinged[1] else k[3] - k[1] * k[2] / k[0]
        k[0], k[1], k[2], k[3] = a, 0, 0, b
    for i in range(3):
        group.force_correction[i][member.lane] = 0
        for j in range(3):
            group.stiffness[i][j][member.lane] = k[2 * i + j - 3] if i and j else 0
    least = MIN_TANGENT * member.stations.scale[0] * member.stations.scale[0]
    group.stiffness[0][0][member.lane] = greater(tangent_of(member.stations, state, 0), least) * member.per_length


cdef double sway_left(Frame frame, int m, const double* v, double sway, State* state) noexcept nogil:
    """B.4.2: the forces if shear sways the member by this angle, and by how much that angle is too large."""
    cdef const Member* member = frame.members + m
    cdef const Station* station
    cdef double e[4]
    cdef Response ends[2]
    cdef double a = (v[1] + sway) * member.per_length, b = (v[2] - sway) * member.per_length
    cdef int i
    e[0] = e[2] = v[0] * member.per_length
    e[1] = 0 if member.hinged[0] else 3 * a if member.hinged[1] else 4 * a - 2 * b
    e[3] = 0 if member.hinged[1] else 3 * b if member.hinged[0] else 4 * b - 2 * a
    for i in range(2):
        station = member.stations + i
        respond(<Section> station.section, e + 2 * i, History(station.committed, station.trial, NULL), ends + i)
        set_response(ends + i, state.responses + station.slot, station.lane)
        state.deformations[station.slot].strain[station.lane] = e[2 * i]
        state.deformations[station.slot].curvature[station.lane] = e[2 * i + 1]
        state.forces[member.group].basic[1 + i][member.lane] = ends[i].force[1]
    state.forces[member.group].basic[0][member.lane] = ends[0].force[0]
    return sway - shear_of(member, state) * mean_shear_flexibility(member, state)


cdef void find_forces(Frame frame, int m, State* state) noexcept nogil:
    """B.4.3: bisection on the shear deformation, bracketed outwards from its last value."""
    cdef const Member* member = frame.members + m
    cdef double v[3]
    cdef double near = shear_of(member, state) * mean_shear_flexibility(member, state)
    cdef double first, far, reach, middle
    cdef int i, _
    for i in range(3):
        v[i] = frame.groups[member.group].whole[i][member.lane]
    first = sway_left(frame, m, v, near, state)
    reach = -first / 64
    for _ in range(200):
        far = near + reach
        if not sway_left(frame, m, v, far, state) * first > 0:
            break
        near, reach = far, 2 * reach
    for _ in range(40 if first else 0):
        middle = (near + far) / 2
        if sway_left(frame, m, v, middle, state) * first > 0:
            near = middle
        else:
            far = middle


cdef void follow_all(Frame frame, const State* state) noexcept nogil:
    cdef int i
    for i in range(frame.group_count):
        frame.follow(frame.groups + i, state.displacements)


cdef class ReportSolver(Solver):
    def __cinit__(self):
        cdef int m
        self.iterates = False
        for m in range(self.frame.member_count):
            if self.frame.members[m].count != 2 or self.frame.members[m].stations.committed_only:
                raise ValueError("the report's scheme needs the report's element")

    cdef bint solve(self, double gravity, const double* target, double extrapolation) noexcept nogil:
        cdef int m
        self.gravity, self.target, self.step_iterations = gravity, target, self.max_iterations
        self.iterations += 1
        self.restart(&self.trial)
        for m in range(self.frame.member_count):
            set_tangent(self.frame.members + m, &self.trial, self.frame.groups + self.frame.members[m].group)
        follow_all(self.frame, &self.trial)
        self.frame.solve_nodes(&self.trial, target, True, &self.change)
        self.trial.load_factor[0] += self.change.load_factor[0]
        for m in range(self.frame.equation_count):
            self.trial.displacements[m] += self.change.displacements[m]
        follow_all(self.frame, &self.trial)
        for m in range(self.frame.member_count):
            find_forces(self.frame, m, &self.trial)
        memcpy(self.predicted.values, self.trial.values, self.frame.value_count * sizeof(double))
        self.predicted.gravity = gravity
        self.residual = self.frame.residual(&self.trial, INFINITY)
        return self.residual < DIVERGED
