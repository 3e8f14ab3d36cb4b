"""Builds one frame for the walls of a building: each wall's own frame, side by side, and the floors that they share."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

from scam.errors import ModelError, Problem
from scam.frame.idealisation.division import division_of
from scam.frame.idealisation.framing import wall_frame
from scam.frame.idealisation.loading import tributaries
from scam.limits import MAX_ENTRIES
from scam.model.building import copy_name, part_name
from scam.model.model import Model
from scam.model.rigidity import modulus_of
from scam.model.settings import WallPushover
from scam.schema.paths import keys_in
from scam.walls.building import errors_of_wall, wall_model, wall_places

Data = dict[str, Any]


class _Framed(NamedTuple):
    """One wall alone. `floors` has the share of each node, by level. The control is in the wall of highest `rank`."""

    frame: Model
    floors: dict[float, dict[str, float]]
    rank: tuple[float, float]


def building_frame(model: Model, push: WallPushover) -> Model:
    assert model.walls
    walls = {name: _framed(model, name, push) for name in model.walls}
    size = sum(model.walls[name].count * max(len(w.frame.members), len(w.frame.nodes)) for name, w in walls.items())
    if size > MAX_ENTRIES:
        raise ModelError([Problem(("walls",), f"need {size:,} nodes or members, and the limit is {MAX_ENTRIES:,}.")])
    parts = {name: wall.frame.to_dict() for name, wall in walls.items()}
    materials, sections = _materials_and_sections(parts)
    data: Data = {"nodes": {}, "supports": {}, "members": {}, "ties": [], "loads": {}}
    floors: dict[float, Data] = defaultdict(dict)
    for name, copy, x in wall_places(model):
        named = partial(part_name, name, copy=copy)
        _add(data, parts[name], named, partial(part_name, name), x)
        for level, shares in walls[name].floors.items():
            floors[level][copy_name(name, copy)] = {named(node): share for node, share in shares.items()}
    leader = max(walls, key=lambda name: walls[name].rank)
    push_keys = parts[leader]["pushover"]
    data |= {
        "materials": materials,
        "sections": sections,
        "shared_floors": [floors[level] for level in sorted(floors) if len(floors[level]) > 1] or None,
        "pushover": push_keys | {"control": part_name(leader, push_keys["control"])},
    }
    # Every other key is the same in each wall's frame.
    return Model.from_dict(keys_in(walls[leader].frame) | data)


def _framed(model: Model, name: str, push: WallPushover) -> _Framed:
    with errors_of_wall(name):
        alone = wall_model(model, name)
        wall = alone.wall
        assert wall
        frame, division = wall_frame(alone, wall, push), division_of(alone)
    floors, weights = {}, frame.loading[0].weights
    for number, floor in enumerate(wall.floors):
        nodes = {division.nodes[joint]: weights[division.nodes[joint]] for joint in tributaries(division, number)}
        total = sum(nodes.values())
        # The total is zero only if no floor of the building has any weight, and this part of the wall has none.
        floors[floor.level] = {n: w / total if total else 1 / len(nodes) for n, w in nodes.items() if w or not total}
    solid = wall.size[0] * wall.size[1] - sum(opening.width * opening.height for opening in wall.openings)
    stiffness = modulus_of(model.materials[wall.material], model.unit_system) * wall.thickness * solid
    return _Framed(frame, floors, (wall.floors[-1].level, stiffness))


def _holders(value: Any) -> Iterator[Data]:
    """Each mapping in a section that names a material."""
    if isinstance(value, dict) and "material" in value:
        yield value
    for inner in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        yield from _holders(inner)


def _materials_and_sections(parts: Mapping[str, Data]) -> tuple[Data, Data]:
    """A wall's frame may adapt a material. It keeps its name, unless two walls have different versions of it."""
    uses = [(wall, holder) for wall, part in parts.items() for holder in _holders(list(part["sections"].values()))]
    first: Data = {}
    conflicts = set()
    for wall, name in dict.fromkeys((wall, holder["material"]) for wall, holder in uses):
        if first.setdefault(name, parts[wall]["materials"][name]) != parts[wall]["materials"][name]:
            conflicts.add(name)
    materials = {}
    for wall, holder in uses:
        name = holder["material"]
        if name in conflicts:
            holder["material"] = part_name(wall, name)
            while holder["material"] in first:
                holder["material"] += "'"
        materials[holder["material"]] = parts[wall]["materials"][name]
    return materials, {part_name(wall, n): s for wall, part in parts.items() for n, s in part["sections"].items()}


def _add(data: Data, part: Data, named: Callable[[str], str], section: Callable[[str], str], offset: float) -> None:
    """One copy of a wall. The copies share their sections."""
    data["nodes"] |= {named(node): (x + offset, y) for node, (x, y) in part["nodes"].items()}
    data["supports"] |= {named(node): support for node, support in part["supports"].items()}
    data["ties"] += [list(map(named, nodes)) for nodes in part["ties"]]
    for name, member in part["members"].items():
        data["members"][named(name)] = member | {
            "from": named(member["from"]),
            "to": named(member["to"]),
            "section": section(member["section"]),
            "sections_at": [s | {"section": section(s["section"])} for s in member.get("sections_at", ())] or None,
        }
    for key, loads in part["loads"].items():
        if key == "diaphragms":
            data["loads"].setdefault(key, []).extend(list(map(named, nodes)) for nodes in loads)
        else:
            data["loads"].setdefault(key, {}).update({named(name): load for name, load in loads.items()})
