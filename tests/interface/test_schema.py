"""The published JSON Schemas, judged by the jsonschema library."""

import json

import pytest
from builders import MODELS, shipped
from jsonschema import Draft202012Validator
from typer.testing import CliRunner

import scam
from scam.cli import app


def schema(kind):
    return json.loads((MODELS.parent / "docs" / f"{kind}.schema.json").read_text())


def outline(schema):
    """Every key and keyword. The rest may change with pydantic's version."""
    parts = [schema, *schema["$defs"].values()]
    return [{key: form.get("enum") for key, form in part.get("properties", {}).items()} for part in parts]


@pytest.mark.parametrize(("kind", "flags"), [("model", []), ("study", ["--study"])])
def test_published_schema_is_the_current_one(kind, flags):
    """If not, run `python docs/tools/write_reference.py`."""
    Draft202012Validator.check_schema(schema(kind))
    assert outline(json.loads(CliRunner().invoke(app, ["schema", *flags]).stdout)) == outline(schema(kind))


@pytest.mark.parametrize("name", sorted(path.stem for path in MODELS.glob("*.yaml")))
def test_shipped_files_fit(name):
    Draft202012Validator(schema("study" if name.startswith("study") else "model")).validate(shipped(name))


@pytest.mark.parametrize(
    ("changes", "valid"),
    [
        ({"materials": {"m": {"type": "points", "points": "prism.csv"}}}, True),
        ({"materials": {"m": {"type": "points", "points": {"file": "a.csv", "columns": {"strain": 2}}}}}, True),
        ({"materials": {"m": {"type": "points", "points": {"columns": {"strain": 2}}}}}, False),
        ({"pushover": {"control": "top", "protocol": "history.csv"}}, True),
        ({"pushover": {"protocol": {"file": "history.csv", "columns": {"drift": 2}}}}, True),
        (
            {"walls": {"a": {"dxf": "a.dxf", "thickness": 1, "material": "m", "floors": [{"level": 1, "weight": 1}]}}},
            True,
        ),
        ({"supports": {"base": ["x", "y"], "top": {"y": "5 kN/mm"}}}, True),
        ({"materials": {"m": {"type": "masonry", "strenght": 3}}}, False),
        ({"materials": {"m": {"type": "masonry", "strength": -3}}}, False),
        ({"materials": {"m": {"type": "masonry", "strength": 3, "peak_strain": 2}}}, False),
        ({"materials": {"m": {"type": "masonry", "strength": 3, "peak_strain": "0.2%"}}}, True),
        ({"options": {"layers": 1}}, False),
        ({"materials": {"m": {"strength": 3}}}, False),
        ({"supports": {"base": "clamped"}}, False),
        ({"nodes": {"base": [0, "high"]}}, False),
    ],
)
def test_editor_is_told_of_faults(changes, valid):
    assert Draft202012Validator(schema("model")).is_valid(shipped("elastic_pier") | changes) == valid


def test_file_may_name_its_schema(tmp_path):
    (tmp_path / "pier.json").write_text(json.dumps({"$schema": "model.schema.json"} | shipped("elastic_pier")))
    assert scam.load(tmp_path / "pier.json") == scam.load(MODELS / "elastic_pier.yaml")
