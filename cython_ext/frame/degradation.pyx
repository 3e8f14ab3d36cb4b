"""The loss of strength at a member's deformation limit."""

from libc.math cimport INFINITY, fabs

from ..memory cimport greater, lesser
from .drift_rules cimport DeformationLimit, Loading
from .members cimport Station, curvature_of, force_of, shear_flexibility_of, shear_of
from .sections.section cimport Section
from .state cimport Responses

# The share of the limit at which the loss starts. A fifth is lost at the limit, and every fall has that slope.
cdef double START = 0.8
# The share that is never lost, so that a joint between failed members is not free to spin.
cdef double TRACE = 0.002
# No rule gives a limit below this.
cdef double NEGLIGIBLE = 2e-4
# A load on the span is still carried, with this margin.
cdef double SPARE = 1.05


cdef inline double rotation_of(const Member* member, const State* state, int face, double share) noexcept nogil:
    """With its sign. Only this share of a slide or a shear failure counts."""
    cdef double shear = shear_of(member, state), rotation = 0, sway = 0
    cdef const Station* station
    cdef int i
    for i in range(member.count):
        station = member.stations + i
        if station.axial_length:
            rotation += station.rotation[face] * curvature_of(station, state)
            sway += station.shear_length * shear_flexibility_of(station, state) * shear * member.per_length
        else:
            sway += curvature_of(station, state) * share
    return rotation + (sway if face else -sway)


cdef double whole_rotation(const Member* member, const State* state, int face) noexcept nogil:
    """Of the member that this is the end piece of. Its hinge may be spread over several pieces."""
    cdef double total = 0, share = member.degradation.sway_share * member.degradation.whole * member.per_length
    cdef const double* row
    cdef const Member* piece
    cdef int i
    for i in range(member.degradation.piece_count[face]):
        row = member.degradation.pieces[face] + 3 * i
        piece = member + <int> row[0]
        total += row[1] * rotation_of(piece, state, 0, share) + row[2] * rotation_of(piece, state, 1, share)
    return total


cdef inline double onward(double span, double length) noexcept nogil:
    """The rotation, per curvature at the face, of the elastic part that lies beyond this length."""
    return span / 3 - length / 2 + length * length / (6 * span) if span > length else 0


cdef double chord_rotation(const Member* member, const State* state, int face) noexcept nogil:
    if member.hinged[face]:
        return 0
    cdef double span = fabs(force_of(member, state, 1 + face)) / greater(fabs(shear_of(member, state)), 1e-300)
    cdef double curvature = fabs(curvature_of(member.stations + member.last_section * face, state))
    cdef double elastic = lesser(curvature, member.degradation.elastic), whole
    cdef double rotation = fabs(rotation_of(member, state, face, member.degradation.sway_share))
    span = lesser(span, member.degradation.longest_span)
    rotation += elastic * onward(span, 1 / member.per_length)
    if not (member.degradation.piece_count[face] and (curvature > elastic or member.degradation.limit)):
        return rotation
    whole = fabs(whole_rotation(member, state, face)) + elastic * onward(span, member.degradation.whole)
    return greater(rotation, whole)


cdef double elastic_rotation(const Member* member, const State* state, int face) noexcept nogil:
    cdef double shear = fabs(shear_of(member, state)), sway = 0
    cdef double span = fabs(force_of(member, state, 1 + face)) / greater(shear, 1e-300)
    cdef double curvature = fabs(curvature_of(member.stations + member.last_section * face, state))
    cdef int i
    span = lesser(span, member.degradation.longest_span)
    for i in range(member.last_section + 1):
        sway += member.stations[i].shear_length * shear_flexibility_of(member.stations + i, state)
    return sway * shear * member.per_length + lesser(curvature, member.degradation.elastic) * span / 3


cdef inline double greater_rotation(const Member* member, const State* state, int* face) noexcept nogil:
    cdef double first = chord_rotation(member, state, 0), second = chord_rotation(member, state, 1)
    face[0] = second > first
    return greater(first, second)


cdef double overshoot(const Member* member, const State* state, Limit* found) noexcept nogil:
    cdef const Station* station
    cdef double forces[2]
    cdef double shear, moment, use = 0
    cdef int face, i, j
    if not member.degradation.rule or member.degradation.limit:
        return -1
    cdef double rotation = greater_rotation(member, state, &face)
    # While it unloads, its forces say nothing of how it will fail.
    if rotation < greater(member.degradation.furthest, NEGLIGIBLE):
        return -1
    shear = fabs(shear_of(member, state))
    moment = greater(fabs(force_of(member, state, 1)), fabs(force_of(member, state, 2)))
    for i in range(member.last_section + 1, member.count):
        station = member.stations + i
        for j in range(2):
            forces[j] = state.responses[station.slot].force[j][station.lane]
        use = greater(use, (<Section> station.section).shear_use(forces, station.committed_only))
    cdef bint side = force_of(member, state, 1 + face) > 0
    found[0] = (<DeformationLimit> member.degradation.rule).under(
        Loading(-force_of(member, state, 0), shear, moment / greater(shear, 1e-300), side), use
    )
    return rotation / (START * found.rotation) - 1 if found.rotation < INFINITY else -1


cdef void commit_degradation(Member* member, const State* state) noexcept nogil:
    cdef Station* station
    cdef Limit found
    cdef double size
    cdef int face, i
    if overshoot(member, state, &found) >= 0:
        # A limit that falls suddenly, as at a late shear failure, gives no sudden loss.
        member.degradation.limit = greater(found.rotation, greater_rotation(member, state, &face) / (START + 0.05))
        member.degradation.by_shear = found.by_shear
        size = lesser(elastic_rotation(member, state, face), START * member.degradation.limit)
        for i in range(member.count):
            station = member.stations + i
            station.weakening = station.weight if station.axial_length else member.degradation.sway_share
            # What the member gives back as its load falls goes into the same stations.
            station.weakening /= member.degradation.limit + size
            station.weak_from = station.furthest = fabs(curvature_of(station, state))
    elif member.degradation.limit:
        for i in range(member.count):
            size = fabs(curvature_of(member.stations + i, state))
            member.stations[i].furthest = greater(member.stations[i].furthest, size)
    member.degradation.furthest = greater(member.degradation.furthest, greater_rotation(member, state, &face))


cdef void weaken(const Member* member, State* state) noexcept nogil:
    cdef int i
    for i in range(member.count):
        weaken_station(member, member.stations + i, state)


cdef inline void weaken_station(const Member* member, const Station* station, State* state) noexcept nogil:
    cdef Responses* out = state.responses + station.slot
    cdef int lane = station.lane
    cdef double curvature = curvature_of(station, state), asked
    cdef double beyond = (greater(station.furthest, fabs(curvature)) - station.weak_from) * station.weakening
    cdef double residual = member.degradation.residual, moment = out.force[1][lane]
    cdef double least = SPARE * fabs(station.moment)
    cdef double share = greater(1 - beyond, lesser(residual, residual + member.degradation.end - START - beyond))
    cdef bint falling = share != residual and share > TRACE and fabs(curvature) >= station.furthest
    share = greater(share, TRACE)
    if fabs(moment) <= least:
        return
    if share * fabs(moment) < least:
        out.force[1][lane], out.tangent[2][lane] = least if moment > 0 else -least, 0
        # For a link this level stretch is very short. If it is asked for less, a level tangent would throw it from one
        # side to the other, and the secant brings it home.
        asked = (force_of(member, state, 2) - force_of(member, state, 1) + station.moment) / out.force[1][lane]
        out.tangent[3][lane] *= least / fabs(moment) if asked < 0.99 and not station.axial_length else 0
        return
    out.force[1][lane] *= share
    out.tangent[2][lane] *= share
    out.tangent[3][lane] *= share
    if falling:
        out.tangent[3][lane] -= station.weakening * (moment if curvature > 0 else -moment)
