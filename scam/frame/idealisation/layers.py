"""The layers of masonry and concrete in a section through a member."""

import math
from collections import Counter
from typing import NamedTuple

from scam.frame.idealisation.division import Piece
from scam.walls.cells import Box
from scam.walls.fabric import Fabric

# Of the depth. The web is as wide as the mean of this thinnest share, so that a pilaster or a chase changes it little.
_WEB = 0.5


class Layer(NamedTuple):
    """From `low` to `high` along a member's local y."""

    low: float
    high: float
    material: str
    width: float


def without(layers: list[Layer], low: float, high: float, slack: float) -> list[Layer]:
    halves = [(layer._replace(high=min(layer.high, low)), layer._replace(low=max(layer.low, high))) for layer in layers]
    return [half for pair in halves for half in pair if half.high - half.low > slack]


def area_of(layers: list[Layer]) -> float:
    return sum((layer.high - layer.low) * layer.width for layer in layers)


class Layering:
    """`used` has the numbers of the zones that some section has shown."""

    def __init__(self, fabric: Fabric, cell: float, slack: float) -> None:
        self._fabric, self._cell, self._slack, self.used = fabric, cell, slack, set[int]()

    def layers(self, piece: Piece, along: float | None = None) -> list[Layer]:
        """At this distance from the member's middle. With none, grout anywhere in the member counts."""
        fabric, half, (cos, sin) = self._fabric, piece.depth / 2, piece.axis
        found = [Layer(-half, half, fabric.web.material, fabric.shells)]
        # A bond beam does not strengthen the sections of a pier beside it, nor a grouted cell those of a spandrel.
        for box in fabric.grouted_cells * bool(sin) + fabric.grouted_courses * bool(cos):
            reach = (self._cell + piece.length * (along is None)) / 2
            found = self._with(found, _crossed(piece, along or 0, box, reach), *fabric.web[1:])
        found = self._with_zones(found, piece)
        # A flange or a slab has its own thickness in a section that slopes too.
        for axis, slope, regions in ((0, -sin, fabric.flanges), (1, cos, fabric.slabs)):
            for box, material, width in regions if slope else ():
                if box[axis + 2] <= piece.box[axis] or piece.box[axis + 2] <= box[axis]:
                    continue
                start, end = max(box[axis], piece.box[axis]), min(box[axis + 2], piece.box[axis + 2])
                middle = ((start + end) / 2 - piece.centre[axis]) / slope
                found = self._with(found, (middle - (end - start) / 2, middle + (end - start) / 2), material, width)
            for box, material, width in fabric.zoned_flanges if slope and not axis else ():
                found = self._with(found, self._in_zone(piece, box), material, width)
        return _merged(found, self._slack) if fabric.grout or fabric.zones else found

    def main_material(self, piece: Piece) -> str:
        """That of most of its depth, slabs apart."""
        depths = Counter[str]()
        for low, high, material, _ in self._gross(piece):
            depths[material] += round(1e6 * (high - low) / piece.depth)
        return max(sorted(depths), key=depths.__getitem__)

    def hollow_length(self, layers: list[Layer]) -> float:
        fabric = self._fabric
        hollow = (fabric.web.material, fabric.shells) if fabric.shells < fabric.web.width else None
        return sum(layer.high - layer.low for layer in layers if layer[2:] == hollow)

    def web_width(self, piece: Piece, layers: list[Layer]) -> float | None:
        """The net area that resists shear, over the depth. None if that is plainly the narrowest layer."""
        fabric, gross = self._fabric, self._gross(piece)
        hollow = self.hollow_length(layers)
        if len(layers) == 1 or not (hollow or len(gross) > 1):
            return None
        left, area = _WEB * piece.depth, 0.0
        for low, high, _, width in sorted(gross, key=lambda layer: layer.width):
            area, left = area + width * min(high - low, left), max(left - (high - low), 0)
        net = (area / _WEB - hollow * (fabric.web.width - fabric.shells)) / piece.depth
        return max(net, min(layer.width for layer in layers))

    def _gross(self, piece: Piece) -> list[Layer]:
        return self._with_zones([Layer(-piece.depth / 2, piece.depth / 2, *self._fabric.web[1:])], piece)

    def _with_zones(self, layers: list[Layer], piece: Piece) -> list[Layer]:
        for number, (box, material, width) in enumerate(self._fabric.zones):
            low, high = self._in_zone(piece, box)
            self.used |= {number} if high - low > self._slack else set()
            layers = self._with(layers, (low, high), material, width)
        return layers

    def _in_zone(self, piece: Piece, box: Box) -> tuple[float, float]:
        """A pier of no height has the section of the wall over it."""
        return _crossed(piece, 3 * self._slack * (piece.cut.kind == "level"), box, -self._slack)

    def _with(self, layers: list[Layer], place: tuple[float, float], material: str, width: float) -> list[Layer]:
        if place[1] - place[0] <= self._slack:
            return layers
        return sorted([*without(layers, *place, self._slack), Layer(*place, material, width)])


def _crossed(piece: Piece, along: float, box: Box, reach: float) -> tuple[float, float]:
    """The range of local y in which a section crosses the box. It may miss the box's ends by `reach`."""
    low, high, (cos, sin) = -piece.depth / 2, piece.depth / 2, piece.axis
    for axis, rate in enumerate((-sin, cos)):
        start = piece.centre[axis] + along * piece.axis[axis]
        if rate:
            ends = sorted((edge - start) / rate for edge in box[axis::2])
            low, high = max(low, ends[0]), min(high, ends[1])
        elif not box[axis] - reach < start < box[axis + 2] + reach:
            return 0, -math.inf
    return low, high


def _merged(layers: list[Layer], slack: float) -> list[Layer]:
    found = layers[:1]
    for layer in layers[1:]:
        if layer[2:] == found[-1][2:] and layer.low - found[-1].high <= 2 * slack:
            found[-1] = found[-1]._replace(high=layer.high)
        else:
            found.append(layer)
    return found
