"""Masonry and concrete as the mesh needs them: strengths, and the fracture energies that set how they fall."""

import math
from typing import NamedTuple

from scam.materials.concrete import envelope_of
from scam.materials.laws import stress_strain
from scam.materials.plain_masonry import REINFORCED_FRICTION, plain_strengths
from scam.materials.points import characteristic_points, side_of
from scam.model.materials import KentPark, Masonry, Material, Points
from scam.units.systems import Units

# Of the compressive strength, where no tensile strength is given. A mesh with none would have no shear stiffness.
DEFAULT_TENSILE_STRENGTH = 0.02
# In mm: the fracture energy of a bed joint over its tensile strength (Lourenco, 1996).
_JOINT_DUCTILITY = 0.029


class Solid(NamedTuple):
    """See rotating_crack.h. Each strength falls straight to nothing over its opening, which is a length."""

    modulus: float
    compressive_strength: float
    tensile_strength: float
    crushing_opening: float
    crack_opening: float
    residual_compression: float
    residual_tension: float = 0


class BedJoint(NamedTuple):
    """It slides at cohesion + friction * (compression + clamping). The cohesion is lost over the `softening_slip`."""

    cohesion: float
    friction: float
    softening_slip: float
    clamping: float = 0


def solid_of(material: Material, units: Units, *, jointed: bool = False) -> Solid:
    """Gc = 8.8 sqrt(fc) (Nakamura and Higai, 2001) and Gf = 0.073 fc^0.18 (fib Model Code 2010), in N and mm.

    Masonry that is `jointed` cracks in its bed joints, which are more brittle.
    """
    millimetre, law = 1e-3 / units.metres, stress_strain(material, units)
    modulus, toughness = law.curve.modulus, 1.0
    if isinstance(material, KentPark):
        envelope, plain = envelope_of(material, units), envelope_of(material.model_copy(update=_UNCONFINED), units)
        strength, residual = envelope.strength, envelope.residual_strength / envelope.strength
        given = getattr(material, "diagonal_strength", None) or material.tensile_strength
        tensile = given or DEFAULT_TENSILE_STRENGTH * material.strength
        # Hoops lengthen the fall as they do in the frame.
        toughness = (envelope.residual_strain - envelope.peak_strain) / (plain.residual_strain - plain.peak_strain)
    elif isinstance(material, Points):
        compression, tension = side_of(material.points, -1), side_of(material.points, 1)
        strength = max(stress for _, stress in compression)
        tensile = max((stress for _, stress in tension), default=0) or DEFAULT_TENSILE_STRENGTH * strength
        residual = compression[-1][1] / strength
        if tension and tension[-1][1] and characteristic_points(tension)[3] == math.inf:
            return Solid(modulus, strength, tensile, 1, 1, residual, 1)
    else:
        return Solid(modulus, law.yield_stress, law.yield_stress, 1, 1, 1, 1)
    in_mpa = strength * units.megapascals
    crushing = 2 * 8.8 / math.sqrt(in_mpa) * toughness
    # A tensile strength that is set low for safety must not stretch the crack that still carries stress.
    usual = max(tensile * units.megapascals, 0.33 * math.sqrt(in_mpa))
    cracking = 2 * (_JOINT_DUCTILITY if jointed else 0.073 * in_mpa**0.18 / usual)
    return Solid(modulus, strength, tensile, crushing * millimetre, cracking * millimetre, residual)


_UNCONFINED = {"confinement": None}


def bed_joint_of(material: Material, units: Units, friction: float) -> BedJoint:
    """`friction` is the wall's key. Gf in shear is 0.1 mm times the cohesion (van der Pluijm, 1993)."""
    if not isinstance(material, Masonry):
        return BedJoint(0, 0, 0)
    plain = plain_strengths(material, units)
    return BedJoint(
        plain.cohesion, plain.friction if friction == REINFORCED_FRICTION else friction, 0.2e-3 / units.metres
    )
