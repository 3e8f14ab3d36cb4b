"""The loads within a member's clear span, and the forces that they cause while its faces carry no moment."""

from bisect import bisect_left, bisect_right
from typing import NamedTuple

from scam.model.frame import SpanLoad
from scam.model.geometry import Span
from scam.model.model import Model


def local_load(load: SpanLoad, span: Span) -> tuple[float, float]:
    """Along the member, and across it."""
    return load.wx * span.cos + load.wy * span.sin, load.wy * span.cos - load.wx * span.sin


class SpanLoads(NamedTuple):
    """In local axes. Each of the `points` is a share of the span, then a force along it and one across it.

    The faces share every load by the lever rule, so the axial force that the loads add has a mean of zero.
    """

    length: float
    along: float = 0
    across: float = 0
    points: tuple[tuple[float, float, float], ...] = ()

    @property
    def bends(self) -> bool:
        return bool(self.across) or any(across for *_, across in self.points)

    def forces(self, at: float, *, beyond: bool = False) -> tuple[float, float, float]:
        """N, M and V at this share of the span. Under a point load they are those before it, or `beyond` it."""
        length = self.length
        axial, moment = self.along * length * (0.5 - at), self.across * length**2 * at * (at - 1) / 2
        shear = self.across * length * (at - 0.5)
        for place, along, across in self.points:
            share = -place if at > place or (beyond and at == place) else 1 - place
            axial, shear = axial + share * along, shear - share * across
            moment -= across * length * min(at * (1 - place), place * (1 - at))
        return axial, moment, shear

    @property
    def extremes(self) -> list[tuple[float, float, float]]:
        """The forces at the two faces; and beside a point load, if the shear there is beyond that of both faces."""
        faces = [self.forces(0), self.forces(1)]
        inner = [self.forces(at, beyond=beyond) for at, *_ in self.points for beyond in (False, True)]
        shears = [shear for *_, shear in faces]
        outside = [forces for forces in inner if not min(shears) - 1e-12 <= forces[2] <= max(shears) + 1e-12]
        return faces + list({pick(outside, key=lambda forces: forces[2]) for pick in (min, max) if outside})


def own_weight_at(model: Model, name: str, face: int) -> float:
    """What a pier's own weight adds to its axial force, for sliding at a face; or for shear, if `face` is -1.

    The lateral force at a floor includes half of the wall under it. So nothing above mid-storey has less compression.
    """
    load, span = model.loading[0].distributed.get(name), model.spans[name]
    if not (load and load.is_own_weight):
        return 0
    middle = model.nodes[model.members[name].from_][1] + span.arms[0][1] + span.sin * span.length / 2
    levels = model.floor_heights
    under, over = bisect_left(levels, middle), bisect_right(levels, middle)
    below, above = levels[under - 1] if under else middle, levels[over] if over < len(levels) else middle
    higher = load.wy * max(middle - (below + above) / 2, 0)
    return min(higher, span_loads(model, name).forces(face)[0] if face >= 0 else 0)


def span_loads(model: Model, name: str) -> SpanLoads:
    loads, span = model.loading[0], model.spans[name]
    points = [
        (load.at / span.length, load.fx * span.cos + load.fy * span.sin, load.fy * span.cos - load.fx * span.sin)
        for load in (loads.concentrated or {}).get(name, ())
    ]
    along, across = local_load(loads.distributed[name], span) if name in loads.distributed else (0, 0)
    # Rounding must not make a pier's own weight bend it.
    uniform = along, across * (abs(across) > 1e-7 * abs(along))
    # A load on a face goes straight to the node.
    return SpanLoads(span.length, *uniform, tuple(sorted(point for point in points if 1e-6 < point[0] < 1 - 1e-6)))
