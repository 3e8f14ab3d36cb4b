"""The HTML report: one file, with its data, style and script inside it."""

import base64
import json
from collections.abc import Mapping
from html import escape
from importlib.resources import files
from os import PathLike
from pathlib import Path
from string import Template
from typing import Any

import numpy as np

from scam._version import __version__
from scam.arrays import Floats, Indices
from scam.errors import ModelError
from scam.formats.model_files.saving import as_yaml
from scam.formats.tables.curves import read_measured
from scam.model.effects import EFFECTS, degrades, formula_of, has_effect, limit_of
from scam.report import mesh_page
from scam.report.crack_map import CrackMap
from scam.report.scene import DAMAGE, Scene, place_of
from scam.results.load_axis import control_label, load_axis_of
from scam.results.result import Result
from scam.safe_files import write_new

# Beyond this many numbers, the page keeps only some of the steps.
MAX_VALUES = 4_000_000
MAX_INPUT, MAX_MEASURED = 200_000, 20_000


def write_report(
    result: Result,
    path: str | PathLike[str],
    *,
    measured: str | PathLike[str] | None = None,
    measured_columns: Mapping[str, str | int] | None = None,
    measured_units: Mapping[str, str] | str | None = None,
) -> None:
    """Write an interactive report as one HTML file, which works offline.

    Parameters
    ----------
    result
        The result of a pushover.
    path
        The file. One that exists is replaced.
    measured
        A CSV, text or xlsx table of a test, to draw behind the curve. By default, its columns for the displacement and
        the base shear are found by name.
    measured_columns
        Those columns, by heading or by number from 1, as for `scam.plot.curve`.
    measured_units
        Their units, as for `scam.plot.curve`.

    Raises
    ------
    ModelError
        If the table cannot be read.
    ResultError
        If the file cannot be written.
    """
    if measured is None and (measured_columns or measured_units):
        raise ModelError("columns and units are chosen in a measured table: name one with --measured.")
    table = {"file": measured, "columns": measured_columns, "units": measured_units}
    record = None if measured is None else read_measured(table, result.model.unit_system)
    write_new(Path(path), report(result, record), replace=True)


def report(result: Result, measured: Floats | None = None) -> str:
    def asset(name: str) -> str:
        return files("scam.report").joinpath(name).read_text(encoding="utf-8")

    text = as_yaml(result.drawing or result.model)
    # No name can end the script element, or open a comment in it.
    data = json.dumps(_data(result) | _record(result, measured), separators=(",", ":")).replace("<", "\\u003c")
    return Template(asset("page.html")).substitute(
        title=escape(result.model.title or "Pushover"),
        style=asset("page.css"),
        wall=asset("page.mesh.js" if result.mesh else "page.frame.js"),
        script=asset("page.js"),
        data=data,
        answer=_definitions(_answer(result)),
        warnings="".join(f'<p class="warning"><b>Warning:</b> {escape(warning)}</p>' for warning in result.warnings),
        assumptions=_definitions(assumptions_of(result)),
        input=escape(text[:MAX_INPUT] + "\n# The rest is in the result file." * (len(text) > MAX_INPUT)),
        version=__version__,
    )


def _record(result: Result, measured: Floats | None) -> dict[str, Any]:
    if measured is None:
        return {}
    # Envelopes are published as magnitudes.
    leftward = measured[:, 0].min() >= 0 and result.displacement.max(initial=0) <= 0
    kept = (-np.abs(measured) if leftward else measured)[:: len(measured) // MAX_MEASURED + 1]
    return {"measured": [[float(f"{value:.5g}") for value in column] for column in kept.T]}


def _definitions(pairs: dict[str, str]) -> str:
    return "".join(f"<dt>{escape(term)}</dt><dd>{escape(text)}</dd>" for term, text in pairs.items())


def _answer(result: Result) -> dict[str, str]:
    answer = result.headlines()
    shares = {name: wall for name, wall in result.walls.items() if wall.share is not None}
    if shares:
        listed = (f"{f'{w.count} x ' * (w.count > 1)}{name} {w.share:.1%}" for name, w in shares.items())
        answer["Shares of the peak"] = f"{', '.join(listed)}."
    if len(result.displacement) > 1:
        load, answer["First brittle event"] = load_axis_of(result), "None."
        for event, size in zip(result.events, load.by_event, strict=True):
            if event.kind in DAMAGE and DAMAGE[event.kind].brittle:
                what = f"{event.kind.replace('_', ' ').capitalize()} in {event.member or 'the wall'}"
                where = f"{load.words(size)} and {event.displacement:.4g} {result.model.control_unit}"
                return answer | {"First brittle event": f"{what}, at {where}."}
    return answer


def assumptions_of(result: Result) -> dict[str, str]:
    found = mesh_page.assumptions(result, result.mesh) if result.mesh else _frame_assumptions(result)
    loading = "Gravity, then one push. Reversed cycles would weaken the wall sooner than this shows."
    if result.model.is_cyclic:
        loading = "Gravity, then reversed cycles."
    elif degrades(result.drawing or result.model):
        loading = "Gravity, then one push. The deformation limits come from tests under reversed cycles."
    residual = f"{result.residual.max(initial=0):.1e} of the largest force."
    return {"Model": found["Model"], "Loading": loading} | found | {"Largest residual": residual}


def _frame_assumptions(result: Result) -> dict[str, str]:
    model, options = result.model, result.model.options
    counts = {effect: [name for name in model.members if has_effect(model, name, effect)] for effect in EFFECTS}
    limited = sum(bool(limit_of(model, name)) for name in model.members)
    found = {
        "Model": f"{len(model.members)} members, in {model.units}. Joints are rigid and never fail.",
        "Members": "The 1991 element."
        if options.element == "scam1991"
        else f"Flexibility elements, with {'fibre' if model.is_cyclic else options.response}s.",
        "P-delta": "Included." if options.p_delta or options.large_displacements else "Not included.",
        "Displacements": "Large." if options.large_displacements else "Small.",
        "Deformation limits": f"In {limited} of {len(model.members)} members." if limited else "Not modelled.",
    }
    for effect, names in counts.items():
        found[effect.replace("_", " ").capitalize()] = (
            f"In {len(names)} of {len(model.members)} members." if names else "Not modelled."
        )
    formulas = {formula_of(model, model.members[name].section) for name in counts["shear_failure"]}
    if formulas:
        found["Shear strength"] = (
            ", ".join(sorted({f if isinstance(f, str) else "as given" for f in formulas})) + ", with no reduction."
        )
    return found


def _packed(values: Floats) -> dict[str, Any]:
    """(steps, columns) as 16-bit shares of each column's largest value, which keeps four digits of that."""
    scales = np.abs(values).max(axis=0, initial=0) / 32767
    shares = np.round(values / np.where(scales > 0, scales, 1)).astype("<i2")
    return {
        "scales": [float(f"{scale:.9g}") for scale in scales],
        "shares": base64.b64encode(shares.tobytes()).decode(),
    }


def _frame_data(result: Result, steps: Indices) -> dict[str, Any]:
    scene = Scene(result.model, result.drawing)
    return {
        "nodes": scene.nodes.tolist(),
        "members": [scene.members.round(6).tolist(), scene.member_nodes.tolist()],
        "joints": [scene.joints.round(6).tolist(), scene.joint_nodes.tolist()],
        "labels": scene.labels,
        "magnification": scene.magnification(result),
        "moved": _packed(result.histories["nodes/displacement"][steps].reshape(len(steps), 3 * len(scene.nodes))),
    }


def _data(result: Result) -> dict[str, Any]:
    model, count, names = result.model, len(result.displacement), result.member_names
    cracks = CrackMap(result, result.mesh) if result.mesh else None
    room = mesh_page.most_steps(cracks) if cracks else MAX_VALUES // (3 * len(model.nodes) + 6 * len(names))
    most = min(max(room, 2), 5000)
    steps = np.unique([*np.linspace(0, count - 1, min(count, most)).round(), result.peak_step or 0]).astype(int)[:count]
    keys = "axial_force", "shear_force", "moment", "curvature"
    shape = len(steps), len(names)
    forces = np.dstack(
        [result.histories[f"members/{key}"][steps].reshape(*shape, 1 + (i > 1)) for i, key in enumerate(keys)]
    )
    members = {name: place for place, name in enumerate(names)}
    units, load = model.unit_system, load_axis_of(result)
    return {
        "units": {"force": units.force, "length": units.length, "moment": units.moment, "control": model.control_unit},
        "steps": steps.tolist(),
        "peak": int(steps.searchsorted(result.peak_step or 0)),
        "displacement": result.displacement[steps].tolist(),
        "load": load.by_step[steps].tolist(),
        "axes": {"control": control_label(model), "load": load.label, "unit": load.unit},
        "names": names,
        **(mesh_page.wall_data(result, cracks, steps) if cracks else _frame_data(result, steps)),
        "forces": _packed(forces.reshape(len(steps), 6 * len(members))),
        "damage": {kind: damage[:2] for kind, damage in DAMAGE.items()},
        "events": [
            [
                e.step,
                members.get(e.member),
                e.end,
                place_of(e),
                e.kind,
                float(f"{size:.6g}"),
                float(f"{e.displacement:.6g}"),
                f" {e.limit:.2%} ({e.rule})" if e.rule else "",
            ]
            for e, size in zip(result.events, load.by_event, strict=True)
        ],
    }
