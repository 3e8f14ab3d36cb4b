"""Chooses the cuts so that every storey can sway, and divides them at floors, regions and loads."""

from itertools import pairwise

from scam.frame.idealisation.cuts import Cut, uncrossed
from scam.frame.idealisation.joints import NONE, Regions
from scam.frame.idealisation.lattice import Lattice
from scam.walls.cells import nearest

# A spandrel that runs past a whole storey counts only if openings take at least this share of its line.
_LEAST_OPEN = 0.2

# Each member's cut, with the cut before loads divided it, and before floors and regions did.
Parts = dict[Cut, tuple[Cut, Cut]]


def choose(lattice: Lattice, offered: list[Cut]) -> tuple[Parts, Regions]:
    """A joint that would hold two floors is severed midway between them. If it cannot be, a cut beside it gives way."""
    offered, severed = [cut for cut in offered if _may_count(cut, lattice)], dict[int, list[Cut]]()
    while True:
        taken = uncrossed(offered)
        lines = [cut for cuts in severed.values() for cut in cuts]
        parts = {
            part: (whole, cut)
            for cut in taken + lines
            for storey in _by_storeys(cut, lattice, lines)
            for whole in _by_zones(storey, lattice)
            for part in _by_loads(whole, lattice)
        }
        regions = Regions(lattice, list(parts))
        held = [set(regions.at_floor(line).tolist()) - {NONE} for line in lattice.floors]
        held.insert(0, {label for label, _ in regions.footings()})
        for storey, (below, above) in enumerate(pairwise(held)):
            if not (tall := below & above):
                continue
            beside = [parts[cut][1] for cut in parts if cut.kind != "level" and tall & set(regions.ends(cut))]
            if not beside:
                continue
            middle = nearest(lattice.ys, lattice.ys[[0, *lattice.floors]][storey : storey + 2].mean())
            crossing = [cut for cut in beside if cut.j0 <= middle <= cut.j1]
            if storey and storey not in severed and all(_can_be_halved(cut, middle) for cut in crossing):
                severed[storey] = regions.across(middle, tall)
            else:
                offered.remove(
                    max(crossing or beside, key=lambda cut: round(_height(cut, lattice) / lattice.ys[-1], 6))
                )
                severed = {}
            break
        else:
            return parts, regions


def _height(cut: Cut, lattice: Lattice) -> float:
    return float(lattice.ys[cut.j1] - lattice.ys[cut.j0])


def _can_be_halved(cut: Cut, line: int) -> bool:
    return cut.kind == "upright" and cut.j0 < line < cut.j1


def _may_count(cut: Cut, lattice: Lattice) -> bool:
    """Deeper spandrels are too strong to matter, and would cut solid storeys into strips."""
    floors = sum(cut.j0 <= line <= cut.j1 for line in lattice.floors)
    if cut.kind == "level" or floors < 2:
        return True
    if cut.kind != "upright" or floors > 2:
        return False
    heights = lattice.opening_heights[max(cut.i0 - (cut.i0 == cut.i1), 0) : max(cut.i1, cut.i0 + 1)]
    beyond = (heights[:, cut.j0 - 1].max() + heights[:, cut.j1 : cut.j1 + 1].max(initial=0)) / 2
    return bool(beyond >= _LEAST_OPEN * (beyond + _height(cut, lattice)) * (1 + 1e-6))


def _by_storeys(cut: Cut, lattice: Lattice, severing: list[Cut]) -> list[Cut]:
    lines = set(lattice.floors) if cut.kind == "level" else set()
    if cut.kind == "upright":
        lines = {other.j0 for other in severing if other.i1 == cut.i0 or other.i0 == cut.i1}
    inner = sorted(line for line in lines if cut.j0 < line < cut.j1)
    return [cut._replace(j0=a, j1=b) for a, b in pairwise([cut.j0, *inner, cut.j1])]


def _by_zones(cut: Cut, lattice: Lattice) -> list[Cut]:
    """A member has one section, so it ends where a region does."""
    met = [
        zone
        for zone in lattice.zones
        if zone[0] < cut.i1 and cut.i0 < zone[2] and zone[1] < cut.j1 and cut.j0 < zone[3]
    ]
    if cut.kind == "level":
        inner = {j for zone in met for j in zone[1::2] if cut.j0 < j < cut.j1}
        return [cut._replace(j0=a, j1=b) for a, b in pairwise([cut.j0, *sorted(inner), cut.j1])]
    inner = {i for zone in met for i in zone[::2] if cut.i0 < i < cut.i1 and cut.kind == "upright"}
    return [cut._replace(i0=a, i1=b) for a, b in pairwise([cut.i0, *sorted(inner), cut.i1])]


def _by_loads(cut: Cut, lattice: Lattice) -> list[Cut]:
    """A load within a member needs a node there."""
    if cut.kind == "level":
        inner = {j for i, j in lattice.loads if cut.i0 <= i <= cut.i1 and cut.j0 < j < cut.j1}
        return [cut._replace(j0=a, j1=b) for a, b in pairwise([cut.j0, *sorted(inner), cut.j1])]
    inner = {i for i, j in lattice.loads if cut.j0 <= j <= cut.j1 and cut.i0 < i < cut.i1 and cut.kind == "upright"}
    return [cut._replace(i0=a, i1=b) for a, b in pairwise([cut.i0, *sorted(inner), cut.i1])]
