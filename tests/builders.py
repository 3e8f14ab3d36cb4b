"""Small models that many tests start from, as dictionaries that a test may change."""

from pathlib import Path

import numpy as np
import yaml

import scam

MODELS = Path(__file__).parent.parent / "models"


def shipped(name):
    return yaml.safe_load((MODELS / f"{name}.yaml").read_text())


def plain(name):
    """A specimen with flexure and G c t alone: no tension, no links, no slip and no P-delta."""
    data = shipped(name) | {"options": {}}
    for material in data["materials"].values():
        material.pop("tensile_strength", None)
    return data


def run(data, **keys):
    return scam.pushover(scam.Model.from_dict(data), **keys)


def shear_at(result, displacement):
    return np.interp(np.abs(displacement), np.abs(result.displacement), result.base_shear)


def differences(specimen, state, scale, nudge):
    """A section's tangent times `scale`, by central differences."""
    steps = np.diag(scale * nudge)
    return np.transpose([np.subtract(specimen.deform(*state + d), specimen.deform(*state - d)) for d in steps]) / (
        2 * nudge
    )


def kinds(result, *wanted):
    return [event for event in result.events if event.kind in wanted]


def cantilever(section, *, height=3, to=0.001, step=None, gravity=0, units="kN-m", materials=None, **member):
    return {
        "units": units,
        "materials": materials or {},
        "sections": {"wall": section},
        "nodes": {"base": [0, 0], "top": [0, height]},
        "supports": {"base": "fixed"},
        "members": {"wall": {"from": "base", "to": "top", "section": "wall", **member}},
        "loads": {"gravity": {"top": {"fy": -gravity}}, "lateral": {"top": {"fx": 1}}},
        "pushover": {"control": "top", "to": to, "step": step},
    }


def elastic(shear=None):
    """EA = 5e6 and EI = 1e6."""
    section = {"type": "elastic", "modulus": 1e7, "area": 0.5, "inertia": 0.1}
    return section | ({"shear": {"stiffness": shear}} if shear else {})


def typed(*points):
    """EA = 5e6, with one moment-curvature curve."""
    return {"type": "table", "axial": [[-0.002, -1e4], [0.002, 1e4]], "curves": [{"points": list(points)}]}


def wall_w(falls_at=None, *, to=0.06, steps=100, pieces=1, gravity=0):
    """A cantilever 3 high with EI = 1e6 and My = 600, which yields at 200 kN and 1.8 mm.

    Its hinge is 0.3 long. With `falls_at`, the moment falls to 120 at that curvature.
    """
    tail = [[falls_at, 120], [1, 120]] if falls_at else [[1, 600]]
    data = cantilever(typed([0.0006, 600], *tail), to=to, step=abs(to) / steps, gravity=gravity, hinge_length=0.3)
    if pieces > 1:
        names = ["base", *(f"n{i}" for i in range(1, pieces)), "top"]
        data["nodes"] = {name: [0, 3 * i / pieces] for i, name in enumerate(names)}
        member = data["members"]["wall"]
        data["members"] = {f"m{i}": member | {"from": names[i], "to": names[i + 1]} for i in range(pieces)}
    return data


def rectangle(depth, bars, width=5.63, **keys):
    """`bars` maps a place to an area."""
    bars = [{"at": at, "area": area, "material": "bar"} for at, area in bars.items()]
    return {"type": "rectangle", "material": "block", "depth": depth, "width": width, "bars": bars, **keys}


def masonry_and_steel(strength=3.0, **block):
    return {
        "block": {"type": "masonry", "strength": strength, **block},
        "bar": {"type": "steel", "yield_strength": 60, "modulus": 29000, "hardening_ratio": 0.01},
    }


def section_model(section, materials=None, units="kip-in"):
    return scam.Model.from_dict({"units": units, "materials": materials or {}, "sections": {"s": section}})
