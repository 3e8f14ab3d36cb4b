"""The shortcuts of the sections against their full laws, which the other tests check against theory."""

from functools import partial

import numpy as np
import pytest
from builders import shipped
from pytest import approx
from random_frames import VARIANTS, random_frame
from random_walls import random_wall

import scam
from scam._kernel.frame import ShearLink, read_frame
from scam.frame import analysis
from scam.frame.sections.shear import _NO_WEB
from scam.model.shear_formulas import SHEAR_FORMULAS

pytestmark = pytest.mark.filterwarnings("ignore::scam.ModelWarning")
CYCLES = {"pushover.to": None, "pushover.step": None, "pushover.protocol": {"amplitudes": [0.2, 0.5, 1]}}


def frame(seed, variant, changes):
    return scam.Model.from_dict(random_frame(seed, 2, 3, drift=0.01, steps=50)).replace(VARIANTS[variant] | changes)


MODELS = {
    "tables": lambda: frame(1, "default", {}),
    "tables with tension": lambda: frame(2, "tension", {}),
    "fibres": lambda: frame(3, "everything", {"options.response": "fibre"}),
    "fibres with tension": lambda: frame(4, "tension", {"options.response": "fibre", "options.layers": 7}),
    "fibres with no gravity": lambda: frame(6, "default", {"options.response": "fibre", "loads.gravity": {}}),
    "cycles": lambda: frame(5, "degrading", CYCLES),
    "specimen": lambda: scam.Model.from_dict(shipped("specimen_1a_north")),
    "wall": lambda: scam.Model.from_dict(random_wall(3, 2, 2)),
}


@pytest.mark.parametrize("name", MODELS)
def test_same_curve_and_events_without_them(name, monkeypatch):
    model = MODELS[name]()
    fast = scam.pushover(model)
    monkeypatch.setattr(analysis, "read_frame", partial(read_frame, shortcuts=False))
    full = scam.pushover(model)
    assert len({event.kind for event in full.events}) > 2
    assert [(e.member, e.end, e.kind) for e in fast.events] == [(e.member, e.end, e.kind) for e in full.events]
    # Rounding may move an inserted step, and the solver places an event only to 2%.
    assert [e.displacement for e in fast.events] == approx([e.displacement for e in full.events], rel=1e-3)
    assert fast.base_shear == approx(full.base_shear, abs=1e-4 * abs(full.peak_base_shear))


@pytest.mark.parametrize("formula", [*SHEAR_FORMULAS, "sliding"])
def test_no_formula_cracks_sooner_for_more_compression_or_a_shorter_span(formula):
    """The shortcut of a link relies on it. The units are pounds and inches."""
    rng = np.random.default_rng(0)
    for _ in range(20):
        web = _NO_WEB | {"width": 8, "depth": 60, "effective_depth": 52, "sqrt_strength": 50, "friction": 0.7}
        web |= {key: rng.choice([0, rng.uniform(0, 300)]) for key in ("transverse_steel", "longitudinal_steel")}
        web |= {"cohesion": rng.choice([0, 40]), "clamping": rng.choice([0, 3e4]), "diagonal_strength": 60}
        web |= {"aspect": rng.uniform(0.3, 3), "strong_mortar": rng.integers(2)}
        link = ShearLink(formula, web, 1, 1, 1, (0, 1, 1))
        spans, compressions = [*np.linspace(0, 240, 25), 1e100], np.linspace(-3e5, 9e5, 49)
        cracking = np.array([[link.strengths(force, span)[0] for span in spans] for force in compressions])
        assert np.diff(cracking, axis=0).min() >= -1e-6
        assert np.diff(cracking, axis=1).max() <= 1e-6


def test_jumps_are_found_in_few_iterations():
    """A regression value: creeping up to the seven jumps of this specimen would take 2,800."""
    run = analysis.Analysis(scam.Model.from_dict(shipped("specimen_2d")))
    while not run.finished:
        run.advance()
    assert run.status()[0] == "reached"
    assert run.solver.iterations < 1800
