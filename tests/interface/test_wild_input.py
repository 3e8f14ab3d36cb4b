"""Whatever is in a model, the answer is a ModelError or a result in equilibrium: no other error, and no crash.

SCAM_WILD_CASES sets how many seeded changes of each model are tried.
"""

import os
import pickle
import random
import warnings
from copy import deepcopy

import numpy as np
import pytest
from builders import MODELS

import scam

NUMBERS = [0, -1, 1, 0.999999, 1e-30, 1e-9, 1e9, 1e30, -1e30, 3, 1999]
OTHERS = [None, True, "", "x", "5 kN", "1 ft", [], [[]], [0, 0], {}, {"a": 1}, float("nan"), 10**400]
SUBJECTS = {
    "coupled_tables": [scam.pushover, scam.limit_analysis, scam.modes],
    "coupled_sections": [scam.pushover, scam.reduce_sections],
    "specimen_2c": [scam.pushover],
    "perforated_wall": [scam.assess],
    "cantilever.dat": [scam.pushover],
    "pier_pr3": [scam.assess],
    "rocking_joint": [scam.pushover, scam.limit_analysis],
    "slender_wall": [scam.slender_wall],
    "joint_wall_end": [scam.moment_rotation, scam.rocking_moment],
    "joint_building": [scam.design_joints],
}


def places(data):
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        yield data, key
        if isinstance(value, dict | list):
            yield from places(value)


def changed(name, seed):
    rng, data = random.Random(seed), scam.load(MODELS / (name if "." in name else f"{name}.yaml")).to_dict()
    data["options"]["max_iterations"] = 200
    numeric = [(holder, key) for holder, key in places(data) if type(holder[key]) is float]
    for holder, key in rng.sample(numeric, rng.choice([1, 1, 3])):
        holder[key] = rng.choice(NUMBERS) if rng.random() < 0.5 else holder[key] * 10 ** rng.uniform(-4, 4)
    if rng.random() < 0.3:
        holder, key = rng.choice(list(places(data)))
        holder[key] = rng.choice(OTHERS)
    return data


def outcomes(name, seed):
    for call in SUBJECTS[name]:
        try:
            found = call(scam.Model.from_dict(changed(name, seed)))
        except scam.ModelError:
            yield "refused"
            continue
        if isinstance(result := getattr(found, "result", found), scam.Result):
            assert all(np.isfinite(values).all() for values in result.histories.values()), seed
            assert result.residual.max(initial=0) <= 1e-8, seed
            assert result.summary()["status"] in result.headlines()["Status"]
        yield "answered"


@pytest.mark.parametrize("name", SUBJECTS)
def test_changed_model_is_refused_or_answered(name):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        seen = {
            outcome for seed in range(int(os.environ.get("SCAM_WILD_CASES", 20))) for outcome in outcomes(name, seed)
        }
    assert seen == {"refused", "answered"}


def test_model_cannot_be_changed_behind_its_checks():
    model = scam.load(MODELS / "elastic_pier.yaml")
    for same in (model, deepcopy(model), pickle.loads(pickle.dumps(model))):
        with pytest.raises(TypeError, match=r"model\.replace"):
            same.nodes["top"] = (0, 6)
    with pytest.raises(scam.ModelError, match="there is no node 'top'"):
        model.model_copy(update={"nodes": {"base": (0, 0)}})
    taller = model.model_copy(update={"nodes": {"base": (0, 0), "top": (0, 6)}})
    assert scam.pushover(taller).peak_base_shear == scam.pushover(model.replace({"nodes.top.1": 6})).peak_base_shear
