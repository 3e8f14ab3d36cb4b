"""scam check"""

import math
from pathlib import Path
from typing import Annotated

import typer

import scam
from scam.assessment.member_strengths import member_strengths
from scam.cli.pictures import ending_in
from scam.cli.terminal import Method, ModelFile, Units, open_model, print_message, print_table
from scam.formats.model_files.loading import errors_located_in
from scam.frame.analysis import Analysis, gravity_state
from scam.results.mesh_warnings import ignored_input
from scam.results.wall_warnings import wall_warnings
from scam.run import prepared
from scam.walls.building import ONE_WALL_ONLY, wall_model
from scam.walls.built import as_built
from scam.walls.floors import floors_in_words
from scam.wording import format_number

# Beyond this ratio, either way, the frame misleads.
_STIFFNESS_RATIO = 1.5
_HEADINGS = ["Member", "Span", "Depth", "Width", "As", "Av/s", "P", "M/V", "Mn", "Vm", "V shear", "V slide", "Formula"]


def check(
    model: ModelFile,
    units: Units = None,
    mesh: Annotated[
        bool, typer.Option("--mesh", help="Compare the elastic stiffness of a wall's frame with a plane-stress mesh.")
    ] = False,
    method: Method = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE.png", help="Draw a wall's frame over it, as .png, .svg or .pdf."),
    ] = None,
) -> None:
    """Check a model's keys, names, geometry and stability, and list the strengths of its members."""
    loaded = open_model(model, units, method=method)
    output = output and ending_in(output, ".png", ".svg", ".pdf")
    if mesh and loaded.walls:
        raise scam.ModelError(f"{model}: {ONE_WALL_ONLY}")
    if loaded.options.method == "mesh" and not mesh:
        with errors_located_in(model):
            blank = prepared(loaded)[1]
        for message in (*map(str, loaded.warnings), *wall_warnings(loaded), *ignored_input(loaded)):
            print_message("warning", message)
        assert blank.mesh
        print(f"{model} is valid: a mesh of {len(blank.mesh.elements):,} elements, in {loaded.units}.")
        _describe(loaded, output)
        return
    with errors_located_in(model):
        frame = scam.frame_of(loaded)
        if frame.members:
            Analysis(frame)
    for warning in dict.fromkeys([*loaded.warnings, *frame.warnings, *wall_warnings(loaded)]):
        print_message("warning", str(warning))
    counts = {"node": len(frame.nodes), "member": len(frame.members), "section": len(frame.sections)}
    contents = ", ".join(f"{count} {kind}{'s' * (count != 1)}" for kind, count in counts.items())
    in_plane = bool(loaded.wall or loaded.walls or loaded.members)
    stands = bool(frame.members) and (not in_plane or gravity_state(frame) is not None)
    verdict = "valid and stable" if stands else "valid" if frame.members else "valid, with no frame to push"
    print(f"{model} is {verdict}: {contents}, in {frame.units}.")
    if frame.members and in_plane:
        _print_members(frame)
    _describe(loaded, output)
    if mesh:
        from scam.assessment.stiffness_check import stiffnesses

        by_frame, by_mesh = stiffnesses(loaded, frame)
        unit, ratio = f"{frame.unit_system.force}/{frame.unit_system.length}", by_frame / by_mesh
        both = f"frame {format_number(by_frame)} {unit}, mesh {format_number(by_mesh)} {unit}"
        print(f"Elastic stiffness: {both}, ratio {ratio:.2f}.")
        if not 1 / _STIFFNESS_RATIO <= ratio <= _STIFFNESS_RATIO:
            print_message("warning", f"the frame is {ratio:.2f} times as stiff as the mesh: it fits this wall poorly.")


def _print_members(frame: scam.Model) -> None:
    units = frame.unit_system
    if gravity_state(frame) is None:
        print_message("warning", "the frame falls under its own loads, so its members have no strengths to list.")
    elif rows := list(member_strengths(frame)):
        print(f"\nMembers under gravity, in {units.force} and {units.length}. P is positive in compression.")
        print_table(_HEADINGS, [[math.nan if cell == math.inf else cell for cell in row] for row in rows])
        print("Width is that of the web. M/V is that of the uncracked frame in the push. Vm is the shear at Mn.\n")


def _weights(model: scam.Model) -> str:
    built, unit = as_built(model), model.unit_system.force
    seismic = built.seismic_weights.sum()
    # The stand-in for no seismic weight reads as none.
    seismic *= seismic > 1e-6 * built.whole_weight
    own, whole, braced = map(format_number, (built.own_weight.total, built.whole_weight, seismic))
    return f"{whole} {unit}, of which the wall itself is {own} {unit}. Seismic weight: {braced} {unit}."


def _describe(model: scam.Model, output: Path | None) -> None:
    if model.wall:
        print(f"Weight: {_weights(model)}")
    for name, wall in (model.walls or {}).items():
        each = f" (each of {wall.count})" * (wall.count > 1)
        print(f"Weight of {name}{each}: {_weights(wall_model(model, name))}")
    if floors := floors_in_words(model):
        print(f"Floors: {floors}")
    if output:
        import matplotlib as mpl

        mpl.use("agg")
        from scam import plot
        from scam.report.canvas import save_picture

        framed = (model.wall or model.walls) and model.options.method != "mesh"
        save_picture((plot.idealisation if framed else plot.model)(model).figure, output)
        print(f"Wrote {output}.")
