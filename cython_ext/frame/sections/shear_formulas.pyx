"""Shear strength formulas. docs/theory.md gives each with its source and range.

No formula may crack at a lower shear for more compression, or for a shorter span: the shortcut of a link relies on it.
"""

from libc.math cimport sqrt

from ...memory cimport greater, lesser


cdef Formula formula_named(str name) except NULL:
    """The names are those of scam.model.shear_formulas, with two more for the program's own use."""
    if name == "constant":
        return constant
    if name == "sliding":
        return sliding
    if name == "blondet":
        return blondet
    if name == "leiva":
        return leiva
    if name == "tms402":
        return tms402
    if name == "aci318":
        return aci318
    if name == "asce43":
        return asce43
    if name == "unreinforced":
        return unreinforced
    if name == "balachandran":
        return balachandran
    if name == "hollow_pier":
        return hollow_pier
    if name == "bed_joint":
        return bed_joint
    if name == "schneider":
        return schneider
    if name == "schneider_cantilever":
        return schneider_cantilever
    raise ValueError(f"the kernel has no shear formula {name!r}")


cdef inline double clipped(double x, double low, double high) noexcept nogil:
    return lesser(greater(x, low), high)


cdef inline Strengths brittle(const Web* web, double stress) noexcept nogil:
    """It fails as it cracks, at this many psi."""
    cdef double force = stress * web.psi * (web.width * web.depth)
    return Strengths(force, force)


cdef Strengths constant(const Web* web, Demand demand) noexcept nogil:
    return Strengths(0, 0)


cdef Strengths sliding(const Web* web, Demand demand) noexcept nogil:
    """Leiva and Klingner (1991), Eq. 5.4. Bars that have yielded in tension still act as dowels.

    Cohesion acts on the compressed length, which is 3 (L / 2 - M / P) once the joint opens (NTC 2018, 7.8.2.2.2).
    """
    cdef double pressed = demand.compression + web.clamping, bond = web.cohesion * web.width * web.depth
    cdef double force = greater(web.friction * pressed, 0.25 * web.clamping), opened
    if bond > 0 and pressed > 0:
        opened = (1.5 * bond + web.friction * pressed) / (1 + 3 * bond * demand.shear_span / (web.depth * pressed))
        force = greater(force, lesser(bond + web.friction * pressed, opened))
    return Strengths(force, force)


cdef Strengths unreinforced(const Web* web, Demand demand) noexcept nogil:
    """Turnsek and Cacovic (1971), with the b of Benedetti and Tomazevic (1984). Stirrups add as in TMS 402."""
    cdef double area = web.width * web.depth, uncracked = area * web.diagonal_strength
    # The root is kept from zero, where its slope is infinite.
    cdef double cracking = uncracked * sqrt(greater(1 + demand.compression / uncracked, 0.04))
    cracking /= clipped(web.slenderness, 1, 1.5)
    return Strengths(cracking, cracking + lesser(0.5 * web.transverse_steel, 4 * web.sqrt_strength) * area)


cdef Strengths blondet(const Web* web, Demand demand) noexcept nogil:
    """Leiva and Klingner (1991), Eq. 5.1 and 5.2. Tension may take at most half of the masonry's part."""
    cdef double plain = (3.5 - 1.75 * lesser(demand.shear_span / web.effective_depth, 1)) * web.sqrt_strength
    cdef double square = plain * (plain + demand.compression / (1.5 * web.width * web.depth))
    cdef double cracking = sqrt(greater(square, plain * plain / 4)) * web.width * web.effective_depth
    return Strengths(cracking, cracking + 0.5 * web.transverse_steel * web.width * web.effective_depth)


cdef Strengths leiva(const Web* web, Demand demand) noexcept nogil:
    """Leiva and Klingner (1991), Eq. C.5 to C.7, which describe walls that outlast their diagonal cracking."""
    cdef double cracking = blondet(web, demand).cracking
    cdef double per_width = 18 * demand.flexure * web.sqrt_strength + 0.4 * web.transverse_steel * web.effective_depth
    return Strengths(cracking, greater(per_width * web.width, cracking))


cdef Strengths tms402(const Web* web, Demand demand) noexcept nogil:
    """TMS 402, 9.3.4.1.2."""
    cdef double area = web.width * web.depth, ratio = demand.shear_span / web.depth
    cdef double masonry = (4 - 1.75 * lesser(ratio, 1)) * web.sqrt_strength * area + 0.25 * demand.compression
    cdef double limit = (6 - (clipped(ratio, 0.25, 1) - 0.25) * 8 / 3) * web.sqrt_strength * area
    masonry = greater(masonry, 0)
    limit = lesser(masonry + 0.5 * web.transverse_steel * area, limit)
    return Strengths(web.grouting_factor * masonry, web.grouting_factor * limit)


cdef Strengths aci318(const Web* web, Demand demand) noexcept nogil:
    """ACI 318-19, 11.5.4.3, and 11.5.4.4 in net tension. The step between them is spread over 10 psi."""
    cdef double area = web.width * web.depth
    cdef double tension = greater(-demand.compression / (web.psi * area), 0)
    cdef double alpha = 2 + (4 - 2 * clipped(web.aspect, 1.5, 2)) * greater(1 - tension / 10, 0)
    cdef double concrete = alpha * greater(1 - tension / 500, 0) * web.sqrt_strength * area
    return Strengths(concrete, lesser(concrete + web.transverse_steel * area, 8 * web.sqrt_strength * area))


cdef Strengths asce43(const Web* web, Demand demand) noexcept nogil:
    """ASCE 43-05, 4.2.3, where it gives more than ACI 318. It ends at hw / lw = 2, and fades out from 1.8."""
    cdef double area = web.width * web.depth, share = clipped(web.aspect - 0.5, 0, 1)
    cdef double valid = clipped((2 - web.aspect) / 0.2, 0, 1)
    cdef double concrete = (8.3 - 3.4 * (web.aspect - 0.5)) * web.sqrt_strength + demand.compression / (4 * area)
    cdef double steel = (1 - share) * web.longitudinal_steel + share * web.transverse_steel
    cdef Strengths found = aci318(web, demand)
    # It counts at most 1% of steel.
    steel *= 0.01 / greater((1 - share) * web.longitudinal_ratio + share * web.transverse_ratio, 0.01)
    found.cracking += valid * greater(0.6 * area * concrete - found.cracking, 0)
    found.peak += valid * greater(0.6 * area * lesser(concrete + steel, 20 * web.sqrt_strength) - found.peak, 0)
    return found


cdef Strengths balachandran(const Web* web, Demand demand) noexcept nogil:
    """Balachandran (1974), Eq. 5.2, for grouted piers. They cracked at about 85% of it."""
    cdef double strength = 3.8 * web.sqrt_strength * (web.width * web.depth)
    return Strengths(0.85 * strength, strength)


cdef inline double compression_in_psi(const Web* web, Demand demand) noexcept nogil:
    return demand.compression / (web.width * web.depth * web.psi)


cdef inline double joint_shear(const Web* web, double stress) noexcept nogil:
    """Balachandran (1974), Eq. 3.1 to 3.5, in psi on the net area."""
    return greater(54 + 0.641 * stress if web.strong_mortar else 34 + 0.606 * stress, 0)


cdef inline double diagonal_tension(const Web* web, double stress) noexcept nogil:
    """The shear stress at which a plain pier splits at its centre, in psi."""
    cdef double tensile = 200 if web.strong_mortar else 135
    return sqrt(tensile * greater(tensile + stress, 0))


cdef Strengths hollow_pier(const Web* web, Demand demand) noexcept nogil:
    cdef double stress = compression_in_psi(web, demand)
    return brittle(web, lesser(0.7 * joint_shear(web, stress), diagonal_tension(web, stress)))


cdef Strengths bed_joint(const Web* web, Demand demand) noexcept nogil:
    cdef double stress = compression_in_psi(web, demand), shear = joint_shear(web, stress)
    cdef double rupture = greater(42 + 1.725 * stress if web.strong_mortar else 27 + 1.25 * stress, 1e-9)
    cdef double slenderness = 6 * lesser(demand.shear_span / web.depth, 1e6) * shear / rupture
    return brittle(web, lesser(shear / sqrt(1 + slenderness * slenderness), diagonal_tension(web, stress)))


cdef Strengths schneider(const Web* web, Demand demand) noexcept nogil:
    """As Balachandran (1974) quotes it. Below its first range the value there is held."""
    cdef double r = greater(demand.shear_span / web.depth, 0.1)
    if web.transverse_steel < 80 * web.psi:     # 0.2% of Grade 40
        return brittle(web, greater(310 - 350 * r, greater(152.5 - 35 * r, 100)))
    return brittle(web, greater(greater(347.5 - 225 * r, 290 - 110 * r), greater(200 - 50 * r, 100)))


cdef Strengths schneider_cantilever(const Web* web, Demand demand) noexcept nogil:
    return brittle(web, 95 - 15 * clipped(demand.shear_span / web.depth, 1, 3))
