"""A section integrated layer by layer, each with its own unloading history. The reference for the tables."""

from libc.math cimport ceil, floor

from .curves cimport CURVE_HISTORY, Table, follow, value
from .memory cimport greater, lesser
from .sections cimport Response
from .shaped cimport Part, ShapedSection, add_resultants


cdef extern from "vector.h" nogil:
    enum: LANES

    ctypedef struct KentPark:
        double strength, per_peak, modulus, residual_strain, fall, cracking_strain, tension_fall

    void compress_layers(const KentPark*, double, double, const double*, const double*, const double*, int, double*)
    void stretch_layers(const KentPark*, double, double, const double*, const double*, const double*, int, double*)


cdef enum Rule:
    KENT_PARK   # vectorised
    BRITTLE     # any curve: cracks close towards the origin, and compression unloads elastically
    DUCTILE     # as a bar


cdef struct Layers:
    Rule rule
    KentPark material
    const double* y         # from the part's centre, with LANES of padding
    const double* area
    int history             # greatest shortenings, then greatest extensions; or a bar's history for each


cdef inline int stressed(const Part* part, int count, double middle, double slope, int* first) noexcept nogil:
    """How many layers, from `first`, cover all those where middle + slope * y is not negative."""
    cdef double crossing
    first[0] = 0
    if slope == 0:
        return count if middle >= 0 else 0
    crossing = lesser(greater((0.5 - middle / (2 * slope * part.half_depth)) * count, 0), count)
    if slope < 0:
        return <int> ceil(crossing)
    first[0] = <int> floor(crossing)
    return count - first[0]


cdef inline double brittle(const Table* material, double strain, double shortest, double longest, double* modulus) noexcept nogil:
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

    def __init__(self, parts, bars, shear_flexibility, shear_per_depth, rules, int count):
        cdef Layers* layers
        cdef const Part* part
        cdef double* y
        cdef double* area
        cdef int i, j
        ShapedSection.__init__(self, parts, bars, shear_flexibility, shear_per_depth)
        self.count, self.padded, self.settles = count, count + LANES, True
        self.layers = <Layers*> self.arena.allocate(self.part_count, sizeof(Layers))
        for i in range(self.part_count):
            layers, part = self.layers + i, self.parts + i
            layers.y = y = self.arena.zeros(self.padded)
            layers.area = area = self.arena.zeros(self.padded)
            for j in range(count):
                y[j] = part.half_depth * ((2 * j + 1.0) / count - 1)
                area[j] = 2 * part.half_depth * part.width / count
            layers.history = self.history_size
            if rules[i] == "ductile":
                layers.rule = DUCTILE
                self.history_size += CURVE_HISTORY * count
            elif rules[i] == "brittle":
                layers.rule = BRITTLE
                self.history_size += 2 * self.padded
            else:
                layers.rule, layers.material = KENT_PARK, rules[i]
                self.history_size += self.padded * (2 if layers.material.cracking_strain else 1)

    cdef void respond(self, const double* deformation, const double* old, double* new, Response* out) noexcept nogil:
        cdef double sums[5]
        cdef double middle, strain, stress, modulus, slope = -deformation[1]
        cdef const Layers* layers
        cdef const Part* part
        cdef const double* worst
        cdef int i, j, at, first, count
        self.start(deformation, old, new, out)
        for i in range(self.part_count):
            layers, part = self.layers + i, self.parts + i
            middle, worst = deformation[0] + slope * part.centre, old + layers.history
            sums[0] = sums[1] = sums[2] = sums[3] = sums[4] = 0
            if layers.rule == KENT_PARK:
                count = stressed(part, self.count, -middle, -slope, &first)
                compress_layers(
                    &layers.material, middle, slope, layers.y + first, layers.area + first, worst + first, count, sums
                )
                if layers.material.cracking_strain:
                    count = stressed(part, self.count, middle, slope, &first)
                    worst += self.padded + first
                    stretch_layers(
                        &layers.material, middle, slope, layers.y + first, layers.area + first, worst, count, sums
                    )
            else:
                for j in range(self.count):
                    strain, at = middle + slope * layers.y[j], layers.history + CURVE_HISTORY * j
                    if layers.rule == DUCTILE:
                        stress = follow(part.material, strain, old + at, new + at, &modulus)
                    else:
                        stress = brittle(part.material, strain, worst[j], worst[self.padded + j], &modulus)
                    add_resultants(
                        out, part.centre + layers.y[j], stress * layers.area[j], 0, modulus * layers.area[j], 0, 0
                    )
            add_resultants(out, part.centre, sums[0], sums[1], sums[2], sums[3], sums[4])

    cdef void settle(self, const double* deformation, double* old, double* new) noexcept nogil:
        cdef double middle, slope, sign
        cdef const Layers* layers
        cdef int i, j, side, at, first, count
        for i in range(self.part_count):
            layers = self.layers + i
            for side in range(0 if layers.rule == DUCTILE else 2):
                if side and layers.rule == KENT_PARK and not layers.material.cracking_strain:
                    break
                sign, at = 2 * side - 1, layers.history + side * self.padded
                slope = -sign * deformation[1]
                middle = sign * deformation[0] + slope * self.parts[i].centre
                count = stressed(self.parts + i, self.count, middle, slope, &first)
                for j in range(first, first + count):
                    old[at + j] = new[at + j] = greater(old[at + j], middle + slope * layers.y[j])
