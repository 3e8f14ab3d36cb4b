"""Writes a model in the form that a file's ending names."""

from os import PathLike
from pathlib import Path

from scam.errors import ModelError
from scam.formats.deck_writer import as_deck
from scam.formats.opensees import opensees_script
from scam.formats.saving import Converted, as_json, as_yaml, write_new
from scam.model.model import Model
from scam.run import frame_of


def save(model: Model, path: str | PathLike[str], *, force: bool = False) -> list[str]:
    """Write .yaml or .json; or the model's frame as a 1991 deck (.dat) or an OpenSeesPy script (.py).

    Returns whatever that form has only a stand-in for. A file that exists is kept, unless `force` is set.
    """
    match Path(path).suffix.lower():
        case ".yaml" | ".yml":
            converted = Converted(as_yaml(model), [])
        case ".json":
            converted = Converted(as_json(model), [])
        case ".py":
            converted = opensees_script(frame_of(model))
        case ".dat":
            converted = as_deck(frame_of(model))
        case _:
            raise ModelError(f"{path} must end in .yaml, .json, .dat or .py, which says what to write.")
    write_new(Path(path), converted.text, replace=force)
    return converted.differences
