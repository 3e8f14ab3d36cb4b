"""Yielding and softening frames against hand calculations."""

import numpy as np
import pytest
from builders import MODELS, cantilever, kinds, run, shear_at, shipped, typed, wall_w
from pytest import approx

import scam


def test_coupled_tables_example():
    """The mechanism: (560 + 640 + 100 * 4) / 3, with a lintel shear of 2 * 100 / 2."""
    result = scam.pushover(scam.load(MODELS / "coupled_tables.yaml"))
    assert result.status == "reached"
    assert result.base_shear[-1] == approx(1600 / 3, rel=1e-7)
    assert [result.member(name).axial_force[-1] for name in ("left", "right")] == approx([-400, -600])
    assert [result.member(name).moment[-1, 0] for name in ("left", "right")] == approx([-560, -640])
    assert result.residual.max() <= 1e-8


@pytest.mark.parametrize("steps", [1, 10, 1000])
def test_softening_wall_keeps_its_peak_at_any_step_size(steps):
    result = run(wall_w(0.02, steps=steps))
    assert result.status == "reached"
    assert (result.peak_base_shear, result.displacement_at_peak) == approx((200, 0.0018), rel=1e-5)
    assert result.base_shear[-1] == approx(40)
    (event,) = kinds(result, "first_yield")
    assert (event.member, event.end) == ("wall", "from")
    assert (event.base_shear, event.displacement) == approx((200, 0.0018), rel=1e-5)
    assert not kinds(result, "jump")


@pytest.mark.parametrize("pieces", [1, 2, 4])
def test_softening_does_not_depend_on_the_mesh(pieces):
    """Halfway down, M = 360 and the hinge's plastic curvature is 0.0103 - 0.00036."""
    result = run(wall_w(0.02, pieces=pieces))
    assert shear_at(result, 120 * 9e-6 + 0.00994 * 0.3 * 3) == approx(120, rel=1e-4)


@pytest.mark.parametrize("steps", [10, 1000])
def test_snap_back_drops_at_fixed_displacement(steps):
    result = run(wall_w(0.001, steps=steps))
    assert result.status == "reached"
    assert result.peak_base_shear == approx(200, rel=1e-5)
    assert shear_at(result, 0.00181) == approx(40)
    (jump,) = kinds(result, "jump")
    assert (jump.member, jump.end) == ("wall", "from")
    assert jump.displacement == approx(0.0018, rel=1e-3)


def test_push_against_the_pattern_gives_the_mirror_image():
    right, left = run(wall_w(0.02, to=0.03)), run(wall_w(0.02, to=-0.03))
    assert left.displacement == approx(-right.displacement)
    assert left.base_shear == approx(-right.base_shear)


@pytest.mark.parametrize("scale", [1e-3, 1e6, -1])
def test_size_of_the_pattern_does_not_matter(scale):
    data = wall_w(0.02)
    expected = run(data)
    data["loads"]["lateral"]["top"]["fx"] = scale
    assert run(data).base_shear == approx(expected.base_shear, rel=1e-7)


def test_wall_that_loses_all_strength_has_collapsed():
    result = run(cantilever(typed([0.0006, 600], [0.02, 0]), to=0.06, hinge_length=0.3))
    assert result.status == "collapsed"
    assert result.displacement[-1] == approx(0.02 * 0.3 * 3, rel=0.02)
    assert not result.warnings


def test_starved_iterations_are_not_called_collapse():
    result = run(shipped("specimen_2d") | {"options": {"max_iterations": 1}})
    assert result.status == "not_converged"
    assert "member '" in result.message


def test_unsymmetric_curve_has_two_strengths():
    section = typed([-1, -300], [-0.0006, -300], [0.0006, 600], [1, 600])
    assert run(cantilever(section, to=0.02)).peak_base_shear == approx(100)
    assert run(cantilever(section, to=-0.02)).peak_base_shear == approx(-200)


def test_yielded_hinge_unloads_elastically():
    """The base yields and hardens to M = 900. Then a section at mid-height fails, and the base unloads."""
    data = wall_w(pieces=2, to=0.03)
    data["sections"] = {
        "wall": typed([0.0006, 600], [0.0106, 1100]),
        "weak": typed([0.00045, 450], [0.04, 0]),
    }
    data["members"]["m1"]["section"] = "weak"
    base = run(data).member("m0")
    moment, curvature = -base.moment[:, 0], -base.curvature[:, 0]
    assert moment.max() == approx(900, rel=1e-5)
    assert moment[-1] < 500
    assert curvature[-1] == approx(0.0066 - (900 - moment[-1]) / 1e6, rel=1e-4)


def test_typed_neutral_axis_depth_gives_the_shear_stiffness():
    """At half the compression c = 0.3, so the shear flexibility is 3 / (G c t)."""
    section = typed() | {"shear": {"modulus": 4e6, "width": 0.2}}
    section["curves"] = [
        {"compression": 0, "points": [[0.001, 1000, 0.2]]},
        {"compression": 1000, "points": [[0.001, 1000, 0.4]]},
    ]
    assert run(cantilever(section, gravity=500)).base_shear[-1] == approx(0.001 / (9e-6 + 3 / 2.4e5))


def test_axial_force_outside_the_table_is_reported():
    data = shipped("coupled_tables")
    data["loads"]["gravity"] = {"a1": {"fy": -950}, "b1": {"fy": -950}}
    with pytest.warns(scam.ModelWarning, match="member 'right' went beyond the curves of section 'pier'"):
        result = run(data)
    event = kinds(result, "outside_table")[0]
    force = np.interp(event.displacement, result.displacement, result.member("right").axial_force)
    assert force == approx(-1000, rel=1e-4)


def test_curvature_outside_the_table_is_reported():
    with pytest.warns(scam.ModelWarning, match="beyond the curves"):
        result = run(cantilever(typed([0.0006, 600], [0.01, 600]), to=0.02, hinge_length=0.3))
    assert kinds(result, "outside_table")[0].displacement == approx(0.0018 + 0.0094 * 0.9, rel=1e-4)


def test_axial_yield_of_a_tie():
    section = typed([0.001, 1000]) | {"axial": [[-0.002, -1e4], [0.002, 300], [0.1, 300]]}
    data = cantilever(section, to=0.02)
    data["loads"]["lateral"], data["pushover"]["dof"] = {"top": {"fy": 1}}, "y"
    result = run(data)
    assert result.load_factor[-1] == approx(300)
    (event,) = kinds(result, "axial_yield")
    assert event.displacement == approx(0.006)


def test_typed_curve_names_its_corners():
    result = run(cantilever(typed([1e-4, 200], [0.002, 600], [0.02, 690], [0.03, 690], [0.1, 300]), to=0.05))
    assert [e.kind for e in result.events] == ["cracking", "first_yield", "flexural_capacity", "crushing"]
    assert [e.base_shear for e in result.events] == approx([200 / 3, 200, 230, 230], rel=1e-4)


def two_storeys(upper):
    data = wall_w(pieces=2, to=0.01)
    data["sections"] = {"wall": typed([0.01, 1e4]), "weak": upper}
    data["members"]["m1"]["section"], data["pushover"]["control"] = "weak", "n1"
    return data


def test_ductile_mechanism_above_the_control_is_named_and_is_no_collapse():
    result = run(two_storeys(typed([0.0003, 300], [1e6, 300])))
    assert result.status == "not_converged"
    assert "does not move node 'n1'" in result.message
    assert result.peak_base_shear == approx(200, rel=1e-3)


def test_brittle_failure_above_the_control_is_a_collapse():
    result = run(two_storeys(typed([0.0003, 300], [0.01, 30], [1e6, 30])))
    assert result.status == "collapsed"
    assert result.peak_base_shear == approx(200, rel=1e-3)
