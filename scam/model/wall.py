"""A wall as it is drawn. x runs along it and y up, from its lower left corner."""

from collections.abc import Iterator
from itertools import chain, islice
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from scam.errors import MAX_PROBLEMS, KeyPath, Problem
from scam.limits import MAX_BARS, MAX_COPIES, MAX_OPENINGS, MAX_REGIONS, MAX_WALLS
from scam.model import outlines
from scam.model.bar_sizes import ambiguous_sizes
from scam.model.basis import Basis
from scam.model.sections import ShearBranch, ShearStrength
from scam.model.wall_bars import HorizontalBars, StraightBar, VerticalBars, spread
from scam.model.wall_parts import Flanges, Floor, Foundation, Grouting, Opening, PointLoad, Region
from scam.schema.record import Record
from scam.schema.values import Count, Flag, Listed, Name, Named, NonNegative, Number, Pair, Positive, fault, faults
from scam.units.systems import Units

BAR_KEYS = "vertical_bars", "horizontal_bars", "bars"


class Wall(Record):
    """A wall as it is drawn. x runs along it and y runs up, both from its lower left corner.

    Parameters
    ----------
    length : length
        The length of a rectangular wall. Give `length` and `height`, or else `outline`.
    height : length
        The height of a rectangular wall.
    outline : length
        The corners `[x, y]` in order around the wall. An edge may slope, as in a gable. The base is a level edge at
        y = 0, and the left end is at x = 0.
    thickness : length
        The thickness of the wall, which is solid unless you give `grouting`.
    material
        The name of the material.
    openings
        The doors and windows. They must not overlap.
    vertical_bars
        The groups of vertical bars.
    horizontal_bars
        The groups of horizontal bars.
    floors
        The floors and the roof, from the bottom up.
    flanges
        The return walls at the ends. By default there are none.
    loads
        The concentrated loads.
    pushed_at : length
        The values of x at which the lateral force of each floor acts, in equal parts. The seismic weight is placed
        there too. By default the force is spread along the floor as the weight is.
    highest_step : length
        The height up to which a raised lower edge of the `outline` stands on the foundation. A higher edge is an
        overhang. The default is three quarters of the first storey. Give 0 if the outline has only recesses.
    debonded : length
        The unbonded length of the vertical bars at the foundation.
    friction
        The coefficient of friction for sliding. The default is for reinforced walls. Plain masonry replaces that
        default with the `friction` of its material.
    shear_strength : force
        The name of the shear formula for all members, or one strength that each of them has. By default,
        `options.shear_failure` chooses the formula. It has no effect if that option is false.
    shear_branch
        The response of all members after diagonal cracking.
    tied_floors
        Whether all joints of a floor move together in x. A tie stops a cracked spandrel from growing longer, which can
        make it several times stronger.
    regions
        The parts that have another thickness or material.
    grouting
        The face shells and cells of partially grouted block. By default the wall is solid.
    bars
        Bars between any two points, bonded or unbonded.
    control_joints : length
        The values of x at which an open joint runs up the whole wall. It cuts the wall and its bonded bars, except the
        horizontal bars within 0.2 m of a floor's level or in its slab.
    foundation
        A footing on springs. By default the base is fixed.
    """

    length: Positive | None = None
    height: Positive | None = None
    outline: Annotated[tuple[Pair, ...], Field(min_length=3, max_length=200)] | None = None
    thickness: Positive
    material: Name
    openings: Annotated[tuple[Opening, ...], Field(max_length=MAX_OPENINGS)] = ()
    vertical_bars: Listed[VerticalBars] = ()
    horizontal_bars: Listed[HorizontalBars] = ()
    floors: Annotated[tuple[Floor, ...], Field(min_length=1, max_length=200)]
    flanges: Flanges = Flanges.model_construct()
    loads: Annotated[tuple[PointLoad, ...], Field(max_length=MAX_OPENINGS)] = ()
    pushed_at: Listed[Number] = ()
    debonded: NonNegative = 0
    friction: Annotated[Positive, Field(le=3)] = 1.0
    shear_strength: ShearStrength | None = None
    shear_branch: ShearBranch = ShearBranch.model_construct()
    tied_floors: Flag = False
    highest_step: NonNegative | None = None
    regions: Annotated[tuple[Region, ...], Field(max_length=MAX_REGIONS)] | None = None
    grouting: Grouting | None = None
    bars: Annotated[tuple[StraightBar, ...], Field(max_length=MAX_OPENINGS)] | None = None
    control_joints: Annotated[tuple[Number, ...], Field(max_length=MAX_REGIONS)] | None = None
    foundation: Foundation | None = None

    @property
    def corners(self) -> tuple[tuple[float, float], ...]:
        length, height = self.length or 0, self.height or 0
        return self.outline or ((0, 0), (length, 0), (length, height), (0, height))

    @property
    def size(self) -> tuple[float, float]:
        return max(x for x, _ in self.corners), max(y for _, y in self.corners)

    def contains(self, x: float, y: float) -> bool:
        return outlines.contains(self.corners, x, y)

    def is_solid(self, x: float, y: float) -> bool:
        return self.contains(x, y) and not any(0 < x - o.x < o.width and 0 < y - o.y < o.height for o in self.openings)

    def label(self, number: int) -> str:
        opening = self.openings[number]
        return f"'{opening.name}'" if opening.name else f"openings[{number}] at ({opening.x:g}, {opening.y:g})"

    @model_validator(mode="after")
    def _check(self) -> Self:
        if bool(self.outline) == bool(self.length or self.height) or not (
            self.outline or (self.length and self.height)
        ):
            raise fault("give a length and a height, or else an outline.")
        if place := outlines.slope_crossing(self.corners):
            raise fault(f"crosses itself at ({place[0]:g}, {place[1]:g}). List the corners in order.", "outline")
        if min(x for x, _ in self.corners) != 0 or min(y for _, y in self.corners) != 0:
            raise fault("must have its base at y = 0 and its left end at x = 0.", "outline")
        if not any(a[1] == b[1] == 0 and a != b for a, b in outlines.edges(self.corners)):
            raise fault("needs a level edge at y = 0 to stand on.", "outline")
        checks = self._misplaced_openings(), self._misplaced_others(), self._misplaced_details(), self._misplaced_bars()
        if problems := list(islice(chain(*checks), MAX_PROBLEMS)):
            raise faults(problems)
        return self

    def touches(self, x: float, y: float) -> bool:
        """Whether the point is in the solid wall, or on its edge. It may be the tip of a gable."""
        slack = 1e-9 * self.size[0]
        around = [(x + dx, y + dy) for dx in (-slack, 0, slack) for dy in (-slack, slack)]
        return (x, y) in self.corners or any(self.is_solid(*point) for point in around)

    def _misplaced_openings(self) -> Iterator[Problem]:
        slack = 1e-9 * max(self.size)
        boxes = [(o.x + slack, o.y + slack, o.x + o.width - slack, o.y + o.height - slack) for o in self.openings]
        for number, (x0, y0, x1, y1) in enumerate(boxes):
            xs = [x0, x1, *(x + side for x, _ in self.corners if x0 < x < x1 for side in (-slack, slack))]
            ys = [y0, y1, *(y + side for _, y in self.corners if y0 < y < y1 for side in (-slack, slack))]
            if not all(self.contains(x, y) for x in xs for y in ys):
                yield Problem(("openings", number), f"{self.label(number)} reaches outside the wall.")
        x0s, y0s, x1s, y1s = np.reshape(boxes, (-1, 4)).T
        reaches = (x0s[:, None] < x1s) & (y0s[:, None] < y1s)
        for i, j in np.argwhere(np.triu(reaches & reaches.T, 1)).tolist():
            yield Problem(("openings", j), f"{self.label(j)} overlaps {self.label(i)}.")

    def _misplaced_others(self) -> Iterator[Problem]:
        length, height = self.size
        for number, floor in enumerate(self.floors):
            if floor.level > height:
                yield Problem(("floors", number, "level"), f"is above the wall, which is {height:g} high.")
            if number and floor.level <= self.floors[number - 1].level:
                yield Problem(("floors", number, "level"), "must be above the floor before it.")
        if (self.highest_step or 0) >= self.floors[0].level:
            yield Problem(("highest_step",), f"must be below the first floor, which is at {self.floors[0].level:g}.")
        for key, axis, extent in (("vertical_bars", "x", length), ("horizontal_bars", "y", height)):
            count = 0
            for number, bars in enumerate(getattr(self, key)):
                places = spread(getattr(bars, axis), extent)
                if (count := count + len(places)) > 10 * MAX_BARS:
                    yield Problem((key,), f"are more than the limit of {10 * MAX_BARS:,}.")
                    break
                if not places or len(places) > MAX_BARS or not 0 <= min(places) <= max(places) <= extent * (1 + 1e-9):
                    yield Problem((key, number, axis), f"must give 1 to {MAX_BARS} places, from 0 to {extent:g}.")
        for number, load in enumerate(self.loads):
            if load.y <= 0 or not self.touches(load.x, load.y):
                yield Problem(("loads", number), "lies outside the wall, or in an opening.")
        for number, x in enumerate(self.pushed_at):
            if not 0 <= x <= length:
                yield Problem(("pushed_at", number), f"must be from 0 to {length:g}.")
        for side in ("left", "right"):
            if (flange := getattr(self.flanges, side)) and flange.width <= self.thickness:
                yield Problem(("flanges", side, "width"), "must exceed the wall's thickness, which it includes.")

    def _misplaced_details(self) -> Iterator[Problem]:
        (length, height), slack = self.size, 1e-9 * max(self.size)
        for number, region in enumerate(self.regions or ()):
            x1, y1 = region.x + region.width, region.y + region.height
            if min(region.x, region.y) < -slack or x1 > length + slack or y1 > height + slack:
                message = f"reaches outside the wall, which is {length:g} long and {height:g} high."
                yield Problem(("regions", number), message)
        if self.grouting and 2 * self.grouting.face_shell > self.thickness:
            message = f"must be at most half the thickness of the wall, which is {self.thickness:g}."
            yield Problem(("grouting", "face_shell"), message)
        for number, x in enumerate(joints := self.control_joints or ()):
            if not 0 < x < length:
                yield Problem(("control_joints", number), f"must lie between the ends of the wall, 0 and {length:g}.")
            elif min(abs(x - other) for other in (0, length, *joints[:number])) < self.thickness:
                message = "is less than the thickness of the wall from its end, or from another joint."
                yield Problem(("control_joints", number), message)

    def _misplaced_bars(self) -> Iterator[Problem]:
        for number, bar in enumerate(self.bars or ()):
            for key, (x, y) in (("from", bar.from_), ("to", bar.to)):
                if not self.touches(x, y):
                    where = "in an opening" if self.contains(x, y) else "outside the wall"
                    yield Problem(("bars", number, key), f"({x:g}, {y:g}) lies {where}.")


class CountedWall(Wall):
    """One of the `walls` of a building. It has the keys of a `wall`, and a count.

    Parameters
    ----------
    count
        The number of such walls. The weights of the floors are those on one of them.
    """

    count: Annotated[Count, Field(ge=1, le=MAX_COPIES)] = 1


def ambiguous_bar_sizes(wall: Wall, units: Units) -> Iterator[Problem]:
    sizes: dict[KeyPath, str] = {
        ("wall", key, number, "size"): bars.size
        for key in BAR_KEYS
        for number, bars in enumerate(getattr(wall, key) or ())
        if bars.size
    }
    return ambiguous_sizes(sizes, units)


class WallKeys(Basis):
    """The keys of a model that is written as one wall, or as several.

    Parameters
    ----------
    wall
        A wall as it is drawn, from which scam builds the frame. Give it in place of `sections`, `nodes`, `supports`,
        `ties`, `members` and `loads`.
    walls
        The parallel walls of a building in place of `wall`, each under a name that you choose. Their floors at the same
        level move together, and do not twist. Only the frame can take them.
    """

    wall: Wall | None = None
    walls: Named[CountedWall] | None = None

    @model_validator(mode="after")
    def _check_walls(self) -> Self:
        if self.walls is not None and not 1 <= len(self.walls) <= MAX_WALLS:
            raise fault(f"needs 1 to {MAX_WALLS} walls, each under its name, and has {len(self.walls)}.", "walls")
        return self
