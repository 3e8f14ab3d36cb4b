"""Writes a finished study's summary.csv and study.h5, a block of cases at a time."""

import csv
import io
import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from scam.results import layout
from scam.results.claims import foreign_content, kept
from scam.results.storage import Storage
from scam.results.tables import write_csv
from scam.safe_files import atomic_path, atomic_text_file, writable
from scam.studies.journal import Journal
from scam.studies.study import OUTPUTS, VERDICT_OUTPUTS, Study

FORMAT, FORMAT_VERSION = "scam study", 1


def dataset_name(parameter: str) -> str:
    """A slash would make a group. `long_name` has the name as it was."""
    return parameter.replace("/", "|")


def _cell(value: Any) -> Any:
    return json.dumps(value) if isinstance(value, dict | list | bool) else value


def history_path(folder: Path, case: int) -> Path:
    return folder / "histories" / f"{case}.h5"


def _outputs_in(journal: Journal) -> dict[str, str | None]:
    judged = any("verdict_passes" in outputs for block in journal.blocks(100) for _, outputs, _ in block)
    return OUTPUTS | VERDICT_OUTPUTS if judged else OUTPUTS


def _headings(study: Study, names: Iterable[str]) -> list[str]:
    units = study.design.units
    return ["case", *(f"{name} ({units[name]})" if name in units else name for name in study.design.columns), *names]


def _is_our_summary(path: Path, study: Study) -> bool:
    """By its headings. An earlier release may have written fewer, but a column of the user's is not ours."""
    ours = io.StringIO()
    write_csv(ours, _headings(study, OUTPUTS | VERDICT_OUTPUTS), [])
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        start = file.read(len(ours.getvalue()) + 1)
    found, known = (next(csv.reader(io.StringIO(text, newline="")), []) for text in (start, ours.getvalue()))
    return not start or {"case", "status"} <= set(found) <= set(known)


def check_outputs(folder: Path, study: Study, cases: Sequence[int], *, force: bool) -> None:
    """Raises ResultError if the outputs, or the histories of these cases, would replace data that is not theirs."""
    summary, formats = folder / "summary.csv", {folder / "study.h5": FORMAT}
    if study.runner.histories and (folder / "histories").exists():
        formats |= {history_path(folder, case): layout.FORMAT for case in cases}
    if writable(summary).exists() and not (force or _is_our_summary(summary, study)):
        raise kept(summary, "has other columns than this study writes", "Move it")
    for path, format_name in formats.items():
        if writable(path).exists() and not force and (content := foreign_content(path, format_name)):
            raise kept(path, content, "Move it")


def write_outputs(folder: Path, study: Study, journal: Journal) -> None:
    names = _outputs_in(journal)

    def rows() -> Iterator[list[Any]]:
        for block in journal.blocks(100):
            for case, outputs, _ in block:
                yield [case, *map(_cell, study.design[case].values()), *map(outputs.get, names)]

    with atomic_text_file(folder / "summary.csv") as file:
        write_csv(file, _headings(study, names), rows())
    path = folder / "study.h5"
    with atomic_path(path) as draft, closing(Storage(draft, path, FORMAT, FORMAT_VERSION)) as storage:
        _fill(storage, study, journal, names)


def _fill(storage: Storage, study: Study, journal: Journal, names: dict[str, str | None]) -> None:
    file = storage.file
    count, steps, text = len(study), max(journal.longest(), 1), h5py.string_dtype()
    size = min(max(50_000 // steps, 1), count)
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
    numeric |= {name: unit is not None for name, unit in names.items()}
    columns = {name: create(name, float if number else text) for name, number in numeric.items()}
    packing = {"chunks": (size, steps), "compression": "gzip", "compression_opts": 1, "shuffle": True}
    curves = [create(name, float, ("case", "step"), **packing) for name in ("displacement", "base_shear")]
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
    units = names | {"displacement": "{control}", "base_shear": "{force}", "case": None, "step": None, "study": None}
    for name, unit in units.items():
        file[name].attrs.update(
            units=(unit or "1").format(force=force, control=control), long_name=name.replace("_", " ")
        )
    for name in study.design.columns:
        columns[name].attrs["units"] = study.design.units.get(name, "the model's")
