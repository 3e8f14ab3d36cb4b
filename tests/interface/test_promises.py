"""What a release promises: its interface stays, and what it stored still opens."""

import csv
import dataclasses
import inspect
import shutil
import typing
from functools import cached_property
from pathlib import Path

import h5py
import numpy as np
import pytest
import typer
from pydantic import BaseModel
from pytest import approx

import scam
from scam.cli import app
from scam.cli.pictures import Kind
from scam.cli.section import Diagram

STORED = Path(__file__).parent.parent / "stored"
# Shared between scam's own packages, and not in the manual.
PRIVATE = {
    "Model": "spans runs alike unlike floor_heights rigidities tied_to loading unit_system control_unit is_cyclic "
    "extent",
    "Wall": "corners size contains touches is_solid label",
    "CountedWall": "corners size contains touches is_solid label",
    "Pushover": "ranges targets places reach",
    "WallPushover": "reach",
    "Study": "description",
    "Acceptance": "rank",
    "Case": "summary",
    "Check": "explain summary",
    "StudyResult": "description",
    "SectionCurves": "typical_compressions to_capacity",
    "": "parts has_depths restraints strain_at_peak",
}


def within(annotation):
    yield annotation
    for inner in typing.get_args(annotation):
        yield from within(inner)


def signature(function):
    found = inspect.signature(function)
    plain = [p.replace(annotation=p.empty) for p in found.parameters.values() if p.name != "self"]
    return found.replace(parameters=plain, return_annotation=found.empty)


def described(name, thing, seen):
    """A line for each thing that a script could use, and for those of the classes that it gets back."""
    if inspect.isfunction(thing) or inspect.ismethod(thing):
        yield f"{name}{signature(thing)}"
        returned = [inspect.unwrap(thing).__annotations__.get("return")]
    elif not inspect.isclass(thing):
        yield name
        returned = []
    elif thing in seen:
        return
    else:
        seen.add(thing)
        yield f"{name}{signature(thing.__init__)}" if name in ("Study", "SectionCurves") else name
        returned = yield from attributes(name, thing, seen)
    for kind in (kind for annotation in returned for kind in within(annotation)):
        if inspect.isclass(kind) and kind.__module__.startswith("scam"):
            yield from described(kind.__name__, kind, seen)


def attributes(name, kind, seen):
    hidden, fields = f"{PRIVATE.get(name, '')} {PRIVATE['']}".split(), {}
    if issubclass(kind, BaseModel):
        for key, field in kind.model_fields.items():
            default = field.default if isinstance(field.default, str | int | float) else "..."
            yield f"{name}.{key}" + ("" if field.is_required() else f" = {default}")
            words = {w for a in within(field.annotation) if typing.get_origin(a) is typing.Literal for w in a.__args__}
            yield from (f"{name}.{key}: {word}" for word in words)
    elif dataclasses.is_dataclass(kind) or issubclass(kind, tuple):
        fields = {key: annotation for key, annotation in kind.__annotations__.items() if key not in hidden}
        yield from (f"{name}.{key}" for key in fields)
    for base in (base for base in kind.__mro__ if base.__module__.startswith("scam")):
        for key, value in vars(base).items():
            usable = inspect.isfunction(value) or isinstance(value, property | cached_property | classmethod)
            if usable and not key.startswith(("_", "model_")) and key not in hidden:
                yield from described(f"{name}.{key}", getattr(kind, key), seen)
    return fields.values()


def interface():
    lines, seen = set(), set()
    for prefix, module in (("", scam), ("plot.", scam.plot)):
        for name in module.__all__:
            lines.update(described(prefix + name, getattr(module, name), seen))
    for name, command in typer.main.get_command(app).commands.items():
        lines.update(f"scam {name} {flag}" for parameter in command.params for flag in parameter.opts if "-" in flag)
    lines.update(f"scam plot --kind {kind}" for kind in Kind)
    lines.update(f"scam section --show {diagram}" for diagram in Diagram)
    return lines


def has_grown(old, new):
    """Whether a signature has only gained optional arguments, at its end; or a key has become optional."""
    if new == f"{old} = ...":
        return True
    added = new.removeprefix(old[:-1])
    return old.endswith(")") and added.startswith(", ") and all("=" in a or a == "*" for a in added[2:-1].split(", "))


def test_interface_is_the_pinned_one():
    """Add a line to the file for what is new, and remove none. A function may only gain optional arguments."""
    pinned, now = set((STORED / "interface.txt").read_text().splitlines()), interface()
    assert sorted(old for old in pinned - now if not any(has_grown(old, new) for new in now)) == []
    assert sorted(now - pinned) == []


def test_result_of_format_1_opens_whole(tmp_path):
    """The values are regression values: those in the file."""
    result = scam.read(STORED / "v1" / "wall.h5")
    assert (result.status, result.peak_base_shear) == ("reached", approx(73.05, abs=0.005))
    assert result.drawing == scam.load(STORED / "v1" / "wall.yaml")
    with h5py.File(STORED / "v1" / "wall.h5") as file:
        assert file.attrs["format_version"] == 1
        assert list(result.model.members) == list(file["members/member"].asstr())
        assert [event.kind for event in result.events] == list(file["events/kind"].asstr())
        for group in ("curve", "nodes", "members"):
            for name, data in file[group].items():
                assert data.is_scale or np.array_equal(result.histories[f"{group}/{name}"], data)
    scam.write_report(result, tmp_path / "wall.html")
    assert "sliding" in str(result.mechanism())
    assert scam.pushover(result.model).peak_base_shear == approx(result.peak_base_shear, rel=0.05)


def test_result_of_format_2_opens_whole():
    """The values are regression values: those in the file."""
    result = scam.read(STORED / "v2" / "wall.h5")
    assert (result.status, result.peak_base_shear) == ("reached", approx(115.66, abs=0.005))
    assert result.model == scam.load(STORED / "v2" / "wall.yaml")
    with h5py.File(STORED / "v2" / "wall.h5") as file:
        assert file.attrs["format_version"] == 2
        assert result.member_names == list(file["members/member"].asstr())
        assert [(e.kind, e.x) for e in result.events] == list(
            zip(file["events/kind"].asstr(), file["events/x"], strict=True)
        )
        for group in ("curve", "nodes", "members", "mesh"):
            for name, data in file[group].items():
                assert data.is_scale or np.array_equal(result.histories[f"{group}/{name}"], data)
        for name, data in file["layout"].items():
            assert data.is_scale or name.startswith("member_") or np.array_equal(getattr(result.mesh, name), data)
    assert result.mesh.members["pier_1B"] == ((2, 0, 3, 2), True)
    assert result.mechanism().sway_storey == 1


def test_building_of_format_2_opens_whole():
    """The values are those in the file."""
    result = scam.read(STORED / "v2" / "building.h5")
    assert result.drawing == scam.load(STORED / "v2" / "building.yaml")
    with h5py.File(STORED / "v2" / "building.h5") as file:
        assert file.attrs["format_version"] == 2
        assert list(result.walls) == list(file["walls/wall"].asstr()) == ["front", "stair"]
        for column, wall in enumerate(result.walls.values()):
            assert wall.count == file["walls/count"][column]
            assert wall.base_shear == approx(file["walls/base_shear"][:, column])
            assert wall.displacement == approx(file["walls/displacement"][:, column])
    assert scam.pushover(result.model).peak_base_shear == approx(result.peak_base_shear, rel=0.05)


def test_study_of_format_1_opens_whole(tmp_path):
    folder = shutil.copytree(STORED / "v1" / "study", tmp_path / "study")
    found, rows = scam.read_study(folder), list(csv.DictReader((folder / "summary.csv").read_text().splitlines()))
    assert found["status"].tolist() == ["reached", "reached", "invalid", "invalid"]
    for name in rows[0].keys() - {"case"}:
        stored = [row[name] for row in rows]
        numeric = found[name].dtype == float
        assert found[name].tolist() == (approx([float(v or "nan") for v in stored], nan_ok=True) if numeric else stored)
    assert np.nanmax(found.curves()[1][:2], axis=1) == approx(found["peak_base_shear"][:2])
    assert len(scam.load_study(STORED / "v1" / "study.yaml")) == len(found)


def test_finished_study_of_format_1_can_be_run_again(tmp_path):
    folder = shutil.copytree(STORED / "v1" / "study", tmp_path / "study")
    with pytest.warns(scam.ModelWarning, match="as scam 1.0.0 finished it"):
        found = scam.run_study(scam.load_study(STORED / "v1" / "study.yaml"), folder)
    assert found["peak_base_shear"][:2] == approx(scam.read_study(STORED / "v1" / "study")["peak_base_shear"][:2])
