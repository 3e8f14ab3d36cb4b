"""scam example"""

from importlib.resources import files
from pathlib import Path
from typing import Annotated

import typer

import scam
from scam.cli.terminal import Force, print_table
from scam.formats.saving import write_new
from scam.model.wording import suggestion


def example(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="The model to copy.")] = None,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="PATH", help="A folder or a new file to copy it to.")
    ] = Path(),
    force: Force = False,
) -> None:
    """List the models that come with scam, or copy one."""
    paths = sorted(path for path in Path(str(files("scam.models"))).iterdir() if path.suffix in (".yaml", ".dat"))
    shipped = {path.name.removesuffix(".yaml"): path for path in paths}
    if name is None:
        print_table(["Name", "Title"], [(key, scam.load(path).title) for key, path in shipped.items()])
        print("\nCopy one with: scam example NAME")
        return
    source = shipped.get(name.removesuffix(".yaml")) or shipped.get(f"{name}.dat")
    if source is None:
        raise scam.ModelError(f"there is no example '{name}'. {suggestion(name, shipped)}")
    target = output / source.name if output.is_dir() else output
    write_new(target, source.read_text(encoding="utf-8"), replace=force)
    print(f"Wrote {target}. Run it with: scam run {target}")
