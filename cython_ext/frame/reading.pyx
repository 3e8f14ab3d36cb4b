"""Copies a packed model into a frame: its members, their groups, and the skyline of its stiffness."""

from libc.math cimport sqrt
from libc.string cimport memcpy

import numpy as np

from ..linalg.skyline cimport Skyline, offset
from ..memory cimport Arena, greater
from .assembly cimport Frame
from .diaphragms cimport Diaphragm, couple_floor, find_entries, read_diaphragm
from .drift_rules cimport DeformationLimit
from .groups cimport Group, Slot
from .members cimport Member, Station
from .sections.section cimport Section
from .shared_floors cimport couple_links, read_links
from .state cimport WIDTH
from .stations cimport Stations

cdef int MANY_MEMBERS = 100


def read_frame(packed, bint shortcuts=True):
    """From a scam.frame.packing.Packed, which documents the arrays. For `shortcuts`, see Stations."""
    cdef Frame frame = Frame()
    cdef int n = len(packed.length_scales) - 1, i
    frame.arena, frame.layouts, frame.equation_count = Arena(), tuple(packed.layouts), n
    frame.gravity_load = frame.arena.doubles(packed.gravity, n + 1)
    frame.pattern = frame.arena.doubles(packed.pattern, n + 1)
    frame.springs = frame.arena.doubles(packed.springs + packed.leaning, n + 1)
    frame.length_scales = frame.arena.doubles(packed.length_scales, n + 1)
    frame.work, frame.unit = frame.arena.zeros(n + 1), frame.arena.zeros(n + 1)
    frame.span, frame.control_stiffness = packed.span, packed.control_stiffness
    frame.gravity_scale, frame.pattern_scale = packed.gravity_scale, packed.pattern_scale
    frame.control = frame.arena.indices([packed.control], 1, 0, n - 1)[0]
    frame.is_cyclic, frame.corotates = packed.is_cyclic, len(packed.shapes) > 0
    frame.has_p_delta = frame.corotates or len(packed.geometric) > 0
    read_members(frame, packed)
    frame.is_large = frame.member_count > MANY_MEMBERS or packed.floor_count
    form_groups(frame)
    fill_groups(frame, packed)
    frame.sections = Stations(frame.slot_count, shortcuts)
    for i in range(frame.station_count):
        frame.sections.add(frame.stations + i)
    frame.sections.prepare()
    frame.value_count = WIDTH * (3 * frame.group_count + 2 * frame.slot_count + (n + 1) // WIDTH + 1)
    form_matrix(frame, packed)
    return frame


cdef int read_members(Frame frame, object packed) except -1:
    cdef Arena scratch = Arena()
    cdef int count = len(frame.layouts), first = 0, m, i
    cdef const int* equations = scratch.indices(packed.equations, 6 * count, 0, frame.equation_count)
    cdef const double* shapes = scratch.doubles(packed.shapes, 6 * count) if frame.corotates else NULL
    cdef Member* member
    frame.member_count, frame.station_count = count, sum([len(layout.stations) for layout in frame.layouts])
    frame.members = <Member*> frame.arena.allocate(count, sizeof(Member))
    frame.stations = <Station*> frame.arena.allocate(frame.station_count, sizeof(Station))
    lengths, upright, squash_lengths, hinges = packed.lengths, packed.upright, packed.squash_lengths, packed.hinges
    for m, layout in enumerate(frame.layouts):
        member, stations, laws = frame.members + m, layout.stations, layout.laws
        member.count, member.last_section = len(stations), len(layout.sections) - 1
        if not 0 < member.last_section < member.count:
            raise ValueError("a member needs a station at each face")
        member.stations, first = frame.stations + first, first + member.count
        member.per_length, member.upright, member.squash_length = 1 / lengths[m], upright[m], squash_lengths[m]
        member.is_uneven = len(set(layout.sections)) > 1
        member.hinged[0], member.hinged[1] = hinges[m]
        member.slipping[0], member.slipping[1] = layout.slipping
        memcpy(member.equations, equations + 6 * m, sizeof(member.equations))
        if shapes:
            memcpy(&member.shape, shapes + 6 * m, sizeof(member.shape))
        if layout.degradation:
            read_degradation(frame, m, layout.degradation)
        for i in range(member.count):
            read_station(frame, member.stations + i, stations[i], laws[i])
    return 0


cdef int read_degradation(Frame frame, int m, object given) except -1:
    cdef Member* member = frame.members + m
    cdef int face
    frame.degrades, member.degradation.rule = True, <void*> <DeformationLimit?> given.limit
    member.degradation.residual, member.degradation.end, member.degradation.sway_share = given[2:5]
    member.degradation.longest_span, member.degradation.elastic = given[5:7]
    member.degradation.whole = given.whole
    for face, pieces in enumerate(given.pieces):
        if pieces:
            rows = [(piece.place - m, piece.first, piece.second) for piece in pieces]
            member.degradation.pieces[face] = frame.arena.doubles(rows, 3 * len(rows))
            member.degradation.piece_count[face] = len(rows)
    return 0


cdef int read_station(Frame frame, Station* s, object numbers, Section section) except -1:
    if section is None:
        raise TypeError("a station needs a section")
    s.statics[0], s.statics[1], s.rotation[0], s.rotation[1], s.axial_length = numbers[:5]
    s.shear_length, s.weight, s.axial, s.moment, s.shear = numbers[5:]
    s.section = <void*> section
    s.scale[0], s.scale[1] = sqrt(section.axial_stiffness), sqrt(section.bending_stiffness)
    frame.has_corners |= section.has_corners and s.axial_length > 0
    frame.gravity_scale = greater(frame.gravity_scale, section.prestress)
    return 0


cdef int form_groups(Frame frame) except -1:
    """Members of one kind go together, so that few lanes are idle."""
    cdef Member* member
    cdef Group* group
    cdef Section section
    cdef int m, place, i
    kinds = []
    for m in range(frame.member_count):
        member = frame.members + m
        section = <Section> member.stations.section
        kinds.append((-member.count, member.last_section, section.strip_count + section.stack_count, member.upright, m))
    kinds.sort()
    frame.group_count = (frame.member_count + WIDTH - 1) // WIDTH
    frame.groups = <Group*> frame.arena.allocate(frame.group_count, sizeof(Group))
    for place in range(WIDTH * frame.group_count):
        group = frame.groups + place // WIDTH
        m = group.members[place % WIDTH] = kinds[place][4] if place < frame.member_count else -1
        if m < 0:
            continue
        member = frame.members + m
        member.group, member.lane = place // WIDTH, place % WIDTH
        if member.lane == 0:
            group.first, group.count = frame.slot_count, member.count
            frame.slot_count += member.count
        for i in range(member.count):
            member.stations[i].slot, member.stations[i].lane = group.first + i, member.lane
    frame.slots = <Slot*> frame.arena.allocate(frame.slot_count, sizeof(Slot))
    return 0


cdef int fill_groups(Frame frame, object packed) except -1:
    cdef Arena scratch = Arena()
    cdef int count = frame.member_count, g, m, lane, i, j
    cdef const double* transforms = scratch.doubles(packed.transforms, 18 * count)
    cdef const double* geometric = scratch.doubles(packed.geometric, 8 * count) if len(packed.geometric) else NULL
    cdef const double* added
    cdef Group* group
    for i in range(frame.slot_count):
        for lane in range(WIDTH):
            frame.slots[i].initial[0][lane] = frame.slots[i].initial[1][lane] = 1
    for i in range(frame.station_count):
        fill_slot(frame.slots + frame.stations[i].slot, frame.stations + i)
    for g in range(frame.group_count):
        group = frame.groups + g
        group.has_p_delta = geometric != NULL
        for lane in range(WIDTH):
            m = group.members[lane]
            for i in range(6):
                group.equations[i][lane] = frame.members[m].equations[i] if m >= 0 else frame.equation_count
            if m < 0:
                group.added_flexibility[0][0][lane] = 1
                continue
            layout, group.per_length[lane] = frame.layouts[m], frame.members[m].per_length
            correction = layout.elastic_correction
            group.sway_flexibility[lane] = correction[0]
            added = NULL if layout.added_flexibility is None else scratch.doubles(layout.added_flexibility, 9)
            for i in range(3):
                group.load_deformations[i][lane] = correction[1 + i]
                for j in range(6):
                    group.transform[i][j][lane] = transforms[18 * m + 6 * i + j]
                for j in range(3 if added else 0):
                    group.added_flexibility[i][j][lane] = added[3 * i + j]
            for i in range(2):
                group.joined[i][lane] = not frame.members[m].hinged[i]
                group.arms[i][lane] = geometric[8 * m + 6 + i] if geometric else 0
            for i in range(6 if geometric else 0):
                group.transverse[i][lane] = geometric[8 * m + i]
    return 0


cdef void fill_slot(Slot* slot, const Station* station) noexcept:
    cdef int lane = station.lane, i
    for i in range(2):
        slot.statics[i][lane], slot.rotation[i][lane] = station.statics[i], station.rotation[i]
        slot.initial[i][lane] = station.scale[i] * station.scale[i]
    slot.axial_length[lane], slot.shear_length[lane] = station.axial_length, station.shear_length
    slot.axial[lane], slot.moment[lane], slot.shear[lane] = station.axial, station.moment, station.shear
    slot.weight[lane], slot.present[lane] = station.weight, 1


cdef int form_matrix(Frame frame, object packed) except -1:
    cdef int n = frame.equation_count, m, i, j
    cdef int free[6]
    cdef const Member* member
    cdef int* entry
    # An unknown that a floor adds is eliminated straight after the last of the floor's nodes. Those with very long
    # rows go to the end, where they share their tiles with each other and make no other row long.
    order = list(range(n))
    frame.diaphragm_count = len(packed.diaphragms)
    frame.diaphragms = <Diaphragm*> frame.arena.allocate(frame.diaphragm_count, sizeof(Diaphragm))
    for i, given in enumerate(packed.diaphragms):
        read_diaphragm(frame.diaphragms + i, frame.arena, given, n)
        if given.is_long:
            frame.diaphragms[i].means = len(order)
            last = max(given.equations)
            order += [last if 2 * (last - min(given.equations)) < n else n] * 2
    read_links(&frame.floors, frame.arena, packed)
    frame.matrix = Skyline(np.argsort(np.argsort(order, kind="stable")))
    for i in range(frame.diaphragm_count):
        couple_floor(frame.diaphragms + i, frame.matrix)
    couple_links(&frame.floors, frame.matrix)
    for m in range(frame.member_count):
        for i in range(6):
            free[i] = frame.members[m].equations[i] if frame.members[m].equations[i] < n else -1
        frame.matrix.couple(free, 6)
    frame.matrix.allocate()
    for i in range(frame.diaphragm_count):
        find_entries(frame.diaphragms + i, frame.arena, frame.matrix)
    for i in range(frame.floors.link_count):
        find_entries(&frame.floors.links[i].nodes, frame.arena, frame.matrix)
    for m in range(frame.member_count):
        member = frame.members + m
        for i in range(6):
            for j in range(6):
                entry = &frame.groups[member.group].entries[j][i][member.lane]
                # Each has its own spare place, so that no addition waits for another.
                entry[0] = frame.matrix.length + 6 * i + j
                if member.equations[i] < n and member.equations[j] < n:
                    entry[0] = offset(frame.matrix, member.equations[i], member.equations[j])
    return 0
