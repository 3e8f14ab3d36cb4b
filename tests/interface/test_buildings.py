"""Several walls, as docs/buildings.md describes them."""

import json
from functools import cache

import ezdxf
import h5py
import matplotlib.pyplot as plt
import numpy as np
import pytest
from builders import MODELS, run
from buildings import building, wall
from drawn_results import command, written
from pytest import approx

import scam
from scam.report.page import report
from scam.report.scene import Scene
from scam.walls.building import wall_model, wall_offsets

pytestmark = pytest.mark.filterwarnings("ignore::scam.ModelWarning")
EXAMPLE = MODELS / "several_walls.yaml"


def pair(**keys):
    return building({"a": wall(), "B.5": wall(bays=0) | {"count": 2} | keys}, drift=0.002)


@cache
def pushed():
    return run(pair())


def refusal(data):
    with pytest.raises(scam.ModelError) as caught:
        scam.pushover(scam.Model.from_dict(data))
    return str(caught.value)


def test_example_prints_and_stores_each_wall(tmp_path):
    text = command("run", EXAMPLE).stdout
    assert "share floors that move together and do not twist" in text
    assert all(word in text for word in ("Share (%)", "front.pier_1A", "stair.pier_1A#2"))
    found = json.loads(command("run", EXAMPLE, "--json", "-o", tmp_path / "b.h5").stdout)
    assert sum(w["count"] * w["base_shear_at_peak"] for w in found["walls"].values()) == approx(
        found["peak_base_shear"]
    )
    stored = scam.read(tmp_path / "b.h5")
    assert stored.walls["stair"].share == found["walls"]["stair"]["share"]
    with h5py.File(tmp_path / "b.h5") as file:
        assert file["walls/base_shear"][:] @ file["walls/count"][:] == approx(stored.base_shear, abs=1e-4)
        assert file["walls/base_shear"].attrs["units"] == "kip"
    assert "Weight of stair (each of 2): 45 kip" in command("check", EXAMPLE).stdout


def test_other_models_have_no_walls():
    model = wall_model(pushed().drawing, "a")
    result = scam.pushover(model)
    assert result.walls == {}
    assert not {"walls", "shared_floors"} & {*result.summary(), *model.to_dict(), *result.model.to_dict()}


def test_frame_can_be_written_cut_and_reversed(tmp_path):
    result, frame = pushed(), pushed().model
    assert result.warnings == []
    assert list(frame.shared_floors[0]) == ["a", "B.5", "B.5#2"]
    assert frame.members["B.5.pier_1A#2"].section == frame.members["B.5.pier_1A"].section
    assert wall_offsets(result.drawing) == {"a": 0, "B.5": approx(5.4)}
    for name, model in (("frame.yaml", frame), ("walls.yaml", result.drawing)):
        scam.save(model, tmp_path / name)
        assert scam.load(tmp_path / name) == model
    assert scam.pushover(scam.subdivide(frame, 2)).peak_base_shear == approx(result.peak_base_shear, rel=0.05)
    assert scam.pushover(scam.reversed_push(result.drawing)).displacement[-1] == approx(-result.displacement[-1])


def test_units_and_paths_reach_into_a_wall():
    footing = {"modulus": "50 MN/m3", "width": "900 mm"}
    model = scam.Model.from_dict(pair(thickness="250 mm", foundation=footing))
    assert (model.walls["B.5"].thickness, model.walls["B.5"].foundation.modulus) == approx((0.25, 50_000))
    assert model.replace({"walls.B.5.count": 3}).walls["B.5"].count == 3
    # Levels that differ only by rounding are one floor.
    assert len(scam.frame_of(model.replace({"walls.a.floors.0.level": "118.11024 in"})).shared_floors) == 2


def test_walls_keep_their_own_versions_of_a_material():
    data = building({"a": wall(material="brick"), "b": wall(material="brick", friction=0.3), "c": wall()})
    model = scam.Model.from_dict(data)
    frame = scam.frame_of(model)
    for name in data["walls"]:
        own = scam.frame_of(wall_model(model, name))
        for section, shape in own.sections.items():
            assert frame.materials[frame.sections[f"{name}.{section}"].material] == own.materials[shape.material]
    assert "block" in frame.materials


def test_wall_from_a_drawing(tmp_path):
    drawing = ezdxf.new(units=6)
    drawing.modelspace().add_lwpolyline([(0, 0), (2, 0), (2, 6.2), (0, 6.2)], close=True)
    drawing.saveas(tmp_path / "b.dxf")
    data = pair(dxf="b.dxf")
    for key in ("length", "height", "openings"):
        del data["walls"]["B.5"][key]
    assert scam.load(written(tmp_path, data)).walls["B.5"].size == approx((2, 6.2))
    data["walls"]["B.5"]["length"] = 2
    with pytest.raises(scam.ModelError, match=r"walls\.B\.5\.length: comes from the DXF"):
        scam.load(written(tmp_path, data))


def test_unreadable_drawing_hides_no_other_fault(tmp_path):
    data = pair(dxf="lost.dxf", thickness=-1, material="stone")
    for key in ("length", "height", "openings"):
        del data["walls"]["B.5"][key]
    with pytest.raises(scam.ModelError) as raised:
        scam.load(written(tmp_path, data))
    assert sorted(p.path for p in raised.value.problems) == [
        ("walls", "B.5", k) for k in ("dxf", "material", "thickness")
    ]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (pair(count=0), "walls.B.5.count: must be at least 1"),
        (pair(count=101), "walls.B.5.count: must be at most 100"),
        (pair(material="blok"), "walls.B.5.material: there is no material 'blok'"),
        (pair(thickness="3 kN"), "walls.B.5.thickness: '3 kN' cannot be used"),
        (pair(thickness=4), "walls.B.5: is thicker than its storeys"),
        (pair(floors=[{"level": 3, "weight": 0}]), "walls.B.5.floors: need some weight"),
        (pair(floors=[{"level": 4.5, "weight": 50}]), "walls.B.5.floors: share no level with wall 'a'"),
        (building({"a": wall(floors=[{"level": 3, "weight": 9, "seismic_weight": 0}])}), "walls: need some seismic"),
        (building({}), "walls: needs 1 to 200 walls"),
        (building({"a#2": wall()}), "must have no #"),
        (building({name: wall(8, 4, count=100) for name in "ab"}), "walls: need 14,600 nodes or members"),
        (pair() | {"wall": wall()}, "cannot share a model with `wall`"),
        (pair() | {"options": {"method": "mesh"}}, "the mesh cannot take several walls"),
    ],
)
def test_bad_buildings(data, words):
    assert words in refusal(data)


@pytest.mark.parametrize(
    ("floor", "words"),
    [
        (lambda top, foot: {"a": {top: 1}}, "needs at least two walls"),
        (lambda top, foot: {"a": {top: 1}, "b": {}}, "needs a node"),
        (lambda top, foot: {"a": {top: 1}, "b": {"nowhere": 1}}, "there is no node 'nowhere'"),
        (lambda top, foot: {"a": {top: 1}, "b": {top: 1}}, "is already in wall 'a'"),
        (lambda top, foot: {"a": {top: 1}, "b": {foot: 1}}, "is held in x"),
        (lambda top, foot: {"a": {top: 1}, "b": {foot: 0}}, "must be above 0"),
    ],
)
def test_bad_shared_floors(floor, words):
    frame = pushed().model
    assert words in refusal(frame.to_dict() | {"shared_floors": [floor(frame.pushover.control, min(frame.supports))]})


def test_what_takes_only_one_wall_says_so(tmp_path):
    for arguments in (("compare", EXAMPLE), ("check", EXAMPLE, "--mesh"), ("check", EXAMPLE, "--method", "mesh")):
        with pytest.raises(scam.ModelError, match="the mesh cannot take several walls"):
            command(*arguments)
    for refuse in (
        scam.limit_analysis,
        *(lambda m, end=end: scam.save(m, tmp_path / end) for end in ("a.py", "a.dat")),
    ):
        with pytest.raises(scam.ModelError, match="several walls that share floors"):
            refuse(pushed().drawing)


def test_warnings_name_the_wall():
    floors = [{"level": 3, "weight": 40}, {"level": 5.8, "weight": 40}]
    idle = [{"y": [6.15], "area": "130 mm2", "material": "bar"}]
    found = " ".join(run(pair(floors=floors, horizontal_bars=idle)).warnings)
    assert "level: 6 is close to the floor of wall 'B.5' at 5.8" in found
    assert "walls.B.5.horizontal_bars[0]: the bars at y = 6.15 count for nothing" in found
    assert "walls.B.5.thickness: 200 m is outside" in str(scam.Model.from_dict(pair(thickness=200)).warnings[0])


def test_pictures_show_the_walls_side_by_side():
    result = pushed()
    for ax in (scam.plot.model(result), scam.plot.deformed(result), scam.plot.idealisation(result.drawing)):
        assert {"a", "B.5 (2 walls)"} <= {text.get_text() for text in ax.texts}
        assert ax.get_xlim()[1] > 9.6
    labels = [text.get_text() for text in scam.plot.curve(result).get_legend().get_texts()]
    assert labels[:3] == ["all walls", "a", "2 x B.5"]
    plt.close("all")
    own = wall_model(result.drawing, "a")
    joints = Scene(scam.frame_of(own), own).joints
    assert np.array_equal(Scene(result.model, result.drawing).joints[: len(joints)], joints)
    assert all(words in report(result) for words in ("B.5 (2 walls)", "Shares of the peak", "do not twist"))


def test_study_of_the_count(tmp_path):
    study = tmp_path / "study.yaml"
    study.write_text(json.dumps({"model": written(tmp_path, pair()).name, "grid": {"walls.B.5.count": [1, 2]}}))
    found = scam.run_study(scam.load_study(study), tmp_path / "runs", workers=1)["peak_base_shear"]
    assert found[0] < found[1] == approx(pushed().peak_base_shear)
