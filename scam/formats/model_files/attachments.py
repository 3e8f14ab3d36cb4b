"""Reads the files that a model names: a wall's drawing, and curves from a spreadsheet."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from scam.errors import KeyPath, ModelError, Problem
from scam.model.building import placed
from scam.model.dimensions import CURVES
from scam.schema.values import as_name
from scam.units.quantities import Dimension
from scam.units.systems import UNITS, Units
from scam.wording import normalised

_ENDINGS = (".csv", ".tsv", ".txt", ".dat", ".prn", ".out", ".xlsx", ".xlsm", ".xls", ".ods")


def attach(data: dict[str, Any], folder: Path) -> dict[KeyPath, list[Problem]]:
    """Put the content of each file in place of its name. Returns the faults of those that cannot be read."""
    faults: dict[KeyPath, list[Problem]] = {}
    if not (units := UNITS.get(str(data.get("units")))):
        return faults
    for path, holder, read in _attachments(data, folder, units):
        try:
            holder |= read()
        except ModelError as error:
            faults[path] = [p if p.file else placed(replace(p, path=p.path or path), path) for p in error.problems]
    return faults


def follows_from(unread: KeyPath, problem: Problem) -> bool:
    """Whether a file that was not read is the cause. A drawing gives only its wall's shape, and a table all its key."""
    return (problem.path if unread[0] in ("wall", "walls") else problem.path[: len(unread)]) == unread


def _attachments(
    data: dict[str, Any], folder: Path, units: Units
) -> Iterator[tuple[KeyPath, dict[str, Any], Callable[[], dict[str, Any]]]]:
    walls: list[tuple[KeyPath, Any]] = [(("wall",), data.get("wall"))]
    if isinstance(data.get("walls"), dict):
        walls += [(("walls", str(as_name(name))), wall) for name, wall in data["walls"].items()]
    for path, wall in walls:
        if isinstance(wall, dict) and "dxf" in wall:
            from scam.formats.dxf import drawn_wall
            from scam.formats.tables.source import beside

            yield path, wall, partial(drawn_wall, wall, beside(folder, wall["dxf"]), units)
    if isinstance(push := data.get("pushover"), dict) and _names_a_table(push.get("protocol")):
        from scam.formats.tables.curves import read_protocol

        drawn = data.get("wall") or data.get("walls")
        column = "drift" if drawn else "rotation" if push.get("dof") == "rotation" else "displacement"
        yield (
            ("pushover", "protocol"),
            push,
            lambda: {"protocol": read_protocol(push["protocol"], folder, column, units)},
        )
    for path, holder in _holders(data):
        for key, value in list(holder.items()):
            columns = CURVES.get((str(path[0]), "points" if key == "curves" else key))
            if columns and _names_a_table(value):
                yield (*path, key), holder, partial(_curve, value, folder, key, columns, units)


def _holders(data: dict[str, Any]) -> Iterator[tuple[KeyPath, dict[str, Any]]]:
    """Every mapping that may have a curve in it."""
    found: list[tuple[KeyPath, Any]] = [((key,), data.get(key)) for key in ("spectrum", "slender_wall")]
    for key in ("materials", "sections"):
        for name, value in data[key].items() if isinstance(data.get(key), dict) else ():
            found.append(((key, name), value))
            if isinstance(value, dict) and isinstance(value.get("curves"), list):
                found += [((key, name, "curves", i), curve) for i, curve in enumerate(value["curves"])]
    return ((path, value) for path, value in found if isinstance(value, dict))


def _names_a_table(value: Any) -> bool:
    if isinstance(value, Mapping):
        return not {"file", "columns", "units"}.isdisjoint(normalised(str(key)) for key in value)
    return isinstance(value, str) and value.lower().endswith(_ENDINGS)


def _curve(given: Any, folder: Path, key: str, columns: Mapping[str, Dimension], units: Units) -> dict[str, Any]:
    from scam.formats.tables.curves import read_moment_curves, read_points

    return {key: (read_moment_curves if key == "curves" else read_points)(given, folder, columns, units)}
