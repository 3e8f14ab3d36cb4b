"""The walls of a building, each on its own, and where they stand side by side."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from scam.errors import ModelError
from scam.model.building import common_levels, placed
from scam.model.model import Model
from scam.model.wall import Wall
from scam.model.wall_parts import Floor
from scam.schema.paths import keys_in

ONE_WALL_ONLY = "the mesh cannot take several walls. Use the frame, or mesh each in a model of its own, as `wall`."
# Of the heaviest floor. A floor that the wall does not brace still needs shares for its nodes.
_NO_WEIGHT = 1e-9
# Of the building's height.
_GAP = 0.2


class Place(NamedTuple):
    """`copy` counts from 1, and `x` is that of the wall's left end in the frame of the building."""

    name: str
    copy: int
    x: float


def _braced(floor: Floor) -> float:
    return floor.weight if floor.seismic_weight is None else floor.seismic_weight


def wall_model(model: Model, name: str) -> Model:
    """One of the `walls` as the `wall` of a model that is otherwise the same."""
    assert model.walls
    least = _NO_WEIGHT * max(_braced(floor) or floor.weight for wall in model.walls.values() for floor in wall.floors)
    floors = tuple(
        Floor.model_construct(None, **dict(floor) | {"level": level, "seismic_weight": _braced(floor) or least})
        for floor, level in zip(model.walls[name].floors, common_levels(model.walls)[name], strict=True)
    )
    keys = {key: getattr(model.walls[name], key) for key in Wall.model_fields} | {"floors": floors}
    return Model.from_dict(keys_in(model) | {"walls": None, "wall": Wall.model_construct(None, **keys)})


def wall_places(model: Model) -> list[Place]:
    """Of every copy of every wall, from the left. They matter only to the pictures."""
    walls, places, x = model.walls or {}, list[Place](), 0.0
    gap = float(f"{_GAP * max((wall.size[1] for wall in walls.values()), default=0):.1g}")
    for name, wall in walls.items():
        overhang = wall.foundation.overhang if wall.foundation else 0
        for copy in range(1, wall.count + 1):
            x += overhang if places else 0
            places.append(Place(name, copy, x))
            x += wall.size[0] + overhang + gap
    return places


def wall_offsets(model: Model) -> dict[str, float]:
    """The x of the left end of each wall's first copy."""
    return {name: x for name, copy, x in wall_places(model) if copy == 1}


@contextmanager
def errors_of_wall(name: str) -> Iterator[None]:
    """Makes a ModelError about a `wall_model` name that wall."""
    try:
        yield
    except ModelError as error:
        raise ModelError(placed(problem, ("walls", name)) for problem in error.problems) from None
