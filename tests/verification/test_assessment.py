"""Modes, mechanisms, limit analysis and code checks, against closed forms and hand calculations."""

import laboratory
import numpy as np
import pytest
from builders import MODELS, cantilever, elastic, masonry_and_steel, rectangle, run, shipped, typed, wall_w
from pytest import approx

import scam

G = 9.80665


def shear_building(storeys, pattern="mode"):
    """Storeys of stiffness 12 EI / 27, and weights of 100."""
    data = cantilever(elastic())
    data["nodes"] = {f"n{i}": [0, 3 * i] for i in range(storeys + 1)}
    data["supports"] = {name: ["rotation"] for name in data["nodes"]} | {"n0": "fixed"}
    data["members"] = {f"m{i}": {"from": f"n{i}", "to": f"n{i + 1}", "section": "wall"} for i in range(storeys)}
    data["loads"] = {"weights": dict.fromkeys(data["nodes"], 100)}
    data["pushover"] = {"control": f"n{storeys}", "to": 0.01, "pattern": pattern}
    return scam.Model.from_dict(data)


@pytest.mark.parametrize("storeys", [3, 60])
def test_modes_of_a_shear_building(storeys):
    angles = np.array([1, 3, 5]) * np.pi / (2 * storeys + 1)
    found = scam.modes(shear_building(storeys))
    assert found.periods == approx(np.pi / (np.sqrt(12e6 / 27 * G / 100) * np.sin(angles / 2)), rel=1e-8)
    shape = np.sin(angles[0] * np.arange(storeys + 1))
    assert found.shapes[0, :, 0] == approx(shape / shape[-1], abs=1e-8)
    assert storeys > 3 or found.mass_shares.sum() == approx(1)


@pytest.mark.parametrize(
    ("pattern", "shape"), [("uniform", [1, 1]), ("triangular", [1, 2]), ("mode", [1, (1 + 5**0.5) / 2])]
)
def test_patterns(pattern, shape):
    lateral = scam.frame_of(shear_building(2, pattern)).loads.lateral
    assert [load.fx for load in lateral.values()] == approx(np.divide(shape, sum(shape)))


@pytest.mark.parametrize("sign", [1, -1])
def test_limit_analysis_of_the_coupled_tables(sign):
    found = scam.limit_analysis(scam.load(MODELS / "coupled_tables.yaml").replace({"pushover.to": sign * 0.015}))
    assert found.base_shear == approx(sign * 1600 / 3)
    assert set(found.hinges) == {("left", "from"), ("right", "from"), ("lintel", "from"), ("lintel", "to")}
    assert found.motion[2, 0] == approx(sign, rel=0.05)


def plastic_frame(seed):
    rng = np.random.default_rng(seed)
    storeys, bays = rng.integers(1, 5), rng.integers(1, 4)
    data = cantilever(elastic())
    data |= {"sections": {}, "members": {}, "supports": {f"0_{j}": "fixed" for j in range(bays + 1)}}
    data["nodes"] = {f"{i}_{j}": [5 * j, 3 * i] for i in range(storeys + 1) for j in range(bays + 1)}
    data["loads"] = {
        "lateral": {f"{i}_0": {"fx": rng.uniform(0.5, 2)} for i in range(1, storeys + 1)},
        "distributed": {},
    }
    data["pushover"] = {"control": f"{storeys}_0", "to": rng.choice([-0.1, 0.1]) * storeys}
    for i in range(1, storeys + 1):
        for name, start, end in [(f"c{i}{j}", f"{i - 1}_{j}", f"{i}_{j}") for j in range(bays + 1)] + [
            (f"b{i}{j}", f"{i}_{j}", f"{i}_{j + 1}") for j in range(bays)
        ]:
            down, up = rng.uniform(100, 600, 2)
            data["sections"][name] = typed([-9, -down], [-down / 1e6, -down], [up / 1e6, up], [9, up])
            data["members"][name] = {"from": start, "to": end, "section": name, "rigid_ends": rng.uniform(0, 0.5, 2)}
            if name[0] == "b" and rng.random() < 0.5:
                data["loads"]["distributed"][name] = {"wy": -rng.uniform(0, 50)}
    return scam.Model.from_dict(data)


@pytest.mark.parametrize("seed", range(20))
def test_limit_analysis_equals_the_plateau_of_an_elastic_plastic_frame(seed):
    model = plastic_frame(seed)
    assert scam.limit_analysis(model).base_shear == approx(scam.pushover(model).base_shear[-1], rel=2e-3)


def test_limit_analysis_gives_equation_8_1_for_specimen_2d():
    """Tables 8.1 and 8.2 of Leiva and Klingner (1991): 2 (1596 + 5279 + 78.7 * 128) / 304."""
    data, axial = shipped("specimen_2d"), [[-0.002, -2000], [0.002, 2000]]
    # The two capacities of Table 8.2, and a little more of the line through them.
    curves = [{"compression": n, "points": [[1e-4, 1596 + (n + 41.3) * 3683 / 157.5]]} for n in (-60, 130)]
    wall = {"type": "table", "axial": axial, "curves": curves}
    lintel = {"type": "table", "axial": axial, "curves": [{"points": [[-1e-4, -1506], [1e-4, 698]]}]}
    data |= {"sections": {"wall_1": wall, "wall_2": wall, "lintel": lintel}, "options": {}}
    assert scam.limit_analysis(scam.Model.from_dict(data)).base_shear == approx(112, rel=0.01)


def test_limit_analysis_of_a_shaped_section_and_of_an_elastic_one():
    section = rectangle(48, {-20: 0.3, 20: 0.3})
    model = scam.Model.from_dict(
        cantilever(section, height=96, gravity=80, units="kip-in", materials=masonry_and_steel())
    )
    assert scam.limit_analysis(model).base_shear == approx(
        scam.SectionCurves(model, "wall").capacity(80) / 96, rel=0.005
    )
    with pytest.raises(scam.ModelError, match="no mechanism"):
        scam.limit_analysis(scam.load(MODELS / "elastic_pier.yaml"))


def test_mechanism_of_the_coupled_tables():
    """The axial couple is 100 * 4 of 1600. Each pier's shear is its base moment and 200 from the lintel, over 3."""
    mechanism = run(shipped("coupled_tables")).mechanism()
    assert (mechanism.kind, mechanism.coupling) == ("coupled", approx(0.25))
    assert mechanism.pier_shares == [approx({"left": 760 / 1600, "right": 840 / 1600})]
    assert {hinge[:2] for hinge in mechanism.hinges} == {
        ("left", "from"),
        ("right", "from"),
        ("lintel", "from"),
        ("lintel", "to"),
    }
    assert mechanism.storey_drifts == approx([0.005], rel=0.01)


def test_mechanisms_of_a_cantilever_and_of_an_elastic_pier():
    assert run(wall_w()).mechanism().kind == "cantilever"
    assert str(run(shipped("elastic_pier")).mechanism()) == "No mechanism has formed."


@pytest.mark.parametrize(
    ("test", "kind", "storey"), [("1a_north", "pier-based", 1), ("1b_north", "coupled", None), ("2d", "coupled", None)]
)
def test_specimens_have_the_mechanisms_that_they_were_designed_for(test, kind, storey):
    mechanism = laboratory.predict(test).mechanism()
    assert (mechanism.kind, mechanism.sway_storey) == (kind, storey)


def test_capacity_design_sets_reduced_strength_against_the_flexural_demand():
    section = rectangle(48, {-20: 1, 20: 1})
    data = cantilever(section, height=48, to=0.3, gravity=40, units="kip-in", materials=masonry_and_steel())
    demand = run(data).peak_base_shear
    shear, sliding = scam.assess(scam.Model.from_dict(data | {"options": {"shear_failure": True}})).capacity
    assert (shear.demand, sliding.demand) == approx((demand, demand))
    assert shear.reduced_strength == approx(0.85 * (2.25 * 3000**0.5 / 1000 * 48 * 5.63 + 0.25 * 40))
    assert sliding.reduced_strength == approx(0.85 * (40 + 120))
    assert (shear.passes, sliding.passes) == (False, True)


def test_bilinear_idealisation_of_a_bilinear_curve():
    lines = scam.assess(scam.Model.from_dict(wall_w(0.02, gravity=100))).bilinear
    assert (lines.yield_shear, lines.yield_displacement) == approx((200, 0.0018), rel=1e-4)
    # At 160 kN, M = 480 and the hinge's curvature is 0.00545.
    assert lines.ultimate_displacement == approx(160 * 9e-6 + (0.00545 - 0.00048) * 0.9, rel=1e-4)
    assert lines.ultimate_reached


@pytest.mark.parametrize("weight", [1000, 8000])
def test_target_displacements_by_hand(weight):
    """An elastic-plastic cantilever: k = 111111 and Vy = 200, on a plateau of 0.75 g that ends at 0.5 s."""
    data = wall_w(to=0.2, gravity=weight)
    data["spectrum"] = {"type": "eurocode", "ag": 0.25, "soil_factor": 1.2, "tb": 0.15, "tc": 0.5, "site_class": "C"}
    asce, n2 = scam.assess(scam.Model.from_dict(data)).targets
    period = 2 * np.pi * np.sqrt(weight / G * 9e-6)  # 0.190 s and 0.538 s
    acceleration = 0.75 * min(0.5 / period, 1)
    elastic_demand, ratio = acceleration * weight * 9e-6, acceleration * weight / 200
    c1, c2 = 1 + (ratio - 1) / (90 * max(period, 0.2) ** 2), 1 + ((ratio - 1) / period) ** 2 / 800
    assert (asce.period, asce.displacement) == approx((period, c1 * c2 * elastic_demand), rel=1e-4)
    short = elastic_demand / ratio * (1 + (ratio - 1) * 0.5 / period)
    assert (n2.period, n2.displacement) == approx((period, short if period < 0.5 else elastic_demand), rel=1e-4)
    assert n2.base_shear == approx(200)
    assert [event.kind for event in n2.damage] == ["first_yield", "flexural_capacity"]


def test_targets_of_two_elastic_storeys_are_the_first_modes_response():
    model = shear_building(2).replace({"spectrum": {"type": "asce", "short": 1, "one_second": 0.1}})
    period, lower = scam.modes(model).periods[0], (5**0.5 - 1) / 2
    gamma = (1 + lower) / (1 + lower**2)
    asce, n2 = scam.assess(model).targets
    elastic_part = asce.displacement / (asce.factors["C1"] * asce.factors["C2"])
    assert (elastic_part, n2.displacement) == approx([gamma * G * (period / 2 / np.pi) ** 2] * 2, rel=1e-5)


def test_limit_analysis_pushes_the_way_that_the_control_says():
    """A positive rotation of the tip needs a force to the left."""
    data = cantilever(typed([-1, -300], [-0.0006, -300], [0.0006, 600], [1, 600]), to=0.02)
    data["pushover"]["dof"] = "rotation"
    assert scam.limit_analysis(scam.Model.from_dict(data)).base_shear == approx(-200)
