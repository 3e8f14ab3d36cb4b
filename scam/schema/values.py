"""The kinds of value in a model."""

import re
from collections.abc import Callable, Mapping
from copy import deepcopy
from typing import Annotated, Any, NoReturn, TypeVar

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, GetPydanticSchema
from pydantic_core import CoreSchema, PydanticCustomError, core_schema

from scam.errors import Problem
from scam.limits import MAX_ENTRIES
from scam.wording import DECIMAL

# Beyond this, products of a few inputs overflow.
LARGEST = 1e30


def faults(problems: list[Problem]) -> PydanticCustomError:
    """What a validator raises. Each path leads from the object being checked to the key at fault."""
    return PydanticCustomError("scam", "{problems}", {"problems": problems})


def fault(message: str, *path: str | int) -> PydanticCustomError:
    return faults([Problem(path, message)])


class SpeltNumber(float):
    """A number that remembers its spelling, for when it turns out to be a name such as 1.10 or 01."""

    text: str

    def __repr__(self) -> str:
        return self.text


def as_name(value: Any) -> Any:
    """Nodes and members are often numbered."""
    if type(value) is str:
        return value
    if isinstance(value, SpeltNumber):
        return value.text
    value = _count(value)
    return str(value) if type(value) is int else value


def _count(value: Any) -> Any:
    whole = isinstance(value, np.integer) or (isinstance(value, float) and value.is_integer())
    return int(value) if whole else value


def as_number(value: Any) -> Any:
    """PyYAML's own loaders leave 1e7 as text, and scripts pass that on."""
    if type(value) is float:
        return value
    if isinstance(value, str) and re.fullmatch(DECIMAL, value.strip()):
        return float(value)
    return float(value) if isinstance(value, SpeltNumber) else value


def _read_by(reader: Callable[[Any], Any], schema: CoreSchema) -> GetPydanticSchema:
    """As a Field and a BeforeValidator, which pydantic would be slow to work out again for each of hundreds of keys."""
    return GetPydanticSchema(lambda *_: core_schema.no_info_before_validator_function(reader, {**schema}))


def _at_least(least: float) -> GetPydanticSchema:
    return _read_by(as_number, core_schema.float_schema(strict=True, allow_inf_nan=False, ge=least, le=LARGEST))


def _as_text(value: Any) -> Any:
    return "" if value is None else as_name(value)


Number = Annotated[float, _at_least(-LARGEST)]
Positive = Annotated[float, _at_least(1 / LARGEST)]
NonNegative = Annotated[float, _at_least(0)]
Count = Annotated[int, _read_by(_count, core_schema.int_schema(strict=True))]
Flag = Annotated[bool, Field(strict=True)]
# HDF5 strings end at a NUL, and other control characters would drive the terminal.
Name = Annotated[str, _read_by(as_name, core_schema.str_schema(strict=True, pattern=r"^[^\x00-\x1f\x7f]+$"))]
Text = Annotated[str, _read_by(_as_text, core_schema.str_schema(strict=True, pattern=r"^[^\x00-\x08\x0b-\x1f\x7f]*$"))]
Pair = tuple[Number, Number]
T = TypeVar("T")


class ReadOnly(dict[str, Any]):
    """A change in place would escape the checks, and leave the geometry stale."""

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("a model cannot be changed in place. Use model.replace({'dotted.path': value}).")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)

    def __deepcopy__(self, memo: dict[int, Any]) -> "ReadOnly":
        """pydantic copies each default that is not given, and the general way is slow."""
        return ReadOnly({name: deepcopy(value, memo) for name, value in self.items()})


def _counted(value: Any) -> Any:
    if isinstance(value, Mapping | list | tuple) and len(value) > MAX_ENTRIES:
        raise fault(f"has {len(value):,} entries, and the limit is {MAX_ENTRIES:,}.")
    return value


Named = Annotated[dict[Name, T], BeforeValidator(_counted), AfterValidator(lambda value: ReadOnly(value))]
Listed = Annotated[tuple[T, ...], BeforeValidator(_counted)]
