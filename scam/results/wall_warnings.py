"""Warnings about what an engine makes of a drawn wall."""

from collections.abc import Iterator

from scam.errors import Problem
from scam.frame.idealisation.doubts import frame_doubts
from scam.model.building import placed
from scam.model.model import Model
from scam.walls.building import wall_model
from scam.walls.built import as_built
from scam.walls.doubts import assumed_strengths, drawing_doubts
from scam.walls.floors import unjoined_parts


def wall_warnings(model: Model) -> Iterator[str]:
    """What the engine that the model asks for makes of its wall. These need no run."""
    if model.wall:
        yield from map(str, _doubts(model))
    # One about a material would otherwise come again for each wall that is made of it.
    named: dict[Problem, list[str]] = {}
    for name in model.walls or ():
        for problem in _doubts(wall_model(model, name)):
            named.setdefault(placed(problem, ("walls", name)), []).append(f"'{name}'")
    for problem, names in named.items():
        # The mesh, which some of them recommend, takes one wall at a time.
        text = str(problem).replace("Run it with the mesh too", "Run it alone with the mesh too")
        yield text if problem.path[0] == "walls" else f"{text} This concerns wall {', '.join(names)}."


def _doubts(model: Model) -> Iterator[Problem]:
    yield from unjoined_parts(as_built(model))
    yield from drawing_doubts(as_built(model), model.unit_system.metres)
    yield from assumed_strengths(model, as_built(model))
    yield from () if model.options.method == "mesh" else frame_doubts(model)
