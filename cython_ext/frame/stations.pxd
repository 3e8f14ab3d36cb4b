# The sections of all stations: their response, by a shortcut where one holds, and their history.

cimport cython

from ..memory cimport Arena
from .members cimport Member, Station
from .sections.section cimport Response
from .sections.shortcuts cimport Linear, Stack, Strip
from .state cimport Responses, State


cdef struct Sections:
    # Those of one slot. Each of the last four has a bit for each lane.
    Station* stations[4]    # or NULL
    Strip* strips
    Stack* stacks
    int strip_count, stack_count
    bint cracks             # any has a shear flexibility that changes
    int stripped            # their parts have strips
    int layered             # their parts have no shortcut, or no longer
    int started, parted     # in the last response, they ran their own `start`, and their own `add_parts`


@cython.final
cdef class Stations:
    cdef Arena arena
    cdef int slot_count
    cdef Sections* slots
    cdef Linear* linear     # by slot
    cdef bint has_shortcuts

    # Gives a station its history, and its place in its slot. `prepare` follows the last one.
    cdef int add(self, Station* station) except -1
    cdef int prepare(self) except -1
    cdef int prepare_stacks(self, Sections* slot) except -1
    cdef void describe(self, const Station* station) noexcept nogil

    cdef void respond(self, State* state) noexcept nogil

    # Keeps the trial histories of the last response, which must have been to `state`.
    cdef void commit(self, const State* state) noexcept nogil

    # Then commits what only a commit changes.
    cdef void commit_member(self, const Member* member, const State* state) noexcept nogil


cdef inline bint was_linear(Stations stations, const Station* station) noexcept nogil:
    # In the last response.
    return not stations.slots[station.slot].started >> station.lane & 1


cdef inline void add_response(const Response* response, Responses* out, int lane) noexcept nogil:
    cdef int i
    for i in range(2):
        out.force[i][lane] += response.force[i]
    for i in range(4):
        out.tangent[i][lane] += response.tangent[i]


cdef inline void set_shear(const Response* response, Responses* out, int lane) noexcept nogil:
    out.shear[lane] = response.shear
    out.shear_slope[0][lane], out.shear_slope[1][lane] = response.shear_slope[0], response.shear_slope[1]


cdef inline void set_response(const Response* response, Responses* out, int lane) noexcept nogil:
    cdef int i
    for i in range(4):
        out.force[i >> 1][lane] = out.tangent[i][lane] = 0
    add_response(response, out, lane)
    set_shear(response, out, lane)
