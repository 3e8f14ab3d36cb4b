"""Assembly, residuals and Newton's direction for the whole frame."""

cimport cython
from libc.math cimport INFINITY, fabs
from libc.string cimport memcpy

from ..linalg.skyline cimport add
from ..memory cimport greater
from .corotation cimport Turned, add_geometric_stiffness, turn
from .degradation cimport commit_degradation, weaken
from .diaphragms cimport add_sharing_stiffness, remember_sway, share_out
from .groups cimport (
    add_stiffness, condense, follow_nodes, largest_basic_force, largest_gap, linearise, recover,
    section_unbalance, slope_of_energy, subtract_forces,
)
from .members cimport force_of
from .shared_floors cimport add_link_forces, add_link_stiffness, pull
from .state cimport WIDTH, Deformations, Forces, Responses, combine


@cython.final
cdef class Frame:
    """Made by `read_frame`."""

    cdef int create(self, State* state) except -1:
        state.values = self.arena.zeros(self.value_count)
        state.forces = <Forces*> state.values
        state.deformations = <Deformations*> (state.forces + self.group_count)
        state.load_factor = <double*> (state.deformations + self.slot_count)
        state.displacements = state.load_factor + 1
        state.responses = <Responses*> self.arena.allocate(self.slot_count, sizeof(Responses))
        state.gravity = 0
        return 0

    cdef void copy(self, const State* source, State* target) noexcept nogil:
        memcpy(target.values, source.values, self.value_count * sizeof(double))
        memcpy(target.responses, source.responses, self.slot_count * sizeof(Responses))
        target.gravity = source.gravity

    cdef void move(self, const State* source, const State* change, double share, State* target) noexcept nogil:
        combine(target.values, 1, source.values, share, change.values, self.value_count // WIDTH)
        target.gravity = source.gravity

    cdef void respond(self, State* state) noexcept nogil:
        cdef int m
        self.sections.respond(state)
        for m in range(self.member_count if self.is_weakened else 0):
            if self.members[m].degradation.limit:
                weaken(self.members + m, state)

    cdef void commit(self, const State* state) noexcept nogil:
        cdef Member* member
        cdef int m, i
        self.sections.commit(state)
        for m in range(self.member_count):
            member = self.members + m
            if member.degradation.rule:
                commit_degradation(member, state)
                self.is_weakened |= member.degradation.limit > 0
            self.sections.commit_member(member, state)
        for i in range(self.diaphragm_count if self.is_cyclic else 0):
            remember_sway(self.diaphragms + i, state.displacements)
        for i in range(self.floors.link_count if self.is_cyclic else 0):
            remember_sway(&self.floors.links[i].nodes, state.displacements)
        self.force_scale = largest_force(self, state)

    cdef void follow(self, Group* group, const double* displacements) noexcept nogil:
        cdef const Member* member
        cdef Turned turned
        cdef int lane, i, j
        if not self.corotates:
            follow_nodes(group, displacements)
            return
        for lane in range(WIDTH):
            if group.members[lane] >= 0:
                member = self.members + group.members[lane]
                turn(&member.shape, member.equations, displacements, &turned)
                for i in range(3):
                    group.whole[i][lane] = turned.deformations[i]
                    for j in range(6):
                        group.transform[i][j][lane] = turned.transform[i][j]

    cdef double residual(self, const State* state, double enough) noexcept nogil:
        cdef double scale = largest_force(self, state)
        cdef double worst = section_unbalance(
            self.groups, self.group_count, self.slots, state, 1 / self.span, &self.worst_member
        )
        if worst == INFINITY:
            return INFINITY
        if worst > enough * scale:
            return worst / scale
        worst = greater(worst, node_unbalance(self, state))
        return greater(worst / scale if worst else 0, incompatibility(self, state))

    cdef void direction(self, const State* state, const double* target, Tangent tangent, State* change) noexcept nogil:
        cdef Group* group
        cdef int i
        for i in range(self.group_count):
            group = self.groups + i
            self.follow(group, state.displacements)
            linearise(group, self.slots, state, state.forces + i, tangent == GUARDED)
            condense(group, self.slots, state, state.forces + i)
        self.solve_nodes(state, target, tangent != REUSED, change)
        for i in range(self.group_count):
            recover(self.groups + i, self.slots, change, change.forces + i)

    cdef void solve_nodes(self, const State* state, const double* target, bint anew, State* change) noexcept nogil:
        cdef double* loads = change.displacements
        cdef double push = 0, factor = 0
        cdef int i, n = self.equation_count
        unbalanced_loads(self, state, True, loads)
        if anew:
            factorise(self, state, target != NULL)
        if target:
            push = target[0] - state.displacements[self.control]
            loads[self.control] += self.control_stiffness * push
        self.matrix.substitute(loads, n)
        if target:
            factor = (push - loads[self.control]) / self.unit[self.control]
            for i in range(n):
                loads[i] += factor * self.unit[i]
            loads[self.control] = push
        change.load_factor[0] = factor
        loads[n] = 0

    cdef bint is_stable(self, const State* state, State* scratch) noexcept nogil:
        # With every section's tangent made positive, only the geometric stiffness can give a negative pivot.
        self.direction(state, NULL, GUARDED, scratch)
        return self.has_positive_pivots

    cdef double energy_slope(self, const State* state, const State* change) noexcept nogil:
        return slope_of_energy(self.groups, self.group_count, self.slots, state, change)


cdef void factorise(Frame frame, const State* state, bint controlled) noexcept nogil:
    """After `unbalanced_loads`, which shares out the floors' forces."""
    cdef int i
    frame.matrix.clear()
    for i in range(frame.equation_count, frame.matrix.size):
        add(frame.matrix, i, i, 1)
    for i in range(frame.diaphragm_count):
        add_sharing_stiffness(frame.diaphragms + i, state.displacements, frame.pattern, frame.matrix)
    add_link_stiffness(&frame.floors, state.displacements, frame.matrix)
    for i in range(frame.equation_count):
        if frame.springs[i]:
            add(frame.matrix, i, i, frame.springs[i])
    for i in range(frame.group_count):
        add_stiffness(frame.groups + i, state.forces + i, frame.matrix.values)
    for i in range(frame.member_count if frame.corotates else 0):
        add_turning_stiffness(frame, frame.members + i, state)
    if controlled:
        # The control's movement is known, so a spring there changes nothing, exactly, once its
        # force is added to the loads. It keeps the matrix regular when a mechanism has formed.
        add(frame.matrix, frame.control, frame.control, frame.control_stiffness)
    frame.has_positive_pivots = frame.matrix.factorise()
    if controlled:
        memcpy(frame.unit, frame.pattern, frame.equation_count * sizeof(double))
        frame.matrix.substitute(frame.unit, frame.equation_count)


cdef void add_turning_stiffness(Frame frame, const Member* member, const State* state) noexcept nogil:
    cdef double[3] q = [force_of(member, state, 0), force_of(member, state, 1), force_of(member, state, 2)]
    cdef double row[6]
    cdef double* values = frame.matrix.values
    cdef Turned turned
    cdef int i, j
    turn(&member.shape, member.equations, state.displacements, &turned)
    for i in range(6):
        for j in range(6):
            row[j] = 0
        add_geometric_stiffness(&turned, q, i, row)
        for j in range(6):
            values[frame.groups[member.group].entries[j][i][member.lane]] += row[j]


cdef void unbalanced_loads(Frame frame, const State* state, bint corrected, double* out) noexcept nogil:
    """The groups must have followed the state's nodes. `corrected` adds their `force_correction`."""
    cdef double gravity = state.gravity, factor = state.load_factor[0]
    cdef int i
    for i in range(frame.diaphragm_count):
        share_out(frame.diaphragms + i, state.displacements, factor, frame.pattern)
    pull(&frame.floors, state.displacements, factor, frame.pattern)
    for i in range(frame.equation_count):
        out[i] = gravity * frame.gravity_load[i] + factor * frame.pattern[i] - frame.springs[i] * state.displacements[i]
    add_link_forces(&frame.floors, state.displacements, out)
    for i in range(frame.group_count):
        subtract_forces(frame.groups + i, state.forces + i, corrected, out)


cdef double largest_force(Frame frame, const State* state) noexcept nogil:
    """Of the loads and the members, now or earlier. Moments count over the typical member length."""
    cdef double force = greater(frame.force_scale, state.gravity * frame.gravity_scale)
    force = greater(force, fabs(state.load_factor[0]) * frame.pattern_scale)
    return greater(force, largest_basic_force(state.forces, frame.group_count, 1 / frame.span))


cdef double node_unbalance(Frame frame, const State* state) noexcept nogil:
    cdef double worst = 0
    cdef int i
    for i in range(frame.group_count):
        frame.follow(frame.groups + i, state.displacements)
    unbalanced_loads(frame, state, False, frame.work)
    for i in range(frame.equation_count):
        if fabs(frame.work[i]) > worst * frame.length_scales[i]:
            worst = fabs(frame.work[i]) / frame.length_scales[i]
    return worst


cdef double incompatibility(Frame frame, const State* state) noexcept nogil:
    """The largest gap between a member and its nodes, as a share of the largest movement."""
    cdef double scale
    cdef double worst = largest_gap(frame.groups, frame.group_count, frame.slots, state, frame.span, &scale)
    cdef int i
    for i in range(frame.equation_count):
        scale = greater(scale, fabs(state.displacements[i]) * frame.length_scales[i])
    return worst / scale if worst else 0
