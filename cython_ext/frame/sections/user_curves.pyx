"""A section typed in as in Leiva and Klingner (1991), B.4: N from strain, M from curvature and N."""

from libc.math cimport INFINITY, fabs

from ...materials.curves cimport CURVE_HISTORY, PLASTIC, Curve, Table, follow, limit, remember, value
from ...memory cimport greater
from .section cimport AXIAL_YIELD, OUTSIDE_TABLE, UPLIFT, History, Response, Section
from .shortcuts cimport Linear


# A section has no tensile strength to speak of below this share of that in compression. It lifts at this strain.
cdef double NO_TENSION = 1e-3, OPEN = 1e-7


cdef enum:
    # Curvatures that mark a curve: the four flexural events, then its last point.
    LAST_POINT = 4
    MARKS = 5


cdef struct Level:
    double force                # axial, tension positive
    const Table* moment
    const Table* depth          # of the neutral axis, less `depth_at_zero`
    double depth_at_zero
    const double* marks         # magnitudes for each side; infinite where the curve has no such point


cdef inline double mix(double a, double b, double share) noexcept nogil:
    return a + (b - a) * share


cdef inline void bend(
    const Level** pair, double share, double curvature, const double* old, double* new, Response* out
) noexcept nogil:
    """Sets M, and its slopes by the curvature and by the share.

    Stiffness and strength are interpolated apart, so that a corner stays a corner between two curves.
    """
    cdef double elastic = curvature - old[PLASTIC], slope_a, slope_b
    cdef int side = elastic > 0
    cdef double modulus = mix(pair[0].moment.modulus[side], pair[1].moment.modulus[side], share)
    cdef double a = limit(pair[0].moment, side, curvature, old, &slope_a)
    cdef double b = limit(pair[1].moment, side, curvature, old, &slope_b)
    out.force[1] = mix(a, b, share)
    if fabs(modulus * elastic) <= fabs(out.force[1]):
        out.force[1], out.tangent[3] = modulus * elastic, modulus
        out.tangent[2] = (pair[1].moment.modulus[side] - pair[0].moment.modulus[side]) * elastic
        remember(curvature, old[PLASTIC], old, new)
    else:
        out.tangent[2], out.tangent[3] = b - a, mix(slope_a, slope_b, share)
        remember(curvature, curvature - out.force[1] / modulus, old, new)


cdef class UserCurveSection(Section):
    """`levels` lists (axial force, moment curve, depth curve, depth at zero, marks) by ascending force.

    `axial_marks` are the strains of axial yield and of the last point, as magnitudes, for each side.
    `shear_per_depth` is G t, or 0 where `shear_flexibility` holds instead.
    A section that `retraces` unloads along its curves, as in 1991.
    """

    cdef object owners
    cdef const Table* axial
    cdef const double* axial_marks
    cdef Level* levels
    cdef int count
    cdef double shear_per_depth
    cdef bint retraces

    def __init__(self, Curve axial not None, axial_marks, levels, shear_flexibility, shear_per_depth, retraces):
        cdef int i
        self.owners = axial, tuple(levels)
        self.axial = &axial.table
        self.axial_marks = self.arena.doubles(axial_marks, 4)
        self.count = len(levels)
        self.levels = <Level*> self.arena.allocate(self.count, sizeof(Level))
        for i, (force, moment, depth, depth_at_zero, marks) in enumerate(levels):
            self.levels[i].force = force
            self.levels[i].moment = &(<Curve?> moment).table
            self.levels[i].depth = &(<Curve?> depth).table
            self.levels[i].depth_at_zero = depth_at_zero
            self.levels[i].marks = self.arena.doubles(marks, 2 * MARKS)
        Section.__init__(self, axial.modulus, max([level[1].modulus for level in levels]), shear_flexibility)
        self.shear_per_depth = shear_per_depth
        self.retraces = retraces
        self.history_size = 2 * CURVE_HISTORY
        self.has_corners = True

    cdef double bracket(self, double force, const Level** pair, double* rate) noexcept nogil:
        """The curves on each side of `force`, the share of the second, and d(share)/d(force)."""
        cdef int i = 0
        while i < self.count and self.levels[i].force < force:
            i += 1
        if i == 0 or i == self.count:
            pair[0] = pair[1] = self.levels + (i - 1 if i else 0)
            rate[0] = 0
            return 0
        pair[0], pair[1] = self.levels + i - 1, self.levels + i
        rate[0] = 1 / (pair[1].force - pair[0].force)
        return (force - pair[0].force) * rate[0]

    cdef void describe_start(self, History history, Linear* out, int lane) noexcept nogil:
        """It has no shortcut."""

    cdef void start(self, const double* deformation, History history, Response* out) noexcept nogil:
        cdef const Level* pair[2]
        cdef double rate, share, a, b, slope_a, slope_b, depth
        cdef double curvature = deformation[1]
        if self.retraces:
            out.force[0] = value(self.axial, deformation[0], &out.tangent[0])
        else:
            out.force[0] = follow(self.axial, deformation[0], history.committed, history.trial, &out.tangent[0])
        out.tangent[1] = 0
        share = self.bracket(out.force[0], pair, &rate)
        rate *= out.tangent[0]
        if self.retraces:
            a, b = value(pair[0].moment, curvature, &slope_a), value(pair[1].moment, curvature, &slope_b)
            out.force[1], out.tangent[2], out.tangent[3] = mix(a, b, share), b - a, mix(slope_a, slope_b, share)
        else:
            bend(pair, share, curvature, history.committed + CURVE_HISTORY, history.trial + CURVE_HISTORY, out)
        out.tangent[2] *= rate

        out.shear = self.shear_flexibility
        out.shear_slope[0] = out.shear_slope[1] = 0
        if self.shear_per_depth > 0:
            a = pair[0].depth_at_zero + value(pair[0].depth, curvature, &slope_a)
            b = pair[1].depth_at_zero + value(pair[1].depth, curvature, &slope_b)
            depth = mix(a, b, share)
            out.shear = 1 / (self.shear_per_depth * depth)
            out.shear_slope[0] = -out.shear / depth * (b - a) * rate
            out.shear_slope[1] = -out.shear / depth * mix(slope_a, slope_b, share)

    cdef void margins(
        self, const double* deformation, double axial_force, const double* committed_only, double* out
    ) noexcept nogil:
        cdef const Level* pair[2]
        cdef double rate, a, b, mark, first, last
        cdef double marked[<int> MARKS]
        cdef int kind, side = deformation[1] > 0
        cdef double share = self.bracket(axial_force, pair, &rate)
        # Weighted by stiffness, the first points of two curves give the corner that `respond` has.
        a, b = (1 - share) * pair[0].moment.modulus[side], share * pair[1].moment.modulus[side]
        if a + b > 0:
            share = b / (a + b)
        for kind in range(MARKS):
            a, b = pair[0].marks[MARKS * side + kind], pair[1].marks[MARKS * side + kind]
            mark = mix(a, b, share) if a + b < INFINITY else (a if share < 0.5 else b)
            marked[kind] = fabs(deformation[1]) / mark - 1
        for kind in range(LAST_POINT):
            out[kind] = marked[kind]

        side = deformation[0] > 0
        out[AXIAL_YIELD] = fabs(deformation[0]) / self.axial_marks[2 * side] - 1
        if self.axial.strength[1] < -NO_TENSION * self.axial.strength[0]:
            out[UPLIFT] = deformation[0] / OPEN - 1
        a = greater(marked[LAST_POINT], fabs(deformation[0]) / self.axial_marks[2 * side + 1] - 1)
        if self.count > 1:
            first, last = self.levels[0].force, self.levels[self.count - 1].force
            a = greater(a, greater(first - axial_force, axial_force - last) / (last - first))
        # The table's edge itself is inside it.
        out[OUTSIDE_TABLE] = a - 1e-5
