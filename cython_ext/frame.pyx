"""Assembly, residuals and Newton's direction for the whole frame."""

from libc.math cimport INFINITY, fabs, sqrt
from libc.string cimport memcpy

from .band cimport allocate, clear, entry, solve
from .members cimport linearise, mismatch, node_force, recover, unbalance
from .memory cimport greater
from .sections cimport History, Section


cdef class Frame:
    """Copies a scam.analysis.packing.Packed, which documents the arrays."""

    def __cinit__(self, packed):
        self.arena = Arena()
        self.sections = tuple(packed.sections)
        self.member_count = len(self.sections)
        self.station_count = len(packed.stations)
        self.equation_count = len(packed.arms) - 1
        self.value_count = 2 + self.equation_count + 3 * self.member_count + 2 * self.station_count
        cdef int slots = self.equation_count + 1
        self.gravity_load = self.arena.doubles(packed.gravity, slots)
        self.pattern = self.arena.doubles(packed.pattern, slots)
        self.springs = self.arena.doubles(packed.springs, slots)
        self.arms = self.arena.doubles(packed.arms, slots)
        self.work = self.arena.zeros(slots + 3)
        self.span, self.hold = packed.span, packed.hold
        self.gravity_scale, self.pattern_scale = packed.gravity_scale, packed.pattern_scale
        self.control = self.arena.indices([packed.control], 1, 0, self.equation_count - 1)[0]
        read_members(self, packed)

    cdef int create(self, State* state) except -1:
        state.values = state.load_factor = self.arena.zeros(self.value_count)
        state.displacements = state.values + 1
        state.forces = state.displacements + self.equation_count + 1
        state.deformations = state.forces + 3 * self.member_count
        state.responses = <Response*> self.arena.allocate(self.station_count, sizeof(Response))
        state.gravity = 0
        return 0

    cdef void copy(self, const State* source, State* target) noexcept nogil:
        memcpy(target.values, source.values, self.value_count * sizeof(double))
        memcpy(target.responses, source.responses, self.station_count * sizeof(Response))
        target.gravity = source.gravity

    cdef void move(self, const State* source, const State* change, double share, State* target) noexcept nogil:
        cdef int i
        for i in range(self.value_count):
            target.values[i] = source.values[i] + share * change.values[i]
        target.gravity = source.gravity

    cdef void respond(self, State* state) noexcept nogil:
        cdef const Member* member
        cdef History history
        cdef Py_ssize_t at
        cdef int m, i
        for m in range(self.member_count):
            member = self.members + m
            for i in range(member.first, member.first + member.count):
                at = self.stations[i].history
                history = History(self.old_history + at, self.new_history + at, self.stations[i].lasting)
                (<Section> member.section).respond(state.deformations + 2 * i, history, state.responses + i)

    cdef void commit(self, const State* state) noexcept nogil:
        cdef const Member* member
        cdef int m, i
        self.old_history, self.new_history = self.new_history, self.old_history
        for m in range(self.member_count):
            member = self.members + m
            if (<Section> member.section).lasting_size:
                for i in range(member.first, member.first + member.count):
                    (<Section> member.section).settle(state.deformations + 2 * i, self.stations[i].lasting)
        self.force_scale = largest_force(self, state)

    cdef double residual(self, const State* state, double enough) noexcept nogil:
        cdef double lacking[2]
        cdef double worst = 0, total = 0, size, per_span = 1 / self.span
        cdef double scale = largest_force(self, state)
        cdef const Member* member
        cdef int m, i
        for m in range(self.member_count):
            member = self.members + m
            for i in range(member.first, member.first + member.count):
                unbalance(self.stations + i, state.forces + 3 * m, state.gravity, state.responses + i, lacking)
                total += lacking[0] + lacking[1]
                size = greater(fabs(lacking[0]), fabs(lacking[1]) * per_span)
                if size > worst:
                    worst, self.worst_member = size, m
        if not fabs(total) < INFINITY:
            return INFINITY
        if worst > enough * scale:
            return worst / scale
        worst = greater(worst, node_unbalance(self, state))
        return greater(worst / scale if worst else 0, incompatibility(self, state))

    cdef void direction(
        self, const State* state, const double* target, bint guarded, State* change
    ) noexcept nogil:
        cdef MemberState part
        cdef int m
        for m in range(self.member_count):
            part = slice_of(state, self.members, m)
            linearise(self.members + m, &part, guarded)
        self.solve_nodes(state, target, change)
        for m in range(self.member_count):
            recover(
                self.members + m,
                change.displacements,
                change.forces + 3 * m,
                change.deformations + 2 * self.members[m].first,
            )

    cdef void solve_nodes(self, const State* state, const double* target, State* change) noexcept nogil:
        # The solver's padding runs on into the forces, which are found afterwards.
        cdef double* loads = change.displacements
        cdef double* unit = self.work
        cdef double push = 0, factor = 0
        cdef int m, i, n = self.equation_count
        clear(&self.band)
        applied_loads(self, state, loads)
        for i in range(n):
            unit[i] = self.pattern[i]
            entry(&self.band, i, i)[0] = self.springs[i]
        for m in range(self.member_count):
            assemble(self, self.members + m, state.forces + 3 * m, loads)
        if target:
            # The control's movement is known, so a spring there changes nothing, exactly, once its
            # force is added to the loads. It keeps the matrix regular when a mechanism has formed.
            push = target[0] - state.displacements[self.control]
            entry(&self.band, self.control, self.control)[0] += self.hold
            loads[self.control] += self.hold * push
        solve(&self.band, loads, unit)
        if target:
            factor = (push - loads[self.control]) / unit[self.control]
            for i in range(n):
                loads[i] += factor * unit[i]
            loads[self.control] = push
        change.load_factor[0] = factor
        loads[n] = 0

    cdef double energy_slope(self, const State* state, const State* change) noexcept nogil:
        cdef double lacking[2]
        cdef double slope = 0
        cdef const double* rate
        cdef const Member* member
        cdef int m, i
        for m in range(self.member_count):
            member = self.members + m
            for i in range(member.first, member.first + member.count):
                unbalance(self.stations + i, state.forces + 3 * m, state.gravity, state.responses + i, lacking)
                rate = change.deformations + 2 * i
                slope -= self.stations[i].length * (lacking[0] * rate[0] + lacking[1] * rate[1])
        return slope


cdef int read_members(Frame frame, object packed) except -1:
    cdef Arena arena = Arena()
    cdef int count = frame.member_count, n = frame.equation_count
    cdef const int* equations = arena.indices(packed.equations, 6 * count, 0, n)
    cdef const int* starts = arena.indices(packed.station_starts, count + 1, 0, frame.station_count)
    cdef const int* hinges = arena.indices(packed.hinges, 2 * count, 0, 1)
    cdef const double* transforms = arena.doubles(packed.transforms, 18 * count)
    cdef const double* lengths = arena.doubles(packed.lengths, count)
    cdef const double* omitted = arena.doubles(packed.omitted, 4 * count)
    cdef const double* stations = arena.doubles(packed.stations, 6 * frame.station_count)
    cdef int* last = <int*> arena.allocate(n, sizeof(int))
    cdef Py_ssize_t history = 0
    cdef const double* row
    cdef double* lasting
    cdef Member* member
    cdef Station* station
    cdef Section section
    cdef int m, i, j
    frame.members = <Member*> frame.arena.allocate(count, sizeof(Member))
    frame.stations = <Station*> frame.arena.allocate(frame.station_count, sizeof(Station))
    for m in range(count):
        member, section = frame.members + m, <Section?> frame.sections[m]
        member.section = <void*> section
        frame.has_corners |= section.has_corners
        member.first, member.count = starts[m], starts[m + 1] - starts[m]
        if member.count < 2:
            raise ValueError("a member needs a station at each face")
        member.stations = frame.stations + member.first
        member.per_length = 1 / lengths[m]
        member.scale[0], member.scale[1] = sqrt(section.axial_stiffness), sqrt(section.bending_stiffness)
        member.sway = omitted[4 * m]
        member.hinged[0], member.hinged[1] = hinges[2 * m], hinges[2 * m + 1]
        memcpy(member.sag, omitted + 4 * m + 1, sizeof(member.sag))
        memcpy(member.equations, equations + 6 * m, sizeof(member.equations))
        memcpy(member.transform, transforms + 18 * m, sizeof(member.transform))
        lasting = frame.arena.zeros(member.count * section.lasting_size) if section.lasting_size else NULL
        for i in range(member.count):
            station, row = member.stations + i, stations + 6 * (member.first + i)
            station.position, station.length = row[0], row[1]
            station.axial, station.moment, station.shear = row[2], row[3], row[4]
            station.centre = row[5]
            station.history = history
            history += section.history_size
            station.lasting = lasting + i * section.lasting_size
        for i in member.equations[:6]:
            for j in member.equations[:6]:
                if i < j < n:
                    last[i] = max(last[i], j)
    frame.old_history, frame.new_history = frame.arena.zeros(history), frame.arena.zeros(history)
    return allocate(&frame.band, frame.arena, n, last)


cdef inline void assemble(Frame frame, const Member* member, const double* forces, double* loads) noexcept nogil:
    cdef double q[3]
    cdef double product[3][6]
    cdef double* row
    cdef int i, j, n = frame.equation_count
    for i in range(3):
        q[i] = forces[i] + member.pending[i]
        for j in range(6):
            product[i][j] = node_force(member, member.stiffness[i], j)
    for i in range(6):
        if member.equations[i] == n:
            continue
        loads[member.equations[i]] -= node_force(member, q, i)
        row = entry(&frame.band, member.equations[i], 0)
        for j in range(6):
            if member.equations[j] != n:
                row[member.equations[j]] += (
                    member.transform[0][i] * product[0][j]
                    + member.transform[1][i] * product[1][j]
                    + member.transform[2][i] * product[2][j]
                )


cdef inline void applied_loads(Frame frame, const State* state, double* out) noexcept nogil:
    cdef int i
    for i in range(frame.equation_count):
        out[i] = (
            state.gravity * frame.gravity_load[i]
            + state.load_factor[0] * frame.pattern[i]
            - frame.springs[i] * state.displacements[i]
        )


cdef double largest_force(Frame frame, const State* state) noexcept nogil:
    """Of the loads and the members, now or earlier. Moments count over the typical member length."""
    cdef double force = greater(frame.force_scale, state.gravity * frame.gravity_scale), moment = 0
    cdef const double* q = state.forces
    cdef int m
    force = greater(force, fabs(state.load_factor[0]) * frame.pattern_scale)
    for m in range(frame.member_count):
        force = greater(force, fabs(q[3 * m]))
        moment = greater(moment, greater(fabs(q[3 * m + 1]), fabs(q[3 * m + 2])))
    return greater(force, moment / frame.span)


cdef double node_unbalance(Frame frame, const State* state) noexcept nogil:
    cdef double worst = 0
    cdef const Member* member
    cdef int m, i
    applied_loads(frame, state, frame.work)
    for m in range(frame.member_count):
        member = frame.members + m
        for i in range(6):
            frame.work[member.equations[i]] -= node_force(member, state.forces + 3 * m, i)
    for i in range(frame.equation_count):
        worst = greater(worst, fabs(frame.work[i]) / frame.arms[i])
    return worst


cdef double incompatibility(Frame frame, const State* state) noexcept nogil:
    """The largest gap between a member and its nodes, as a share of the largest movement."""
    cdef double gap[3]
    cdef double worst = 0, scale = 0
    cdef MemberState part
    cdef int i
    for i in range(frame.member_count):
        part = slice_of(state, frame.members, i)
        mismatch(frame.members + i, &part, gap)
        worst = greater(worst, greater(fabs(gap[0]), frame.span * greater(fabs(gap[1]), fabs(gap[2]))))
    for i in range(frame.equation_count):
        scale = greater(scale, fabs(state.displacements[i]) * frame.arms[i])
    for i in range(frame.station_count):
        scale = greater(scale, fabs(state.deformations[2 * i + 1]) * frame.stations[i].length * frame.span)
        scale = greater(scale, fabs(state.deformations[2 * i]) * frame.stations[i].length)
    return worst / scale if worst else 0
