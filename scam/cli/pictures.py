"""scam plot, scam report and scam export"""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

import scam
from scam.cli.terminal import Method, open_model
from scam.results.tables import TABLES, write_table
from scam.safe_files import atomic_path
from scam.wording import suggestion

MeasuredColumns = Annotated[
    str | None,
    typer.Option(metavar="DISPLACEMENT,SHEAR", help="The measured table's two columns, by heading or number."),
]
MeasuredUnits = Annotated[str | None, typer.Option(help="The measured table's units, such as mm,kN.")]
ResultFile = Annotated[
    Path, typer.Argument(metavar="RESULT.h5", help="A result file from `scam run -o`.", show_default=False)
]


class Kind(StrEnum):
    CURVE = "curve"
    OVERVIEW = "overview"
    MODEL = "model"
    DEFORMED = "deformed"
    ANIMATION = "animation"
    MOMENT = "moment"
    SHEAR = "shear"
    AXIAL = "axial"
    DRIFTS = "drifts"
    SECTION = "section"
    PATH = "path"
    SLENDERNESS = "slenderness"
    ROTATION = "moment-rotation"
    BANDS = "bands"
    MAP = "map"


def _is_model(path: Path) -> bool:
    return path.suffix.lower() in (".yaml", ".yml", ".json", ".dat")


def _read(path: Path, method: str | None = None) -> scam.Result:
    if _is_model(path):
        command = f"scam run {path}{f' --method {method}' if method else ''} -o {path.stem}.h5"
        raise scam.ModelError(f"{path} is a model, and this needs a result: {command}")
    return scam.read(path)


def ending_in(output: Path, *suffixes: str) -> Path:
    """The ending also keeps a slip of the hand from replacing a model or a result."""
    if output.suffix.lower() not in suffixes:
        raise scam.ModelError(f"{output} must end in {' or '.join(suffixes)}.")
    return output


def _columns(typed: str | None) -> dict[str, str]:
    """One that is left empty is found by its name."""
    if typed is None:
        return {}
    if typed.count(",") != 1:
        raise scam.ModelError("--measured-columns takes the displacement, a comma and the base shear, such as 2,3.")
    return {
        key: name for key, name in zip(("displacement", "base_shear"), typed.split(","), strict=True) if name.strip()
    }


def plot(
    sources: Annotated[
        list[Path],
        typer.Argument(
            metavar="RESULT.h5...", help="One or more result files, a model file, or the folder of a study."
        ),
    ],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="The .png, .svg, .pdf or .gif file. By default, NAME.KIND.png."),
    ] = None,
    kind: Annotated[
        Kind | None,
        typer.Option(
            case_sensitive=False,
            help="What to draw. By default: curve for a result, model for a model, bands for a study.",
        ),
    ] = None,
    step: Annotated[
        int | None,
        typer.Option(
            help="The step to draw. By default the last (of a protocol, the widest), or the peak for a force diagram."
        ),
    ] = None,
    measured: Annotated[
        Path | None, typer.Option(help="A table of measured displacement and base shear, to draw with the curve.")
    ] = None,
    member: Annotated[str | None, typer.Option(help="The member whose path or section is drawn.")] = None,
    end: Annotated[str, typer.Option(help="The face whose path is drawn: from or to.")] = "from",
    section: Annotated[str | None, typer.Option(help="The section to draw.")] = None,
    value: Annotated[str, typer.Option(help="The output that the map of a study shows.")] = "mechanism",
    x: Annotated[str | None, typer.Option(help="The parameter on the horizontal axis of a map.")] = None,
    y: Annotated[str | None, typer.Option(help="The parameter on the vertical axis of a map.")] = None,
    measured_columns: MeasuredColumns = None,
    measured_units: MeasuredUnits = None,
    method: Method = None,
) -> None:
    """Draw a model, its capacity curve, its deformed shape, its forces, a section or a study."""
    import matplotlib as mpl

    mpl.use("agg")
    from scam import plot as draw
    from scam.report.canvas import save_picture
    from scam.report.charts import refuse_mesh

    if kind is None and sources[0].is_dir():
        kind = Kind.BANDS
    elif kind is None:
        moving = output is not None and output.suffix.lower() == ".gif"
        kind = Kind.SECTION if section else Kind.PATH if member else Kind.MODEL if _is_model(sources[0]) else Kind.CURVE
        kind = Kind.ANIMATION if moving else Kind.DEFORMED if step is not None and kind is Kind.CURVE else kind
    if kind is not Kind.CURVE and (len(sources) > 1 or measured or measured_columns or measured_units):
        raise scam.ModelError("only the curve takes several results, or --measured.")
    suffixes = (".gif",) if kind is Kind.ANIMATION else (".png", ".svg", ".pdf")
    output = ending_in(output or Path(f"{sources[0].stem}.{kind.value}{suffixes[0]}"), *suffixes)
    drawn_alone = kind in (Kind.MODEL, Kind.SECTION, Kind.SLENDERNESS, Kind.ROTATION) and _is_model(sources[0])
    of_study = kind in (Kind.BANDS, Kind.MAP)
    if method and not _is_model(sources[0]):
        raise scam.ModelError("--method is for a model file. A result is drawn for the engine that made it.")
    if drawn_alone:
        source: Any = open_model(sources[0], None, method=method)
    else:
        source = scam.read_study(sources[0]) if of_study else _read(sources[0], method)
    if kind in (Kind.SECTION, Kind.PATH):
        refuse_mesh(source, kind.value)
    frame: Any = None if of_study or drawn_alone else source.model
    if drawn_alone and kind is Kind.SECTION:
        frame = scam.frame_of(source)
    if kind is Kind.SECTION and not section:
        if member is None or member not in frame.members:
            raise scam.ModelError(f"name a --section. {suggestion('', frame.sections)}")
        section = frame.members[member].section
    if kind is Kind.PATH and not member:
        raise scam.ModelError(f"name a --member. {suggestion('', frame.members)}")
    figures: dict[Kind, Any] = {
        Kind.CURVE: lambda: draw.curve(
            [source, *map(_read, sources[1:])],
            measured=measured,
            measured_columns=_columns(measured_columns),
            measured_units=measured_units,
        ),
        Kind.OVERVIEW: lambda: draw.overview(source, step),
        Kind.MODEL: lambda: draw.model(source),
        Kind.DEFORMED: lambda: draw.deformed(source, step),
        Kind.MOMENT: lambda: draw.forces(source, "moment", step),
        Kind.SHEAR: lambda: draw.forces(source, "shear", step),
        Kind.AXIAL: lambda: draw.forces(source, "axial", step),
        Kind.SLENDERNESS: lambda: draw.slenderness(source if drawn_alone else source.drawing or frame),
        Kind.ROTATION: lambda: draw.moment_rotation(source if drawn_alone else source.drawing or frame),
        Kind.BANDS: lambda: draw.bands(source),
        Kind.MAP: lambda: draw.study_map(source, value, x, y),
        Kind.DRIFTS: lambda: draw.drifts(source, step),
        Kind.SECTION: lambda: draw.section(source, section or "")[0],
        Kind.PATH: lambda: draw.path(source, member or "", end),
    }
    if kind is Kind.ANIMATION:
        with atomic_path(output) as draft:
            draw.animation(source, draft)
    else:
        save_picture(figures[kind]().figure, output)
    print(f"Wrote {output}.")


def report(
    result: ResultFile,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE.html", help="The file to write. By default, RESULT.html."),
    ] = None,
    measured: Annotated[
        Path | None, typer.Option(metavar="TABLE", help="Draw this record of a test behind the curve.")
    ] = None,
    measured_columns: MeasuredColumns = None,
    measured_units: MeasuredUnits = None,
) -> None:
    """Write an interactive HTML report of a result, as one file that works offline."""
    stored = _read(result)
    output = ending_in(output or result.with_suffix(".html"), ".html", ".htm")
    scam.write_report(
        stored, output, measured=measured, measured_columns=_columns(measured_columns), measured_units=measured_units
    )
    print(f"Wrote {output}.")


def export(
    result: ResultFile,
    table: Annotated[str, typer.Option(help="The table to write: curve, events, members or nodes.")] = "curve",
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help="The .csv or .vtkhdf file to write. By default the table is printed."
        ),
    ] = None,
) -> None:
    """Write a table as CSV, or the fields of a mesh as a time series for ParaView."""
    if table not in TABLES:
        raise scam.ModelError(f"there is no table '{table}'. {suggestion(table, TABLES)}")
    if output and ending_in(output, ".csv", ".vtkhdf").suffix.lower() == ".vtkhdf":
        if table != "curve":
            raise scam.ModelError(f"the {table} table is written as CSV. Name a .csv file, or leave out --table.")
        if output.exists() and result.exists() and output.samefile(result):
            raise scam.ModelError(f"{output} is the result itself. Choose another name.")
        scam.write_vtkhdf(_read(result), output)
        print(f"Wrote {output}.")
    elif output:
        _read(result).to_csv(output, table)
    else:
        write_table(_read(result), table, sys.stdout)
