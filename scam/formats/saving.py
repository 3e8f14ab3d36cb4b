"""Writes a model as text."""

import json
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from scam.errors import ResultError
from scam.files import replacing
from scam.model.model import Model


class Converted(NamedTuple):
    """`differences` names everything for which the other form has only a stand-in."""

    text: str
    differences: list[str]


def as_json(model: Model) -> str:
    return json.dumps(model.to_dict(), ensure_ascii=False, indent=1) + "\n"


def as_yaml(model: Model) -> str:
    data = _without_defaults(model.to_dict(), model.model_dump(mode="json", exclude_defaults=True))
    return yaml.safe_dump(data, sort_keys=False, allow_unicode=True, default_flow_style=None, width=120)


def _without_defaults(full: Any, bare: Any) -> Any:
    """`type` is a default of each class, and yet says which class it is."""
    if isinstance(full, dict):
        kept = {key: value for key, value in full.items() if key in bare or key == "type"}
        return {key: _without_defaults(value, bare.get(key)) for key, value in kept.items()}
    if isinstance(full, list):
        return [_without_defaults(*pair) for pair in zip(full, bare, strict=True)]
    return full


def write_new(path: Path, text: str, *, replace: bool = False) -> None:
    """A file that is replaced stays whole until the new one is."""
    if path.exists() and not replace:
        raise ResultError(f"{path} exists, and is kept. Choose another name, or add --force.")
    with replacing(path) as file:
        file.write(text)
