"""Finds the events in a step."""

from libc.math cimport fabs

from ..memory cimport greater, lesser
from .degradation cimport chord_rotation, overshoot
from .drift_rules cimport Limit
from .members cimport Member, Station, curvature_of, find_demand, force_of, strain_of
from .sections.section cimport (
    AXIAL_YIELD, BAR_FRACTURE, BOND_SLIP, DEFORMATION_LIMIT, FIRST_YIELD, SECTION_EVENTS, UPLIFT, MemberDemand, Section,
)
from .state cimport State
from .stations cimport was_linear

# A step that lands on an event has reached it, whichever way it rounds.
cdef double REACHED = -1e-7
# A step that passes the start of a loss of strength counts as this share of that in `strength_lag`.
cdef double OVERSHOOT = 0.25


cdef inline double axial_force_at(const Member* member, const Station* station, const State* state) noexcept nogil:
    return force_of(member, state, 0) + state.gravity * station.axial


cdef inline void margins_at(const Member* member, int i, const State* state, double* out) noexcept nogil:
    cdef const Station* station = member.stations + i
    cdef double[2] deformation = [strain_of(station, state), curvature_of(station, state)]
    cdef double axial_force = axial_force_at(member, station, state)
    cdef double fatigue = state.responses[station.slot].fatigue[station.lane]
    cdef int kind
    for kind in range(SECTION_EVENTS):
        out[kind] = -1
    (<Section> station.section).margins(deformation, axial_force, station.committed_only, out)
    if (i == 0 or i == member.last_section) and member.slipping[i > 0]:
        # The bars have crept out of the joint all along. From their yield on, it shows.
        out[BOND_SLIP] = out[FIRST_YIELD]
    if fatigue:
        out[BAR_FRACTURE] = greater(out[BAR_FRACTURE], fatigue - 1)
    if member.degradation.limit and (i == 0 or i == member.last_section):
        out[DEFORMATION_LIMIT] = chord_rotation(member, state, i > 0) / member.degradation.limit - 1
    if not member.upright:
        out[UPLIFT] = -1


cdef inline bint is_axial(int kind) noexcept nogil:
    """Such an event happens once, to the member as a whole."""
    return kind == AXIAL_YIELD or kind == UPLIFT or kind == DEFORMATION_LIMIT


cdef inline int end_of(const Member* member, int i) noexcept nogil:
    if i > member.last_section and member.stations[i].axial_length > 0:    # a joint that rocks
        return member.stations[i].statics[1] > 0
    return 0 if i == 0 else 1 if i == member.last_section else 2


cdef inline bint is_quiet(Solver solver, const Member* member, const Watch* watch) noexcept nogil:
    """Whether the station is sure to have no new event in the trial state."""
    cdef const State* state = &solver.trial
    cdef const Station* station = watch.station
    if not station.axial_length:
        return was_linear(solver.frame.sections, station)
    cdef double moved = fabs(curvature_of(station, state) - watch.curvature) * (<Section> station.section).reach
    if not moved + fabs(strain_of(station, state) - watch.strain) < watch.clearance:
        return False
    if member.degradation.limit or state.responses[station.slot].fatigue[station.lane]:
        return False
    return axial_force_at(member, station, state) < 0.99 * (<Section> station.section).yield_force


cdef class EventDetector:
    def __cinit__(self, Solver solver not None):
        cdef const Member* member
        cdef int m, i
        self.arena, self.solver = Arena(), solver
        self.seen = <unsigned int*> self.arena.allocate(3 * solver.frame.member_count, sizeof(int))
        self.found = <Event*> self.arena.allocate(3 * solver.frame.member_count * SECTION_EVENTS + 1, sizeof(Event))
        self.watches = <Watch*> self.arena.allocate(solver.frame.station_count, sizeof(Watch))
        for m in range(solver.frame.member_count):
            member = solver.frame.members + m
            for i in range(member.count):
                # In an even member with no load on its span, nothing happens there before it does at a face.
                if not 0 < i < member.last_section or member.stations[i].moment or member.is_uneven:
                    self.watches[self.watch_count] = Watch(m, i, member.stations + i, 0, 0, 0)
                    self.watch_count += 1

    cdef void scan(self) noexcept nogil:
        cdef const State* state = &self.solver.trial
        cdef double now[<int> SECTION_EVENTS]
        cdef const Member* member
        cdef Watch* watch
        cdef unsigned int unseen
        cdef int k, kind, first = 0, last_member = -1
        self.count = 0
        for k in range(self.watch_count):
            watch = self.watches + k
            member = self.solver.frame.members + watch.member
            if is_quiet(self.solver, member, watch):
                continue
            if watch.member != last_member:
                first, last_member = self.count, watch.member
            unseen = ~self.seen[3 * watch.member + end_of(member, watch.place)]
            margins_at(member, watch.place, state, now)
            for kind in range(SECTION_EVENTS):
                if now[kind] >= REACHED and unseen >> kind & 1:
                    add(self, first, place(self.solver, watch.member, watch.place, kind, now[kind]))
            watch.strain, watch.curvature = strain_of(watch.station, state), curvature_of(watch.station, state)
            if self.solver.frame.sections.has_shortcuts:
                watch.clearance = (<Section> watch.station.section).clearance(now, unseen)

    cdef void add_at_worst_station(self, int kind, double share, double load) noexcept nogil:
        cdef const State* before = &self.solver.committed
        cdef const State* after = &self.solver.trial
        cdef const Member* member
        cdef const Station* station
        cdef double most = -1, growth
        cdef int m, i
        for m in range(self.solver.frame.member_count):
            member = self.solver.frame.members + m
            for i in range(member.count):
                station = member.stations + i
                growth = station.axial_length * (fabs(strain_of(station, after)) - fabs(strain_of(station, before)))
                growth = growth * station.scale[0] / station.scale[1]
                growth += station.weight * (fabs(curvature_of(station, after)) - fabs(curvature_of(station, before)))
                if growth > most:
                    most = growth
                    self.found[self.count] = Event(m, end_of(member, i), kind, share, load, 0, False)
        self.count += most > -1

    cdef double strength_lag(self) noexcept nogil:
        cdef const State* state = &self.solver.trial
        cdef const Member* member
        cdef const Station* station
        cdef MemberDemand demand
        cdef Limit unused
        cdef double worst = 0
        cdef int m, i
        for m in range(self.solver.frame.member_count):
            member = self.solver.frame.members + m
            if member.degradation.rule:
                worst = greater(worst, OVERSHOOT * overshoot(member, state, &unused))
            if member.count > member.last_section + 1:
                find_demand(member, state, &demand)
            for i in range(member.last_section + 1, member.count):
                station = member.stations + i
                worst = greater(worst, (<Section> station.section).strength_lag(&demand, station.committed_only))
        return worst

    cdef void commit(self) noexcept nogil:
        cdef const Event* event
        cdef int i, end
        for i in range(self.count):
            event = self.found + i
            for end in range(3):
                if end == event.end or is_axial(event.kind):
                    self.seen[3 * event.member + end] |= 1 << event.kind


cdef Event place(Solver solver, int m, int i, int kind, double now) noexcept nogil:
    """Where in the step a margin passed zero: by the prediction if that gets there, else by the chord."""
    cdef double before[<int> SECTION_EVENTS]
    cdef double predicted[<int> SECTION_EVENTS]
    cdef const Member* member = solver.frame.members + m
    cdef double chord, tangent = 2, load = solver.committed.load_factor[0]
    cdef double gain = solver.trial.load_factor[0] - load
    cdef bint corner
    margins_at(member, i, &solver.committed, before)
    margins_at(member, i, &solver.predicted, predicted)
    if before[kind] >= REACHED:
        return Event(m, end_of(member, i), kind, 0, load, 0, False)
    chord = lesser(before[kind] / (before[kind] - now), 1)
    if predicted[kind] > before[kind]:
        tangent = before[kind] / (before[kind] - predicted[kind])
    if tangent > 1 + 1e-6:
        return Event(m, end_of(member, i), kind, chord, load + chord * gain, 1 - chord, False)
    tangent = greater(lesser(tangent, 1), 0)
    load += tangent * (solver.predicted.load_factor[0] - load)
    corner = (<Section> member.stations[i].section).has_corners
    return Event(m, end_of(member, i), kind, tangent, load, fabs(tangent - chord), corner)


cdef void add(EventDetector detector, int first, Event event) noexcept nogil:
    """Keep only the earliest in a span, and the earliest axial event in a member."""
    cdef Event* other
    cdef int i
    for i in range(first, detector.count):
        other = detector.found + i
        if other.kind == event.kind and (other.end == event.end or is_axial(event.kind)):
            if event.share < other.share - 1e-9:
                other[0] = event
            return
    detector.found[detector.count] = event
    detector.count += 1
