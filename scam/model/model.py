"""The whole model."""

import re
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import Any, Self

from pydantic import ValidationError, model_validator

from scam.errors import MAX_PROBLEMS, ModelError, Problem
from scam.model.checks import errors_in, warnings_of
from scam.model.checks.names import unknown_names
from scam.model.description import Description
from scam.model.dimensions import with_quantities
from scam.schema.messages import problems_of
from scam.schema.paths import keys_in, with_value
from scam.schema.values import faults


class Model(Description):
    """A checked model: a wall, a frame with its loads, or only materials and sections.

    A model cannot be changed in place. In Python, `replace` gives a changed copy, and each key of a model file is an
    argument and an attribute of the same name.

    Raises
    ------
    ModelError
        If a key is missing, unknown or invalid, or if the parts do not fit together.
    """

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """Build a model from plain data.

        Parameters
        ----------
        data
            The keys of a model file. A number is in the units of the model, unless it is text with its own unit, such
            as `"2800 psi"`. Only `scam.load` reads the names of drawings and tables.

        Returns
        -------
        Model
            The checked model.

        Raises
        ------
        ModelError
            If the data is not a valid model. The error lists each fault with its key.
        """
        return cls._checked(data)

    @classmethod
    def _retry_with_units(cls, data: Any, problems: list[Problem]) -> Self:
        """Units are looked for only after a first try has failed, so plain files pay nothing."""
        converted, unreadable = with_quantities(data)
        if converted is not data:
            try:
                return cls.model_validate(converted)
            except ValidationError as error:
                problems = problems_of(error, converted, cls)
        problems = [p if p.message.startswith("is not a known key") else unreadable.get(p.path, p) for p in problems]
        if any(problem.path == ("units",) for problem in problems):
            # No quantity can be read until that is mended.
            problems = [p for p in problems if not re.match("must be a number, not ['\"][-+.]?[0-9]", p.message)]
        raise ModelError(dict.fromkeys([*problems, *islice(unknown_names(converted), MAX_PROBLEMS)]))

    def to_dict(self) -> dict[str, Any]:
        """Convert the model to plain data.

        Returns
        -------
        dict
            The keys of a model file, in the units of the model. `from_dict` turns it back into an equal model.
        """
        return self.model_dump(mode="json", exclude_none=True)

    def replace(self, changes: Mapping[str, Any]) -> Self:
        """Make a copy of the model with some values changed.

        Parameters
        ----------
        changes
            The new values by dotted path, such as `{"wall.thickness": 8, "sections.pier.bars.0.area": "200 mm2"}`. List
            items count from 0. A number is in the units of the model, unless it has its own unit.

        Returns
        -------
        Model
            The new, checked model. The original does not change.

        Raises
        ------
        ModelError
            If a path does not exist, or if the new model is not valid.
        TypeError
            If `changes` is not a mapping.
        """
        if not isinstance(changes, Mapping):
            raise TypeError("replace takes paths with their values, such as {'wall.thickness': 8}.")
        # The parts that no path leads into are taken as they are, and need no second check of their own.
        with suppress(ModelError):
            return self._changed(keys_in(self), changes)
        # A fault is worded from plain data, as it is for a file.
        return self._changed(self.model_dump(), changes)

    @classmethod
    def _changed(cls, data: Any, changes: Mapping[str, Any]) -> Self:
        for path, value in changes.items():
            data = with_value(data, path, value)
        return cls.from_dict(data)

    @property
    def warnings(self) -> list[Problem]:
        """The values that are allowed but unlikely, such as a strength that suggests wrong units."""
        return list(self._warnings)

    @cached_property
    def _warnings(self) -> tuple[Problem, ...]:
        return tuple(warnings_of(self))

    @model_validator(mode="after")
    def _check(self) -> Self:
        if problems := errors_in(self):
            raise faults(problems)
        return self
