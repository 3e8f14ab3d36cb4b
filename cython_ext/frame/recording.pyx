"""Writes steps and events into rows of numbers. scam.frame.analysis gives the columns their names."""

from cpython.bytearray cimport PyByteArray_FromStringAndSize
from libc.string cimport memset

import numpy as np

from .events cimport Event
from .groups cimport Group, node_forces
from .members cimport Member, curvature_of, force_of, shear_of
from .sections.section cimport SECTION_EVENTS
from .state cimport WIDTH


cdef enum:
    EVENT_WIDTH = 10


cdef object as_array(const double* values, Py_ssize_t rows, Py_ssize_t width):
    copy = PyByteArray_FromStringAndSize(<char*> values, rows * width * sizeof(double))
    return np.frombuffer(copy).reshape(rows, width)


cdef void add_reactions(Recorder recorder, int index, const State* state, double* reactions) noexcept nogil:
    cdef Group* group = recorder.frame.groups + index
    cdef double forces[6][4]
    cdef int lane, i, support
    recorder.frame.follow(group, state.displacements)
    node_forces(group, state.forces + index, forces)
    for lane in range(WIDTH):
        for i in range(6 if group.members[lane] >= 0 else 0):
            support = recorder.supports[recorder.member_directions[6 * group.members[lane] + i]]
            if support >= 0:
                reactions[support] += forces[i][lane]


cdef class Recorder:
    def __cinit__(self, Frame frame not None, nodes, int capacity):
        cdef int count = np.size(nodes.equations), i
        self.arena, self.frame, self.directions, self.capacity = Arena(), frame, count, max(capacity, 1)
        self.equations = self.arena.indices(nodes.equations, count, 0, frame.equation_count)
        self.member_directions = self.arena.indices(nodes.member_directions, 6 * frame.member_count, 0, count - 1)
        self.supports = self.arena.indices(nodes.supports, count, -1, count - 1)
        self.is_supported = <bint*> self.arena.allocate(frame.group_count, sizeof(bint))
        for i in range(6 * frame.member_count):
            self.is_supported[frame.members[i // 6].group] |= self.supports[self.member_directions[i]] >= 0
        self.gravity_load = self.arena.doubles(nodes.gravity, count)
        self.pattern = self.arena.doubles(nodes.pattern, count)
        self.springs = self.arena.doubles(nodes.springs, count)
        self.width = 3 + 2 * count + 6 * frame.member_count
        self.rows = self.arena.zeros(<Py_ssize_t> self.capacity * self.width)
        self.events = self.arena.zeros((3 * frame.member_count * SECTION_EVENTS + self.capacity + 1) * EVENT_WIDTH)

    cdef void add_step(self, const State* state, double displacement, double residual) noexcept nogil:
        cdef int count = self.frame.member_count
        cdef double* row = self.rows + <Py_ssize_t> self.row_count * self.width
        cdef double* moved = row + 3
        cdef double* reactions = moved + self.directions
        cdef double* axial = reactions + self.directions
        cdef double* moments = axial + 2 * count
        cdef double* curvatures = moments + 2 * count
        cdef const Member* member
        cdef int m, i
        row[0], row[1], row[2] = displacement, state.load_factor[0], residual
        memset(reactions, 0, self.directions * sizeof(double))
        for i in range(self.directions):
            moved[i] = state.displacements[self.equations[i]]
            reactions[i] -= self.springs[i] * moved[i]
            if self.supports[i] >= 0:
                reactions[self.supports[i]] -= self.gravity_load[i] + state.load_factor[0] * self.pattern[i]
        for m in range(count):
            member = self.frame.members + m
            axial[m], axial[count + m] = force_of(member, state, 0), shear_of(member, state)
            for i in range(2):
                moments[2 * m + i] = force_of(member, state, 1 + i)
                curvatures[2 * m + i] = curvature_of(member.stations + i * member.last_section, state)
        for i in range(self.frame.group_count):
            if self.is_supported[i]:
                add_reactions(self, i, state, reactions)
        self.row_count += 1
        self.step += 1

    cdef void add_events(self, EventDetector detector, const double* start, const double* end) noexcept nogil:
        cdef const Event* event
        cdef const Member* member
        cdef double* row
        cdef int i
        for i in range(detector.count):
            event, row = detector.found + i, self.events + self.event_count * EVENT_WIDTH
            row[0], row[1], row[2], row[3] = self.step, event.member, event.end, event.kind
            row[4] = start[0] + event.share * (end[0] - start[0])
            row[5] = event.load
            row[6] = start[1] + event.share * (end[1] - start[1])
            member = self.frame.members + event.member
            row[7], row[8], row[9] = event.share, member.degradation.limit, member.degradation.by_shear
            self.event_count += 1

    def take(self):
        """The steps and the events since the last call."""
        block = as_array(self.rows, self.row_count, self.width), as_array(self.events, self.event_count, EVENT_WIDTH)
        self.row_count = self.event_count = 0
        return block
