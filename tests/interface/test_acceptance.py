"""The `acceptance` key, the verdict's output, and `scam limits`."""

import json
import pickle
import subprocess
import sys

import pytest
from builders import shipped
from pytest import approx

import scam
from scam.model.code_values import CODES, code_values

pytestmark = pytest.mark.filterwarnings("ignore::scam.ModelWarning")

PIER = {
    "units": "kN-m",
    "materials": {"brick": {"type": "masonry", "strength": 8000, "cohesion": 300, "diagonal_strength": 400}},
    "wall": {"length": 1.5, "height": 3, "thickness": 0.3, "material": "brick", "floors": [{"level": 3, "weight": 90}]},
    "pushover": {"drift": 0.02},
    "spectrum": {"type": "asce", "short": 0.3, "one_second": 0.1},
    "acceptance": {"code": "asce41", "level": "LS"},
}


def verdict(changes=None, data=PIER):
    return scam.assess(scam.Model.from_dict(data).replace(changes or {})).verdict


def command(*words):
    return subprocess.run([sys.executable, "-m", "scam", *map(str, words)], capture_output=True, text=True)


def test_a_failed_check_does_not_change_the_exit_status(tmp_path):
    scam.save(scam.Model.from_dict(PIER).replace({"spectrum.short": 3, "spectrum.one_second": 2}), tmp_path / "a.yaml")
    done = command("assess", tmp_path / "a.yaml", "--json")
    found = json.loads(done.stdout, parse_constant=pytest.fail)["verdict"]
    assert (done.returncode, found["passes"], found["governing_member"]) == (0, False, "pier_1A")
    assert found["factor"] < 1 < found["ratio"] and len(found["cases"]) == 4
    assert "plain_rocking_ls" in [value["key"] for value in found["unchecked"]]
    text = command("assess", tmp_path / "a.yaml").stdout
    assert text.splitlines()[-1].startswith("Verdict: FAILS") and "no statement of compliance" in text


def test_both_directions_have_the_verdicts_that_each_has_alone(tmp_path):
    scam.save(model := scam.Model.from_dict(PIER), tmp_path / "a.yaml")
    found = json.loads(command("assess", tmp_path / "a.yaml", "--json", "--both").stdout)
    for side, pushed in (("right", model), ("left", scam.reversed_push(model))):
        assert found[side]["verdict"] == json.loads(json.dumps(scam.assess(pushed).summary()["verdict"]))


def test_a_push_that_ends_before_the_target_never_passes():
    assert verdict().passes
    found = verdict({"pushover.drift": 2e-5})
    assert not found.passes and found.outcome == "NOT SHOWN TO PASS" and "long enough for only" in str(found)
    assert any("this one is shorter" in warning for warning in found.warnings)


@pytest.mark.parametrize("changes", [{"options.max_iterations": 1}, {"wall.floors.0.weight": 9000}])
def test_a_push_that_stalls_or_falls_never_passes(changes):
    found = verdict(changes)
    assert (found.passes, found.factor) == (False, None)
    assert str(found).startswith("NOT SHOWN TO PASS")


def test_an_overridden_value_is_used_and_is_no_longer_unchecked():
    first, second = verdict(), verdict({"acceptance.limits.plain_rocking_ls": "0.2%"})
    assert second.members[0].limit == approx(first.members[0].limit / 2)
    assert {v.key for v in first.unchecked} - {v.key for v in second.unchecked} == {"plain_rocking_ls"}


def test_input_that_is_ignored_gets_a_warning():
    found = verdict({"acceptance.limits.plain_rocking_cp": 0.01, "acceptance.exempt": ["lintel*"]})
    assert sum("is ignored" in warning for warning in found.warnings) == 2


def test_exempt_members_are_listed_and_do_not_decide():
    data = shipped("perforated_wall") | {key: PIER[key] for key in ("spectrum", "acceptance")}
    strict = {"acceptance.rotations": {"spandrel_*": 1e-5}}
    failing, passing = verdict(strict, data), verdict(strict | {"acceptance.exempt": "spandrel_*"}, data)
    assert not failing.passes and failing.worst.governing_member.startswith("spandrel")
    assert passing.passes and passing.members[0].exempt and passing.members[0].ratio > 1


def test_a_member_with_no_rule_needs_a_limit():
    data = shipped("coupled_tables") | {key: PIER[key] for key in ("spectrum", "acceptance")}
    assert "No rule fits" in verdict(data=data).obstacles[0]
    assert verdict({"acceptance.rotations": {"*": "1%"}}, data).passes


def test_the_frame_of_a_wall_keeps_its_verdict():
    model = scam.Model.from_dict(PIER)
    assert scam.assess(scam.frame_of(model)).verdict.factor == approx(scam.assess(model).verdict.factor)


def test_a_verdict_can_be_sent_between_processes():
    found = verdict()
    copy = pickle.loads(pickle.dumps(found))
    assert copy.summary() == found.summary() and copy.members[0].working == found.members[0].working


def test_a_protocol_is_checked_by_single_pushes():
    assert verdict({"pushover": {"protocol": [0.02, -0.02]}}).factor == approx(verdict().factor, rel=1e-3)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"acceptance.level": "SD"}, "Choose from: IO, LS, CP"),
        ({"acceptance.code": "aci"}, "asce41"),
        ({"acceptance.confidence_factor": 1.2}, "Give knowledge_factor"),
        ({"acceptance.knowledge_factor": 1.35}, "knowledge_factor"),
        ({"acceptance.limits.plain_rockng_ls": 0.01}, "Did you mean 'plain_rocking_ls'"),
        ({"acceptance.limits.plain_rocking_ls": 0.4}, "One per cent"),
        ({"acceptance.limits.wall_flexure_ls": [0.01, 0.01]}, "a list of 4"),
        ({"acceptance.rotations": {"pier_1A": 1.5}}, "pier_1A"),
        ({"spectrum": None}, "needs a `spectrum`"),
    ],
)
def test_bad_input_names_its_cause(changes, words):
    with pytest.raises(scam.ModelError, match=words):
        scam.Model.from_dict(PIER).replace(changes)


def test_limits_prints_each_value_with_its_source_and_mark(tmp_path):
    model = scam.Model.from_dict(PIER).replace({"acceptance.limits.plain_sliding_ls": 0.005})
    scam.save(model, tmp_path / "a.yaml")
    text = command("limits", tmp_path / "a.yaml").stdout
    assert "plain_sliding_ls = 0.005 (ASCE 41-17, Table 11-4; given in the model)" in text
    assert "plain_sliding_cp = 0.01 * (ASCE 41-17, Table 11-4; from memory)" in text
    for entry in (entry for code in CODES for entry in code_values(code).values()):
        assert entry.source and entry.basis in ("from memory", "seen second-hand", "scam's choice")


def test_a_study_has_the_verdict_among_its_outputs(tmp_path):
    study = scam.Study(scam.Model.from_dict(PIER), grid={"wall.length": [1.5, 0.3]})
    found = scam.run_study(study, tmp_path / "study", workers=1)
    expected = [verdict({"wall.length": value}) for value in (1.5, 0.3)]
    assert found["verdict_passes"].tolist() == [one.passes for one in expected] == [1, 0]
    assert found["verdict_factor"] == approx([one.factor for one in expected])
    assert "verdict_member" in (tmp_path / "study" / "summary.csv").read_text().splitlines()[0]
