"""The mesh from a model file, a command or a study: what it takes, refuses and warns of."""

import json
import math

import numpy as np
import pytest
from builders import run, shipped
from meshed import ELASTIC, THICKNESS, bars, every, opening, perforated, pushed, reinforced_cantilever, solid
from pytest import approx
from typer.testing import CliRunner

import scam
from scam._kernel.mesh import Minimiser
from scam.cli import app

SPECTRUM = {"type": "asce", "short": 0.5, "one_second": 0.2}
quiet = pytest.mark.filterwarnings("ignore::scam.ModelWarning")


def no_frame():
    """It is thicker than it is high."""
    steel = {"vertical_bars": bars(2e-4, x=[0.1, 2.4]), "horizontal_bars": bars(2e-4, y=every(0.4))}
    return solid(2.5, 7.5, 200, size=0.3, drift=0.001, steps=4, thickness=8, **steel)


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """In this process, since test_cli.py has tried the program's start."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("signal.signal", lambda *_: None)

    def call(command, data, *arguments):
        (tmp_path / "wall.json").write_text(json.dumps(data))
        done = CliRunner().invoke(app, [command, "wall.json", *arguments], catch_exceptions=False)
        assert done.exit_code == 0, done.output
        return done

    return call


def test_frame_model_is_refused_with_the_reason():
    with pytest.raises(scam.ModelError, match=r"options\.method: the mesh needs a `wall`.* no outline"):
        run(shipped("coupled_tables") | {"options": {"method": "mesh"}})


@pytest.mark.parametrize("size", [0.005, 1e-9])
def test_too_many_elements_are_refused_before_they_are_made(size):
    """The finer mesh would fit in no memory."""
    with pytest.raises(scam.ModelError, match=r"options\.mesh_size: .* elements, and the limit is 100,000"):
        pushed(perforated(size=size))


def test_loose_part_is_refused():
    with pytest.raises(scam.ModelError, match="cut off from the foundation"):
        pushed(solid(2, 3, 10, size=0.5, openings=[opening(0, 1, 1, 0.5), opening(1, 1, 1, 0.5)]))


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("options.response", "fibre"),
        ("options.hinge_length", "half_depth"),
        ("options.integration", {"points": 5}),
        ("options.shear_failure", False),
        ("wall.shear_strength", "tms402"),
        ("wall.friction", 0.6),
    ],
)
def test_option_that_the_mesh_ignores_gives_a_warning(path, value):
    model = scam.Model.from_dict(reinforced_cantilever(drift=0.001, steps=2))
    usual = scam.pushover(model)
    with pytest.warns(scam.ModelWarning, match=path):
        assert np.array_equal(scam.pushover(model.replace({path: value})).base_shear, usual.base_shear)


def test_mesh_size_without_a_method_gives_a_warning():
    with pytest.warns(scam.ModelWarning, match="mesh_size is ignored"):
        assert pushed(reinforced_cantilever(steps=2), method=None, shear_failure=False).mesh is None


def test_coarse_pier_gives_a_warning():
    with pytest.warns(scam.ModelWarning, match="'pier_1A' has only 2 elements across it"):
        pushed(reinforced_cantilever(size=0.6, steps=2))


def test_peak_that_rests_on_assumed_tension_gives_a_warning():
    """This pier rocks at 12.4 kN, by the stress block."""
    data = solid(2, 4, 50, size=0.25, drift=0.002, steps=5, material={"type": "concrete", "strength": 30_000})
    with pytest.warns(scam.ModelWarning, match="'block' has no tensile_strength"):
        assert pushed(data).peak_base_shear > 2 * 12.4
    data["materials"]["block"]["tensile_strength"] = 600
    assert pushed(data).warnings == []


def test_pier_that_relies_on_a_strut_gives_a_warning():
    """It cracks diagonally at about 0.17 sqrt(10) MPa on 0.4 m2, which is 215 kN."""
    keys = {"size": 0.25, "steps": 5, "drift": 0.003, "vertical_bars": bars(2e-3, x=[0.1, 1.9])}
    with pytest.warns(scam.ModelWarning, match="'pier_1A' has no horizontal bars"):
        assert pushed(solid(2, 2, 400, **keys)).peak_base_shear > 215
    assert pushed(solid(2, 2, 400, horizontal_bars=bars(2e-4, y=[0.5, 1, 1.5]), **keys)).warnings == []


@quiet
def test_fall_that_p_delta_causes_gives_no_such_warning():
    result = pushed(solid(1, 4, 100, size=0.25, drift=0.06, steps=10, friction=0.6), p_delta=True)
    assert result.base_shear[-1] < 0.7 * result.peak_base_shear
    assert not any("may rest on tension" in warning for warning in result.warnings)


@quiet
def test_plain_wall_is_told_that_the_default_friction_is_replaced():
    keys = {"size": 0.25, "drift": 0.001, "steps": 10}
    default, given = (pushed(solid(4, 1, 100, friction=friction, **keys)) for friction in (1, 0.4))
    assert default.base_shear == approx(given.base_shear)
    assert [any("or friction or" in warning for warning in r.warnings) for r in (default, given)] == [True, False]


@pytest.mark.parametrize(
    ("pattern", "shares"), [("uniform", [0.6, 0.4]), ("triangular", [3 / 7, 4 / 7]), ("mode", None)]
)
def test_patterns(pattern, shares):
    """Statics: the upper piers carry the roof's force. The mode's shares are those of the frame, within 0.03."""
    data = perforated(drift=1e-5, steps=1)
    data["pushover"]["pattern"] = pattern
    result = pushed(data)
    upper = sum(np.subtract(*result.member(f"pier_2{pier}").shear_force[[-1, 0]]) for pier in "ABC")
    if shares:
        assert upper / result.base_shear[-1] == approx(shares[1], abs=0.005)
    else:
        frame = scam.frame_of(result.model)
        roof = sum(load.fx for name, load in frame.loading[0].lateral.items() if frame.nodes[name][1] == 6)
        whole = sum(load.fx for load in frame.loading[0].lateral.values())
        assert upper / result.base_shear[-1] == approx(roof / whole, abs=0.03)


def test_step_ranges_are_followed():
    data = reinforced_cantilever(drift=-0.005)
    data["pushover"]["step"] = [{"size": 0.001, "until": 0.004}, {"size": 0.005}]
    moved = pushed(data).displacement
    for asked, size in ((0.001, 0.001), (0.003, 0.001), (0.009, 0.005), (0.019, 0.005)):
        assert np.abs(moved + asked).min() < 0.3 * size
    assert moved[-1] == approx(-0.024, rel=1e-4)
    data["pushover"]["step"] = [{"size": 0.001, "until": 0.004}]
    with pytest.raises(scam.ModelError, match=r"pushover\.step: ends at 0\.004"):
        pushed(data)


@pytest.mark.parametrize("drift", [0.02, -0.02])
def test_run_ends_where_the_load_has_fallen_to_collapse_at(drift):
    data = reinforced_cantilever(drift=drift)
    data["materials"]["bar"]["fracture_strain"] = 0.01
    data["pushover"]["collapse_at"] = 0.6
    result = pushed(data)
    shares = result.base_shear[result.peak_step :] / result.peak_base_shear
    assert (result.status, result.events[-1].kind) == ("collapsed", "collapse")
    assert shares[-1] <= 0.6 < shares[:-1].min()
    assert "Less than 60% of the peak" in result.message


def test_too_few_iterations_end_the_run_and_say_so():
    result = pushed(reinforced_cantilever(), max_iterations=1)
    assert result.status == "not_converged"
    assert "options.max_iterations" in result.message


@quiet
def test_wall_that_the_frame_refuses_is_run_checked_and_assessed(cli):
    data = no_frame() | {"spectrum": SPECTRUM}
    with pytest.raises(scam.ModelError, match="Check the thickness"):
        pushed(data, method="frame")
    assert "is valid: a mesh of" in cli("check", data).stdout
    found = json.loads(cli("assess", data, "--json").stdout)
    assert (found["status"], len(found["targets"])) == ("reached", 2)
    assert list(found["omitted"]) == ["limit analysis", "capacity design"]
    assert "No limit analysis: " in cli("assess", data).stdout


def test_run_with_the_method_on_the_command_line_in_both_directions(cli, tmp_path):
    data = reinforced_cantilever(steps=5)
    del data["options"]["method"]
    found = json.loads(cli("run", data, "--method", "mesh", "--both", "--json", "-o", "wall.h5").stdout)
    assert list(found["right"]) == list(json.loads(cli("run", data, "--json").stdout))
    assert found["left"]["peak_base_shear"] == approx(-found["right"]["peak_base_shear"], rel=0.005)
    assert scam.read(tmp_path / "wall.left.h5").mesh
    printed = cli("run", data, "--method", "mesh").stdout
    assert "x (m)" in printed and "first yield  pier_1A  from" in printed


def test_check_counts_the_elements_and_finds_what_the_run_would(cli):
    assert "a mesh of 144 elements, in kN-m" in cli("check", reinforced_cantilever()).stdout
    data = reinforced_cantilever()
    data["options"]["hinge_length"] = "half_depth"
    assert "ignores options.hinge_length" in cli("check", data).stderr
    with pytest.raises(scam.ModelError, match="the limit is 100,000"):
        cli("check", perforated(size=0.001))


@quiet
@pytest.mark.parametrize("drift", [0.002, -0.002])
def test_period_and_target_of_an_elastic_cantilever(cli, drift):
    """Closed form: T = 2 pi sqrt(m / k) with Timoshenko's k, and the target is the spectral displacement."""
    data = solid(1, 6, 100, size=0.25, drift=drift * 5, steps=4, material=ELASTIC) | {"spectrum": SPECTRUM}
    flexibility = 6**3 / (3e7 * THICKNESS / 12) + 1.2 * 6 / (5e6 * THICKNESS)
    period = 2 * math.pi * math.sqrt(100 / 9.80665 * flexibility)
    found = json.loads(cli("assess", data, "--json").stdout)
    assert found["periods"] == approx([period], rel=0.01)
    expected = min(0.5, 0.2 / period) * 100 * flexibility
    assert [target["displacement"] for target in found["targets"]] == approx([expected] * 2, rel=0.02)


@quiet
def test_assessment_of_two_storeys_is_near_the_frames(cli):
    """The frame is the independent program. Its rigid joints make it a little stiffer."""
    data = perforated(drift=0.001, steps=4) | {"spectrum": SPECTRUM}
    ours, theirs = (json.loads(cli("assess", data, "--json", "--method", name).stdout) for name in ("mesh", "frame"))
    assert list(ours) == list(theirs)
    assert ours["periods"][0] == approx(theirs["periods"][0], rel=0.15)
    assert (ours["limit"], ours["capacity_design"]) == (theirs["limit"], theirs["capacity_design"])
    assert ours["targets"][0]["factors"]["C0"] == approx(theirs["targets"][0]["factors"]["C0"], rel=0.05)
    assert ours["targets"][1]["factors"]["gamma"] == approx(theirs["targets"][1]["factors"]["gamma"])
    assert "Degree of coupling" in cli("assess", data).stdout


def test_assessment_of_a_wall_that_falls_under_gravity(cli):
    found = json.loads(cli("assess", solid(1, 3, 2500, size=0.25) | {"spectrum": SPECTRUM}, "--json").stdout)
    assert (found["status"], found["targets"], found["bilinear"]) == ("collapsed", [], None)


@quiet
def test_study_with_the_engine_as_a_parameter(cli, tmp_path):
    model = scam.Model.from_dict(reinforced_cantilever(steps=5))
    grid = {"options.method": ["frame", "mesh"], "wall.floors.0.weight": [100, 9000]}
    scam.save(model, tmp_path / "model.yaml")
    cli("study", {"model": "model.yaml", "grid": grid, "histories": True}, "-o", "found", "--workers", "1")
    found, study = scam.read_study(tmp_path / "found"), scam.Study(model, grid=grid)
    assert found["status"].tolist() == ["reached", "collapsed"] * 2
    assert found["peak_base_shear"] == approx([scam.pushover(study.case(i)).peak_base_shear or 0 for i in range(4)])
    assert found["mechanism"][2] == "cantilever"
    assert [bool(scam.read(tmp_path / f"found/histories/{i}.h5").mesh) for i in range(4)] == [False, False, True, True]


@quiet
def test_study_may_choose_the_mesh_for_a_wall_that_the_frame_refuses(tmp_path):
    model = scam.Model.from_dict(no_frame() | {"options": {}})
    study = scam.Study(model, grid={"options.method": ["frame", "mesh"], "options.mesh_size": ["300 mm"]})
    assert scam.run_study(study, tmp_path, workers=1)["status"].tolist() == ["invalid", "reached"]


@quiet
@pytest.mark.parametrize(
    ("swing", "limit", "status"), [(500, 5000, "reached"), (4000, 5000, "collapsed"), (500, 300, "collapsed")]
)
def test_a_piece_that_swings_out_and_comes_back_is_no_collapse(monkeypatch, swing, limit, status):
    """The wall seems to have fallen for the first `swing` iterations."""

    class Swinging(Minimiser):
        swung = 0

        @property
        def iterations(self):
            return self.swung + super().iterations

        def minimise(self, tolerance, iterations):
            if self.swung >= swing:
                return super().minimise(tolerance, iterations)
            self.swung += iterations
            self.displacements[:-1] = -1 if self.swung < swing else 0
            return False

    monkeypatch.setattr("scam.mesh.structure.Minimiser", Swinging)
    assert pushed(solid(1, 1, 10, size=0.5, drift=1e-5, steps=1), max_iterations=limit).status == status
