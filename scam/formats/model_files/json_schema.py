"""JSON Schemas, with which an editor completes, explains and checks a file. They know no checks between keys.

A key is described in the `Parameters` section of its record's docstring, as `key` or `key : kind of unit`.
The keys that only a file has are described here.
"""

import inspect
import re
from typing import Any

from pydantic import BaseModel, TypeAdapter
from pydantic.json_schema import GenerateJsonSchema

from scam.model.frame import Support
from scam.model.sections import Shear
from scam.units.quantities import QUANTITY

_QUANTITY = {"type": ["number", "string"], "pattern": QUANTITY.pattern}
_FILE = {"type": "string", "description": "The name of a CSV, text or xlsx file, relative to this file."}
_TABLE = {"$ref": "#/$defs/TableFile"}
_TABLE_FILE = {
    "description": "A table in another file, with the columns or the units to read in it.",
    "type": "object",
    "properties": {
        "file": _FILE,
        "columns": {
            "description": "The column of each quantity, as a heading or as a number from 1, such as "
            "`{curvature: Phi, moment: 3}`. `null` means no column. By default the columns are found by name.",
            "type": "object",
            "additionalProperties": {"type": ["string", "integer", "null"], "minimum": 1},
        },
        "units": {
            "description": "The unit of each quantity, such as `{moment: kNm}`, or one system for all, such as "
            "`kN-mm`. By default they are the units that the table states, or else those of the model.",
            "type": ["object", "string"],
            "additionalProperties": {"type": "string"},
        },
    },
    "required": ["file"],
    "additionalProperties": False,
}
_LAYER = {"type": ["string", "number"]}
_DRAWING = {
    "dxf": {
        "description": "The name of a DXF drawing of the elevation, relative to this file. It gives the outline and "
        "the openings, so leave out `length`, `height`, `outline` and `openings`. It needs the `dxf` extra.",
        "type": "string",
    },
    "dxf_layer": {
        "description": "The layer of the drawing to read, or a list of layers. By default scam reads all visible "
        "layers, except those that are named for other things, such as bars or grids.",
        "anyOf": [_LAYER, {"type": "array", "items": _LAYER, "minItems": 1}],
    },
    "dxf_units": {
        "description": "The unit of the drawing: `mm`, `cm`, `m`, `in` or `ft`. For a drawing in mm at a scale of "
        "1:50, write `50 mm`. The default is the unit that the drawing states, or else that of the model. If that "
        "does not suit the floor levels and just one other unit does, scam uses that one and gives a warning.",
        "type": "string",
    },
}
_SCHEMA_KEY = {"description": "The location of this JSON Schema, for an editor. scam ignores it.", "type": "string"}
_BOUNDS = {"ge": "minimum", "gt": "exclusiveMinimum", "le": "maximum", "lt": "exclusiveMaximum"}

_HEADING = re.compile(r"\n\n(\w+)\n-+\n")
_PARAMETER = re.compile(r"^(\w+)(?: : (.+))?((?:\n {4}.+)+)", re.MULTILINE)


def _sections(record: type) -> dict[str, str]:
    """The sections of a NumPy-style docstring by heading. The text before the first has an empty heading."""
    parts = ["", *_HEADING.split(inspect.cleandoc(record.__doc__ or ""))]
    return dict(zip(parts[::2], parts[1::2], strict=True))


def _key_descriptions(record: type[BaseModel]) -> dict[str, str]:
    """By the key as a file spells it. A class may describe a key of its base again."""
    found = {}
    for base in reversed(record.__mro__):
        for name, unit, text in _PARAMETER.findall(_sections(base).get("Parameters", "")):
            if field := record.model_fields.get(name):
                found[field.alias or name] = " ".join(text.split()) + (f" Unit: {unit}." if unit else "")
    return found


def _with_form(key: dict[str, Any], *choices: dict[str, Any]) -> dict[str, Any]:
    """The same key, with these choices for its value."""
    return {"anyOf": list(choices)} | {word: key[word] for word in ("default", "description") if word in key}


class _AsTyped(GenerateJsonSchema):
    """What a file may hold, which is more than the checked model does."""

    ignored_warning_kinds = {"skipped-choice", "non-serializable-default"}

    def generate_inner(self, schema: Any) -> dict[str, Any]:
        # pydantic gives a bound that follows a validator under its own name, which no editor knows.
        found = super().generate_inner(schema)
        return {word: value for word, value in found.items() if word not in _BOUNDS} | {
            word: found[name] for name, word in _BOUNDS.items() if name in found
        }

    def model_schema(self, schema: Any) -> dict[str, Any]:
        found, record = super().model_schema(schema), schema["cls"]
        paragraphs = _sections(record)[""].split("\n\n")
        found["description"] = "\n\n".join(" ".join(paragraph.split()) for paragraph in paragraphs)
        for key, description in _key_descriptions(record).items():
            found["properties"][key]["description"] = description
        return found

    def float_schema(self, schema: Any) -> dict[str, Any]:
        return super().float_schema(schema) | _QUANTITY

    def nullable_schema(self, schema: Any) -> dict[str, Any]:
        return self.generate_inner(schema["schema"])

    def str_schema(self, schema: Any) -> dict[str, Any]:
        return {"type": ["string", "number"]}

    def tagged_union_schema(self, schema: Any) -> dict[str, Any]:
        # A quantity may fit more than one choice.
        return {"anyOf": super().tagged_union_schema(schema)["oneOf"]}

    def encode_default(self, dft: Any) -> Any:
        # A record is built at its first use, which pydantic 2.12 does not do here.
        return super().encode_default(dft.model_dump(mode="json") if isinstance(dft, BaseModel) else dft)

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def json_schema(record: type[BaseModel]) -> dict[str, Any]:
    """The schema of a file that holds this record, with a description of every key."""
    schema = record.model_json_schema(schema_generator=_AsTyped)
    parts = schema.get("$defs", {})
    for part in parts.values():
        keys = part["properties"]
        if "type" in keys:
            part["required"] = ["type", *part.get("required", [])]
        for key in keys.keys() & {"points", "axial", "curves", "interaction", "protocol"}:
            if part["title"] != "Integration":
                listed = {word: value for word, value in keys[key].items() if word not in ("default", "description")}
                keys[key] = _with_form(keys[key], *listed.get("anyOf", [listed]), _FILE, _TABLE)
    if "Wall" in parts:
        for wall in ("Wall", "CountedWall"):
            parts[wall]["properties"] |= _DRAWING
        restraints = parts["Support"]["properties"]
        for key, restraint in restraints.items():
            restraints[key] = _with_form(restraint, {"enum": ["fixed", "free"]}, _QUANTITY)
        for short in (Support, Shear):
            parts[short.__name__] = {"anyOf": [parts[short.__name__], TypeAdapter(short._shorthand).json_schema()]}
    if cases := schema["properties"].get("cases"):
        schema["properties"]["cases"] = _with_form(cases, {"type": "array", "items": {"type": "object"}}, _FILE, _TABLE)
    schema["$defs"] = parts | {"TableFile": _TABLE_FILE}
    schema["properties"]["$schema"] = _SCHEMA_KEY
    return {"$schema": GenerateJsonSchema.schema_dialect, **schema}
