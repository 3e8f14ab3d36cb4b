"""The dimension of each of a model's keys, by which its quantities are converted."""

import math
import re
from collections.abc import Mapping
from typing import Any

from scam.errors import KeyPath, Problem
from scam.limits import MAX_ENTRIES
from scam.units.quantities import ACCELERATION, QUANTITY, TIME, Dimension, convert
from scam.units.systems import UNITS
from scam.wording import described_value

_KEYS: dict[Dimension, str] = {
    (0, 1): "at depth width thickness length height x y level spacing core_width diameter nodes rigid_ends offsets "
    "hinge_length debonded between first last outline to step size until offset pushed_at eccentricities face_shell "
    "slab_depth clear_height lever storey_height span mesh_size flexible_ends effective_height least_shear_span "
    "development_length highest_step from cell control_joints overhang web_width shortening",
    (0, 2): "area",
    (0, 4): "inertia",
    (1, 0): "fx fy compression weight weights stiffness shear_strength upper_load floor_reaction wall_weight "
    "parapet_weight least_sliding_force seismic_weight force diagonal_force",
    (1, 1): "moment",
    (1, -1): "wx wy floor_load",
    (1, -2): "strength modulus residual_strength tensile_strength yield_strength hardening_modulus "
    "ultimate_strength prestress slab_modulus cohesion diagonal_strength residual_tensile_strength",
    (1, -3): "unit_weight",
    TIME: "long_period tb tc td corner",
    ACCELERATION: "short one_second ag",
}
_BY_KEY = {key: dimension for dimension, keys in _KEYS.items() for key in keys.split()}
# For each key that takes a curve, its columns.
CURVES: dict[tuple[str, str], dict[str, Dimension]] = {
    ("materials", "points"): {"strain": (0, 0), "stress": (1, -2)},
    ("sections", "axial"): {"strain": (0, 0), "force": (1, 0)},
    ("sections", "points"): {"curvature": (0, -1), "moment": (1, 1), "depth": (0, 1)},
    ("spectrum", "points"): {"period": TIME, "acceleration": ACCELERATION},
    ("slender_wall", "interaction"): {"compression": (1, 0), "moment": (1, 1)},
}
_NAMED_AT = (("members", "to"), ("wall", "size"))


def _as_one_wall(path: KeyPath) -> KeyPath:
    return ("wall", *path[2:]) if path[0] == "walls" else path


def dimension_at(path: KeyPath, data: Any) -> Dimension:
    """Of the number that belongs at this place in a model."""
    path = _as_one_wall(path)
    keys = [part for part in path if isinstance(part, str)]
    key = keys[-1] if keys[0] != "nodes" and keys[:2] != ["loads", "weights"] else keys[keys[0] == "loads"]
    column = path[-1] if isinstance(path[-1], int) else -1
    if keys[0] == "acceptance":
        return 0, 0
    if keys[0] == "supports":
        return (1, 1) if key == "rotation" else (1, -1)
    if keys == ["wall", "foundation", "modulus"]:
        return 1, -3
    if keys[:2] == ["pushover", "protocol"]:
        turned = isinstance(data["pushover"], Mapping) and data["pushover"].get("dof") == "rotation"
        return (0, 0) if data.get("wall") or data.get("walls") or turned or key == "cycles" else (0, 1)
    if keys[0] == "pushover" and isinstance(data["pushover"], Mapping) and data["pushover"].get("dof") == "rotation":
        return 0, 0
    if (columns := list(CURVES.get((keys[0], key), {}).values())) and column >= 0:
        return columns[min(column, len(columns) - 1)]
    return _BY_KEY.get(key, (0, 0))


def with_quantities(data: Any) -> tuple[Any, dict[KeyPath, Problem]]:
    """`data` with its quantities as plain numbers, and the faults of those that cannot be."""
    unreadable: dict[KeyPath, Problem] = {}
    if not (units := UNITS.get(str(data.get("units"))) if isinstance(data, Mapping) else None):
        return data, unreadable

    def converted(value: Any, path: KeyPath) -> Any:
        if isinstance(value, str) and QUANTITY.match(value) and takes_numbers(path):
            try:
                number = convert(value, dimension_at(path, data), units)
                return math.tan(number) if is_angle_of_friction(str(path[-1]), value) else number
            except ValueError as error:
                unreadable[path] = Problem(path, f"{described_value(value)} cannot be used: {error}")
        if not isinstance(value, Mapping | list | tuple) or len(path) > 8 or len(value) > MAX_ENTRIES:
            return value
        items = value if isinstance(value, Mapping) else dict(enumerate(value))
        found = {k: converted(v, (*path, str(k) if items is value else k)) for k, v in items.items()}
        if all(found[key] is inner for key, inner in items.items()):
            return value
        return found if items is value else list(found.values())

    return converted(data, ()), unreadable


def is_angle_of_friction(key: str, text: str) -> bool:
    """Its tangent is the coefficient, and not its size in radians."""
    return key == "friction" and bool(re.search("deg|rad|\u00b0", text, re.I))


def takes_numbers(path: KeyPath) -> bool:
    """A name that starts with a digit is no quantity."""
    path = _as_one_wall(path)
    if path[0] == "nodes" or path[:2] == ("loads", "weights"):
        return True
    names = ("from", "section", "material", "control", "type", "title", "units", "name")
    return (
        path[-1] not in names
        and path[0] not in ("ties", "shared_floors")
        and path[:2] not in (("loads", "diaphragms"), ("acceptance", "exempt"))
        and (path[0], path[-1]) not in _NAMED_AT
    )
