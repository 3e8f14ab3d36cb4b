"""Printing. Users' text always goes through Text, so rich never reads it as markup."""

import logging
import os
import sys
import warnings
from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path
from typing import Annotated, TextIO

import typer

import scam
from scam.wording import format_number

ModelFile = Annotated[
    Path, typer.Argument(metavar="MODEL", help="A model file: YAML, JSON or a 1991 deck.", show_default=False)
]
Force = Annotated[bool, typer.Option("--force", help="Replace a file that exists.")]
Units = Annotated[str | None, typer.Option(help="The units of a 1991 deck: kip-in (the default), lb-in, kN-m or N-mm.")]
To = Annotated[str | None, typer.Option(help="Push a frame to this displacement. Its sign gives the direction.")]
Method = Annotated[
    str | None, typer.Option(metavar="frame|mesh", help="The engine. This takes the place of options.method.")
]
Cell = str | float
# In a pipe there is no width to fit, and a folded name could not be searched for.
_PIPE_WIDTH = 10_000


def _is_plain(stream: TextIO | None, texts: Iterable[str]) -> bool:
    """Whether rich, which is slow, would have nothing to add: no styles, and one column for each character."""
    if stream is None or stream.isatty() or "FORCE_COLOR" in os.environ or "TTY_COMPATIBLE" in os.environ:
        return False
    return all(text.isascii() and text.isprintable() and text == text.strip() for text in texts)


def print_message(level: str, message: str) -> None:
    if _is_plain(sys.stderr, [message]):
        print(f"{level}: {message}", file=sys.stderr, flush=True)
        return
    from rich.console import Console
    from rich.text import Text

    text = Text.assemble((f"{level}: ", "bold red" if level == "error" else "bold yellow"), message)
    Console(stderr=True).print(text, soft_wrap=True)


class _Notes(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        print_message("note", record.getMessage())


def print_notes() -> None:
    """From now on, print what the library says it has read."""
    logger = logging.getLogger("scam")
    if not any(isinstance(handler, _Notes) for handler in logger.handlers):
        logger.addHandler(_Notes())
        logger.setLevel(logging.INFO)


def open_model(path: Path, units: str | None, to: str | None = None, method: str | None = None) -> "scam.Model":
    from scam.formats.model_files.loading import is_deck

    if method not in (None, "frame", "mesh"):
        raise scam.ModelError(f"--method must be frame or mesh, not {method!r}.")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", scam.ModelWarning)
        model = scam.load(path, units=units, to=to)
    for warning in caught:
        print_message("warning", str(warning.message))
    if is_deck(path) and not units:
        print_message("note", "a deck states no units, so this one is read as kip-in. --units says otherwise.")
    return model.replace({"options.method": method}) if method else model


def print_table(headings: Sequence[str], rows: Sequence[Sequence[Cell]]) -> None:
    lines = [headings, *([format_number(cell) for cell in row] for row in rows)]
    is_text = [isinstance(sample, str) for sample in rows[0]]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    if all(widths) and sum(widths) + 2 * len(widths) < _PIPE_WIDTH and _is_plain(sys.stdout, chain(*lines)):
        aligns = [str.ljust if text else str.rjust for text in is_text]
        for line in lines:
            print("  ".join(align(cell, width) for align, cell, width in zip(aligns, line, widths, strict=True)))
        return
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=None, pad_edge=False)
    for heading, text in zip(headings, is_text, strict=True):
        table.add_column(Text(heading), justify="left" if text else "right", overflow="fold")
    for line in lines[1:]:
        table.add_row(*map(Text, line))
    Console(width=None if sys.stdout.isatty() else _PIPE_WIDTH).print(table)
