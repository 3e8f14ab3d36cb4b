"""The response of all stations."""

cimport cython
from libc.math cimport INFINITY
from libc.string cimport memcpy, memset

from .members cimport curvature_of, find_demand, strain_of
from .sections.section cimport History, MemberDemand, Section
from .sections.shaped cimport LOST_DEPTH
from .sections.shortcuts cimport Stack, add_stacks, add_strips, respond_linearly, settle_stacks
from .state cimport WIDTH


cdef inline History history_of(const Station* station) noexcept nogil:
    return History(station.committed, station.trial, station.committed_only)


@cython.final
cdef class Stations:
    """Without `shortcuts`, every section always answers for itself. Tests compare the two."""

    def __cinit__(self, int slot_count, bint shortcuts):
        self.arena, self.slot_count, self.has_shortcuts = Arena(), slot_count, shortcuts
        self.slots = <Sections*> self.arena.allocate(slot_count, sizeof(Sections))
        self.linear = <Linear*> self.arena.allocate(slot_count, sizeof(Linear))

    cdef int add(self, Station* station) except -1:
        cdef Section section = <Section> station.section
        cdef Sections* slot = self.slots + station.slot
        cdef bint is_stacked = self.has_shortcuts and section.stack_count
        cdef Py_ssize_t once = 0 if is_stacked else section.committed_only_size
        cdef double* block = self.arena.zeros(once + 2 * section.history_size)
        station.committed_only = block if once else NULL
        station.committed, station.trial = block + once, block + once + section.history_size
        slot.stations[station.lane] = station
        if is_stacked:
            slot.stack_count = max(slot.stack_count, section.stack_count)
        elif self.has_shortcuts and section.strip_count:
            slot.strip_count = max(slot.strip_count, section.strip_count)
            slot.stripped |= 1 << station.lane
        elif section.has_parts:
            slot.layered |= 1 << station.lane
        return 0

    cdef void describe(self, const Station* station) noexcept nogil:
        (<Section> station.section).describe_start(history_of(station), self.linear + station.slot, station.lane)

    cdef int prepare(self) except -1:
        cdef Sections* slot
        cdef Linear* linear
        cdef Station* station
        cdef int i, j, k, lane
        for i in range(self.slot_count):
            slot, linear = self.slots + i, self.linear + i
            if slot.strip_count:
                slot.strips = <Strip*> self.arena.allocate(slot.strip_count, sizeof(Strip))
            if slot.stack_count:
                self.prepare_stacks(slot)
            for lane in range(WIDTH):
                station = slot.stations[lane]
                # What is not there never leaves its range.
                for j in range((<Section> station.section).strip_count if station else 0, slot.strip_count):
                    for k in range(2):
                        slot.strips[j].edges[k].start[lane], slot.strips[j].edges[k].end[lane] = -INFINITY, INFINITY
                if not station:
                    linear.stiffness[0][lane] = linear.stiffness[2][lane] = 1
                    for k in range(2):
                        linear.low[k][lane], linear.high[k][lane] = -INFINITY, INFINITY
                elif self.has_shortcuts:
                    self.describe(station)
                    slot.cracks |= linear.cracked_shear[lane] != 0
        return 0

    cdef int prepare_stacks(self, Sections* slot) except -1:
        cdef Stack* stack
        cdef int i, j, lane
        slot.stacks = <Stack*> self.arena.allocate(slot.stack_count, sizeof(Stack))
        for lane in range(WIDTH):
            # An idle lane needs a material too, or it would divide by zero.
            for i in range(slot.stack_count):
                for j in range(5):
                    slot.stacks[i].material[j][lane] = 1
            if slot.stations[lane] and (<Section> slot.stations[lane].section).stack_count:
                (<Section> slot.stations[lane].section).describe_stacks(slot.stacks, lane)
        for i in range(slot.stack_count):
            stack = slot.stacks + i
            stack.crushing = self.arena.zeros(<Py_ssize_t> (3 + stack.cracks) * WIDTH * stack.count)
            stack.longest = stack.crushing + <Py_ssize_t> 3 * WIDTH * stack.count
        return 0

    cdef void respond(self, State* state) noexcept nogil:
        cdef Sections* slot
        cdef int i, lane
        for i in range(self.slot_count):
            slot = self.slots + i
            slot.started = respond_linearly(self.linear + i, state.deformations + i, slot.cracks, state.responses + i)
            slot.parted = slot.layered
            if slot.stack_count:
                add_stacks(slot.stacks, slot.stack_count, state.deformations + i, state.responses + i)
            if slot.stripped:
                slot.parted |= add_strips(slot.strips, slot.strip_count, state.deformations + i, state.responses + i)
            for lane in range(WIDTH if slot.started | slot.parted else 0):
                if (slot.started | slot.parted) >> lane & 1 and slot.stations[lane]:
                    answer(slot, slot.stations[lane], state)

    cdef void commit(self, const State* state) noexcept nogil:
        cdef Sections* slot
        cdef Linear* linear
        cdef Station* station
        cdef int i, lane, size, parts
        for i in range(self.slot_count):
            slot, linear = self.slots + i, self.linear + i
            if slot.stack_count:
                settle_stacks(slot.stacks, slot.stack_count, state.deformations + i)
            for lane in range(WIDTH if slot.cracks or slot.started | slot.parted else 0):
                station = slot.stations[lane]
                if not station:
                    continue
                parts = (<Section> station.section).parts_history_size
                size = (<Section> station.section).history_size - parts
                if parts and slot.parted >> lane & 1:
                    memcpy(station.committed + size, station.trial + size, parts * sizeof(double))
                    if slot.stripped >> lane & 1 and (<Section> station.section).is_damaged(station.committed):
                        drop_strips(slot, lane)
                if size and slot.started >> lane & 1:
                    memcpy(station.committed, station.trial, size * sizeof(double))
                    if self.has_shortcuts:
                        self.describe(station)
                elif linear.cracked_shear[lane]:
                    station.committed[<int> LOST_DEPTH] = linear.lost_depth[lane] = linear.trial_lost_depth[lane]

    cdef void commit_member(self, const Member* member, const State* state) noexcept nogil:
        cdef const Station* station
        cdef MemberDemand demand
        cdef double deformation[2]
        cdef int i
        if member.count > member.last_section + 1:
            find_demand(member, state, &demand)
        for i in range(member.count):
            station = member.stations + i
            if not station.committed_only:
                continue
            deformation[0], deformation[1] = strain_of(station, state), curvature_of(station, state)
            if (<Section> station.section).commit(deformation, &demand, station.committed_only) and self.has_shortcuts:
                self.describe(station)


cdef inline void drop_strips(Sections* slot, int lane) noexcept nogil:
    slot.strips.edges[0].start[lane] = slot.strips.edges[0].end[lane] = 0
    slot.stripped &= ~(1 << lane)
    slot.layered |= 1 << lane


cdef inline void answer(Sections* slot, const Station* station, State* state) noexcept nogil:
    """Adds what the shortcuts left out."""
    cdef double[2] deformation = [strain_of(station, state), curvature_of(station, state)]
    cdef Responses* out = state.responses + station.slot
    cdef Response response
    cdef int lane = station.lane
    memset(&response, 0, sizeof(response))
    if slot.started >> lane & 1:
        (<Section> station.section).start(deformation, history_of(station), &response)
        set_shear(&response, out, lane)
        out.fatigue[lane] = response.fatigue
    if slot.parted >> lane & 1:
        (<Section> station.section).add_parts(deformation, history_of(station), &response)
        if not slot.layered >> lane & 1:
            (<Section> station.section).describe_parts(deformation, slot.strips, lane)
    add_response(&response, out, lane)
