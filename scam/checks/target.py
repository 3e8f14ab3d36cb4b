"""The displacement that an earthquake asks of the wall, by two code methods."""

import math
from dataclasses import dataclass

import numpy as np

from scam.analysis.elastic import GRAVITY, ElasticFrame, modes, weights_of
from scam.analysis.events import Event
from scam.analysis.packing import Floats
from scam.checks.bilinear import bilinear, energy, first_reach
from scam.errors import ModelError, Problem
from scam.model.spectrum import Spectrum
from scam.results.mechanism import floor_levels
from scam.results.result import Result

_SITE_FACTORS = {"A": 130, "B": 130, "C": 90, "D": 60, "E": 60, "F": 60}


@dataclass(frozen=True)
class Target:
    """`displacement` is a magnitude. Beyond the end of the push, `base_shear` is None and `damage` incomplete."""

    method: str
    displacement: float
    period: float
    acceleration: float
    factors: dict[str, float]
    base_shear: float | None
    damage: list[Event]


def _acceleration(spectrum: Spectrum, period: float) -> float:
    found = spectrum.acceleration(period)
    if math.isnan(found):
        raise ModelError([Problem(("spectrum", "points"), f"do not reach the wall's period, {period:.3g} s.")])
    return found


def _target(result: Result, method: str, size: float, period: float, acceleration: float, **factors: float) -> Target:
    x = np.abs(result.displacement)
    shear = float(np.interp(size, x, result.base_shear)) if size <= x[-1] else None
    return Target(
        method, size, period, acceleration, factors, shear, [e for e in result.events if abs(e.displacement) <= size]
    )


def _loading(result: Result) -> tuple[Floats, Floats, int]:
    """The weights and the lateral forces by node, and the control's place."""
    model, (loads, push) = result.model, result.model.loading
    if push.dof != "x" or not result.peak_base_shear:
        raise ModelError("a target displacement needs a push in x that has some base shear.")
    forces = np.array([loads.lateral[name].fx if name in loads.lateral else 0 for name in model.nodes])
    return weights_of(model), forces, list(model.nodes).index(push.control)


def coefficient_method(result: Result, spectrum: Spectrum) -> Target:
    """ASCE 41-17, 7.4.3.3: C0 C1 C2 Sa (Te / 2 pi)^2 g, with C0 from the main mode."""
    (weights, forces, control), model = _loading(result), result.model
    x, shear, found = np.abs(result.displacement), np.abs(result.base_shear), modes(model)
    main = found.mass_shares.argmax()
    shape = found.shapes[main, :, 0]
    c0 = float(shape[control] * (weights @ shape) / (weights @ shape**2))
    initial = abs(forces.sum() / ElasticFrame(model).sway(forces)[control])
    size = math.inf
    for _ in range(100):
        lines = bilinear(x, shear, size)
        period = float(found.periods[main] * math.sqrt(initial / lines.stiffness))
        acceleration = _acceleration(spectrum, period)
        cm = 0.8 if len(floor_levels(model)) > 3 and period <= 1 else 1.0
        ratio = float(acceleration * weights.sum() / lines.yield_shear * cm)
        excess = max(ratio - 1, 0)
        c1 = 1 + excess / (_SITE_FACTORS[spectrum.site_class] * max(period, 0.2) ** 2) if period <= 1 else 1.0
        c2 = 1 + (excess / period) ** 2 / 800 if period <= 0.7 else 1.0
        new = c0 * c1 * c2 * acceleration * (period / (2 * math.pi)) ** 2 * GRAVITY / model.unit_system.metres
        if abs(new - size) <= 1e-6 * new:
            break
        # The idealisation depends on the target, and halving the change keeps the two from chasing each other.
        size = new if size == math.inf else (size + new) / 2
    return _target(result, "ASCE 41", new, period, acceleration, C0=c0, C1=c1, C2=c2, strength_ratio=ratio)


def n2_method(result: Result, spectrum: Spectrum) -> Target:
    """EN 1998-1, Annex B, with the shape that the lateral pattern implies and the mechanism at the peak."""
    (weights, forces, control), gravity = _loading(result), GRAVITY / result.model.unit_system.metres
    if not (weights[control] and forces[control]) or forces[weights == 0].any():
        raise ModelError("the N2 method needs a weight at every pushed node, and the control to be one of them.")
    shape = (
        np.divide(forces, weights, where=weights > 0, out=np.zeros(len(forces))) * weights[control] / forces[control]
    )
    mass, gamma = float(weights @ shape) / gravity, float(weights @ shape / (weights @ shape**2))
    x, shear = np.abs(result.displacement) / gamma, np.abs(result.base_shear) / gamma
    strength = float(shear.max())
    end = first_reach(x, shear, strength * (1 - 1e-7))
    period = 2 * math.pi * math.sqrt(mass * 2 * (end - energy(x, shear, end) / strength) / strength)
    acceleration = _acceleration(spectrum, period)
    elastic, ratio = acceleration * gravity * (period / (2 * math.pi)) ** 2, acceleration * gravity * mass / strength
    size = elastic
    if period < spectrum.corner and ratio > 1:
        size = min(elastic / ratio * (1 + (ratio - 1) * spectrum.corner / period), 3 * elastic)
    return _target(result, "N2", gamma * size, period, acceleration, gamma=gamma, strength_ratio=ratio)
