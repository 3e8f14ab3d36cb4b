"""scam convert"""

from pathlib import Path
from typing import Annotated

import typer

import scam
from scam.cli.terminal import Force, ModelFile, complain
from scam.formats.files import errors_located_in
from scam.formats.opensees import opensees_script
from scam.formats.saving import as_json, as_yaml, write_new


def convert(
    model: ModelFile,
    target: Annotated[Path | None, typer.Argument(metavar="[OUTPUT]", help="The file to write.")] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", metavar="FILE", help="The same.")] = None,
    force: Force = False,
) -> None:
    """Write a model in another form: .yaml, .json, or .py for an OpenSeesPy script."""
    path = output or target
    if path is None or (output and target):
        raise scam.ModelError("name one file to write, such as -o wall.py.")
    loaded = scam.load(model)
    differences: list[str] = []
    match path.suffix.lower():
        case ".yaml" | ".yml":
            text = as_yaml(loaded)
        case ".json":
            text = as_json(loaded)
        case ".py":
            with errors_located_in(model):
                text, differences = opensees_script(loaded)
        case _:
            raise scam.ModelError(f"{path} must end in .yaml, .json or .py, which says what to write.")
    write_new(path, text, replace=force)
    for difference in differences:
        complain("warning", f"in OpenSees, {difference}")
    print(f"Wrote {path}.")
