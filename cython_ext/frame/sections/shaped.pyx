"""What all sections of parts and bars share: the bars, the shear flexibility G c t and the events."""

from libc.math cimport INFINITY, fabs

from ...materials.curves cimport CURVE_HISTORY, EXTREME, Curve, follow
from ...materials.cyclic_steel cimport CYCLIC_HISTORY, FATIGUE, HEADING, buckled, cycle, half_cycle
from ...memory cimport greater, lesser
from .section cimport (
    AXIAL_YIELD, BAR_FRACTURE, BOND_SLIP, CORE_CRUSHING, CRACKING, CRUSHING, FIRST_YIELD, FLEXURAL_CAPACITY,
    OUTSIDE_TABLE, STRAND_YIELD, UPLIFT, History,
)
from .shortcuts cimport CrackedShear, Linear, cracked_shear_of

# The share of its strength that a bar has lost when fatigue breaks it (Brown and Kunnath, 2004).
cdef double WORN = 0.451


cdef inline double bar_force(
    const Bar* bar, double stress, double strain, const double* old, const double* new, double* stiffness
) noexcept nogil:
    cdef double torn = (new[EXTREME + 1] * bar.per_fracture - 1) * (1 / NECKING)
    if torn > 0:
        stiffness[0] *= greater(1 - torn, 0)
        if torn < 1 and strain > old[EXTREME + 1]:
            stiffness[0] -= stress * bar.per_fracture / NECKING
        stress *= greater(1 - torn, 0)
    stiffness[0] *= bar.area
    return stress * bar.area


cdef double cycled_stress(
    const Bar* bar, double strain, const double* old, double* new, double* modulus, double* fatigue
) noexcept nogil:
    cdef double stress = cycle(bar.material, strain, old, new, modulus), plastic, damage, kept, rate = 0
    if not bar.slenderness:
        return stress
    damage = half_cycle(bar.material, new, &plastic)
    if damage:
        rate = damage / (0.506 * plastic) * (1 - modulus[0] / bar.material.modulus[1])
        rate *= new[<int> HEADING] or (1 if strain > 0 else -1)
    damage += new[<int> FATIGUE]
    fatigue[0] = greater(fatigue[0], damage)
    if damage < 1:
        kept, rate = 1 - WORN * damage, -WORN * rate
    else:
        kept = (1 - WORN) * greater(1 - (damage - 1) / NECKING, 0)
        rate *= -(1 - WORN) / NECKING if kept else 0
    modulus[0], stress = kept * modulus[0] + rate * stress, kept * stress
    if stress < 0:
        kept = buckled(old, strain, 1 / bar.per_yield, bar.slenderness)
        rate = (buckled(old, strain + 1e-9, 1 / bar.per_yield, bar.slenderness) - kept) * 1e9
        modulus[0], stress = kept * modulus[0] + rate * stress, kept * stress
    return stress


cdef inline double bar_strain(ShapedSection section, const Bar* bar, double strain, double* rate) noexcept nogil:
    """From the section's strain at the bar. Until a crack opens there, bond plays no part."""
    rate[0] = 1
    if bar.debonded and strain > section.cracking_strain:
        rate[0] = 1 - bar.debonded
        strain -= bar.debonded * (strain - section.cracking_strain)
    return strain + bar.prestrain


cdef class ShapedSection(Section):
    """`parts` lists (curve, at, depth, width, strains): at cracking, yield, capacity, crushing, core crushing,
    the last point in compression and in tension, and the strength in compression and in tension.

    `bars` lists (curve, at, area, strains at yield, the last point and fracture, prestrain, Bar.debonded,
    Bar.slenderness). Strains are magnitudes.
    """

    def __init__(self, parts, bars, double shear_flexibility, double shear_per_depth, cracked_shear=1, cyclic=False):
        cdef double stiffness[3]
        cdef double rigidity
        cdef Part* part
        cdef Bar* bar
        cdef int i
        self.owners = tuple(parts), tuple(bars)
        self.part_count, self.bar_count = len(parts), len(bars)
        self.parts = <Part*> self.arena.allocate(self.part_count, sizeof(Part))
        self.bars = <Bar*> self.arena.allocate(self.bar_count, sizeof(Bar))
        self.cracked_shear, self.is_cyclic = cracked_shear, cyclic
        self.bar_history = <int> CYCLIC_HISTORY if cyclic else <int> CURVE_HISTORY

        self.bottom = self.lowest_bar = self.elastic_strain = self.squash_strain = INFINITY
        self.top = self.highest_bar = -INFINITY
        for i, (curve, at, area, strains, prestrain, debonded, slenderness) in enumerate(bars):
            bar = self.bars + i
            bar.material, bar.at, bar.area = &(<Curve?> curve).table, at, area
            bar.per_yield, bar.per_last, bar.per_fracture = [1 / strain for strain in strains]
            bar.prestrain, bar.debonded, bar.slenderness = prestrain, debonded, slenderness
            self.prestress += bar.area * curve(prestrain)
            self.lowest_bar = lesser(self.lowest_bar, bar.at)
            self.highest_bar = greater(self.highest_bar, bar.at)
            self.elastic_strain = min(self.elastic_strain, -bar.material.elastic[0], bar.material.elastic[1])
            if bar.prestrain or bar.debonded or bar.material.modulus[0] != bar.material.modulus[1]:
                self.elastic_strain = 0
            self.yield_force += bar.area * curve(strains[0])
            rigidity = bar.area * curve.modulus
            self.bar_stiffness[0] += rigidity
            self.bar_stiffness[1] += rigidity * bar.at
            self.bar_stiffness[2] += rigidity * bar.at * bar.at

        self.history_size = self.bar_history * self.bar_count
        if gather_bilinear(self):
            self.history_size = 8 * ((self.bar_count + 3) // 4)
        self.no_history = self.arena.zeros(self.history_size)
        self.history_size += SHAPED_HISTORY

        stiffness = self.bar_stiffness
        for i, (curve, at, depth, width, strains) in enumerate(parts):
            part = self.parts + i
            part.material = &(<Curve?> curve).table
            part.centre, part.half_depth, part.width, part.per_depth = at, depth / 2, width, 1 / depth
            part.per_cracking, part.per_yield, part.per_capacity, part.per_crushing, part.per_core = [
                1 / strain for strain in strains[:5]
            ]
            part.per_last[0], part.per_last[1] = [1 / strain for strain in strains[5:7]]
            self.bottom = lesser(self.bottom, part.centre - part.half_depth)
            self.top = greater(self.top, part.centre + part.half_depth)
            self.squash_strain = min(self.squash_strain, strains[2], strains[7])
            self.stretch_strain = max(self.stretch_strain, strains[8])
            self.cracking_strain = max(self.cracking_strain, strains[0])
            rigidity = depth * width * curve.modulus
            stiffness[0] += rigidity
            stiffness[1] += rigidity * at
            stiffness[2] += rigidity * (at * at + depth * depth / 12)

        Section.__init__(
            self, stiffness[0], stiffness[2] - stiffness[1] * stiffness[1] / stiffness[0], shear_flexibility
        )
        self.shear_per_depth, self.has_parts = shear_per_depth, True
        if shear_per_depth > 0:
            self.shear_flexibility = 1 / (shear_per_depth * (self.top - self.bottom))
        if not self.bar_count:
            self.yield_force = INFINITY
        find_margin_rates(self)

    cdef void describe_start(self, History history, Linear* out, int lane) noexcept nogil:
        cdef double elastic = 0 if history.committed[<int> YIELDED] else self.elastic_strain
        cdef int i
        for i in range(3):
            out.stiffness[i][lane] = -self.bar_stiffness[i] if i == 1 else self.bar_stiffness[i]
        for i in range(2):
            out.by_strain[i][lane], out.low[i][lane], out.high[i][lane] = 1, -elastic, elastic
        if self.bar_count:
            out.by_curvature[0][lane], out.by_curvature[1][lane] = -self.lowest_bar, -self.highest_bar
        out.shear[lane] = self.shear_flexibility
        if self.shear_per_depth > 0:
            out.cracked_shear[lane], out.lost_depth[lane] = self.cracked_shear, history.committed[<int> LOST_DEPTH]
            out.bottom[lane], out.top[lane] = self.bottom, self.top

    cdef void start(self, const double* deformation, History history, Response* out) noexcept nogil:
        cdef const double* old = history.committed
        cdef double* new = history.trial
        cdef CrackedShear cracked
        cdef double strain = deformation[0], curvature = deformation[1]
        cdef double force = 0, moment = 0, k0 = 0, k1 = 0, k2 = 0
        cdef double stress, modulus, rate, stretch
        cdef double sums[5]
        cdef const Bar* bar
        cdef double* now = new + SHAPED_HISTORY
        cdef const double* past = old + SHAPED_HISTORY if old[YIELDED] else self.no_history
        cdef int i
        new[YIELDED] = self.bar_count > 0 and (
            old[YIELDED] != 0
            or fabs(strain - curvature * self.lowest_bar) >= self.elastic_strain
            or fabs(strain - curvature * self.highest_bar) >= self.elastic_strain
        )
        out.fatigue = 0
        if new[YIELDED] and self.bilinear:
            follow_bilinear(self.bilinear, (self.bar_count + 3) >> 2, strain, curvature, past, now, sums)
            force, moment, k0, k1, k2 = sums[0], sums[1], sums[2], sums[3], sums[4]
        elif new[YIELDED]:
            for i in range(self.bar_count):
                bar = self.bars + i
                stretch = bar_strain(self, bar, strain - curvature * bar.at, &rate)
                if self.is_cyclic:
                    stress = cycled_stress(bar, stretch, past, now, &modulus, &out.fatigue)
                else:
                    stress = follow(bar.material, stretch, past, now, &modulus)
                stress = bar_force(bar, stress, stretch, past, now, &modulus)
                past += self.bar_history
                now += self.bar_history
                modulus *= rate
                force += stress
                moment += stress * bar.at
                k0 += modulus
                k1 += modulus * bar.at
                k2 += modulus * bar.at * bar.at
        else:
            k0, k1, k2 = self.bar_stiffness[0], self.bar_stiffness[1], self.bar_stiffness[2]
            force, moment = k0 * strain - k1 * curvature, k1 * strain - k2 * curvature
        out.force[0], out.force[1] = force, -moment
        out.tangent[0], out.tangent[1], out.tangent[2], out.tangent[3] = k0, -k1, -k1, k2

        out.shear = self.shear_flexibility
        out.shear_slope[0] = out.shear_slope[1] = 0
        if self.shear_per_depth > 0:
            cracked = cracked_shear_of(
                strain, curvature, self.bottom, self.top, self.cracked_shear, self.shear_flexibility, old[LOST_DEPTH]
            )
            new[LOST_DEPTH], out.shear = cracked.lost_depth, cracked.shear
            out.shear_slope[0], out.shear_slope[1] = cracked.slope[0], cracked.slope[1]

    cdef void margins(
        self, const double* deformation, double axial_force, const double* committed_only, double* out
    ) noexcept nogil:
        cdef double strain = deformation[0], curvature = deformation[1]
        # A margin that stood still while its edge was compressed would misplace the event within a step.
        cdef double cracking = -1e30, yielding = 0, capacity = 0, crushing = 0, outside = 0
        cdef double core = 0, strand = 0, fracture = 0
        cdef double middle, spread, unused
        cdef const Part* part
        cdef const Bar* bar
        cdef int i
        for i in range(self.part_count):
            part = self.parts + i
            middle, spread = strain - curvature * part.centre, fabs(curvature) * part.half_depth
            if part.per_cracking:
                cracking = greater(cracking, (spread + middle) * part.per_cracking)
            yielding = greater(yielding, (spread + fabs(middle)) * part.per_yield)
            capacity = greater(capacity, (spread - middle) * part.per_capacity)
            crushing = greater(crushing, (spread - middle) * part.per_crushing)
            core = greater(core, (spread - middle) * part.per_core)
            outside = greater(outside, (spread - middle) * part.per_last[0])
            outside = greater(outside, (spread + middle) * part.per_last[1])
        for i in range(self.bar_count):
            bar = self.bars + i
            middle = bar_strain(self, bar, strain - curvature * bar.at, &unused)
            if bar.prestrain:
                strand = greater(strand, middle * bar.per_yield)
            else:
                yielding = greater(yielding, fabs(middle) * bar.per_yield)
            outside = greater(outside, fabs(middle) * bar.per_last)
            fracture = greater(fracture, middle * bar.per_fracture)
        out[CORE_CRUSHING], out[STRAND_YIELD], out[BAR_FRACTURE] = core - 1, strand - 1, fracture - 1
        out[CRACKING], out[FIRST_YIELD] = cracking - 1, yielding - 1
        out[FLEXURAL_CAPACITY], out[CRUSHING] = capacity - 1, crushing - 1
        out[OUTSIDE_TABLE] = outside - 1
        middle = -greater(strain - curvature * self.bottom, strain - curvature * self.top)
        out[AXIAL_YIELD] = middle / self.squash_strain - 1
        middle = lesser(strain - curvature * self.bottom, strain - curvature * self.top)
        if self.stretch_strain < INFINITY:
            out[AXIAL_YIELD] = greater(out[AXIAL_YIELD], middle / self.stretch_strain - 1)
        elif not self.bar_count:
            out[UPLIFT] = middle / self.cracking_strain - 1
        else:
            out[AXIAL_YIELD] = greater(out[AXIAL_YIELD], axial_force / self.yield_force - 1)

    cdef double clearance(self, const double* margins, unsigned int kinds) noexcept nogil:
        cdef double found = INFINITY
        cdef int kind
        for kind in range(SECTION_EVENTS):
            if kinds >> kind & 1 and self.margin_rates[kind]:
                found = lesser(found, (-margins[kind] - 1e-6) / self.margin_rates[kind])
        return found


cdef bint gather_bilinear(ShapedSection section) except -1:
    cdef const Bar* bar
    cdef const Table* steel
    cdef BilinearBars* four
    cdef int i
    # There is an elastic range only if no bar is prestressed or debonded, and each has one modulus.
    if section.is_cyclic or not 0 < section.elastic_strain < INFINITY:
        return False
    for i in range(section.bar_count):
        steel = section.bars[i].material
        if not 0 <= steel.hardening < steel.modulus[1] or steel.elastic[0] != -steel.elastic[1]:
            return False
    section.bilinear = <BilinearBars*> section.arena.allocate((section.bar_count + 3) // 4, sizeof(BilinearBars))
    for i in range(section.bar_count):
        bar, steel, four = section.bars + i, section.bars[i].material, section.bilinear + i // 4
        four.at[i % 4], four.area[i % 4], four.per_fracture[i % 4] = bar.at, bar.area, bar.per_fracture
        four.modulus[i % 4], four.per_modulus[i % 4] = steel.modulus[1], 1 / steel.modulus[1]
        four.hardening[i % 4] = steel.hardening
        four.reserve[i % 4] = (steel.modulus[1] - steel.hardening) * steel.elastic[1]
    return True


cdef void find_margin_rates(ShapedSection section) noexcept:
    cdef double* rates = section.margin_rates
    cdef const Part* part
    cdef const Bar* bar
    cdef int i
    for i in range(section.part_count):
        part = section.parts + i
        rates[CRACKING] = max(rates[CRACKING], part.per_cracking)
        rates[FIRST_YIELD] = max(rates[FIRST_YIELD], part.per_yield)
        rates[FLEXURAL_CAPACITY] = max(rates[FLEXURAL_CAPACITY], part.per_capacity)
        rates[CRUSHING] = max(rates[CRUSHING], part.per_crushing)
        rates[CORE_CRUSHING] = max(rates[CORE_CRUSHING], part.per_core)
        rates[OUTSIDE_TABLE] = max(rates[OUTSIDE_TABLE], part.per_last[0], part.per_last[1])
    for i in range(section.bar_count):
        bar = section.bars + i
        rates[STRAND_YIELD if bar.prestrain else FIRST_YIELD] = max(
            rates[STRAND_YIELD if bar.prestrain else FIRST_YIELD], bar.per_yield
        )
        rates[OUTSIDE_TABLE] = max(rates[OUTSIDE_TABLE], bar.per_last)
        rates[BAR_FRACTURE] = max(rates[BAR_FRACTURE], bar.per_fracture)
    rates[AXIAL_YIELD] = 1 / min(section.squash_strain, section.stretch_strain)
    rates[UPLIFT] = 0 if section.bar_count else 1 / section.cracking_strain
    rates[BOND_SLIP] = rates[FIRST_YIELD]
    section.reach = max(fabs(section.bottom), fabs(section.top))
    if section.bar_count:
        section.reach = max(section.reach, fabs(section.lowest_bar), fabs(section.highest_bar))
