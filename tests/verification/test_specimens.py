"""The walls tested by Leiva and Klingner (1991), against their measured peaks and observed mechanisms."""

import numpy as np
import pytest
from builders import kinds, run, shipped
from pytest import approx

TESTS = {
    "specimen_1a_north": (-98.2, -1.75, {"centre_pier_1", "extreme_pier_1", "column_1"}),
    "specimen_1a_south": (104.5, 1.85, {"wall_base", "column_1"}),
    "specimen_2d": (111.4, 3.13, {"left_1", "right_1", "floor_lintel", "roof_lintel"}),
}


@pytest.mark.parametrize("name", TESTS)
def test_peak_and_mechanism(name):
    peak, largest, yielding = TESTS[name]
    result = run(shipped(name))
    assert result.status == "reached"
    assert result.displacement[-1] == approx(largest)
    assert result.peak_base_shear == approx(peak, rel=0.12)
    assert yielding <= {event.member for event in kinds(result, "first_yield")}


@pytest.mark.parametrize("name", TESTS)
def test_every_step_is_in_equilibrium(name):
    data = shipped(name)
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
    data = shipped(name)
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
