"""The kinds of value in a model, and the base class of its parts."""

import re
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError
from pydantic_core import PydanticCustomError

from scam.errors import ModelError, Problem
from scam.model.wording import problems_of

# Beyond this, products of a few inputs overflow.
LARGEST = 1e30
DECIMAL = r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?"


def faults(problems: list[Problem]) -> PydanticCustomError:
    """What a validator raises. Each path leads from the object being checked to the key at fault."""
    return PydanticCustomError("scam", "{problems}", {"problems": problems})


def fault(message: str, *path: str | int) -> PydanticCustomError:
    return faults([Problem(path, message)])


class Written(float):
    """A number that remembers its spelling, for when it turns out to be a name such as 1.10 or 01."""

    text: str

    def __repr__(self) -> str:
        return self.text


def _name(value: Any) -> Any:
    """Nodes and members are often numbered."""
    if isinstance(value, Written):
        return value.text
    return str(value) if isinstance(value, int | np.integer) and not isinstance(value, bool) else value


def _count(value: Any) -> Any:
    whole = isinstance(value, np.integer) or (isinstance(value, float) and value.is_integer())
    return int(value) if whole else value


def as_number(value: Any) -> Any:
    """PyYAML's own loaders leave 1e7 as text, and scripts pass that on."""
    if isinstance(value, str) and re.fullmatch(DECIMAL, value.strip()):
        return float(value)
    return float(value) if isinstance(value, Written) else value


Number = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=-LARGEST, le=LARGEST), BeforeValidator(as_number)]
Positive = Annotated[
    float, Field(strict=True, allow_inf_nan=False, ge=1 / LARGEST, le=LARGEST), BeforeValidator(as_number)
]
NonNegative = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0, le=LARGEST), BeforeValidator(as_number)]
Count = Annotated[int, Field(strict=True), BeforeValidator(_count)]
Flag = Annotated[bool, Field(strict=True)]
# HDF5 strings end at a NUL, and other control characters would drive the terminal.
Name = Annotated[str, Field(strict=True, pattern=r"^[^\x00-\x1f\x7f]+$"), BeforeValidator(_name)]
Text = Annotated[str, Field(strict=True, pattern=r"^[^\x00-\x08\x0b-\x1f\x7f]*$"), BeforeValidator(_name)]
Pair = tuple[Number, Number]

if TYPE_CHECKING:
    from pydantic._internal._model_construction import ModelMetaclass as _Worded
else:

    class _Worded(type(BaseModel)):
        """Typed objects raise ModelError, as files do. Overriding __init__ would slow nested parts."""

        def __call__(cls, *arguments, **keys):
            try:
                return super().__call__(*arguments, **keys)
            except ValidationError as error:
                raise ModelError(problems_of(error, keys, cls)) from None


class Record(BaseModel, metaclass=_Worded):
    model_config = ConfigDict(
        extra="forbid", frozen=True, validate_by_name=True, serialize_by_alias=True, defer_build=True
    )
