"""Writes a finished study's summary.csv and study.h5, a block of cases at a time."""

import json
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from scam._version import __version__
from scam.files import drafted, replacing
from scam.results.storage import Storage
from scam.results.tables import write_csv
from scam.studies.journal import Journal
from scam.studies.study import OUTPUTS, Study

FORMAT, FORMAT_VERSION = "scam study", 1


def dataset_name(parameter: str) -> str:
    """A slash would make a group. `long_name` has the name as it was."""
    return parameter.replace("/", "|")


def _cell(value: Any) -> Any:
    return json.dumps(value) if isinstance(value, dict | list | bool) else value


def write_outputs(folder: Path, study: Study, journal: Journal) -> None:
    def rows() -> Iterator[list[Any]]:
        for block in journal.blocks(100):
            for case, outputs, _ in block:
                yield [case, *map(_cell, study.design[case].values()), *map(outputs.get, OUTPUTS)]

    units = study.design.units
    headings = [f"{name} ({units[name]})" if name in units else name for name in study.design.columns]
    with replacing(folder / "summary.csv") as file:
        write_csv(file, ["case", *headings, *OUTPUTS], rows())
    with drafted(folder / "study.h5") as draft, closing(Storage(draft, folder / "study.h5")) as storage:
        _fill(storage, study, journal)


def _fill(storage: Storage, study: Study, journal: Journal) -> None:
    file = storage.file
    count, steps, text = len(study), max(journal.longest(), 1), h5py.string_dtype()
    size = min(max(50_000 // steps, 1), count)
    file.attrs.update(format=FORMAT, format_version=FORMAT_VERSION, scam_version=__version__)
    file["study"] = json.dumps(study.description(), ensure_ascii=False)
    for name, length in (("case", count), ("step", steps)):
        file.create_dataset(name, data=np.arange(length)).make_scale(name)

    def create(name: str, kind: Any, dimensions: tuple[str, ...] = ("case",), **keys: Any) -> Any:
        data = file.create_dataset(dataset_name(name), [len(file[d]) for d in dimensions], kind, **keys)
        data.attrs["long_name"] = name
        for axis, dimension in enumerate(dimensions):
            data.dims[axis].attach_scale(file[dimension])
        return data

    numeric = {
        name: all(type(v) in (int, float, np.float64) for v in values) for name, values in study.design.columns.items()
    }
    numeric |= {name: unit is not None for name, unit in OUTPUTS.items()}
    columns = {name: create(name, float if number else text) for name, number in numeric.items()}
    curves = [
        create(name, float, ("case", "step"), chunks=(size, steps), compression="gzip", compression_opts=1)
        for name in ("displacement", "base_shear")
    ]
    systems = set()
    for block in journal.blocks(size):
        cases = slice(block[0][0], block[-1][0] + 1)
        rows = [study.design[case] | outputs for case, outputs, _ in block]
        systems |= {tuple(outputs["units"]) for _, outputs, _ in block if "units" in outputs}
        for name, data in columns.items():
            values = [row.get(name) for row in rows]
            data[cases] = (
                np.array(values, float)
                if numeric[name]
                else ["" if v is None else str(_cell(v)).replace("\0", "") for v in values]
            )
        padded = np.full((2, len(block), steps), np.nan)
        for place, (*_, curve) in enumerate(block):
            padded[:, place, : curve.shape[1]] = curve
        curves[0][cases], curves[1][cases] = padded
        storage.flush()
    force, control = systems.pop() if len(systems) == 1 else ("each case's force", "each case's length")
    units = OUTPUTS | {"displacement": "{control}", "base_shear": "{force}", "case": None, "step": None, "study": None}
    for name, unit in units.items():
        file[name].attrs.update(
            units=(unit or "1").format(force=force, control=control), long_name=name.replace("_", " ")
        )
    for name in study.design.columns:
        columns[name].attrs["units"] = study.design.units.get(name, "the model's")
