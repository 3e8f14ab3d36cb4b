"""The generated table: (axial strain, curvature) -> (N, M) for a section of parts and bars.

Strain is linear over a rectangle, so its force and moment are differences of two running integrals of
the stress-strain curve, taken at the strains of its edges. The two-way table therefore factors into one
table for each material. It covers every strain and curvature, and has no interpolation error.
"""

from libc.math cimport INFINITY, fabs

from ...materials.curves cimport Segment, Table, locate, value_on
from ...memory cimport greater, lesser
from .section cimport History, Response
from .shaped cimport Part, ShapedSection, add_resultants
from .shortcuts cimport Edge, Strip


cdef struct Line:
    double middle, slope    # a strain over the depth of a part: middle + slope * y


cdef struct Parabola:
    double a, b, c          # a + b y + c y^2, with y from the middle of a piece


cdef struct Sums:
    double force, moment, k0, k1, k2    # as in add_resultants, per unit of width


cdef enum:
    # A part's damage: for compression and tension, and for each edge, the worst strain profile so far.
    # A profile is two magnitudes: at that edge, and at the other.
    PROFILE = 2
    PART_HISTORY = 8


cdef inline double integrals(const Segment* s, double strain, double* area, double* moment) noexcept nogil:
    cdef double t = strain - s.x
    cdef double added = t * (s.a + t * (s.b * 0.5 + t * s.c * (1.0 / 3)))
    area[0] = s.area + added
    moment[0] = s.moment + s.x * added + t * t * (s.a * 0.5 + t * (s.b * (1.0 / 3) + t * s.c * 0.25))
    return s.a + t * (s.b + t * s.c)


cdef inline void look_up(const Table* material, Line strain, double half, Sums* sums) noexcept nogil:
    """The undamaged rectangle from y = -half to half."""
    cdef double rise = strain.slope * half
    cdef const Segment* below = locate(material, strain.middle - rise)
    cdef const Segment* above = locate(material, strain.middle + rise)
    cdef double stress, modulus, inertia, low, high, area_low, area_high, moment_low, moment_high, run
    if below == above:
        stress = value_on(below, strain.middle, &modulus)
        inertia = half * half * half * (2.0 / 3)
        sums.force = 2 * half * stress + below.c * strain.slope * strain.slope * inertia
        sums.moment = modulus * strain.slope * inertia
        sums.k0, sums.k1, sums.k2 = 2 * half * modulus, 2 * below.c * strain.slope * inertia, modulus * inertia
    elif fabs(rise) < 0.02 * fabs(strain.middle):
        # The differences below would cancel.
        sums[0] = Sums(0, 0, 0, 0, 0)
        integrate(material, strain, NULL, 0, -half, half, sums)
    else:
        low = integrals(below, strain.middle - rise, &area_low, &moment_low)
        high = integrals(above, strain.middle + rise, &area_high, &moment_high)
        run = 1 / strain.slope
        sums.force = (area_high - area_low) * run
        sums.moment = ((moment_high - moment_low) * run - strain.middle * sums.force) * run
        sums.k0 = (high - low) * run
        sums.k1 = (half * (high + low) - sums.force) * run
        sums.k2 = (half * half * (high - low) - 2 * sums.moment) * run


cdef inline double leaves(const Segment* segment, Line line, double run) noexcept nogil:
    """The y at which a rising y takes the line's strain off this segment. `run` is 1 / its slope."""
    if line.slope == 0:
        return INFINITY
    return ((segment.end if line.slope > 0 else segment.start) - line.middle) * run


cdef inline bint is_nil(const Segment* segment) noexcept nogil:
    return segment.a == 0 and segment.b == 0 and segment.c == 0


cdef inline void add_piece(Parabola stress, Parabola modulus, double at, double half, Sums* sums) noexcept nogil:
    """The integrals from `at` - `half` to `at` + `half`."""
    cdef double length = 2 * half, second = half * half * (1.0 / 3)
    cdef double force = length * (stress.a + stress.c * second), k0 = length * (modulus.a + modulus.c * second)
    cdef double k1 = length * modulus.b * second
    sums.force += force
    sums.moment += at * force + length * stress.b * second
    sums.k0 += k0
    sums.k1 += at * k0 + k1
    sums.k2 += at * (at * k0 + 2 * k1) + length * second * (modulus.a + modulus.c * 1.8 * second)


cdef inline Parabola stress_along(const Segment* segment, Line line, double at, Parabola* modulus) noexcept nogil:
    cdef double stress = value_on(segment, line.middle + line.slope * at, &modulus.a)
    modulus.b, modulus.c = 2 * segment.c * line.slope, 0
    return Parabola(stress, modulus.a * line.slope, segment.c * line.slope * line.slope)


cdef inline Parabola product(Parabola p, Parabola q, double half) noexcept nogil:
    """A parabola with the same integrals times 1 and y. If `p` is straight, also with the same times y^2."""
    cdef double fold = 0.6 * half * half
    cdef double slope = p.a * q.b + p.b * q.a + fold * (p.b * q.c + p.c * q.b)
    return Parabola(p.a * q.a, slope, p.a * q.c + p.b * q.b + p.c * (q.a + fold * q.c))


cdef void integrate(
    const Table* material, Line strain, const Line* worst, int side, double y, double end, Sums* sums
) noexcept nogil:
    """Add the stress from y to `end`, exactly; or, given the `worst` strain, what damage takes from it.

    Material that has been past its peak follows the rising curve, scaled to the strength it has left.
    """
    cdef Line past = worst[0] if worst else Line(0, 0)
    cdef const Segment* now = locate(material, strain.middle + strain.slope * y)
    cdef const Segment* then = locate(material, past.middle + past.slope * y)
    cdef double run = 1 / strain.slope, past_run = 1 / past.slope, per_strength = 1 / material.strength[side]
    cdef double now_ends, then_ends, stop, at, half
    cdef Parabola stress, modulus, left, unused
    while y < end:
        now_ends, then_ends = leaves(now, strain, run), leaves(then, past, past_run)
        stop = lesser(lesser(now_ends, then_ends), end)
        if stop > y and not (is_nil(now) and (not worst or is_nil(then))):
            at, half = (y + stop) / 2, (stop - y) / 2
            stress = stress_along(now, strain, at, &modulus)
            if worst:
                left = stress_along(then, past, at, &unused)
                if fabs(strain.middle + strain.slope * at) > fabs(material.peak[side]):
                    stress = Parabola(left.a - stress.a, left.b - stress.b, left.c - stress.c)
                    modulus = Parabola(-modulus.a, -modulus.b, 0)
                else:
                    left = Parabola(left.a * per_strength - 1, left.b * per_strength, left.c * per_strength)
                    stress, modulus = product(stress, left, half), product(modulus, left, half)
            add_piece(stress, modulus, at, half, sums)
        y = greater(y, stop)
        if now_ends <= stop < end:
            now += 1 if strain.slope > 0 else -1
        elif then_ends <= stop < end:
            then += 1 if past.slope > 0 else -1
        else:
            return


cdef inline void keep_positive(double middle, double slope, double* start, double* end) noexcept nogil:
    """Narrow (start, end) to where middle + slope * y is positive."""
    cdef bint at_start = middle + slope * start[0] > 0, at_end = middle + slope * end[0] > 0
    if not (at_start or at_end):
        end[0] = start[0]
    elif not at_start:
        start[0] = lesser(-middle / slope, end[0])
    elif not at_end:
        end[0] = greater(-middle / slope, start[0])


cdef inline void worsen(const double* old, double near, double far, double peak, double* new) noexcept nogil:
    """One straight profile with the worse edge strain, and the deeper reach past the peak, of two."""
    if old[0] <= peak:
        new[0], new[1] = near, far
        return
    new[0], new[1] = greater(old[0], near), greater(old[1], far)
    if new[1] < peak:
        new[1] = new[0] - (new[0] - peak) * lesser(
            (near - far) / (near - peak), (old[0] - old[1]) / (old[0] - peak)
        )


cdef inline void damage(
    const Part* part, int side, Line strain, const double* old, double* new, Sums* sums
) noexcept nogil:
    """Take from `sums` the strength that unloading material has lost, and record further loss."""
    cdef double sign = 1 if side else -1
    cdef double peak = sign * part.material.peak[side], half = part.half_depth
    cdef Line size = Line(sign * strain.middle, sign * strain.slope)
    cdef double spread = fabs(size.slope) * half
    cdef int edge
    for edge in range(2 * PROFILE):
        new[edge] = old[edge]
    if size.middle + spread > peak:
        edge = PROFILE * (size.slope > 0)
        worsen(old + edge, size.middle + spread, size.middle - spread, peak, new + edge)
    if old[0] > peak or old[PROFILE] > peak:
        unload(part, side, strain, old, sums)


cdef void unload(const Part* part, int side, Line strain, const double* old, Sums* sums) noexcept nogil:
    cdef double sign = 1 if side else -1
    cdef double peak = sign * part.material.peak[side], half = part.half_depth
    cdef Line size = Line(sign * strain.middle, sign * strain.slope)
    cdef Line past[2]
    cdef Line worst
    cdef double start, end
    cdef int edge
    past[0] = Line((old[0] + old[1]) / 2, (old[1] - old[0]) * part.per_depth)
    past[1] = Line((old[2] + old[3]) / 2, (old[2] - old[3]) * part.per_depth)
    for edge in range(2):
        if old[PROFILE * edge] <= peak:
            continue
        start, end, worst = -half, half, past[edge]
        keep_positive(worst.middle - size.middle, worst.slope - size.slope, &start, &end)
        keep_positive(worst.middle - peak, worst.slope, &start, &end)
        if start >= end:
            continue
        keep_positive(size.middle, size.slope, &start, &end)
        # Where the two profiles are the same, the upper one counts.
        if not (edge and past[0].middle == worst.middle and past[0].slope == worst.slope):
            keep_positive(worst.middle - past[1 - edge].middle, worst.slope - past[1 - edge].slope, &start, &end)
        if start < end:
            worst = Line(sign * worst.middle, sign * worst.slope)
            integrate(part.material, strain, &worst, side, start, end, sums)


cdef inline void describe_edge(const Table* material, const Segment* segment, Edge* out, int lane) noexcept nogil:
    out.start[lane], out.end[lane] = greater(segment.start, material.peak[0]), lesser(segment.end, material.peak[1])
    out.x[lane], out.a[lane], out.b[lane], out.c[lane] = segment.x, segment.a, segment.b, segment.c
    out.area[lane], out.moment[lane] = segment.area, segment.moment


cdef class TabulatedSection(ShapedSection):
    cdef int first_part     # where the parts' history starts

    def __init__(self, parts, bars, shear_flexibility, shear_per_depth, *effects):
        ShapedSection.__init__(self, parts, bars, shear_flexibility, shear_per_depth, *effects)
        self.first_part = self.history_size
        self.strip_count, self.parts_history_size = self.part_count, PART_HISTORY * self.part_count
        self.history_size += self.parts_history_size

    cdef bint is_damaged(self, const double* history) noexcept nogil:
        cdef int i
        # Only a strain past a peak is written there.
        for i in range(self.first_part, self.history_size):
            if history[i]:
                return True
        return False

    cdef void describe_parts(self, const double* deformation, Strip* out, int lane) noexcept nogil:
        cdef const Part* part
        cdef double strain
        cdef int i, edge
        for i in range(self.part_count):
            part = self.parts + i
            out[i].centre[lane], out[i].half_depth[lane], out[i].width[lane] = part.centre, part.half_depth, part.width
            for edge in range(2):
                strain = deformation[0] - deformation[1] * (part.centre + (2 * edge - 1) * part.half_depth)
                describe_edge(part.material, locate(part.material, strain), &out[i].edges[edge], lane)

    cdef void add_parts(self, const double* deformation, History history, Response* out) noexcept nogil:
        cdef const Part* part
        cdef Line strain
        cdef Sums sums
        cdef double width
        cdef int i, side, at
        for i in range(self.part_count):
            part = self.parts + i
            strain = Line(deformation[0] - deformation[1] * part.centre, -deformation[1])
            look_up(part.material, strain, part.half_depth, &sums)
            for side in range(2):
                if fabs(part.material.peak[side]) < INFINITY:
                    at = self.first_part + PART_HISTORY * i + 2 * PROFILE * side
                    damage(part, side, strain, history.committed + at, history.trial + at, &sums)
            width = part.width
            add_resultants(
                out, part.centre,
                width * sums.force, width * sums.moment, width * sums.k0, width * sums.k1, width * sums.k2,
            )
