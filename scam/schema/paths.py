"""Dotted paths into a model's data, such as sections.wall.bars.0.area."""

from typing import Any

from pydantic import BaseModel

from scam.errors import KeyPath, ModelError, Problem
from scam.wording import normalised, suggestion

# The user's names are keys here. A new material or section would be used by nothing, so it is taken for a slip.
_NAMED: list[KeyPath] = [("materials",), ("sections",), ("nodes",), ("supports",), ("members",), ("walls",)]
_NAMED += [("loads", key) for key in ("gravity", "distributed", "concentrated", "lateral", "weights")]


def check_path(data: Any, path: str) -> None:
    """Raise ModelError unless `data` already has a value at this path, or could have."""
    with_value(data, path, None, new=False)


def keys_in(record: BaseModel) -> dict[str, Any]:
    """As `model_dump`, but the records within it stay as they are, and so are not checked again."""
    return {field.alias or name: getattr(record, name) for name, field in type(record).model_fields.items()}


def with_value(data: Any, path: str, value: Any, done: KeyPath = (), *, new: bool = True) -> Any:
    """A copy of `data` with the value at `path` replaced. Only the last key may be `new`."""
    if isinstance(data, BaseModel):
        data = keys_in(data)
    if isinstance(data, dict):
        # A name may itself contain dots.
        key = max((key for key in data if path == key or path.startswith(f"{key}.")), key=len, default=None)
        if key is None and done not in _NAMED and (word := normalised(path.partition(".")[0])) in data:
            return with_value(data, word + path[len(path.partition(".")[0]) :], value, done, new=new)
        if key == path or (key is None and "." not in path and done not in _NAMED[:2] and (new or not data)):
            return {**data, path: value}
        if key is not None:
            inner = {} if data[key] is None else data[key]
            return {**data, key: with_value(inner, path[len(key) + 1 :], value, (*done, key), new=new)}
        head = path.partition(".")[0]
        raise ModelError([Problem((*done, head), f"is not in the model. {suggestion(head, data)}")])
    head, _, rest = path.partition(".")
    if not isinstance(data, list | tuple):
        raise ModelError([Problem(done, f"is a single value, with no '{head}' inside it.")])
    if not (head.isdecimal() and int(head) < len(data)):
        raise ModelError([Problem(done, f"is a list: choose a place from 0 to {len(data) - 1}, not '{head}'.")])
    items, place = list(data), int(head)
    items[place] = with_value(items[place], rest, value, (*done, place), new=new) if rest else value
    return items
