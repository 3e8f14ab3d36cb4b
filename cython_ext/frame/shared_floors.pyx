"""Links walls to the floors that they share."""

from ..linalg.skyline cimport add
from .diaphragms cimport add_sharing_stiffness, couple_floor, read_diaphragm, share_out


cdef int read_links(SharedFloors* floors, Arena arena, object packed) except -1:
    cdef Link* link
    cdef int first = len(packed.length_scales) - 1 - packed.floor_count, i
    floors.count, floors.link_count = packed.floor_count, len(packed.links)
    if floors.count < 0 or first < 1:
        raise ValueError("the floors need equations of their own")
    floors.links, floors.taken = <Link*> arena.allocate(floors.link_count, sizeof(Link)), arena.zeros(first)
    for i, (nodes, floor, stiffness) in enumerate(packed.links):
        link = floors.links + i
        read_diaphragm(&link.nodes, arena, nodes, first)
        link.force, link.nodes.force, link.stiffness = link.nodes.force, 1, stiffness
        link.floor = first + arena.indices([floor], 1, 0, floors.count - 1)[0]
    return 0


cdef void couple_links(const SharedFloors* floors, Skyline matrix) noexcept:
    cdef const Link* link
    cdef int ends[2]
    cdef int i, k
    for k in range(floors.link_count):
        link = floors.links + k
        couple_floor(&link.nodes, matrix)
        for i in range(link.nodes.count):
            ends[0], ends[1] = link.floor, link.nodes.equations[i]
            matrix.couple(ends, 2)


cdef inline double force_in(const Link* link, const double* displacements) noexcept nogil:
    cdef double mean = 0
    cdef int i
    for i in range(link.nodes.count):
        mean += link.nodes.shares[i] * displacements[link.nodes.equations[i]]
    return link.stiffness * (displacements[link.floor] - mean)


cdef inline bint shares_move(const SharedFloors* floors, const Link* link) noexcept nogil:
    return link.nodes.least_give != 0 and not floors.has_fixed_shares


cdef void pull(SharedFloors* floors, const double* displacements, double load_factor, double* pattern) noexcept nogil:
    cdef Link* link
    cdef const int* at
    cdef double force
    cdef int i, k
    for k in range(floors.link_count):
        link = floors.links + k
        at = link.nodes.equations
        if shares_move(floors, link):
            force = load_factor * link.force + force_in(link, displacements)
            share_out(&link.nodes, displacements, force, floors.taken)
            for i in range(link.nodes.count):
                pattern[at[i]] = link.force * floors.taken[at[i]]
        else:
            for i in range(link.nodes.count):
                floors.taken[at[i]] = link.nodes.shares[i]


cdef void add_link_forces(const SharedFloors* floors, const double* displacements, double* loads) noexcept nogil:
    cdef const Link* link
    cdef double force
    cdef int i, k
    for k in range(floors.link_count):
        link = floors.links + k
        force = force_in(link, displacements)
        loads[link.floor] -= force
        for i in range(link.nodes.count):
            loads[link.nodes.equations[i]] += force * floors.taken[link.nodes.equations[i]]


cdef void add_link_stiffness(const SharedFloors* floors, const double* displacements, Skyline matrix) noexcept nogil:
    cdef const Link* link
    cdef const int* at
    cdef double taken
    cdef int i, j, k
    for k in range(floors.link_count):
        link = floors.links + k
        at = link.nodes.equations
        if shares_move(floors, link):
            add_sharing_stiffness(&link.nodes, displacements, floors.taken, matrix)
        add(matrix, link.floor, link.floor, link.stiffness)
        for i in range(link.nodes.count):
            taken = link.stiffness * floors.taken[at[i]]
            add(matrix, link.floor, at[i], -link.stiffness * link.nodes.shares[i])
            add(matrix, at[i], link.floor, -taken)
            for j in range(link.nodes.count):
                add(matrix, at[i], at[j], taken * link.nodes.shares[j])
