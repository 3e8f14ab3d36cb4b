"""Loads a model from a file of any known kind."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path

from scam.errors import ModelError, ModelWarning, Problem
from scam.formats.documents import DeckDocument, Document, parse_json, parse_yaml
from scam.formats.model_files.attachments import attach, follows_from
from scam.formats.text import read_text
from scam.model.model import Model
from scam.schema.keywords import with_keywords
from scam.wording import normalised


def load(path: str | PathLike[str], *, units: str | None = None, to: float | str | None = None) -> Model:
    """Read and check a model file.

    Parameters
    ----------
    path
        A YAML file, a JSON file (`.json`) or a 1991 deck (`.dat`). The drawings and tables that it names are read too,
        relative to its folder.
    units
        The units of a deck: `kip-in` (the default), `lb-in`, `kN-m` or `N-mm`. Other files state their own units.
    to
        A final displacement that replaces `pushover.to` of a frame. It is in the units of the model, or is text with
        its own unit, such as `"25 mm"`. Its sign gives the direction of the push.

    Returns
    -------
    Model
        The checked model.

    Raises
    ------
    ModelError
        If a file cannot be read or the model is not valid. The error gives the file, line and key of each fault. Also
        if `units` contradicts the file, or if `to` is given for a wall.

    Warns
    -----
    ModelWarning
        If a deck sets no end for the push, or if scam had to guess how to read a file.
    """
    with errors_located_in(Path(path)):
        document = parse(Path(path))
        data = with_keywords(document.data, Model)
        if not isinstance(data, dict):
            raise ModelError("holds no model. `scam example` lists models to start from.")
        if "model" in data and "units" not in data:
            raise ModelError("is a study, not a model: run it with `scam study`.")
        if isinstance(document, DeckDocument):
            data["units"] = units or data["units"]
            if document.open_ended and to is None:
                message = (
                    f"{path} sets no end, so it is pushed to collapse or to {data['pushover']['to']:g}. --to sets one."
                )
                warnings.warn(message, ModelWarning, stacklevel=2)
        elif units and normalised(units) != normalised(str(data.get("units"))):
            raise ModelError([Problem(("units",), f"the file states its own units, so it cannot be read as {units}.")])
        if to is not None and ("wall" in data or "walls" in data):
            raise ModelError([Problem(("pushover", "drift"), "sets how far a wall is pushed: change it instead.")])
        if to is not None and isinstance(data.get("pushover"), dict):
            data["pushover"]["to"] = to
        unread = attach(data, Path(path).parent)
        problems = [problem for faults in unread.values() for problem in faults]
        try:
            model = Model.from_dict(data)
        except ModelError as error:
            others = [p for p in error.problems if not any(follows_from(path, p) for path in unread)]
            raise ModelError(problems + others) from None
        if problems:
            raise ModelError(problems)
        return model


def is_deck(path: Path) -> bool:
    return path.suffix.lower() == ".dat"


@contextmanager
def errors_located_in(path: Path) -> Iterator[None]:
    """Adds the file and the line to the problems of a ModelError."""
    try:
        yield
    except ModelError as error:
        document = Document()
        if any(problem.path and not problem.line for problem in error.problems):
            with suppress(ModelError):
                document = parse(path)
        problems = [
            p if p.file else replace(p, file=str(path), line=p.line or document.line_of(p.path)) for p in error.problems
        ]
        raise ModelError(sorted(problems, key=lambda problem: problem.line or 0)) from None


def parse(path: Path) -> Document:
    if path.suffix.lower() in (".csv", ".xlsx", ".dxf"):
        raise ModelError("is not a model. A model file in YAML or JSON can name it: see the manual.")
    text = read_text(path)
    if is_deck(path):
        from scam.formats.deck.reader import parse_deck

        return parse_deck(text)
    document = parse_json(text) if path.suffix.lower() == ".json" else parse_yaml(text)
    if isinstance(document.data, dict):
        document.data.pop("$schema", None)  # It is for the editor.
    return document
