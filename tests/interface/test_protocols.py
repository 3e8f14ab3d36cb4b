"""What a user types and gets for reversed cycles and deformation limits."""

import json

import numpy as np
import pytest
import yaml
from builders import MODELS, shipped
from pytest import approx
from table_files import result, workbook, written
from typer.testing import CliRunner

import scam
from scam.cli import app

pytestmark = pytest.mark.filterwarnings("ignore::scam.ModelWarning")
PIER = MODELS / "cyclic_pier.yaml"


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("cyclic_pier", {"pushover.to": 1}, "give `to` or a `protocol`, and not both"),
        ("cyclic_pier", {"pushover.protocol": None}, "pushover.to: is missing"),
        ("cyclic_pier", {"pushover.protocol": [0, 0]}, "never leaves zero"),
        ("cyclic_pier", {"pushover.protocol.amplitudes": [1, 0]}, r"amplitudes\[1\]: must not be zero"),
        ("cyclic_pier", {"pushover.protocol.cycles": 0}, "cycles"),
        ("cyclic_pier", {"pushover.step": 1e-7}, "steps, and the limit is"),
        ("cyclic_pier", {"pushover.step": [{"size": 0.1}]}, "must be one size"),
        ("cyclic_pier", {"options": {"element": "scam1991"}}, "cannot follow reversed cycles"),
        ("cyclic_pier", {"options.deformation_limit": {"flexure": 1.5}}, "flexure"),
        ("cyclic_pier", {"options.deformation_limit": {"rule": "ec8"}}, "en1998"),
        ("perforated_wall", {"pushover": {"protocol": [0.5, -0.5]}}, "a wall's protocol is in drifts"),
        ("perforated_wall", {"pushover": {"protocol": ["1 in"]}}, "cannot be used"),
    ],
)
def test_bad_input_names_its_cause(name, changes, words):
    with pytest.raises(scam.ModelError, match=words):
        scam.Model.from_dict(shipped(name)).replace(changes)


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("cyclic_pier", {"degradation": False, "deformation_limit": {"flexure": 0.01}}, "is ignored"),
        ("cyclic_pier", {"deformation_limit": {"rule": "vanin"}}, "is for plain masonry"),
        ("coupled_tables", {"degradation": True}, "has no deformation limit"),
    ],
)
def test_limit_that_does_not_apply_gets_a_warning(name, options, words):
    assert any(words in str(warning) for warning in scam.Model.from_dict(shipped(name) | {"options": options}).warnings)


def protocol(folder, name, table, **keys):
    data = shipped(name)
    data["pushover"] = {"protocol": written(folder, table).name, **keys} | (
        {"control": "top"} if "nodes" in data else {}
    )
    (folder / "model.yaml").write_text(yaml.safe_dump(data))
    return scam.load(folder / "model.yaml").pushover.protocol


@pytest.mark.parametrize(
    ("name", "table", "points"),
    [
        ("cyclic_pier", "time,Displacement (mm)\n0,0\n1,12.7\n2,25.4\n3,25.4\n4,0\n5,-50.8\n6,0\n", (1, -2, 0)),
        ("cyclic_pier", "displacement\n0.5\n-0.5\n", (0.5, -0.5)),
        ("perforated_wall", "Drift (%)\n0.2\n-0.2\n0.4\n", (0.002, -0.002, 0.004)),
        ("perforated_wall", "Drift (%)\n0,25\n-0,25\n1\n", (0.0025, -0.0025, 0.01)),
        ("perforated_wall", "Drift (%)\n\u20130.2\n0.2\n\u20130.4\n+ 0.4*\n", (-0.002, 0.002, -0.004, 0.004)),
        ("perforated_wall", "Units: %\nDrift\n0.1\n-0.1\n", (0.001, -0.001)),
        ("perforated_wall", "Drift (%)\nFirst run\n0.1\n-0.1\n", (0.001, -0.001)),
    ],
)
def test_table_gives_its_turning_points(tmp_path, name, table, points):
    assert protocol(tmp_path, name, table) == approx(points)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("drift\n0.002\n0.002-\n0.004\n", "line 3: .* put the minus sign before"),
        ("Drift (%)\nabout 0.25\n-0.25\n0.5\n", "line 2: Drift is 'about 0.25'"),
        ("Stage,Drift (%)\nA,\u00b10.25\nB,0.5\n", "line 2: Drift is '\u00b10.25'"),
        ("Drift (%)\n1,250\n-1,250\n", "for decimals or for thousands"),
    ],
)
def test_mistyped_point_is_refused(tmp_path, table, words):
    with pytest.raises(scam.ModelError, match=words):
        protocol(tmp_path, "perforated_wall", table)


def test_table_of_amplitudes_gets_a_warning(tmp_path):
    with pytest.warns(scam.ModelWarning, match="never turns back"):
        assert protocol(tmp_path, "perforated_wall", "Drift (%),Cycles\n0.25,3\n0.5,3\n") == approx([0.005])


def test_one_column_beside_a_sheet_of_notes(tmp_path):
    book = workbook([["Drift (%)"], [0.25], [-0.25]])
    book.create_sheet("Read me", 0).append(["Exported on 2020-03-22"])
    assert protocol(tmp_path, "perforated_wall", book) == approx([0.0025, -0.0025])


def test_table_of_rotations(tmp_path):
    table = "Step,Top rotation (deg)\n1,1\n2,-1\n"
    assert protocol(tmp_path, "cyclic_pier", table, dof="rotation") == approx(np.radians([1, -1]))


def test_cycles_go_through_every_command(tmp_path):
    def printed(*words):
        done = CliRunner().invoke(app, list(map(str, words)))
        assert done.exit_code == 0, done.output
        return done.stdout

    assert "deformation limit 1.82% (en1998)" in printed("run", PIER, "-o", tmp_path / "pier.h5")
    result, summary = scam.read(tmp_path / "pier.h5"), json.loads(printed("run", PIER, "--json"))
    assert result.events == scam.pushover(scam.load(PIER)).events
    assert [cycle["energy"] for cycle in summary["cycles"]] == [cycle.energy for cycle in result.cycles]
    assert summary["envelopes"]["left"]["displacement"][-1] == -2
    assert json.loads(printed("assess", PIER, "--json"))["bilinear"]["ultimate_displacement"] == approx(1.75, abs=0.1)
    np.savetxt(
        tmp_path / "test.csv",
        np.transpose([result.displacement, result.base_shear]),
        delimiter=",",
        header="d,V",
        comments="",
    )
    for kind in ("curve", "overview", "deformed", "drifts"):
        printed("plot", tmp_path / "pier.h5", "--kind", kind, "-o", tmp_path / f"{kind}.png")
    assert len(scam.plot.curve(result, measured=tmp_path / "test.csv").lines[-1].get_xdata()) == len(
        result.displacement
    )
    printed("report", tmp_path / "pier.h5", "--measured", tmp_path / "test.csv", "-o", tmp_path / "pier.html")
    page = (tmp_path / "pier.html").read_text()
    assert "then reversed cycles" in page and '"measured":[[' in page


def test_study_keeps_the_envelope(tmp_path):
    study = {"model": str(PIER), "grid": {"loads.gravity.top.fy": [-20, -80]}}
    (tmp_path / "study.yaml").write_text(yaml.safe_dump(study))
    x, _ = scam.run_study(scam.load_study(tmp_path / "study.yaml"), tmp_path / "out", workers=1).curves()
    assert np.nanmin(np.diff(x)) > 0


def test_noise_in_a_record_makes_no_cycles(tmp_path):
    record = np.sin(np.linspace(0, 4 * np.pi, 4000)) + np.random.default_rng(0).uniform(-0.003, 0.003, 4000)
    np.savetxt(tmp_path / "record.csv", record, header="displacement", comments="")
    data = shipped("cyclic_pier") | {"pushover": {"control": "top", "protocol": "record.csv"}}
    (tmp_path / "model.yaml").write_text(yaml.safe_dump(data))
    assert scam.load(tmp_path / "model.yaml").pushover.protocol == approx([1, -1, 1, -1, 0], abs=0.01)


def test_report_takes_the_columns_that_its_refusal_asks_for(tmp_path):
    result().save(tmp_path / "pier.h5")
    words = ["report", str(tmp_path / "pier.h5"), "--measured-columns", "LVDT 2,3", "--measured-units", "mm,kN"]
    assert "name one with --measured" in str(CliRunner().invoke(app, words).exception)
    CliRunner().invoke(app, [*words, "--measured", str(written(tmp_path, "Time,LVDT 2,Jack\n0,0,0\n1,5,400\n"))])
    assert '"measured":[[0.0,0.005],[0.0,400.0]]' in (tmp_path / "pier.html").read_text()
