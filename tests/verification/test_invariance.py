"""The answer must not depend on units, on the order of the input, or on other runs."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from builders import cantilever, masonry_and_steel, plain, rectangle, run, shipped
from pytest import approx
from random_frames import random_frame

import scam
from scam.frame.numbering import number_equations, skyline_work


@pytest.mark.parametrize(
    ("units", "force", "length"),
    [("lb-in", 1000, 1), ("kN-m", 4.4482216152605, 0.0254), ("N-mm", 4448.2216152605, 25.4)],
)
@pytest.mark.parametrize("formula", [False, "blondet", "leiva", "tms402", "asce43"])
@pytest.mark.filterwarnings("ignore:.*is for concrete")
def test_units(units, force, length, formula):
    def wall(units, force, length):
        materials = masonry_and_steel(3 * force / length**2)
        materials["bar"] = {
            "type": "steel",
            "yield_strength": 60 * force / length**2,
            "hardening_ratio": 0.01,
        }
        bars = {at * length: (1.5 if formula else 0.3) * length**2 for at in (-20, 0, 20)}
        stirrups = {"area": 0.05 * length**2, "spacing": 16 * length, "material": "bar"}
        section = rectangle(48 * length, bars, width=6 * length, stirrups=stirrups)
        sizes = {"height": (36 if formula else 96) * length, "to": length / 2, "gravity": 80 * force}
        options = {"shear_failure": formula, "slip": True, "sliding": True, "p_delta": True}
        return run(cantilever(section, units=units, materials=materials, **sizes) | {"options": options})

    expected, found = wall("kip-in", 1, 1), wall(units, force, length)
    # The solver's tolerance is a share of the largest force, which is the 80 kips of gravity.
    assert found.base_shear / force == approx(expected.base_shear, abs=80e-8)
    assert found.displacement / length == approx(expected.displacement, abs=0.5e-8)


def shuffled(data, key):
    names = np.random.default_rng(0).permutation(list(data[key])).tolist()
    return data | {key: {name: data[key][name] for name in names}}


def work(data):
    model = scam.Model.from_dict(data)
    nodes = list(model.nodes)
    ends = np.array([(nodes.index(m.from_), nodes.index(m.to)) for m in model.members.values()])
    return skyline_work(number_equations(model, ends), ends)


@pytest.mark.parametrize(("storeys", "piers"), [(8, 3), (30, 4), (3, 30)])
def test_order_of_nodes_does_not_affect_the_cost(storeys, piers):
    data = random_frame(0, storeys, piers)
    assert work(shuffled(shuffled(data, "nodes"), "members")) == work(data)
    assert work(data) <= 3 * storeys * piers * (3 * min(storeys, piers) + 3) ** 2


def test_order_of_nodes_does_not_affect_the_answer():
    data = plain("specimen_2d")
    assert run(shuffled(data, "nodes")).base_shear == approx(run(data).base_shear, rel=1e-7)


def test_runs_share_no_state_even_across_threads():
    a, b = shipped("specimen_2d"), shipped("specimen_1a_north")
    first = run(a)
    with ThreadPoolExecutor(2) as pool:
        later = list(pool.map(run, [b, a] * 4))[1::2]
    for result in later:
        assert all(np.array_equal(result.histories[key], first.histories[key]) for key in first.histories)
        assert result.events == first.events
