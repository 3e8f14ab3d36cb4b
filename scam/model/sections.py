"""Sections. `at` is a height along the member's local y axis, measured from the member's axis."""

from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from scam.model.base import Flag, Name, Number, Pair, Positive, Record, fault
from scam.model.points import MOST_POINTS, check_curve, check_stiff


class Shear(Record):
    """A constant stiffness GA; or G c t, from a shear modulus and a width; or rigid."""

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


class Elastic(Record):
    type: Literal["elastic"] = "elastic"
    modulus: Positive
    area: Positive
    inertia: Positive
    shear: Shear = Shear.model_construct()

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.shear.modulus or self.shear.width:
            raise fault("an elastic section has no neutral axis depth: give {stiffness: GA}.", "shear")
        return self


class MomentCurve(Record):
    """Points of (curvature, moment) or (curvature, moment, neutral axis depth) at one axial force."""

    compression: Number = 0
    points: Annotated[
        tuple[Annotated[tuple[Number, ...], Field(min_length=2, max_length=3)], ...],
        Field(min_length=1, max_length=MOST_POINTS),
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


class Table(Record):
    type: Literal["table"] = "table"
    axial: Annotated[tuple[Pair, ...], Field(min_length=1, max_length=MOST_POINTS)]
    curves: Annotated[tuple[MomentCurve, ...], Field(min_length=1, max_length=MOST_POINTS)]
    shear: Shear = Shear.model_construct()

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
    at: Number
    area: Positive
    material: Name


class Part(Record):
    """A rectangle with its centre at `at`."""

    material: Name
    at: Number = 0
    depth: Positive
    width: Positive


def _check_bars(parts: tuple[Part, ...], bars: tuple[Bar, ...]) -> None:
    bottom = min(part.at - part.depth / 2 for part in parts)
    top = max(part.at + part.depth / 2 for part in parts)
    slack = 1e-9 * (top - bottom)
    for number, bar in enumerate(bars):
        if not bottom - slack <= bar.at <= top + slack:
            raise fault(
                f"{bar.at:g} is outside the section, which runs from {bottom:g} to {top:g}. "
                "Measure from the member's axis.",
                "bars",
                number,
                "at",
            )


class Rectangle(Record):
    """Centred on the member's axis."""

    type: Literal["rectangle"] = "rectangle"
    material: Name
    depth: Positive
    width: Positive
    bars: tuple[Bar, ...] = ()
    shear: Shear = Shear.model_construct()

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        return (Part.model_construct(material=self.material, at=0.0, depth=self.depth, width=self.width),)

    @model_validator(mode="after")
    def _check(self) -> Self:
        _check_bars(self.parts, self.bars)
        return self


class Composite(Record):
    """Parts add up, so two may lie side by side."""

    type: Literal["composite"] = "composite"
    parts: Annotated[tuple[Part, ...], Field(min_length=1)]
    bars: tuple[Bar, ...] = ()
    shear: Shear = Shear.model_construct()

    @model_validator(mode="after")
    def _check(self) -> Self:
        _check_bars(self.parts, self.bars)
        return self


Shaped = Rectangle | Composite
Section = Annotated[Elastic | Table | Rectangle | Composite, Field(discriminator="type")]


def depth_of(section: Shaped) -> float:
    parts = section.parts
    return max(part.at + part.depth / 2 for part in parts) - min(part.at - part.depth / 2 for part in parts)
