"""scam convert"""

from pathlib import Path
from typing import Annotated

import typer

import scam
from scam.cli.terminal import Force, ModelFile, To, Units, complain, open_model
from scam.formats.deck_writer import as_deck
from scam.formats.files import errors_located_in
from scam.formats.opensees import opensees_script
from scam.formats.saving import as_json, as_yaml, write_new


def convert(
    model: ModelFile,
    target: Annotated[Path | None, typer.Argument(metavar="[OUTPUT]", help="The file to write.")] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", metavar="FILE", help="The same.")] = None,
    force: Force = False,
    units: Units = None,
    to: To = None,
    subdivide: Annotated[int, typer.Option(help="Cut each inelastic member into this many pieces.")] = 1,
    reduce: Annotated[bool, typer.Option("--reduce", help="Reduce shaped sections to 1991 tables.")] = False,
) -> None:
    """Write a model in another form: .yaml, .json, .dat for a 1991 deck, or .py for an OpenSeesPy script.

    A wall is written as its frame.
    """
    path = output or target
    if path is None or (output and target):
        raise scam.ModelError("name one file to write, such as -o wall.py.")
    given = open_model(model, units, to)
    with errors_located_in(model):
        loaded = scam.subdivide(scam.frame_of(given), subdivide)
    if reduce:
        loaded = scam.reduce_sections(loaded)
    differences: list[str] = []
    match path.suffix.lower():
        case ".yaml" | ".yml":
            text = as_yaml(loaded)
        case ".json":
            text = as_json(loaded)
        case ".py" | ".dat" as suffix:
            with errors_located_in(model):
                text, differences = (opensees_script if suffix == ".py" else as_deck)(loaded)
        case _:
            raise scam.ModelError(f"{path} must end in .yaml, .json, .dat or .py, which says what to write.")
    write_new(path, text, replace=force)
    for difference in differences:
        complain("warning", f"in {path.name}, {difference}")
    print(f"Wrote {path}.")
