"""Keywords in any case: `Yield Strength`, `FIXED`, `kN-M`. The user's own names stay as they are."""

import typing
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any, Literal

from pydantic import BaseModel

from scam.errors import KeyPath, ModelError, Problem
from scam.limits import MAX_ENTRIES
from scam.wording import normalised

_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


@dataclass
class _Form:
    """All that may stand at one place, whichever kind of record it turns out to be in."""

    words: dict[str, Any] = field(default_factory=dict)
    keys: dict[str, "_Place"] = field(default_factory=dict)
    named: "_Place | None" = None
    listed: "_Place | None" = None

    def add(self, annotation: Any) -> None:
        origin, inner = typing.get_origin(annotation), typing.get_args(annotation)
        if origin is Literal:
            self.words |= {normalised(word): word for word in inner}
            self.words |= {"fiber": "fibre"} if "fibre" in inner else {}
        elif annotation is bool:
            self.words |= _FLAGS
        elif origin is dict:
            self.named = self.named or _Place()
            self.named.annotations.append(inner[1])
        elif origin is tuple:
            self.listed = self.listed or _Place()
            self.listed.annotations += [kind for kind in inner if kind is not ...]
        elif isinstance(annotation, type) and issubclass(annotation, BaseModel):
            for name, info in annotation.model_fields.items():
                self.keys.setdefault(info.alias or name, _Place()).annotations.append(info.annotation)
            self.add(getattr(annotation, "_shorthand", None))
        else:
            for kind in inner:
                self.add(kind)


class _Place:
    """Its form is worked out only if the data has something there, and most places of a model are empty."""

    def __init__(self, *annotations: Any) -> None:
        self.annotations = list(annotations)

    @cached_property
    def form(self) -> _Form:
        form = _Form()
        for annotation in self.annotations:
            form.add(annotation)
        return form


@cache
def _place_of(record: type[BaseModel]) -> _Place:
    return _Place(record)


def with_keywords(data: Any, record: type[BaseModel]) -> Any:
    """`data` with its keywords spelt as `record` spells them; the same object if they already are."""
    return _normalised_keywords(data, _place_of(record), ())


def _normalised_keywords(value: Any, place: _Place | None, path: KeyPath) -> Any:
    form = place.form if place else None
    if form is None or not (form.words or form.keys or form.named or form.listed):
        return value
    if isinstance(value, str):
        word = form.words.get(normalised(value), value)
        return value if word == value else word
    if isinstance(value, list | tuple) and len(value) <= MAX_ENTRIES:
        items = [_normalised_keywords(item, form.listed, (*path, i)) for i, item in enumerate(value)]
        return value if all(a is b for a, b in zip(items, value, strict=True)) else items
    if not isinstance(value, Mapping) or len(value) > MAX_ENTRIES or not (form.keys or form.named):
        return value
    found: dict[Any, Any] = {}
    written: dict[Any, Any] = {}
    for given, inner in value.items():
        key = given if form.named or given in form.keys else normalised(str(given)).removesuffix("_")
        if key in found:
            raise ModelError([Problem((*path, given), f"is given twice, also as '{written[key]}': remove one.")])
        found[key], written[key] = _normalised_keywords(inner, form.named or form.keys.get(key), (*path, key)), given
    return value if all(key in value and found[key] is value[key] for key in found) else found
