"""YAML and JSON text -> plain data, and the line on which each key stands."""

import json
import re
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any

import yaml

from scam.errors import KeyPath, ModelError, Problem
from scam.limits import MAX_DEPTH, MAX_ENTRIES, MAX_VALUES
from scam.schema.values import SpeltNumber
from scam.wording import DECIMAL, normalised

_CONSTANTS = {"true": True, "false": False, "null": None, "~": None, "": None}
_COMMA = "the comma in {} may mark decimals or thousands: write 1.5 or 1500."
_WITH_COMMA = re.compile(
    r"[-+]?(?:[0-9]++(?:\.[0-9]{3})*+,[0-9]++|[0-9]{1,3}(?:,[0-9]{3})++(?:\.[0-9]*+)?)"
    r"(?:[eE][-+]?[0-9]++)?(?P<unit>[^0-9.,][^,]*+)?"
)
_PARSER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


@dataclass
class Document:
    data: Any = None
    lines: dict[KeyPath, int] = field(default_factory=dict)

    def line_of(self, path: KeyPath) -> int | None:
        """The line of the key, or of the nearest key that encloses it."""
        for end in range(len(path), -1, -1):
            if line := self.lines.get(path[:end]) or self._normalised_keywords.get(_folded(path[:end])):
                return line
        return None

    @cached_property
    def _normalised_keywords(self) -> dict[KeyPath, int]:
        return {_folded(path): line for path, line in self.lines.items()}


class DeckDocument(Document):
    open_ended = False


def _folded(path: KeyPath) -> KeyPath:
    return tuple(normalised(part) if isinstance(part, str) else part for part in path)


def _scalar(event: yaml.ScalarEvent) -> Any:
    """YAML 1.2's plain values. In PyYAML's 1.1, `no` is false, 2e5 is text and 010 is eight."""
    text = event.value
    if event.style or event.tag:
        return text
    if re.fullmatch(DECIMAL, text):
        number = SpeltNumber(text)
        number.text = text
        return number
    return _CONSTANTS.get(text.lower(), text)


def _touch(first: Any, second: Any) -> bool:
    """Whether only a comma stands between a digit and the next."""
    if not all(isinstance(event, yaml.ScalarEvent) and not event.style for event in (first, second)):
        return False
    end, start = first.end_mark, second.start_mark
    adjacent = (end.line, end.column + 1) == (start.line, start.column)
    return bool(adjacent and first.value[-1:].isdigit() and second.value[:1].isdigit())


def _split_number(events: list[Any]) -> tuple[Any, str] | None:
    """YAML reads [1,5, 2,5] as four values, and [1,500 psi] as two. [1,5] is taken as it stands."""
    if not any(map(_touch, events, events[1:])):
        return None
    runs = [[events[0]]]
    for before, event in pairwise(events):
        if _touch(before, event):
            runs[-1].append(event)
        else:
            runs.append([event])
    for run in runs:
        text = ",".join(event.value for event in run) if len(run) > 1 else ""
        if (match := _WITH_COMMA.fullmatch(text)) and (match["unit"] or len(runs) > 1):
            return run[0], text[:40]
    return None


class _Builder:
    """Builds data from the parser's events, so no tag can construct an object."""

    def __init__(self, text: str) -> None:
        self.events = yaml.parse(text, Loader=_PARSER)
        self.document = Document()
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.count = 0

    def refuse(self, event: Any, path: KeyPath, message: str) -> ModelError:
        return ModelError([Problem(path, message, line=event.start_mark.line + 1)])

    def limit(self, event: Any, path: KeyPath, count: int) -> None:
        if count >= MAX_ENTRIES:
            raise self.refuse(event, path, f"has more than the limit of {MAX_ENTRIES:,} entries.")

    def build(self) -> Document:
        found = False
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                if found and not (isinstance(event, yaml.ScalarEvent) and not event.value):
                    raise self.refuse(event, (), "a second document starts here. Keep one model in a file.")
                if not found:
                    self.document.data, found = self.value(event, ()), True
        return self.document

    def value(self, event: Any, path: KeyPath) -> Any:
        self.document.lines.setdefault(path, event.start_mark.line + 1)
        start = self.count
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.refuse(event, path, f"*{event.anchor} names no anchor that is complete before it.")
            data, size = self.anchors[event.anchor]
            self.count += size
        elif event.tag not in (None, "!", "tag:yaml.org,2002:str"):
            raise self.refuse(event, path, f"the tag {event.tag} is not accepted: remove it.")
        elif len(path) > MAX_DEPTH:
            raise self.refuse(event, path[:3], f"is nested more than {MAX_DEPTH} deep.")
        else:
            self.count += 1
            if isinstance(event, yaml.ScalarEvent):
                data = _scalar(event)
            else:
                data = self.mapping(path) if isinstance(event, yaml.MappingStartEvent) else self.sequence(path)
            if event.anchor:
                self.anchors[event.anchor] = data, self.count - start
        if self.count > MAX_VALUES:
            raise self.refuse(event, path, f"the file holds more than {MAX_VALUES:,} values, aliases included.")
        return data

    def sequence(self, path: KeyPath) -> list[Any]:
        items: list[Any] = []
        events: list[Any] = []
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            self.limit(event, path, len(items))
            items.append(self.value(event, (*path, len(items))))
            events.append(event)
        if split := _split_number(events):
            raise self.refuse(split[0], path, _COMMA.format(split[1]) + " Between two values, put a blank after it.")
        return items

    def mapping(self, path: KeyPath) -> dict[str, Any]:
        items: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        last: Any = None
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise self.refuse(event, path, "a key must be a plain name.")
            self.limit(event, path, len(items))
            key, inner = event.value, (*path, event.value)
            if key in items:
                first = self.document.lines[inner]
                raise self.refuse(event, inner, f"is given twice, first on line {first}: remove or rename one.")
            self.document.lines[inner] = event.start_mark.line + 1  # type: ignore[union-attr]
            before, last = last, next(self.events)
            value = self.value(last, inner)
            if value is None and items and _touch(before, event):
                raise self.refuse(event, (*path, list(items)[-1]), _COMMA.format(f"{before.value},{key}"[:40]))
            if key != "<<":
                items[key] = value
                continue
            for source in value if isinstance(value, list) else [value]:
                if not isinstance(source, dict):
                    raise self.refuse(event, inner, "can merge only keys with their values.")
                merged = source | merged
        return merged | items


def _limit_values(text: str) -> None:
    """Counting marks is a thousand times quicker than reading as far as the limit."""
    if max(text.count(",") + text.count(":"), text.count("- ")) > MAX_VALUES:
        raise ModelError(f"holds more than the limit of {MAX_VALUES:,} values.")


def parse_yaml(text: str) -> Document:
    _limit_values(text)
    try:
        return _Builder(text).build()
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark
        opened = f" (in what starts on line {error.context_mark.line + 1})" if error.context_mark else ""
        message = f"not valid YAML: {error.problem}{opened}. Check brackets, colons and indentation; use no tabs."
        raise ModelError([Problem((), message, line=mark.line + 1 if mark else None)]) from None
    except yaml.YAMLError as error:
        raise ModelError(f"not valid YAML: {str(error).splitlines()[0]}.") from None


def parse_json(text: str) -> Document:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        items = dict(pairs)
        if len(items) < len(pairs):
            parse_yaml(text.replace("\t", " "))  # It says which key, and where.
            raise ModelError("a key is given twice: remove or rename one.")
        return items

    _limit_values(text)
    try:
        # An integer of thousands of digits is no number to Python, but is an infinite float.
        data = json.loads(text, object_pairs_hook=unique, parse_int=lambda n: int(n) if len(n) < 40 else float(n))
    except json.JSONDecodeError as error:
        raise ModelError([Problem((), f"not valid JSON: {error.msg}.", line=error.lineno)]) from None
    except RecursionError:
        raise ModelError(f"is nested more than {MAX_DEPTH} deep.") from None
    level = [data]
    for _ in range(MAX_DEPTH + 1):
        groups = [item.values() if isinstance(item, dict) else item for item in level if isinstance(item, dict | list)]
        if any(len(group) > MAX_ENTRIES for group in groups):
            raise ModelError(f"has a list or a mapping with more than the limit of {MAX_ENTRIES:,} entries.")
        level = [item for group in groups for item in group]
    if level:
        raise ModelError(f"is nested more than {MAX_DEPTH} deep.")
    return _JsonDocument(data, text=text)


@dataclass
class _JsonDocument(Document):
    """The json module keeps no lines. JSON is YAML too, so that parser finds them when they are wanted."""

    text: str = ""

    def line_of(self, path: KeyPath) -> int | None:
        try:
            self.lines = self.lines or parse_yaml(self.text.replace("\t", " ")).lines
        except ModelError:
            return None
        return super().line_of(path)
