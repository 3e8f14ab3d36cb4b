"""A section integrated layer by layer, each with its own unloading history. The reference for the tables."""

from libc.math cimport INFINITY, fabs

from ...materials.curves cimport CURVE_HISTORY, Table, follow, value
from ...memory cimport greater, lesser
from .section cimport History, MemberDemand, Response
from .shaped cimport LOST_DEPTH, Part, ShapedSection, add_resultants
from .shortcuts cimport Stack


cdef extern from "layers.h" nogil:
    enum: WIDTH

    ctypedef struct KentPark:
        double strength, peak, per_peak, modulus, residual_strain, fall, cracking_strain, tension_fall

    void compress_layers(
        const KentPark*, double, double, const double*, const double*, const double*, int, int, double*
    )
    void settle_layers(const KentPark*, double, double, const double*, double*, int, int)
    void stretch_layers(const KentPark*, double, double, const double*, const double*, const double*, int, double*)


cdef enum Rule:
    KENT_PARK   # vectorised
    BRITTLE     # any curve: cracks close towards the origin, and compression unloads elastically
    DUCTILE     # as a bar


# A section with no bars rocks back at this much less moment. That gives 5% of hysteretic damping (Priestley, Calvi and
# Kowalsky, 2007). It gets there within the second share of its greatest curvature.
cdef double GRINDING = 0.157, TURN = 0.05


cdef struct Layers:
    Rule rule
    KentPark material
    const double* y         # from the part's centre, padded to whole groups
    const double* area
    int history             # where its arrays start: in compression, then in tension


cdef inline int stressed(const Part* part, int count, double middle, double slope, int* first) noexcept nogil:
    """How many layers, from `first`, cover all those where middle + slope * y is not negative."""
    cdef double crossing
    first[0] = 0
    if middle + fabs(slope) * part.half_depth < 0:
        return 0
    if middle - fabs(slope) * part.half_depth >= 0:
        return count
    crossing = lesser(greater((0.5 - middle / (2 * slope * part.half_depth)) * count, 0), count)
    if slope < 0:
        return min(<int> crossing + (crossing > 0), count)
    first[0] = <int> crossing & -WIDTH
    return count - first[0]


cdef inline double brittle(
    const Table* material, double strain, double shortest, double longest, double* modulus
) noexcept nogil:
    cdef double stress
    if strain > longest or strain <= -shortest:
        return value(material, strain, modulus)
    if strain > 0:
        modulus[0] = value(material, longest, modulus) / longest
        return modulus[0] * strain
    stress = value(material, -shortest, modulus) + material.modulus[0] * (strain + shortest)
    modulus[0] = material.modulus[0] if stress < 0 else 0
    return lesser(stress, 0)


cdef class FibreSection(ShapedSection):
    """`rules` has, for each part, "brittle", "ductile" or the numbers of a KentPark. Each has `count` layers."""

    cdef Layers* layers
    cdef int count, padded
    cdef int rocking        # where the history of `grind` starts; 0 unless it rocks in cycles

    def __init__(self, parts, bars, shear_flexibility, shear_per_depth, rules, int count, *effects):
        cdef Layers* layers
        cdef const Part* part
        cdef double* y
        cdef double* area
        cdef int i, j
        ShapedSection.__init__(self, parts, bars, shear_flexibility, shear_per_depth, *effects)
        self.count, started = count, self.history_size
        self.padded = (count + WIDTH - 1) & -WIDTH
        self.layers = <Layers*> self.arena.allocate(self.part_count, sizeof(Layers))
        for i in range(self.part_count):
            layers, part = self.layers + i, self.parts + i
            layers.y = y = self.arena.zeros(self.padded)
            layers.area = area = self.arena.zeros(self.padded)
            for j in range(count):
                y[j] = part.half_depth * ((2 * j + 1.0) / count - 1)
                area[j] = 2 * part.half_depth * part.width / count
            layers.history = self.committed_only_size
            if rules[i] == "ductile":
                layers.rule, layers.history = DUCTILE, self.history_size
                self.history_size += CURVE_HISTORY * count
            elif rules[i] == "brittle":
                layers.rule = BRITTLE
                self.committed_only_size += 2 * self.padded
            else:
                layers.rule, layers.material = KENT_PARK, rules[i]
                self.committed_only_size += self.padded * (4 if layers.material.cracking_strain else 3)
        if self.is_cyclic and not self.bar_count and self.cracking_strain < INFINITY:
            self.rocking = self.history_size
            self.history_size += 2
        self.parts_history_size = self.history_size - started
        if not self.rocking and not any([isinstance(rule, str) for rule in rules]):
            self.stack_count = self.part_count

    cdef int describe_stacks(self, Stack* out, int lane) except -1:
        cdef const double* numbers
        cdef int i, j
        for i in range(self.part_count):
            if out[i].count not in (0, self.count):
                raise ValueError("all sections need the same number of layers")
            out[i].count, out[i].area[lane] = self.count, self.layers[i].area[0]
            out[i].centre[lane], out[i].half_depth[lane] = self.parts[i].centre, self.parts[i].half_depth
            numbers = <const double*> &self.layers[i].material
            for j in range(8 if self.layers[i].material.cracking_strain else 6):
                out[i].material[j][lane] = numbers[j]
            out[i].cracks |= self.layers[i].material.cracking_strain != 0
        return 0

    cdef void add_parts(self, const double* deformation, History history, Response* out) noexcept nogil:
        cdef double sums[5]
        cdef double middle, slope = -deformation[1]
        cdef const Layers* layers
        cdef const Part* part
        cdef const double* past
        cdef int i, first, count
        for i in range(self.part_count):
            layers, part = self.layers + i, self.parts + i
            middle = deformation[0] + slope * part.centre
            if layers.rule != KENT_PARK:
                self.one_by_one(i, middle, slope, history, out)
                continue
            sums[0] = sums[1] = sums[2] = sums[3] = sums[4] = 0
            count = stressed(part, self.count, -middle, -slope, &first)
            past = history.committed_only + layers.history
            if count:
                compress_layers(
                    &layers.material, middle, slope, layers.y + first, layers.area + first, past + first,
                    self.padded, count, sums,
                )
            if layers.material.cracking_strain:
                count = stressed(part, self.count, middle, slope, &first)
                past += 3 * self.padded + first
                stretch_layers(
                    &layers.material, middle, slope, layers.y + first, layers.area + first, past, count, sums
                )
            add_resultants(out, part.centre, sums[0], sums[1], sums[2], sums[3], sums[4])
        if self.rocking:
            self.grind(deformation[1], history, out)

    cdef void grind(self, double curvature, History history, Response* out) noexcept nogil:
        """Its history is the greatest size of the curvature, and a size that trails it on the way back."""
        cdef const double* old = history.committed + self.rocking
        cdef double* new = history.trial + self.rocking
        cdef double size = fabs(curvature), play = TURN * old[0], moment = out.force[1], share
        # Only a joint that has opened wide grinds.
        cdef double loss = GRINDING * lesser(history.committed[<int> LOST_DEPTH] / 3, 1)
        new[0], new[1] = greater(old[0], size), lesser(greater(old[1], size), size + play)
        if new[1] > size:
            share = 1 - loss * (new[1] - size) / play
            out.force[1] *= share
            out.tangent[2] *= share
            out.tangent[3] *= share
            if new[1] == old[1]:
                out.tangent[3] += loss / play * (moment if curvature > 0 else -moment)

    cdef void one_by_one(self, int i, double middle, double slope, History history, Response* out) noexcept nogil:
        cdef const Layers* layers = self.layers + i
        cdef const Part* part = self.parts + i
        cdef double strain, stress, modulus
        cdef int j, at
        for j in range(self.count):
            strain = middle + slope * layers.y[j]
            if layers.rule == DUCTILE:
                at = layers.history + CURVE_HISTORY * j
                stress = follow(part.material, strain, history.committed + at, history.trial + at, &modulus)
            else:
                at = layers.history + j
                stress = brittle(
                    part.material, strain, history.committed_only[at], history.committed_only[at + self.padded],
                    &modulus,
                )
            add_resultants(out, part.centre + layers.y[j], stress * layers.area[j], 0, modulus * layers.area[j], 0, 0)

    cdef bint commit(
        self, const double* deformation, const MemberDemand* member, double* committed_only
    ) noexcept nogil:
        cdef double middle, slope = -deformation[1]
        cdef const Layers* layers
        cdef double* past
        cdef int i, first, count
        for i in range(self.part_count):
            layers = self.layers + i
            middle, past = deformation[0] + slope * self.parts[i].centre, committed_only + layers.history
            if layers.rule == KENT_PARK:
                count = stressed(self.parts + i, self.count, -middle, -slope, &first)
                if count:
                    settle_layers(&layers.material, middle, slope, layers.y + first, past + first, self.padded, count)
                if layers.material.cracking_strain:
                    keep_greatest(past + 3 * self.padded, layers.y, middle, slope, self.count)
            elif layers.rule == BRITTLE:
                keep_greatest(past, layers.y, -middle, -slope, self.count)
                keep_greatest(past + self.padded, layers.y, middle, slope, self.count)
        return False


cdef inline void keep_greatest(double* worst, const double* y, double middle, double slope, int count) noexcept nogil:
    cdef int j
    for j in range(count):
        worst[j] = greater(worst[j], middle + slope * y[j])
