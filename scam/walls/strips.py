"""Frames for a wall bent out of its plane, cut finely enough that P-delta follows its bowing."""

from typing import Any

from scam.model.model import Model
from scam.model.out_of_plane import SlenderWall, WallEnd
from scam.model.sections import Composite, Rectangle, depth_of

# The chords make the buckling load too high by pi^2 / (12 n^2): 0.05%.
PIECES = 40
# In exactly equal double curvature a wall could pass its buckling load unbuckled, so one end is eased.
MOST_REVERSED = 0.98


def _strip(model: Model, section: str, height: float, loads: dict[str, Any], push: dict[str, Any]) -> Model:
    names = ["bottom", *(f"at_{i}" for i in range(1, PIECES)), "top"]
    return Model.from_dict(
        {
            "title": model.title,
            "units": model.units,
            "materials": model.materials,
            "sections": {section: model.sections[section].model_dump() | {"shear": "rigid", "shear_strength": None}},
            "nodes": {name: [0, height * i / PIECES] for i, name in enumerate(names)},
            "supports": {"bottom": "pinned", "top": ["x"]},
            "members": {
                f"piece_{i + 1}": {"from": names[i], "to": names[i + 1], "section": section} for i in range(PIECES)
            },
            "loads": loads,
            "pushover": push | {"collapse_at": 0.8},
            "options": {"p_delta": True, "response": model.options.response, "layers": model.options.layers},
        }
    )


def slender_frame(model: Model, wall: SlenderWall) -> Model:
    """The load factor is the load. The control is the deflection at mid-height."""
    larger, smaller = sorted(wall.eccentricities, key=abs, reverse=True)
    smaller = larger * max(smaller / larger, -MOST_REVERSED)
    section = model.sections[wall.section]
    reach = depth_of(section) if isinstance(section, Rectangle | Composite) else wall.height / 30
    # A positive eccentricity is towards the section's +y, which is the left, and the wall bows away from it.
    lateral = {"top": {"fy": -1, "moment": larger}, "bottom": {"moment": -smaller}}
    push = {"control": f"at_{PIECES // 2}", "to": reach if larger > 0 else -reach, "step": reach / 400}
    return _strip(model, wall.section, wall.height, {"lateral": lateral}, push)


def end_frame(model: Model, wall: WallEnd) -> Model:
    """The load factor is the moment at the slab. The control is the rotation there, from the chord."""
    loads = {"gravity": {"top": {"fy": -wall.compression}}, "lateral": {"top": {"moment": 1}}}
    return _strip(
        model, wall.section, wall.height, loads, {"control": "top", "dof": "rotation", "to": 0.1, "step": 2e-4}
    )
