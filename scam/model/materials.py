"""Materials. Strengths and strains are magnitudes, except in a list of points."""

from typing import Annotated, Literal, Self, TypeGuard

from pydantic import Field, model_validator

from scam.limits import MAX_POINTS
from scam.model.curve_points import check_curve, check_stiff
from scam.schema.record import Record
from scam.schema.values import NonNegative, Pair, Positive, fault

Strain = Annotated[Positive, Field(lt=1)]
Capacity = Annotated[Strain, Field(ge=1e-5)]


class Confinement(Record):
    """Hoops that confine masonry or concrete (Scott, Park and Priestley, 1982).

    Parameters
    ----------
    ratio
        The volume of the hoops divided by the volume of the core.
    yield_strength : stress
        The yield strength of the hoops.
    spacing : length
        The spacing of the hoops.
    core_width : length
        The width of the core, measured to the outside of the hoops.
    """

    ratio: Annotated[Positive, Field(le=0.1)]
    yield_strength: Positive
    spacing: Positive
    core_width: Positive


class KentPark(Record):
    """A parabola to the peak, then a straight fall to the residual strength (Kent and Park, 1971).

    Parameters
    ----------
    strength : stress
        The compressive strength, as a positive number.
    peak_strain
        The compressive strain at the peak stress. The default is 0.002, or 2 `strength` / `modulus` if you give
        `modulus`.
    modulus : stress
        The initial modulus of elasticity. The default is 2 `strength` / `peak_strain`. Give this or `peak_strain`, not
        both.
    residual_strength : stress
        The compressive stress that remains after crushing. The default is 0.2 `strength`.
    residual_strain
        The compressive strain at which the stress has fallen to `residual_strength`. By default it follows from the
        falling slope of Kent and Park. A material weaker than 2000 psi (13.8 MPa) takes the slope for 2000 psi.
    tensile_strength : stress
        The tensile strength. After cracking, the stress falls to zero at ten times the cracking strain.
    capacity_strain
        The compressive strain at the edge of a section that defines its flexural capacity. It does not change the
        stress-strain curve.
    confinement
        Hoops, which raise the peak and set the falling branch. By default there are none. With hoops, leave out
        `residual_strength` and `residual_strain`.
    unit_weight : force / length^3
        The weight of a volume of the solid material. It loads a drawn `wall`, and adds to the seismic weight of its
        floors. By default the material is weightless.
    residual_tensile_strength : stress
        The tensile stress that remains after cracking. The default is 0. Only the frame uses it.
    """

    strength: Positive
    peak_strain: Strain | None = None
    modulus: Positive | None = None
    residual_strength: NonNegative | None = None
    residual_strain: Strain | None = None
    tensile_strength: NonNegative = 0
    capacity_strain: Capacity = 0.003
    confinement: Confinement | None = None
    unit_weight: NonNegative | None = None
    residual_tensile_strength: NonNegative | None = None

    @property
    def strain_at_peak(self) -> float:
        return 2 * self.strength / self.modulus if self.modulus else self.peak_strain or 0.002

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.modulus and self.peak_strain:
            raise fault("modulus is 2 strength / peak_strain: give only one of the two.", "modulus")
        if self.modulus and self.modulus <= 2 * self.strength:
            raise fault(f"must be far above the strength, {self.strength:g}. Check the units.", "modulus")
        if self.confinement and (self.residual_strain or self.residual_strength is not None):
            raise fault("sets the falling branch: remove residual_strength and residual_strain.", "confinement")
        for key in ("residual_strength", "tensile_strength"):
            if (getattr(self, key) or 0) > self.strength:
                raise fault(f"must not exceed the strength, {self.strength:g}. It is a stress.", key)
        if (self.residual_tensile_strength or 0) > self.tensile_strength:
            raise fault(f"must not exceed tensile_strength, {self.tensile_strength:g}.", "residual_tensile_strength")
        if self.residual_strain and self.residual_strain <= self.strain_at_peak:
            raise fault(f"must exceed the strain at the peak, {self.strain_at_peak:g}.", "residual_strain")
        return self


class Masonry(KentPark):
    """Masonry, with the stress-strain curve of Kent and Park (1971).

    The curve is a parabola to the peak, then a straight fall to the residual strength. Strengths and strains are
    positive numbers. The default shear formula for masonry is `tms402`.

    Any of `cohesion`, `friction` and `diagonal_strength` makes it plain masonry. Its members then slide on their
    compressed length, and crack diagonally by the formula `unreinforced`.

    Parameters
    ----------
    type
        Selects masonry.
    cohesion : stress
        The shear strength of a bed joint with no compression on it. For plain masonry the default is 0.2 MPa.
    friction
        The coefficient of friction of a bed joint. For plain masonry the default is 0.4.
    diagonal_strength : stress
        The tensile strength for diagonal cracking. For plain masonry the default is 0.05 `strength`.
    """

    type: Literal["masonry"] = "masonry"
    cohesion: NonNegative | None = None
    friction: Annotated[Positive, Field(le=3)] | None = None
    diagonal_strength: Positive | None = None

    @model_validator(mode="after")
    def _check_joints(self) -> Self:
        for key in ("cohesion", "diagonal_strength"):
            if (getattr(self, key) or 0) > self.strength:
                raise fault(f"must not exceed the strength, {self.strength:g}. Check the units.", key)
        return self


class Concrete(KentPark):
    """Concrete, with the stress-strain curve of Kent and Park (1971).

    The curve is a parabola to the peak, then a straight fall to the residual strength. Strengths and strains are
    positive numbers. The default shear formula for concrete is `asce43`.

    Parameters
    ----------
    type
        Selects concrete.
    """

    type: Literal["concrete"] = "concrete"


class Steel(Record):
    """Reinforcing steel, with the same curve in tension and in compression.

    The curve is bilinear by default. For a yield plateau and a hardening curve (Mander, 1983), give `hardening_strain`,
    `ultimate_strength` and `ultimate_strain` together.

    Parameters
    ----------
    type
        Selects reinforcing steel.
    yield_strength : stress
        The yield strength.
    modulus : stress
        The modulus of elasticity. The default is 200 GPa.
    hardening_ratio
        For bilinear steel, the slope after yield divided by `modulus`. The default is 0.
    hardening_strain
        The strain at the end of the yield plateau.
    hardening_modulus : stress
        The slope at the start of the hardening curve. By default that curve is a parabola.
    ultimate_strength : stress
        The greatest stress of the hardening curve.
    ultimate_strain
        The strain at `ultimate_strength`.
    fracture_strain
        The tensile strain at which a bar breaks. The default is `ultimate_strain`. If you give neither, the bar never
        breaks.
    """

    type: Literal["steel"] = "steel"
    yield_strength: Positive
    modulus: Positive | None = None
    hardening_ratio: Annotated[NonNegative, Field(lt=1)] | None = None
    hardening_strain: Strain | None = None
    hardening_modulus: Positive | None = None
    ultimate_strength: Positive | None = None
    ultimate_strain: Strain | None = None
    fracture_strain: Strain | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not (self.hardening_strain or self.hardening_modulus or self.ultimate_strength):
            return self
        if self.hardening_ratio is not None:
            raise fault("is for bilinear steel: remove it, or the keys of the plateau.", "hardening_ratio")
        if not (self.hardening_strain and self.ultimate_strength and self.ultimate_strain):
            keys = ("hardening_strain", "ultimate_strength", "ultimate_strain")
            raise fault(
                "is required for steel with a plateau: add it.",
                *[k for k in keys if not getattr(self, k)][:1],
            )
        if self.ultimate_strength <= self.yield_strength:
            raise fault(f"must exceed the yield strength, {self.yield_strength:g}.", "ultimate_strength")
        if self.ultimate_strain <= self.hardening_strain:
            raise fault(f"must exceed the hardening strain, {self.hardening_strain:g}.", "ultimate_strain")
        chord = (self.ultimate_strength - self.yield_strength) / (self.ultimate_strain - self.hardening_strain)
        if self.hardening_modulus and self.hardening_modulus < chord * (1 - 1e-9):
            raise fault(f"must be at least {chord:.4g} to reach the ultimate strength.", "hardening_modulus")
        return self


class Strand(Record):
    """Low-relaxation prestressing strand (Devalapura and Tadros, 1992).

    The strand is bonded, unless its member has a `debonded` length.

    Parameters
    ----------
    type
        Selects prestressing strand.
    ultimate_strength : stress
        The tensile strength, fpu.
    prestress : stress
        The tensile stress after losses, but before the member shortens. It may be at most 0.8 `ultimate_strength`.
    modulus : stress
        The modulus of elasticity. The default is 28,500 ksi (196.5 GPa).
    fracture_strain
        The tensile strain at which the strand breaks.
    """

    type: Literal["strand"] = "strand"
    ultimate_strength: Positive
    prestress: NonNegative = 0
    modulus: Positive | None = None
    fracture_strain: Annotated[Strain, Field(ge=0.02)] = 0.035

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.prestress > 0.8 * self.ultimate_strength:
            raise fault(f"must be at most 80% of the strength, {0.8 * self.ultimate_strength:g}.", "prestress")
        return self


class Points(Record):
    """A material whose stress-strain curve is a list of points, joined by straight lines.

    Parameters
    ----------
    type
        Selects a curve of points.
    points : strain, stress
        The points `[strain, stress]` in order of increasing strain, with tension positive. The curve passes through the
        origin, and the stress is constant beyond its ends. If there is no point in tension, the material carries no
        tension. The same holds for compression.
    capacity_strain
        The compressive strain at the edge of a section that defines its flexural capacity, as a positive number.
    """

    type: Literal["points"] = "points"
    points: Annotated[tuple[Pair, ...], Field(min_length=1, max_length=MAX_POINTS)]
    capacity_strain: Capacity = 0.003

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_curve(self.points, "points", "strain", "stress")
        check_stiff(self.points, "points", "stress")
        return self


Material = Annotated[Masonry | Concrete | Steel | Strand | Points, Field(discriminator="type")]


def is_plain(material: Material) -> TypeGuard[Masonry]:
    if not isinstance(material, Masonry):
        return False
    return not (material.cohesion is None and material.friction is None and material.diagonal_strength is None)


def unit_weight_of(material: Material) -> float:
    return (material.unit_weight or 0) if isinstance(material, KentPark) else 0


def steel_modulus(steel: Steel, megapascals: float) -> float:
    """The modulus, or 200 GPa, in a unit of stress that holds this many MPa."""
    return steel.modulus or 200_000 / megapascals
