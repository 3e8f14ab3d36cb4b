"""Sections. `at` is a height along the member's local y axis, measured from the member's axis."""

from collections import Counter
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Any, ClassVar, Literal, Self, cast

from pydantic import Discriminator, Field, Tag, model_validator

from scam.limits import MAX_POINTS
from scam.model.curve_points import check_curve, check_stiff
from scam.model.shear_formulas import FormulaName
from scam.schema.record import Record
from scam.schema.values import Flag, Listed, Name, NonNegative, Number, Pair, Positive, as_number, fault


class Shear(Record):
    """The shear stiffness of a section.

    Give one of three forms: `rigid`, a constant `{stiffness: GA}`, or `{modulus: G, width: t}`. The last form gives the
    stiffness G c t, where c is the depth of the neutral axis.

    Parameters
    ----------
    stiffness : force
        A constant shear stiffness, GA.
    modulus : stress
        The shear modulus G in G c t. For a section with a shape, the default is 0.4 times the initial modulus of its
        web.
    width : length
        The width t in G c t. For a section with a shape, the default is the width of its narrowest layer. For a
        `block`, it is the net area divided by the depth.
    rigid
        Whether the section has no shear deformation. `shear: rigid` is the short form.
    """

    _shorthand: ClassVar[Any] = Literal["rigid"]

    stiffness: Positive | None = None
    modulus: Positive | None = None
    width: Positive | None = None
    rigid: Flag = False

    @model_validator(mode="before")
    @classmethod
    def _expand(cls, value: Any) -> Any:
        if isinstance(value, str) and value != "rigid":
            raise fault("must be 'rigid', {stiffness: GA} or {modulus: G, width: t}.")
        return {"rigid": True} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _check(self) -> Self:
        if bool(self.stiffness) + bool(self.modulus or self.width) + self.rigid > 1:
            raise fault("give one of: a stiffness; a modulus and a width; rigid.")
        return self


class ShearBranch(Record):
    """The shear strain that a shear failure adds, and the strength that remains after it.

    Parameters
    ----------
    peak_strain
        The shear strain that is added between diagonal cracking and the shear strength. If `shear_strength` is a force,
        no strain is added before the peak.
    residual_strain
        The added shear strain at which the strength has fallen to its residual value. It must exceed `peak_strain` by
        at least 0.001.
    residual
        The residual strength, as a fraction of the shear strength.
    """

    peak_strain: Annotated[NonNegative, Field(lt=1)] = 0.002
    residual_strain: Positive = 0.02
    residual: Annotated[NonNegative, Field(le=1)] = 0.2

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.residual_strain < self.peak_strain + 1e-3:
            raise fault("must exceed peak_strain by at least 0.001.", "residual_strain")
        return self


def _strength_form(value: Any) -> str:
    return "formula" if isinstance(as_number(value), str) else "force"


ShearStrength = Annotated[
    Annotated[FormulaName, Tag("formula")] | Annotated[Positive, Tag("force")], Discriminator(_strength_form)
]


class _Sheared(Record):
    """The keys that every section has.

    Parameters
    ----------
    shear
        The shear stiffness. By default, `elastic` and `table` sections are rigid in shear, and a section with a shape
        has the stiffness G c t.
    shear_strength : force
        The name of a shear formula, or a constant strength. This key switches shear failure on for the section. An
        `elastic` or `table` section needs a constant strength. By default, `options.shear_failure` chooses the formula.
    shear_branch
        The response after diagonal cracking.
    """

    shear: Shear = Shear.model_construct()
    shear_strength: ShearStrength | None = None
    shear_branch: ShearBranch = ShearBranch.model_construct()


class Elastic(_Sheared):
    """A linear elastic section.

    Parameters
    ----------
    type
        Selects an elastic section.
    modulus : stress
        The modulus of elasticity, E.
    area : area
        The area of the cross-section, A.
    inertia : length^4
        The second moment of area, I.
    """

    type: Literal["elastic"] = "elastic"
    modulus: Positive
    area: Positive
    inertia: Positive

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.shear.modulus or self.shear.width:
            raise fault("an elastic section has no neutral axis depth: give {stiffness: GA}.", "shear")
        return self


class MomentCurve(Record):
    """A moment-curvature curve at one axial force.

    Parameters
    ----------
    compression : force
        The axial force of this curve, positive in compression.
    points : 1 / length, moment, length
        The points `[curvature, moment]` or `[curvature, moment, neutral axis depth]`, in order of increasing curvature.
        A positive moment compresses the local +y side. If no point is negative, the curve is mirrored for negative
        moments.
    """

    compression: Number = 0
    points: Annotated[
        tuple[Annotated[tuple[Number, ...], Field(min_length=2, max_length=3)], ...],
        Field(min_length=1, max_length=MAX_POINTS),
    ]

    @property
    def has_depths(self) -> bool:
        return any(len(point) == 3 for point in self.points)

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_curve(self.points, "points", "curvature", "moment")
        if self.points[-1][0] <= 0:
            raise fault("needs a point of positive curvature. Only those are mirrored.", "points")
        for number, point in enumerate(self.points):
            if self.has_depths and (point[2] <= 0 if len(point) == 3 else point[0] != 0):
                raise fault("needs a neutral axis depth above 0, since other points have one.", "points", number)
        return self


class Table(_Sheared):
    """A section that is given by its axial curve and its moment-curvature curves.

    Beyond the last point or the last curve, the last value is used and the run gives a warning. This section does not
    grow longer as it cracks, so prefer a section with a shape if you know the shape.

    Parameters
    ----------
    type
        Selects a section of curves.
    axial : strain, force
        The points `[strain, force]` from compression to tension, with tension positive. It needs at least one point on
        each side.
    curves
        The moment-curvature curves, each at its own axial force. A single curve holds for every axial force.
    """

    type: Literal["table"] = "table"
    axial: Annotated[tuple[Pair, ...], Field(min_length=1, max_length=MAX_POINTS)]
    curves: Annotated[tuple[MomentCurve, ...], Field(min_length=1, max_length=MAX_POINTS)]

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_curve(self.axial, "axial", "strain", "force")
        if self.axial[0][0] >= 0 or self.axial[-1][0] <= 0:
            raise fault("needs a point in compression (negative) and one in tension (positive).", "axial")
        check_stiff(self.axial, "axial", "force")
        check_stiff([point for curve in self.curves for point in curve.points], "curves", "moment")
        forces = [curve.compression for curve in self.curves]
        for number, force in enumerate(forces):
            if force in forces[:number]:
                raise fault(f"two curves are at {force:g}: remove one.", "curves", number, "compression")
        if self.shear.modulus or self.shear.width:
            if not (self.shear.modulus and self.shear.width):
                raise fault("G c t needs both a modulus and a width.", "shear")
            for number, curve in enumerate(self.curves):
                if not curve.has_depths:
                    raise fault("G c t needs the neutral axis depth as a third value.", "curves", number, "points")
        return self


class Bar(Record):
    """A longitudinal bar, or several bars at the same place in a section.

    Parameters
    ----------
    at : length
        The local y coordinate of the bar, measured from the axis of the member.
    area : area
        The total area of steel at this place.
    material
        The name of the material.
    diameter : length
        The diameter of one bar, which sets the bond slip. Give it if `area` is the area of several bars. The default is
        the diameter of one round bar of that area.
    """

    at: Number
    area: Positive
    material: Name
    diameter: Positive | None = None


class Stirrups(Record):
    """The transverse steel of a section, which adds to its shear strength.

    Parameters
    ----------
    area : area
        The total area of all legs of one stirrup.
    spacing : length
        The spacing along the member.
    material
        The name of the material.
    """

    area: Positive
    spacing: Positive
    material: Name


class _Reinforced(_Sheared):
    """The keys that every section with a shape has.

    Parameters
    ----------
    bars
        The longitudinal bars. Their area is not subtracted from the masonry or concrete. With no bars, the section is
        unreinforced.
    stirrups
        The transverse steel. By default there is none.
    mortar
        The class of mortar. Only the shear formulas `hollow_pier` and `bed_joint` use it.
    friction
        The coefficient of friction for sliding. Plain masonry replaces the default with the `friction` of its material.
    grouting_factor
        The factor on the shear formula `tms402`, such as 0.75 for partially grouted masonry. The default is 1.
    diagonal_force : force
        The shear that diagonal bars carry, such as 2 A fy sin(alpha). It adds to the shear formula, up to a total of
        10 sqrt(f) in psi, and it remains after a shear failure. List those bars in `bars` too, with A cos(alpha).
    """

    bars: Listed[Bar] = ()
    stirrups: Stirrups | None = None
    mortar: Literal["weak", "strong"] = "weak"
    friction: Annotated[Positive, Field(le=3)] = 1.0
    grouting_factor: Annotated[Positive, Field(le=1)] | None = None
    diagonal_force: Positive | None = None

    @cached_property
    def _depth(self) -> float:
        bottom, top = edges_of(cast("Shaped", self).parts)
        return top - bottom

    @cached_property
    def _web(self) -> "Part":
        return _found_web(cast("Shaped", self))


class Part(Record):
    """One rectangle of a composite section.

    Parameters
    ----------
    material
        The name of the material.
    at : length
        The local y coordinate of the centre of the part, measured from the axis of the member.
    depth : length
        The size along local y, in the plane of bending.
    width : length
        The size across the plane of bending.
    """

    material: Name
    at: Number = 0
    depth: Positive
    width: Positive


def _check_bars(parts: tuple[Part, ...], bars: tuple[Bar, ...]) -> None:
    bottom, top = edges_of(parts)
    slack = 1e-9 * (top - bottom)
    if max(part.depth for part in parts) < 1e-3 * max(abs(top), abs(bottom)):
        raise fault("lie over 1,000 depths from the member's axis. Check `at`.", "parts")
    for number, bar in enumerate(bars):
        if not bottom - slack <= bar.at <= top + slack:
            raise fault(
                f"{bar.at:g} is outside the section, which runs from {bottom:g} to {top:g}. "
                "Measure from the member's axis.",
                "bars",
                number,
                "at",
            )


class Rectangle(_Reinforced):
    """A rectangular section, centred on the axis of the member.

    Parameters
    ----------
    type
        Selects a rectangular section.
    material
        The name of the material.
    depth : length
        The size along local y, in the plane of bending. For a wall that bends out of its plane, this is the thickness.
    width : length
        The size across the plane of bending. For a wall that bends out of its plane, this is a length of wall.
    """

    type: Literal["rectangle"] = "rectangle"
    material: Name
    depth: Positive
    width: Positive

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        return (Part.model_construct(material=self.material, at=0.0, depth=self.depth, width=self.width),)

    @model_validator(mode="after")
    def _check(self) -> Self:
        _check_bars(self.parts, self.bars)
        return self


class Block(Rectangle):
    """A strip of hollow block wall that bends out of its plane.

    It has two face shells, and cores between them that may be grouted. Give its masonry the strength on the net area.

    Parameters
    ----------
    type
        Selects a hollow block section.
    face_shell : length
        The thickness of each face shell. It may be at most half of `depth`.
    grouted
        The fraction of `width` that is solid between the face shells: 0 for a hollow wall, and 1 for a fully grouted
        wall.
    """

    type: Literal["block"] = "block"  # type: ignore[assignment]
    face_shell: Positive
    grouted: Annotated[NonNegative, Field(le=1)] = 0

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        core, at = self.depth - 2 * self.face_shell, (self.depth - self.face_shell) / 2
        layers = (
            (-at, self.face_shell, self.width),
            (at, self.face_shell, self.width),
            (0.0, core, self.grouted * self.width),
        )
        return tuple(
            Part.model_construct(material=self.material, at=y, depth=d, width=w) for y, d, w in layers if d > 0 < w
        )

    @model_validator(mode="after")
    def _check_shells(self) -> Self:
        if 2 * self.face_shell > self.depth:
            raise fault("must be at most half the depth, which is the wall's thickness.", "face_shell")
        return self


class Composite(_Reinforced):
    """A section that is made of rectangles, such as a flanged wall or a lintel with a slab.

    Parameters
    ----------
    type
        Selects a composite section.
    parts
        The rectangles. Their areas add up, so two parts with the same `at` lie side by side.
    web_width : length
        The width that resists shear over the whole depth, such as the net area of a partially grouted pier divided by
        its length. The default is the width of the narrowest layer.
    """

    type: Literal["composite"] = "composite"
    parts: Annotated[tuple[Part, ...], Field(min_length=1, max_length=MAX_POINTS)]
    web_width: Positive | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        _check_bars(self.parts, self.bars)
        return self


Shaped = Rectangle | Composite
Section = Annotated[Elastic | Table | Rectangle | Block | Composite, Field(discriminator="type")]


def edges_of(parts: tuple[Part, ...]) -> tuple[float, float]:
    return min(part.at - part.depth / 2 for part in parts), max(part.at + part.depth / 2 for part in parts)


def depth_of(section: Shaped) -> float:
    return section._depth


def web_of(section: Shaped) -> Part:
    """The narrowest layer of a section. Parts side by side add up, and the widest gives the material."""
    return section._web


def _found_web(section: Shaped) -> Part:
    parts = section.parts
    if isinstance(section, Composite) and section.web_width:
        return _given_web(parts, section.web_width)
    if len(parts) == 1:
        return parts[0]
    edges = sorted({part.at + side * part.depth / 2 for part in parts for side in (-1, 1)})
    layers = [
        [part for part in parts if abs((low + high) / 2 - part.at) < part.depth / 2]
        for low, high in pairwise(edges)
        if high - low > 1e-6 * (edges[-1] - edges[0])
    ]
    layer = min(filter(None, layers), key=lambda layer: sum(part.width for part in layer))
    widest = max(layer, key=lambda part: part.width)
    # A block has cross webs that its parts leave out, so it takes shear on its net area. No section has more.
    spread = sum(part.width * part.depth for part in parts) / (edges[-1] - edges[0])
    width = spread if isinstance(section, Block) else min(sum(part.width for part in layer), spread)
    return Part.model_construct(material=widest.material, at=widest.at, depth=widest.depth, width=width)


def _given_web(parts: tuple[Part, ...], width: float) -> Part:
    """It has the material that fills most of the depth, leaving out what is wide enough to be a flange."""
    depths, widest = Counter[str](), 1.5 * max(width, min(part.width for part in parts))
    for part in parts:
        depths[part.material] += part.depth * (part.width <= widest)  # type: ignore[assignment]
    material = max(sorted(depths), key=lambda name: round(depths[name] / depths.total(), 6))
    return Part.model_construct(material=material, at=0.0, depth=depths[material], width=width)
