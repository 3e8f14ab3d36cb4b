"""The numbers of the acceptance rules. They are in the tables under `codes`, and a model can override each."""

import csv
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple


class Code(NamedTuple):
    """`levels` run from the least damage to the most."""

    title: str
    levels: tuple[str, str, str]


CODES = {
    "asce41": Code("ASCE 41-17", ("IO", "LS", "CP")),
    "ec8": Code("EN 1998-3:2005", ("DL", "SD", "NC")),
    "ntc": Code("NTC 2018", ("SLD", "SLV", "SLC")),
}
GIVEN = "given in the model"


class CodeValue(NamedTuple):
    """One entry in the table of a code.

    Attributes
    ----------
    key
        Its name under `acceptance.limits`.
    value
        One number, or the cells of a table in the order that `meaning` gives.
    basis
        `from memory`, `seen second-hand` (in a public program or a transcription), `scam's choice`, or `given in the
        model`. No value was checked against the standard itself.
    source
        Where the rule stands.
    meaning
        What it is, in words.
    """

    key: str
    value: tuple[float, ...]
    basis: str
    source: str
    meaning: str

    @property
    def is_given(self) -> bool:
        """Whether the model gave this value."""
        return self.basis == GIVEN


@cache
def _table(code: str) -> tuple[CodeValue, ...]:
    from importlib.resources import files

    rows = csv.DictReader(files("scam.model").joinpath("codes", f"{code}.csv").read_text("utf-8").splitlines())
    return tuple(
        CodeValue(row["key"], tuple(map(float, row["value"].split())), row["basis"], row["source"], row["meaning"])
        for row in rows
    )


def code_values(code: str, given: Mapping[str, tuple[float, ...]] | None = None) -> dict[str, CodeValue]:
    """One given number stands for every cell of a table."""
    found = {entry.key: entry for entry in _table(code)}
    for key, value in (given or {}).items():
        cells = value if len(value) > 1 else value * len(found[key].value)
        found[key] = found[key]._replace(value=cells, basis=GIVEN)
    return found
