"""Reads the collapse mechanism from a result."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from scam.arrays import Floats
from scam.model.building import FOOTING, drawn_walls, owner_of, part_name
from scam.model.frame import is_rod
from scam.model.geometry import transform_of
from scam.model.model import Model
from scam.results import mesh_mechanism
from scam.results.history import History
from scam.results.load_axis import has_base_shear

# Motion is judged over this last share of the push. A hinge is active if it has this share of the largest.
WINDOW, ACTIVE = 0.25, 0.1
_MODES = {
    "first_yield": "flexure", "strand_yield": "flexure", "flexural_capacity": "flexure", "crushing": "flexure",
    "axial_yield": "axial", "sliding": "sliding", "shear_failure": "shear", "uplift": "uplift",
}  # fmt: skip


class Hinge(NamedTuple):
    """One place that deforms plastically in a mechanism.

    Attributes
    ----------
    member
        The name of the member.
    end
        The place in the member: `from`, `to` or `span`.
    mode
        `flexure`, `rocking`, `uplift`, `axial`, `sliding` or `shear`. In a mesh, `damage` stands for the wall
        outside all piers and spandrels, and its member has no name.
    """

    member: str
    end: str
    mode: str


@dataclass(frozen=True)
class Mechanism:
    """The way in which the structure deforms at one step. `str(mechanism)` describes it in a sentence.

    Attributes
    ----------
    kind
        `pier-based`, `coupled`, `cantilever`, `braced`, `rocking`, `mixed`, `local` or `none`.
    hinges
        The places that are active in the mechanism.
    sway_storey
        The storey that takes more than three quarters of the sway, counted from 1 at the bottom. It is None if there is
        no such storey.
    storey_drifts
        The drift ratio of each storey at this step, from the bottom up, positive to the right.
    coupling
        The degree of coupling at the peak: the fraction of the overturning moment that axial forces carry. It is None
        if there is no base shear.
    pier_shares
        For each storey from the bottom up, the fraction of its shear that each pier carries at the peak.
    """

    kind: str
    hinges: list[Hinge]
    sway_storey: int | None
    storey_drifts: list[float]
    coupling: float | None
    pier_shares: list[dict[str, float]]

    def __str__(self) -> str:
        if self.kind == "none":
            return "No mechanism has formed."
        where = f"storey {self.sway_storey} sways" if self.sway_storey else "the wall sways over its height"
        parts = []
        for mode, verb in (
            ("shear", "shear failure"),
            ("sliding", "sliding"),
            ("axial", "axial yield"),
            ("flexure", "hinges"),
            ("rocking", "rocking"),
            ("uplift", "uplift"),
            ("damage", "damage"),
        ):
            names = list(dict.fromkeys(hinge.member or "the joints" for hinge in self.hinges if hinge.mode == mode))
            if names:
                parts.append(f"{verb} in {', '.join(names[:6])}" + (f" and {len(names) - 6} more" if names[6:] else ""))
        if self.kind == "local":
            return f"Local: {'; '.join(parts)}."
        return f"{self.kind.capitalize()}: {where}, with {'; '.join(parts)}."


class Motion(NamedTuple):
    """The part of a Mechanism that follows from the displacements."""

    kind: str
    hinges: list[Hinge]
    sway_storey: int | None
    storey_drifts: list[float]


def floor_levels(model: Model) -> list[float]:
    """The lowest support, then each level that is pushed in x."""
    base = min(model.nodes[name][1] for name in model.supports)
    return [
        base,
        *sorted(
            {y for name, load in model.loading[0].lateral.items() if load.fx and (y := model.nodes[name][1]) > base}
        ),
    ]


def _levels(result: History) -> list[float]:
    return [0, *result.mesh.levels.tolist()] if result.mesh else floor_levels(result.model)


def storey_drifts(result: History) -> Floats:
    """(steps, storeys), from the gravity state. A floor moves by the mean of its pushed nodes."""
    model, levels, moved = result.model, _levels(result), result.histories["nodes/displacement"][:, :, 0]
    if result.mesh:
        return np.asarray(np.diff(moved - moved[:1], axis=1) / np.diff(levels))
    lateral = model.loading[0].lateral
    forces = np.array([abs(lateral[name].fx) if name in lateral else 0 for name in model.nodes])
    shares = forces[:, None] * np.equal.outer([y for _, y in model.nodes.values()], levels[1:])
    floors = (moved - moved[:1]) @ (shares / shares.sum(axis=0))
    return np.asarray(np.diff(floors, axis=1, prepend=0) / np.diff(levels))


def _can_rock(model: Model, name: str, end: str) -> bool:
    """A crack opens freely at a dry joint, or where no bars but unbonded tendons cross it."""
    member, length = model.members[name], model.spans[name].length
    if member.rocking and end in member.rocking.ends:
        return True
    here = [
        other.section
        for other in member.sections_at or ()
        if end == ("from" if other.at < 1e-6 * length else "to" if other.at > (1 - 1e-6) * length else "span")
    ]
    debonded = end != "span" and member.debonded[end == "to"]
    return any(
        bars is not None and all(debonded and model.materials[bar.material].type == "strand" for bar in bars)
        for bars in (getattr(model.sections[section], "bars", None) for section in here or [member.section])
    )


def _active_hinges(result: History, start: int, step: int) -> list[Hinge]:
    if result.mesh:
        found = mesh_mechanism.deformations(result, result.mesh, start, step)
        sizes = {Hinge(*place): size for place, size in found.items()}
    else:
        sizes = _deformations(result, start, step)
    least = ACTIVE * max(sizes.values(), default=0)
    return [hinge for hinge, size in sizes.items() if size > least]


def _deformations(result: History, start: int, step: int) -> dict[Hinge, float]:
    model, places = result.model, {name: place for place, name in enumerate(result.model.nodes)}
    moved = np.subtract(*result.histories["nodes/displacement"][[step, start]])
    bent = np.abs(result.histories["members/curvature"][[step, start]])
    seen: dict[str, dict[tuple[str, str], None]] = {name: {} for name in model.members}
    for event in result.events:
        if event.step > step or not (event.kind in _MODES or event.kind == "cracking"):
            continue
        rocks = event.kind == "cracking" and _can_rock(model, event.member, event.end)
        # A pin carries no moment, so what happens there is no hinge.
        pinned = event.end in model.members[event.member].hinges and event.kind not in ("axial_yield", "uplift")
        if (rocks or event.kind in _MODES) and not pinned:
            seen[event.member][event.end, "rocking" if rocks else _MODES[event.kind]] = None
    sizes, extent = {}, model.extent
    for place, (name, member) in enumerate(model.members.items()):
        if not seen[name]:
            continue
        span = model.spans[name]
        deformed = np.array(transform_of(span)) @ moved[[places[member.from_], places[member.to]]].ravel()
        stretch, first, second = np.abs(deformed)
        for end, mode in seen[name]:
            if mode == "axial":
                sizes[Hinge(name, "span", mode)] = stretch / span.length
            elif mode == "uplift":
                # A spring may be of any length, so its opening is set against the frame's size.
                sizes[Hinge(name, "span", mode)] = max(deformed[0], 0) / extent
            elif end == "span" and member.sections_at and mode in ("flexure", "rocking"):
                # A hinge near one face turns the other face very little.
                sizes[Hinge(name, end, mode)] = max(first, second)
            elif end == "span":
                sizes[Hinge(name, end, mode)] = min(first, second)
            elif (end, "rocking") not in seen[name] or mode == "rocking":
                now, before = bent[:, place, int(end == "to")]
                # A face that has stopped bending takes no part, however far its member sways.
                sizes[Hinge(name, end, mode)] = (second if end == "to" else first) * (
                    now > 1.05 * before or bool(member.rocking)
                )
    return sizes


def _beside(name: str, node: str) -> str:
    """The node of this name in the same wall."""
    wall, copy = owner_of(name)
    return part_name(wall, node, copy) if wall else node


def _footings(result: History) -> set[str]:
    drawn = result.drawing and any(wall.foundation for _, wall in drawn_walls(result.drawing))
    return {name for name in result.model.nodes if name == _beside(name, FOOTING)} if drawn else set()


def _coupling(result: History, step: int) -> float | None:
    if result.mesh:
        return mesh_mechanism.coupling(result, result.mesh, step)
    model, reactions = result.model, np.subtract(*result.histories["nodes/reaction"][[step, 0]])
    x, y = np.array(list(model.nodes.values())).T
    by_axial = float(reactions[:, 1] @ x)
    total = by_axial + float(reactions[:, 2].sum() - reactions[:, 0] @ (y - floor_levels(model)[0]))
    if footings := _footings(result):
        forces = np.subtract(*result.histories["members/axial_force"][[step, 0]])
        members = zip(model.members.items(), forces, strict=True)
        standing = [(model.spans[name], force) for (name, member), force in members if member.from_ in footings]
        # The piers' forces take the place of the reactions, in each wall that has a footing.
        others = [_beside(name, FOOTING) not in footings for name in model.nodes]
        by_axial = float(reactions[others, 1] @ x[others])
        by_axial -= sum(span.arms[0][0] * span.sin * force for span, force in standing)
    return by_axial / total + 0.0 if total and result.base_shear[step] else None


def _pier_shares(result: History, step: int) -> list[dict[str, float]]:
    """Across each storey, at the height that cuts the most piers."""
    model, piers = result.model, mesh_mechanism.pier_shears(result, result.mesh, step) if result.mesh else {}
    for place, (name, member) in enumerate(model.members.items()):
        span = model.spans[name]
        if abs(span.sin) > 0.7 and not is_rod(member):
            y = model.nodes[member.from_][1] + span.arms[0][1]
            axial, shear = (result.histories[f"members/{key}_force"][step, place] for key in ("axial", "shear"))
            piers[name] = (
                min(y, y + span.length * span.sin),
                max(y, y + span.length * span.sin),
                np.sign(span.sin) * (axial * span.cos + shear * span.sin),
            )
    levels, shares = _levels(result), []
    for low, high in pairwise(levels):
        heights = [(a + b) / 2 for a, b, _ in piers.values() if low < (a + b) / 2 <= high]
        near = [(name, a, b, force) for name, (a, b, force) in piers.items() if a < high and low < b]
        cuts = [{name: force for name, a, b, force in near if a < height <= b} for height in dict.fromkeys(heights)]
        cut = max((_side_by_side(model, cut) for cut in cuts), key=len, default={})
        total = sum(cut.values())
        shares.append({name: float(force / total) for name, force in cut.items() if total})
    return shares


def _side_by_side(model: Model, cut: dict[str, float]) -> dict[str, float]:
    """A very short member reaches into the one that it stands on, and they carry the same shear."""
    tops = {model.members[name].to for name in cut if name in model.members}
    return {
        name: force for name, force in cut.items() if name not in model.members or model.members[name].from_ not in tops
    }


def mechanism_of(result: History, step: int) -> Mechanism:
    peak = result.peak_step or 0
    return Mechanism(*motion_of(result, step), _coupling(result, peak), _pier_shares(result, peak))


def motion_of(result: History, step: int) -> Motion:
    distance, model = np.abs(result.displacement), result.model
    start = max(int(np.searchsorted(distance, (1 - WINDOW) * distance[step], "right")) - 1, 0)
    hinges, drifts = _active_hinges(result, start, step), storey_drifts(result)
    if result.mesh and not hinges and result.status == "collapsed" and step == len(distance) - 1:
        hinges = [Hinge(e.member, e.end, "damage") for e in result.events if e.kind == "collapse"]
    elif not result.mesh and result.status == "collapsed" and step == len(distance) - 1:
        # What gives way at the very end has had no recorded step to move in.
        late = [
            e for e in result.events if e.step >= step - 1 and e.kind in ("shear_failure", "sliding", "axial_yield")
        ]
        hinges = list(dict.fromkeys(hinges + [Hinge(e.member, "span", _MODES[e.kind]) for e in late]))
        last = [e for e in result.events if e.kind == "collapse"]
        hinges = hinges or [Hinge(e.member, e.end, "flexure") for e in last]
    sway = np.abs(drifts[step] - drifts[start]) * np.diff(_levels(result))
    storey = int(sway.argmax()) + 1 if len(sway) and sway.max() > 0.75 * sway.sum() else None

    # The upper end of each pier.
    upright = {name: "to" if span.sin > 0 else "from" for name, span in model.spans.items() if abs(span.sin) > 0.7}
    if result.mesh:
        upright = {name: "to" for name, member in result.mesh.members.items() if member.upright}
    beams = any(hinge.member not in upright and hinge.mode != "uplift" for hinge in hinges)
    # A pier gives way on its own if it slides, shears, or hinges at its top.
    piers = any(
        hinge.mode in ("shear", "sliding") or hinge.end == upright[hinge.member]
        for hinge in hinges
        if hinge.member in upright
    )
    if hinges and (not has_base_shear(model) or not any(hinge.member for hinge in hinges)):
        kind = "local"
    elif hinges and all(hinge.mode == "uplift" for hinge in hinges):
        kind = "rocking"
    elif hinges and not result.mesh and all(len(set(model.members[hinge.member].hinges)) == 2 for hinge in hinges):
        kind = "braced"
    elif piers and (not beams or (storey and len(sway) > 1)):
        kind = "pier-based"
    elif beams:
        kind = "mixed" if piers and storey else "coupled"
    else:
        kind = "cantilever" if hinges else "none"
    return Motion(kind, hinges, storey if hinges else None, drifts[step].tolist())
