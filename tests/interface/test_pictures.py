"""Plots and tables of a result."""

import csv
import itertools
import xml.etree.ElementTree as ET

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pytest
from builders import MODELS, run, shipped
from PIL import Image
from pytest import approx
from random_walls import random_wall
from typer.testing import CliRunner

import scam
from scam.cli import app

mpl.use("agg")
NAME = "=$x^$ <b>&"


@pytest.fixture(autouse=True)
def closed_figures():
    yield
    plt.close("all")


@pytest.fixture(scope="module")
def result():
    data = shipped("coupled_tables") | {"title": "_$a^^$ </svg>"}
    data["members"][NAME] = data["members"].pop("right")
    return run(data)


@pytest.mark.parametrize(
    "arguments",
    [
        *(
            ["--kind", kind]
            for kind in ("curve", "overview", "model", "deformed", "moment", "shear", "axial", "drifts")
        ),
        ["--member", NAME],
        ["--section", "pier"],
    ],
)
def test_every_kind_is_drawn_from_the_file_alone_and_text_stays_text(result, tmp_path, arguments):
    result.save(tmp_path / "wall.h5")
    done = CliRunner().invoke(app, ["plot", str(tmp_path / "wall.h5"), "-o", str(tmp_path / "wall.svg"), *arguments])
    assert done.exit_code == 0, done.exception
    text = "\n".join(ET.parse(tmp_path / "wall.svg").getroot().itertext())
    assert "pier" in text if "--section" in arguments else result.model.title in text
    assert "(m)" in text or "kN" in text or "(%)" in text


@pytest.mark.parametrize(("suffix", "start"), [(".png", b"\x89PNG"), (".pdf", b"%PDF")])
def test_other_formats_and_a_model_file(tmp_path, suffix, start):
    CliRunner().invoke(app, ["plot", str(MODELS / "wall_2d.yaml"), "-o", str(tmp_path / f"wall{suffix}")])
    assert (tmp_path / f"wall{suffix}").read_bytes().startswith(start)


def test_curve_draws_the_runs_and_the_measurements_on_the_given_axes(result, tmp_path):
    (tmp_path / "test.csv").write_text("Test 7\n\nForce [kip];Displacement [mm]\n50;1,5\n100;12\n")
    ax = mpl.figure.Figure().subplots()
    assert scam.plot.curve({"_first": result, "second": result}, ax, measured=tmp_path / "test.csv") is ax
    assert np.array_equal(ax.lines[0].get_ydata(), result.base_shear)
    assert ax.lines[-1].get_xydata() == approx(np.array([[0.0015, 222.411], [0.012, 444.822]]), rel=1e-5)
    assert [text.get_text() for text in ax.get_legend().get_texts()][:3] == ["_first", "second", "measured"]


def test_path_ends_on_its_capacity_curve(result):
    lines = scam.plot.path(result, NAME).lines
    moment, compression = lines[4].get_xydata()[-1]
    assert (moment, compression) == approx((-640, 600))
    assert np.interp(compression, lines[1].get_ydata(), lines[1].get_xdata()) == approx(moment)


def test_first_yield_curve_is_where_the_analysis_finds_yield():
    result = run(shipped("coupled_sections") | {"options": {}})
    event = next(e for e in result.events if (e.member, e.kind) == ("right", "first_yield"))
    pier = result.member("right")
    force, moment = (
        np.interp(event.displacement, result.displacement, v) for v in (pier.axial_force, pier.moment[:, 0])
    )
    assert scam.SectionCurves(result.model, "wall").first_yield([-force]).negative_moment == approx([moment], rel=0.005)


@pytest.mark.filterwarnings("ignore::scam.ModelWarning")
@pytest.mark.parametrize("storeys", [2, 20])
def test_labels_do_not_collide(storeys):
    result = run(random_wall(3, storeys, 3))
    for ax in (scam.plot.model(result), scam.plot.forces(result, "shear")):
        ax.figure.draw_without_rendering()
        boxes = [text.get_window_extent() for text in ax.texts]
        assert len(boxes) > storeys
        assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_animation(result, tmp_path):
    scam.plot.animation(result, tmp_path / "wall.gif", frames=3)
    assert Image.open(tmp_path / "wall.gif").n_frames == 3


def test_tables(result, tmp_path):
    result.to_csv(tmp_path / "members.csv", "members")
    last = list(csv.DictReader((tmp_path / "members.csv").read_text().splitlines()))[-1]
    assert (last["member"], float(last["moment_from (kN m)"])) == (f"'{NAME}", approx(-640))
    assert result.to_pandas("members").iloc[-1]["member"] == NAME
    assert result.to_pandas("events")["kind"][0] == "first_yield"
    assert result.to_pandas("nodes").attrs["units"]["displacement_rotation"] == "rad"
    assert float(result.to_xarray()["axial_force"].sel(member="left")[-1]) == approx(-400)
    assert "533.3 kN" in result._repr_html_()
    assert "<b>" not in result._repr_html_()
