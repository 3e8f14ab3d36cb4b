"""Cuts a member's sections from the wall, with the bars that cross them."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from scam.frame.idealisation.anchorage import Line, inclined_lines, lines_along, shares_at
from scam.frame.idealisation.diagonals import Diagonal, diagonals_in
from scam.frame.idealisation.division import Division, Piece, division_of
from scam.frame.idealisation.layers import Layer, Layering, area_of, without
from scam.frame.idealisation.plain_walls import WallMaterials
from scam.frame.idealisation.squat_members import effective_height
from scam.frame.sections.laws import SectionLaws
from scam.model.materials import Material
from scam.model.model import Model
from scam.walls.bars import BarLine

# In metres: the length over which a bar comes to count as a stirrup, as a member's face passes it.
_FADE = 0.2
# In its own sizes: how far beyond its edge a sleeve still weakens a section.
_SLEEVE_REACH = 2
# What the largest sleeve takes from the width of its section. The two piers beside a slightly larger opening do not
# reach their shear strengths together, and lose about this much.
_SLEEVE_LOSS = 0.06
# In metres: the rise of a neck that doubles its friction.
_CLIMB, _MAX_FRICTION = 0.6, 3

Section = dict[str, Any]


def clean(value: float) -> float:
    """Equal sections must compare equal, whatever sums led to them."""
    return round(value, 9) + 0.0


class WallSections(NamedTuple):
    """By member: the layers of its section, what `_Cutter.sections` gives, and the friction of its bed joints.

    `used` has the bars that count, and `used_zones` the numbers of the regions that do.
    """

    layers: dict[str, list[Layer]]
    sections: dict[str, tuple[Section, dict[float, Section]]]
    frictions: dict[str, float]
    materials: dict[str, Material]
    used: set[BarLine]
    used_zones: set[int]


@dataclass(frozen=True)
class _Request:
    division: Division
    inputs: Hashable
    model: Model = field(compare=False)


def sections_of(model: Model) -> WallSections:
    """The warnings need these again after the run, so the last few are kept."""
    return _cut(_Request(division_of(model), (*model.materials.items(), model.options.shear_failure), model))


@lru_cache(maxsize=32)
def _cut(request: _Request) -> WallSections:
    division, cutter = request.division, _Cutter(request.model, request.division)
    wholes = {name: division.whole(piece) for name, piece in division.members.items()}
    sections = {name: cutter.sections(whole, effective_height(whole, division)) for name, whole in wholes.items()}
    layering, materials = cutter.layering, cutter.materials
    layers = {name: layering.layers(whole) for name, whole in wholes.items()}
    frictions = {name: materials.friction(layering.main_material(whole)) for name, whole in wholes.items()}
    return WallSections(layers, sections, frictions, materials.materials, cutter.used, layering.used)


class _Cutter:
    def __init__(self, model: Model, division: Division) -> None:
        self._model, self._built, self._sleeves = model, division.built, division.lattice.sleeves
        self._wall, self._slack = division.built.drawn, 1e-6 * max(division.built.drawn.size)
        self._lines = [lines_along(model, division.built, axis) for axis in (0, 1)]
        self._line_places = [list(lines) for lines in self._lines]
        self._inclined, self._laws = list(inclined_lines(model, self._built)), SectionLaws(model)
        self.layering = Layering(
            self._built.fabric, self._wall.grouting.cell if self._wall.grouting else 0, self._slack
        )
        self.materials, self.used = WallMaterials(model, self._built), set[BarLine]()

    def sections(self, piece: Piece, height: float) -> tuple[Section, dict[float, Section]]:
        """The member's own, and the others by their distance from its middle. It cracks over this `height`."""
        diagonals = diagonals_in(piece, self._inclined)
        own, keys = self.layering.layers(piece), self._keys(piece, height, diagonals)
        bars = {along: self._bars(piece, along) for along in self._places(piece, diagonals)}
        most: dict[float, list[Section]] = {}
        for found in bars.values():
            most |= {at: here for at, here in found.items() if _area(here) > _area(most.get(at, [])) * (1 + 1e-9)}
        main = self._section(piece, own, own, self._with_diagonals(most, diagonals, 0))
        others = {}
        for along, found in bars.items():
            layers = self.layering.layers(piece, along) if self._wall.grouting else own
            sleeved = self._with_sleeves(layers, piece, along)
            others[along] = self._section(piece, layers, sleeved, self._with_diagonals(found, diagonals, along))
        return main | keys, {along: other | keys for along, other in others.items() if other != main}

    def _keys(self, piece: Piece, height: float, diagonals: list[Diagonal]) -> Section:
        """Those that all its sections share."""
        material = self.layering.main_material(piece)
        friction = usual = self.materials.friction(material)
        if piece.cut.kind in ("rising", "falling"):
            # The more courses it climbs, the less it is a joint that could slide.
            climb = 1 + (piece.box.y1 - piece.box.y0) * self._model.unit_system.metres / _CLIMB
            friction = min(usual * climb / piece.axis[1] ** 2, _MAX_FRICTION)
        if piece.ends[0].grounded and not piece.length:
            # With the same friction as the member over it, the joint between the two would be loose.
            friction = 0.99 * usual
        # Exactly 1 would be taken for the default.
        friction += 1e-9 * (friction == 1 != usual)
        stirrups = self._stirrups(piece, height, diagonals)
        keys = {"friction": friction, "shear_branch": self._wall.shear_branch, "stirrups": stirrups}
        of_the_wall = any(layer.material == material for layer in self.layering.layers(piece))
        if of_the_wall and self._model.options.shear_failure is not False:
            keys["shear_strength"] = self.materials.shear_strength(material)
        if force := sum(self._yield_force(d.line.bar) * abs(d.sin) * d.through(piece.length) for d in diagonals):
            keys["diagonal_force"] = float(f"{force:.9g}")
        return keys

    def _section(
        self, piece: Piece, whole: list[Layer], layers: list[Layer], bars: dict[float, list[Section]]
    ) -> Section:
        """`layers` are what sleeves leave of the `whole`. Those that are wider than a pier's web come first."""
        web, upright = self._wall.thickness if piece.cut.kind == "level" else 0, piece.cut.kind == "upright"
        parts = [
            {
                "material": self.materials.in_spandrel(material, piece.centre[1]) if upright else material,
                "at": clean((low + high) / 2),
                "depth": clean(high - low),
                "width": width,
            }
            for low, high, material, width in sorted(layers, key=lambda layer: layer.width <= web)
        ]
        inside = [
            bar for at in sorted(bars) if layers[0].low - 1e-9 <= at <= layers[-1].high + 1e-9 for bar in bars[at]
        ]
        keys: Section = {"bars": inside}
        if (grouting := self._wall.grouting) and (hollow := self.layering.hollow_length(whole)):
            keys["grouting_factor"] = clean(1 - (1 - grouting.shear_factor) * min(hollow / grouting.cell, 1))
        if len(parts) == 1 and not parts[0]["at"]:
            return {"type": "rectangle", **{key: value for key, value in parts[0].items() if key != "at"}} | keys
        if width := self.layering.web_width(piece, whole):
            keys["web_width"] = clean(width * area_of(layers) / area_of(whole))
        return {"type": "composite", "parts": parts} | keys

    def _with_diagonals(
        self, bars: dict[float, list[Section]], diagonals: list[Diagonal], along: float
    ) -> dict[float, list[Section]]:
        for diagonal in diagonals:
            at, share = diagonal.crossing(along)
            if share > 1e-6:
                self.used.add(diagonal.line.bar)
                bars = bars | {
                    clean(at): [*bars.get(clean(at), []), _bar(diagonal.line.bar, at, share * abs(diagonal.cos))]
                }
        return bars

    def _local_sleeves(self, piece: Piece) -> Iterator[tuple[float, float, float, float, float]]:
        """The middle and half the size of each, along the member and then across it; and its relative size."""
        cos, sin = piece.axis
        for (x0, y0, x1, y1), size in self._sleeves.items():
            x, y, a, b = (x0 + x1) / 2 - piece.centre[0], (y0 + y1) / 2 - piece.centre[1], (x1 - x0) / 2, (y1 - y0) / 2
            across, half = y * cos - x * sin, a * abs(sin) + b * abs(cos)
            if abs(across) < piece.depth / 2 + half:
                yield x * cos + y * sin, a * abs(cos) + b * abs(sin), across, half, size

    def _with_sleeves(self, layers: list[Layer], piece: Piece, along: float) -> list[Layer]:
        left = 1.0
        for middle, reach, across, half, size in self._local_sleeves(piece):
            share = min(1 - (abs(along - middle) - reach) / (2 * _SLEEVE_REACH * max(half, reach)), 1)
            if share > 1e-6:
                layers = without(layers, across - share * half, across + share * half, self._slack) or layers
                left = min(left, 1 - _SLEEVE_LOSS * share * size**2)
        return [layer._replace(width=clean(layer.width * left)) for layer in layers] if left < 1 else layers

    def _lines_between(self, axis: int, low: float, high: float) -> list[tuple[float, list[Line]]]:
        """Those along this axis, after their places."""
        places, lines = self._line_places[axis], self._lines[axis]
        return [(place, lines[place]) for place in places[bisect_left(places, low) : bisect_right(places, high)]]

    def _lines_through(self, piece: Piece, axis: int) -> list[tuple[float, list[Line]]]:
        return self._lines_between(axis, piece.box[1 - axis] - self._slack, piece.box[3 - axis] + self._slack)

    def _places(self, piece: Piece, diagonals: list[Diagonal]) -> list[float]:
        """The faces, and where a sleeve passes or a bar stops between them."""
        half, axis = piece.length / 2, int(piece.cut.kind == "level")
        places = [middle for middle, *_ in self._local_sleeves(piece)] + [tip for d in diagonals for tip in d.tips]
        for _, lines in self._lines_through(piece, axis):
            places += [end - piece.centre[axis] for line in lines for end in (line.start, line.end)]
        inner = sorted(place for place in places if abs(place) < half - 10 * self._slack)
        inner = [place for before, place in pairwise([-half, *inner]) if place - before > 10 * self._slack]
        return [-half, *inner, half] if half else [0]

    def _bars(self, piece: Piece, along: float) -> dict[float, list[Section]]:
        """By local y. A bar that crosses at a slant counts with the part of its force that is along the member."""
        (cos, sin), centre, found = piece.axis, piece.centre, dict[float, list[Section]]()
        for axis, slope, onward in ((0, cos, -sin), (1, -sin, cos)):
            for place, lines in self._lines_through(piece, axis) if slope else ():
                at = min(max((place - centre[1 - axis]) / slope, -piece.depth / 2), piece.depth / 2)
                crossing = centre[axis] + along * piece.axis[axis] + at * onward
                x, y = (place, crossing) if axis else (crossing, place)
                if any(a < x < c and b < y < d for a, b, c, d in self._sleeves):
                    continue
                for bar, share in shares_at(lines, crossing):
                    self.used.add(bar)
                    found.setdefault(clean(at), []).append(_bar(bar, at, share * abs(slope)))
        return found

    def _stirrups(self, piece: Piece, height: float, diagonals: list[Diagonal]) -> Section | None:
        """The steel that crosses a diagonal of this height, by the share of the member's depth that it covers."""
        forces, fade = defaultdict[str, float](float), min(_FADE / self._model.unit_system.metres, height)
        for axis in (0, 1):
            if not (share := piece.axis[1 - axis] ** 2):
                continue
            extent, low = self._wall.size[1 - axis], piece.centre[axis] - piece.depth * share**0.5 / 2
            high, half = 2 * piece.centre[axis] - low, min(height, extent) / 2
            middle = min(max(piece.centre[1 - axis], half), extent - half)
            for place, lines in self._lines_between(axis, middle - half - fade, middle + half + fade):
                # What would fade out beyond the end of the wall is folded back.
                images = place, -place, 2 * extent - place
                weight = sum(min(max((half - abs(image - middle)) / fade + 0.5, 0), 1) for image in images)
                for line in lines if weight > 1e-9 else ():
                    if (covered := (min(line.end, high) - max(line.start, low)) / (high - low)) > 1e-4:
                        self.used.add(line.bar)
                        steel = line.bar.area * self._strength(line.bar.material)
                        forces[line.bar.material] += share * weight * covered * steel * height / (2 * half)
        for diagonal in diagonals:
            bar, share = diagonal.line.bar, diagonal.covered(height) * (1 - diagonal.through(piece.length))
            if share * abs(diagonal.sin) > 1e-4:
                self.used.add(bar)
                forces[bar.material] += share * abs(diagonal.sin) * bar.area * self._strength(bar.material)
        if not forces:
            return None
        material = max(forces, key=forces.__getitem__)
        area = float(f"{sum(forces.values()) / self._strength(material):.9g}")
        return {"area": area, "spacing": clean(height), "material": material}

    def _yield_force(self, bar: BarLine) -> float:
        return bar.area * self._laws.material(bar.material, bar=True).yield_stress

    def _strength(self, material: str) -> float:
        return float(getattr(self._model.materials[material], "yield_strength", 1))


def yield_forces(bars: list[Section], laws: SectionLaws) -> list[float]:
    return [bar["area"] * laws.material(bar["material"], bar=True).yield_stress for bar in bars]


def _area(bars: list[Section]) -> float:
    return float(sum(bar["area"] for bar in bars))


def _bar(bar: BarLine, at: float, share: float) -> Section:
    return {
        "at": clean(at),
        "area": float(f"{bar.area * share:.9g}"),
        "diameter": bar.diameter,
        "material": bar.material,
    }
