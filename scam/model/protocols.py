"""A history of reversed displacements."""

import math
from itertools import pairwise
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Discriminator, Field, Tag, model_validator

from scam.limits import MAX_ENTRIES, MAX_STEPS
from scam.schema.record import Record
from scam.schema.values import Count, Listed, Number, Positive, fault

# Of the largest displacement.
DEFAULT_STEP = 1 / 40
# The cycles at an amplitude beyond the first major event, as shares of it (Porter, 1987).
_PHASED = 1, 0.75, 0.5, 0.25, 1, 1, 1


class Cycles(Record):
    """Full cycles of growing size. Each goes to its amplitude, to the same amplitude the other way, and back to zero.

    Parameters
    ----------
    amplitudes : length
        The amplitudes, in order. For a `wall` they are drifts. A negative one goes to the left first.
    cycles
        The number of cycles at each amplitude. The default is 1, or 3 if there is a `first_major_event`.
    first_major_event : length
        The amplitude of the first cracking or yield. It selects the sequential phased displacement history: each
        greater amplitude has one cycle, then cycles at 75%, 50% and 25% of it, and then three more at all of it.
    """

    amplitudes: Annotated[Listed[Number], Field(min_length=1)]
    cycles: Annotated[Count, Field(ge=1, le=1000)] | None = None
    first_major_event: Positive | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if 0 in self.amplitudes:
            raise fault("must not be zero.", "amplitudes", self.amplitudes.index(0))
        if len(self.amplitudes) * max(self.cycles or 1, len(_PHASED)) > MAX_ENTRIES:
            raise fault(f"gives more than the limit of {MAX_ENTRIES:,} cycles.", "amplitudes")
        return self


Protocol = Annotated[
    Annotated[Cycles, Tag("cycles")]
    | Annotated[tuple[Number, ...], Field(min_length=1, max_length=MAX_ENTRIES), Tag("turning points")],
    Discriminator(lambda value: "turning points" if isinstance(value, list | tuple | np.ndarray) else "cycles"),
]


def points_of(protocol: Cycles | tuple[float, ...]) -> list[float]:
    """Where the control goes, in order, after its start at zero. No point is the same as the one before it."""
    if isinstance(protocol, Cycles):
        event = protocol.first_major_event
        repeated = [1.0] * (protocol.cycles or (3 if event else 1))
        sizes = [
            share * amplitude
            for amplitude in protocol.amplitudes
            for share in (_PHASED if event and abs(amplitude) > event * (1 + 1e-9) else repeated)
        ]
        protocol = (*(side * size for size in sizes for side in (1, -1)), 0.0)
    slack, points = 1e-6 * max(map(abs, protocol)), [0.0]
    for point in protocol:
        points += [point] * (abs(point - points[-1]) > slack)
    return points[1:]


def turning_points(record: list[float], noise: float) -> list[float]:
    """A reversal by less than this share of the largest displacement is none."""
    points, extreme, least = [0.0], 0.0, noise * max(map(abs, record))
    for value in record:
        if (value - extreme) * (extreme - points[-1]) >= 0 and (extreme or abs(value) > least):
            extreme = value
        elif abs(value - extreme) > least:
            points.append(extreme)
            extreme = value
    return [*points[1:], extreme]


def reach_of(points: list[float]) -> float:
    """The largest displacement, with the sign of the first."""
    return math.copysign(max(map(abs, points)), points[0])


def scaled(protocol: Cycles | tuple[float, ...], factor: float) -> Any:
    if not isinstance(protocol, Cycles):
        return [factor * point for point in protocol]
    event = protocol.first_major_event
    amplitudes = [factor * amplitude for amplitude in protocol.amplitudes]
    return {"amplitudes": amplitudes, "cycles": protocol.cycles, "first_major_event": event and abs(factor) * event}


def _legs(points: list[float], step: float | None) -> list[tuple[float, float, int]]:
    """Each ends at a point or at zero, where a cycle closes. It has this many steps."""
    size, stops = step or DEFAULT_STEP * abs(reach_of(points)), [0.0]
    for point in points:
        stops += [0.0, point] if point * stops[-1] < 0 else [point]
    return [(a, b, max(math.ceil(min(abs(b - a) / size, 1e18) - 1e-6), 1)) for a, b in pairwise(stops)]


def places_of(points: list[float], step: float | None) -> NDArray[np.float64]:
    """The displacement at the end of each step."""
    starts, ends, counts = map(np.array, zip(*_legs(points, step), strict=True))
    last = counts.cumsum()
    numbers = np.arange(1, last[-1] + 1) - (last - counts).repeat(counts)
    places: NDArray[np.float64] = numbers * ((ends - starts) / counts).repeat(counts) + starts.repeat(counts)
    places[last - 1] = ends
    return places


def check_protocol(protocol: Cycles | tuple[float, ...], step: object, *, counted: bool) -> None:
    if not (points := points_of(protocol)):
        raise fault("never leaves zero.", "protocol")
    if isinstance(step, tuple) or (isinstance(step, float) and step <= 0):
        raise fault("must be one size above 0, if there is a protocol.", "step")
    size = step if isinstance(step, float) else None
    if counted and (count := sum(count for *_, count in _legs(points, size))) > MAX_STEPS:
        raise fault(f"gives {count:.3g} steps, and the limit is {MAX_STEPS:,}: make it larger.", "step")
