"""Makes a check once for all the members that are alike."""

from collections.abc import Callable, Iterator

from scam.errors import Problem
from scam.model.description import Description


def in_each_member(model: Description, check: Callable[[Description, str], Iterator[Problem]]) -> Iterator[Problem]:
    """The `check` must not depend on where a member stands."""
    if faulty := {name for name in model.unlike if any(check(model, name))}:
        for name, first in model.alike.items():
            if first in faulty:
                yield from check(model, name)
