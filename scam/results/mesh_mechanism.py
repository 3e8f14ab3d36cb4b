"""Reads from the fields of a meshed wall how each pier and spandrel deforms."""

import numpy as np
from numpy.typing import NDArray

from scam.arrays import Floats, Indices
from scam.model.model import Model
from scam.results.history import History
from scam.walls.mesh_layout import MeshLayout

# A member slides if its bed joints give this share of its shear deformation.
_SLIDING = 0.7
# A member has not failed in shear while its shear still grows by more than this factor. An elastic one's grows by 4/3.
_STILL_RISING = 1.1
# Once its bars have yielded in flexure, their fan of cracks distorts it too. It must then have lost some of its shear.
_STILL_HOLDING = 0.95


def bonded_segments(model: Model, layout: MeshLayout) -> NDArray[np.bool_]:
    """Of the layout's bars. The others lie on the line of a rod, and have its area."""
    bonded = np.ones(len(layout.bars), bool)
    from scam.walls.built import as_built

    for rod in as_built(model).rods:
        (run, rise), arms = np.subtract(rod.end, rod.start), layout.bars - rod.start
        off = np.abs(arms @ [rise, -run]).max(axis=1) > 1e-9 * (run**2 + rise**2)
        bonded &= off | ~np.isclose(layout.bar_area, rod.area, atol=0)
    return bonded


def deformations(result: History, layout: MeshLayout, start: int, step: int) -> dict[tuple[str, str, str], float]:
    """By member, end and mode: the rotation between two steps of each place that has been damaged."""
    moved = np.subtract(*result.histories["mesh/displacement"][[step, start]].astype(float))
    pushed = np.subtract(*result.histories["mesh/displacement"][[step, 0]].astype(float))
    slipped = np.subtract(*result.histories["mesh/slip"][[step, start]].astype(float))
    opened = np.subtract(*result.histories["mesh/crack_width"][[step, start]].astype(float))
    seen = {(e.member, e.end, e.kind) for e in result.events if e.step <= step}
    damaged, sizes = {name for name, _, _ in seen}, dict[tuple[str, str, str], float]()
    forces = np.abs(result.histories["members/shear_force"])
    rising = forces[step] > _STILL_RISING * forces[: start + 1].max(axis=0)
    holding = forces[step] > _STILL_HOLDING * forces[: step + 1].max(axis=0)
    yielded = result.histories["mesh/bar_strain"][step] > layout.bar_yield_strain
    bonded = bonded_segments(result.model, layout)
    if any(kind == "uplift" for *_, kind in seen):
        sizes["footing", "span", "uplift"] = float(np.ptp(result.histories["nodes/displacement"][[step, start], 0, 2]))
    for place, (name, (box, upright)) in enumerate(layout.members.items()):
        if name not in damaged:
            continue
        slices, length = _whole_slices(layout, name), box.y1 - box.y0 if upright else box.x1 - box.x0
        centres, turns, shears = np.array([_slice(layout, one, moved, upright) for one in slices]).T
        _, all_turns, all_shears = np.array([_slice(layout, one, pushed, upright) for one in slices]).T
        places = (centres - (box.y0 if upright else box.x0)) / length
        halves = places < 0.5, places >= 0.5
        bending = np.array([_growth(turns[half], all_turns[half]) for half in halves])
        shear = _growth(shears, all_shears) / length
        along = (np.ptp(layout.bars[:, :, int(upright)], axis=1) > 0) & bonded
        hinged = np.isin(layout.bar_element[along & yielded], np.concatenate(slices)).any()
        sound = rising[place] or (hinged and holding[place])
        if not sound and shear > bending.mean() * (2 if bending.min() < 0.1 * bending.max() else 1):
            slip = abs(sum(slipped[one].mean() for one in slices)) / length
            slides = slip > _SLIDING * shear
            # Shear that opens no crack is elastic.
            if slides or opened[np.concatenate(slices)].max() > 0.05 * shear * length / len(slices):
                sizes[name, "span", "sliding" if slides else "shear"] = shear
            continue
        for face, half, size in zip(("from", "to"), halves, bending.tolist(), strict=True):
            # The hinge may lie away from the face, as where bars are cut off.
            worst = int((np.abs(turns) * half).argmax())
            end = "span" if 1 / 3 <= places[worst] <= 2 / 3 else face
            plain = not np.isin(layout.bar_element[along], slices[worst]).any()
            if any((name, end, kind) in seen for kind in (["cracking"] if plain else ["first_yield", "crushing"])):
                key = name, end, "rocking" if plain else "flexure"
                sizes[key] = sizes.get(key, 0) + size
    # The wall may also fail between its members, as where a joint splits.
    inside = np.zeros(len(layout.elements), bool)
    for name in layout.members:
        inside[np.concatenate(layout.slices(name, beyond=1))] = True
    if "" in damaged and (widths := opened.clip(0))[~inside].sum() > widths[inside].sum():
        drift = abs(result.displacement[step] - result.displacement[start]) / layout.levels[-1]
        sizes["", "span", "damage"] = max([float(drift), *sizes.values()])
    return sizes


def _growth(lately: Floats, in_all: Floats) -> float:
    """A place that springs back while another gives way is no part of the mechanism."""
    return max(float(lately.sum() * np.sign(in_all.sum())), 0)


def _whole_slices(layout: MeshLayout, name: str) -> list[Indices]:
    """With the one beyond each face, in which a crack may open, unless openings cut that into other members."""
    slices = layout.slices(name, beyond=1)
    return [one for one in slices if len(one) == max(map(len, slices))]


def _slice(layout: MeshLayout, elements: Indices, moved: Floats, upright: bool) -> tuple[float, float, float]:
    """Its place along the member, the rotation of one face against the other, and their shift by shear."""
    corners = layout.elements[elements]
    near, far = (corners[:, side].ravel() for side in (([0, 1], [3, 2]) if upright else ([0, 3], [1, 2])))
    along, across = int(upright), int(not upright)
    places = layout.points[near, across]
    shares = np.diff(places)[::2].repeat(2) / (2 * np.diff(places)[::2].sum())
    arms, length = places - shares @ places, layout.points[far[0], along] - layout.points[near[0], along]
    first, second = (shares * arms @ moved[side, along] / (shares @ arms**2) for side in (near, far))
    shift = shares @ (moved[far, across] - moved[near, across]) + length * (first + second) / 2
    return layout.centres[elements[0], along], second - first, shift


def pier_shears(result: History, layout: MeshLayout, step: int) -> dict[str, tuple[float, float, float]]:
    """The foot, the head and the shear of each pier."""
    shears = result.histories["members/shear_force"][step].tolist()
    members = zip(layout.members.items(), shears, strict=True)
    return {name: (box.y0, box.y1, shear) for (name, (box, upright)), shear in members if upright}


def coupling(result: History, layout: MeshLayout, step: int) -> float | None:
    """The share of the overturning moment that the piers do not carry by bending, at their feet."""
    piers = {place: box for place, (box, upright) in enumerate(layout.members.values()) if upright}
    level = min((box.y0 for box in piers.values()), default=0)
    moments = np.subtract(*result.histories["members/moment"][[step, 0]])[:, 0]
    overturning = result.base_shear[step] * layout.pattern @ np.maximum(layout.levels - level, 0)
    lowest = [place for place, box in piers.items() if box.y0 == level]
    # Piers that start at different levels have no common cut.
    if not overturning or any(level < box.y0 < min(piers[p].y1 for p in lowest) for box in piers.values()):
        return None
    return 0.0 if len(lowest) < 2 else float(1 + moments[lowest].sum() / overturning)
