"""The walls tested by Leiva and Klingner (1991), against their measured peaks and observed mechanisms."""

import laboratory
import numpy as np
import pytest
from builders import plain, run
from pytest import approx

TESTS = ["specimen_1a_north", "specimen_1a_south", "specimen_2d"]


def test_peaks_and_mechanisms_of_all_eight_tests():
    errors, unyielded = {}, {}
    for test, found in laboratory.measured().items():
        result = laboratory.predict(test)
        compared = laboratory.compare(test, result)
        assert (result.status, abs(result.displacement[-1])) == ("reached", approx(found["largest_displacement"]))
        assert compared["sheared"] == []
        errors[test], unyielded[test] = abs(compared["peak"] - 1), compared["unyielded"]
    assert np.mean(list(errors.values())) <= 0.06
    assert max(errors.values()) <= 0.15
    assert max(errors["1a_north"], errors["1a_south"], errors["2d"]) <= 0.12
    # Regression values: where the predicted mechanism is known to differ. See docs/validation.md.
    known = {"1a_north": ["extreme_pier_1"], "2c": ["floor_lintel", "roof_lintel"]}
    assert {test: names for test, names in unyielded.items() if names} == known


@pytest.mark.parametrize("name", TESTS)
def test_every_step_is_in_equilibrium(name):
    data = plain(name)
    result = run(data)
    assert 0 < result.residual.max() <= 1e-8
    forces = result.histories["nodes/reaction"].copy()
    for place, node in enumerate(data["nodes"]):
        forces[:, place, 1] += data["loads"]["gravity"].get(node, {}).get("fy", 0)
        forces[:, place, 0] += data["loads"]["lateral"].get(node, {}).get("fx", 0) * result.load_factor
    x, y = np.transpose(list(data["nodes"].values()))
    assert forces[..., :2].sum(axis=1) == approx(0, abs=1e-5)
    assert (forces[..., 2] + x * forces[..., 1] - y * forces[..., 0]).sum(axis=1) == approx(0, abs=1e-3)


@pytest.mark.parametrize("name", TESTS)
def test_coarse_steps_keep_the_peak_and_the_order_of_events(name):
    """The reference is the same model in 2000 steps. Events within 3% of each other count as together."""
    data = plain(name)
    fine, coarse = (
        run(data | {"pushover": data["pushover"] | {"step": abs(data["pushover"]["to"]) / steps}})
        for steps in (2000, 2)
    )
    assert coarse.peak_base_shear == approx(fine.peak_base_shear, rel=0.003)
    fine_at, coarse_at = (
        {(e.member, e.end, e.kind): abs(e.displacement) for e in result.events if e.kind not in ("jump", "cracking")}
        for result in (fine, coarse)
    )
    in_time = {key for at in (fine_at, coarse_at) for key in at if at[key] < 0.97 * abs(data["pushover"]["to"])}
    assert {key: coarse_at[key] for key in in_time} == approx({key: fine_at[key] for key in in_time}, rel=0.03)
    assert list(coarse_at.values()) == sorted(coarse_at.values())
