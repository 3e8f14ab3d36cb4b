"""The command, run as a user runs it."""

import csv
import json
import signal
import subprocess
import sys
import time

import h5py
import pytest
from builders import MODELS, shipped
from pytest import approx
from random_frames import random_frame

import scam

COMMAND = [sys.executable, "-m", "scam"]


@pytest.fixture
def cli(tmp_path):
    def call(*arguments, status=0):
        done = subprocess.run([*COMMAND, *map(str, arguments)], cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == status, done.stderr
        assert "Traceback" not in done.stderr
        return done

    return call


def test_example_then_check_then_run(cli, tmp_path):
    assert "specimen_2d" in cli("example").stdout
    cli("example", "coupled_tables")
    assert "exists" in cli("example", "coupled_tables", status=2).stderr
    assert "valid and stable" in cli("check", "coupled_tables.yaml").stdout
    printed = cli("run", "coupled_tables.yaml", "-o", "wall.h5").stdout
    assert "Peak base shear: 533.3 kN" in printed
    assert "first yield" in printed
    assert scam.read(tmp_path / "wall.h5").status == "reached"


def test_json(cli):
    done = cli("run", MODELS / "elastic_pier.yaml", "--json")
    summary = json.loads(done.stdout)
    assert summary["status"] == "reached"
    assert (summary["peak_base_shear"], summary["displacement_at_peak"]) == approx((93.75, 0.001))
    assert done.stderr == ""


@pytest.mark.parametrize("command", ["run", "check", "section"])
def test_bad_input_exits_with_2(cli, tmp_path, command):
    (tmp_path / "bad.yaml").write_text(
        (MODELS / "elastic_pier.yaml").read_text().replace("base: fixed", "base: pinned")
    )
    done = cli(command, "bad.yaml", status=2)
    assert "bad.yaml, line 9: supports: the model is unstable" in done.stderr
    assert done.stdout == ""
    assert "missing.yaml: cannot be read" in cli(command, "missing.yaml", status=2).stderr


def test_unwritable_output_exits_with_2(cli):
    assert "cannot write" in cli("run", MODELS / "elastic_pier.yaml", "-o", "no/folder.h5", status=2).stderr


def test_run_that_stops_short_exits_with_1(cli, tmp_path):
    (tmp_path / "wall.json").write_text(json.dumps(shipped("specimen_2d") | {"options": {"max_iterations": 2}}))
    done = cli("run", "wall.json", "--json", status=1)
    assert json.loads(done.stdout)["status"] == "not_converged"
    assert "member '" in done.stderr


def test_names_are_not_markup(cli, tmp_path):
    text = (MODELS / "coupled_tables.yaml").read_text().replace("  left:", "  '[/bold]left':")
    (tmp_path / "wall.yaml").write_text(text.replace("  pier:", "  =pier:").replace("section: pier", "section: =pier"))
    assert "[/bold]left" in cli("run", "wall.yaml").stdout
    assert "\n'=pier," in cli("section", "wall.yaml", "--csv").stdout


def test_section_as_table_and_csv(cli):
    printed = cli("section", MODELS / "specimen_2d.yaml", "wall_1").stdout
    assert all(f"Section wall_1: {diagram}" in printed for diagram in ("moment-curvature", "interaction", "axial"))
    done = cli("section", MODELS / "coupled_tables.yaml", "pier", "--show", "interaction", "-n", 400, "--csv")
    (row,) = csv.DictReader(done.stdout.splitlines())
    assert float(row["positive capacity (kN m)"]) == approx(560)
    assert "Choose one from" in cli("section", MODELS / "specimen_2d.yaml", "wall_1", "-n", 1e5, status=2).stderr


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_interrupted_run_leaves_a_readable_file(tmp_path, name):
    (tmp_path / "long.json").write_text(json.dumps(random_frame(1, 10, 5, steps=900_000)))
    output = tmp_path / "long.h5"
    process = subprocess.Popen(
        [*COMMAND, "run", "long.json", "-o", output],
        cwd=tmp_path,
        stdout=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        while process.poll() is None and not (output.exists() and output.stat().st_size > 5e6):
            time.sleep(0.02)
        process.send_signal(getattr(signal, name))
        assert process.wait(30) == 1
    finally:
        process.kill()
    with h5py.File(output) as file:
        assert file.attrs["status"] == "interrupted"
        assert len(file["curve/base_shear"]) == len(file["members/moment"]) == len(file["nodes/step"]) > 100


def test_convert(cli, tmp_path):
    for name in ("wall.yaml", "wall.json"):
        cli("convert", MODELS / "specimen_1a_south.yaml", "-o", name)
        assert scam.load(tmp_path / name) == scam.load(MODELS / "specimen_1a_south.yaml")
    assert "OpenSees has no sliding" in cli("convert", "wall.yaml", "wall.py", status=2).stderr
    assert "in wall.dat, the members" in cli("convert", MODELS / "coupled_tables.yaml", "wall.dat").stderr
    assert "--force" in cli("convert", MODELS / "coupled_tables.yaml", "wall.dat", status=2).stderr
    assert "must end in" in cli("convert", "wall.yaml", "wall.txt", status=2).stderr


def test_deck(cli, tmp_path):
    deck = MODELS / "cantilever.dat"
    done = cli("run", deck)
    assert "STEP 1: FORCES" in done.stdout
    assert "read as kip-in" in done.stderr
    summary = json.loads(cli("run", deck, "--json", "--units", "kN-m", "--to", 1, "--listing", "wall.txt").stdout)
    assert (summary["units"], summary["final_displacement"]) == ("kN-m", 1)
    assert "GENERAL DATA" in (tmp_path / "wall.txt").read_text()
    cli("convert", deck, "wall.yaml")
    cli("convert", "wall.yaml", "wall.dat")
    assert scam.load(tmp_path / "wall.dat") == scam.load(deck)
    assert "states its own units" in cli("run", "wall.yaml", "--units", "kN-m", status=2).stderr


def test_wall_both_ways_assessed_and_checked(cli, tmp_path):
    text = (MODELS / "perforated_wall.yaml").read_text() + "spectrum: {type: asce, short: 1.5, one_second: 0.6}\n"
    (tmp_path / "wall.yaml").write_text(text)
    both = json.loads(cli("run", "wall.yaml", "--both", "--json", "-o", "wall.h5").stdout)
    assert both["left"]["peak_base_shear"] < 0 < both["right"]["peak_base_shear"]
    assert scam.read(tmp_path / "wall.left.h5").displacement[-1] == approx(-2.04)
    printed = cli("assess", "wall.yaml").stdout
    assert all(words in printed for words in ("Mechanism:", "Limit analysis", "Capacity design", "ASCE 41", "N2"))
    assert json.loads(cli("assess", "wall.yaml", "--json").stdout)["omitted"] == {}
    assert "Elastic stiffness: frame" in cli("check", "wall.yaml", "--mesh").stdout
