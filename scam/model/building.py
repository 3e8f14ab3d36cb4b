"""The walls of a building: their floors, and the names of their parts."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from scam.errors import KeyPath, Problem
from scam.model.wall import Wall, WallKeys

# As a share. Levels that were given in different units differ by rounding.
_SAME_LEVEL = 1e-6
# The one node of all joints that stand on a footing.
FOOTING = "footing"


def drawn_walls(model: WallKeys) -> Iterator[tuple[KeyPath, Wall]]:
    """The `wall` or each of the `walls`, with its path."""
    if model.wall:
        yield ("wall",), model.wall
    for name, wall in (model.walls or {}).items():
        yield ("walls", name), wall


def placed(problem: Problem, path: KeyPath) -> Problem:
    """A problem that was found in one `wall`, for the wall at this path."""
    if problem.path[:1] == ("wall",):
        return replace(problem, path=(*path, *problem.path[1:]))
    return problem


def common_levels(walls: Mapping[str, Wall]) -> dict[str, list[float]]:
    """The levels of each wall's floors, with one number for each floor of the building."""
    common, lowest = {}, 0.0
    for level in sorted({floor.level for wall in walls.values() for floor in wall.floors}):
        lowest = common[level] = lowest if level <= lowest * (1 + _SAME_LEVEL) else level
    return {name: [common[floor.level] for floor in wall.floors] for name, wall in walls.items()}


def copy_name(name: str, copy: int) -> str:
    """Copies count from 1, and the first has no suffix."""
    return name if copy == 1 else f"{name}#{copy}"


def part_name(wall: str, part: str, copy: int = 1) -> str:
    """Of a node, a member or a section in the frame of the building, such as `stair.pier_1A#2`."""
    return copy_name(f"{wall}.{part}", copy)


def owner_of(name: str) -> tuple[str, int]:
    """The wall and the copy in a `part_name`. Only the wall's own name can have a dot in it."""
    first, _, copy = name.partition("#")
    return first.rpartition(".")[0], int(copy or 1)


def own_name(name: str) -> str:
    """What a `part_name` is called in the frame of its wall alone."""
    return name.partition("#")[0].rpartition(".")[2]
