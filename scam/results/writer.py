"""Writes a result file as the run goes."""

import json
from collections.abc import Mapping, Sequence
from itertools import count
from pathlib import Path
from typing import Any, Self

import h5py
import numpy as np

from scam._version import __version__
from scam.analysis.events import ENDS, Event
from scam.analysis.packing import Floats
from scam.errors import ResultError
from scam.files import reason
from scam.model.frame import DIRECTIONS
from scam.model.model import Model
from scam.results.layout import EVENTS, FORMAT, FORMAT_VERSION, HISTORIES, Quantity, units_of
from scam.results.storage import Storage

_CHUNK_VALUES = 4096
_TYPES = {int: np.int64, float: np.float64, str: h5py.string_dtype()}


class Writer:
    """An earlier file at `path` stays as it is until `finish` replaces it. Meanwhile the run goes beside it."""

    def __init__(self, path: Path, model: Model, drawing: Model | None) -> None:
        # Replacing a link would leave the file that it names stale.
        self._target = path.resolve() if path.is_symlink() else path
        self._model = model
        self._sets: dict[str, Any] = {}
        self.path = _claim(self._target)
        self._storage = Storage(self.path, path)
        self._file = self._storage.file
        try:
            self._lay_out(model, drawing)
        except BaseException:
            self._storage.close()
            self.path.unlink(missing_ok=True)
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._storage.close()

    def _lay_out(self, model: Model, drawing: Model | None) -> None:
        self._file.attrs.update(
            format=FORMAT,
            format_version=FORMAT_VERSION,
            scam_version=__version__,
            title=model.title,
            units=model.units,
            status="interrupted",
            message="The run did not end.",
        )
        for path, given in (("model", model), ("drawing", drawing)):
            if given:
                text = json.dumps(given.to_dict(), ensure_ascii=False, indent=1)
                self._describe(
                    self._file.create_dataset(path, data=text), Quantity((), model.units, f"{path}, as JSON")
                )
        labels = {
            "node": list(model.nodes),
            "member": list(model.members),
            "direction": DIRECTIONS,
            "end": ENDS[:2],
        }
        columns: dict[str, tuple[type, Quantity]] = {path: (float, quantity) for path, quantity in HISTORIES.items()}
        columns |= {f"events/{name}": column for name, column in EVENTS.items()}
        for path, (kind, quantity) in columns.items():
            row = tuple(len(labels[name]) for name in quantity.dimensions[1:])
            data = self._growing(path, kind, row, quantity)
            for axis, name in enumerate(quantity.dimensions):
                data.dims[axis].attach_scale(self._scale(f"{path.split('/')[0]}/{name}", labels.get(name)))
        self._storage.flush()

    def _growing(self, path: str, kind: type, row: tuple[int, ...], quantity: Quantity) -> Any:
        rows = min(max(_CHUNK_VALUES // int(np.prod(row)), 1), 256)
        data = self._file.create_dataset(path, (0, *row), _TYPES[kind], maxshape=(None, *row), chunks=(rows, *row))
        self._sets[path] = self._describe(data, quantity)
        return data

    def _scale(self, path: str, labels: Sequence[str] | None) -> Any:
        if path not in self._sets:
            name = path.split("/")[1]
            quantity = Quantity((name,), "1", name)
            if labels is None:
                self._growing(path, int, (), quantity)
            else:
                data = self._file.create_dataset(path, data=list(labels), dtype=_TYPES[str])
                self._sets[path] = self._describe(data, quantity)
            self._sets[path].make_scale(name)
        return self._sets[path]

    def _describe(self, data: Any, quantity: Quantity) -> Any:
        data.attrs.update(units=units_of(quantity, self._model), long_name=quantity.long_name)
        return data

    def append(self, histories: Mapping[str, Floats], events: Sequence[Event]) -> None:
        for path in HISTORIES:
            self._extend(path, histories[path])
        for name, (kind, _) in EVENTS.items():
            self._extend(f"events/{name}", np.array([getattr(e, name) for e in events], _TYPES[kind]))
        steps = len(self._sets["curve/displacement"])
        ends = {"curve/step": steps, "nodes/step": steps, "members/step": steps}
        for path, end in (ends | {"events/event": len(self._sets["events/kind"])}).items():
            self._extend(path, np.arange(len(self._sets[path]), end))
        self._storage.flush()

    def _extend(self, path: str, values: Any) -> None:
        if len(values):
            data = self._sets[path]
            start = len(data)
            data.resize(start + len(values), axis=0)
            data[start:] = values

    def finish(self, status: str, message: str, *, replace: bool) -> None:
        """Close the file. Afterwards `path` says where it is."""
        self._file.attrs.update(status=status, message=message)
        self._storage.close()
        if replace and self.path != self._target:
            try:
                self.path.replace(self._target)
            except OSError as error:
                raise ResultError(
                    f"cannot replace {self._target}: {reason(error)}. The new result is in {self.path}."
                ) from error
            self.path = self._target


def _claim(target: Path) -> Path:
    """Create the target, or else the first free name beside it. Two runs never get the same file."""
    if target.is_dir():
        raise ResultError(f"cannot write {target}: it is a folder. Name a file, such as wall.h5.")
    if target.exists() and not (target.is_file() and (target.suffix in (".h5", ".hdf5") or h5py.is_hdf5(target))):
        raise ResultError(f"{target} exists and is not an HDF5 file, so it is kept. Choose another name.")
    for number in count():
        tag = "" if number == 0 else ".partial" if number == 1 else f".partial-{number}"
        path = target.with_name(target.stem + tag + target.suffix)
        try:
            path.touch(exist_ok=False)
        except FileExistsError:
            continue
        except OSError as error:
            raise ResultError(f"cannot write {target}: {reason(error)}.") from error
        break
    return path
