"""Gathers the commands. Each is imported only if it is wanted."""

from collections.abc import Iterable
from importlib import import_module
from typing import Annotated

import typer

from scam._version import __version__

# The module of each command, in the order of the help.
COMMANDS = {
    "run": "run",
    "compare": "compare",
    "assess": "assess",
    "limits": "verdict",
    "check": "check",
    "section": "section",
    "plot": "pictures",
    "report": "pictures",
    "export": "pictures",
    "study": "study",
    "slender": "out_of_plane",
    "joint": "out_of_plane",
    "convert": "convert",
    "example": "example",
    "schema": "schema",
}


def application(commands: Iterable[str] = COMMANDS) -> typer.Typer:
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    app.callback()(_options)
    for name in commands:
        app.command()(getattr(import_module(f"scam.cli.{COMMANDS[name]}"), name))
    return app


def _print_version(asked: bool) -> None:
    if asked:
        print(f"scam {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Pushover analysis of masonry and concrete walls with openings. Start with `scam example`."""
