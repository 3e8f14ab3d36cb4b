"""Building, changing and refusing models."""

import json
import pickle

import numpy as np
import pytest
from builders import MODELS, cantilever, elastic, masonry_and_steel, rectangle, run, shipped, typed
from pytest import approx

import scam


def test_typed_objects_have_the_names_of_the_keys():
    model = scam.Model(
        title="Elastic pier",
        units="kN-m",
        sections={"pier": scam.Elastic(modulus=1e7, area=0.5, inertia=0.1, shear=scam.Shear(stiffness=1e6))},
        nodes={"base": (0, 0), "top": np.array([0, 3])},
        supports={"base": "fixed"},
        members={"pier": scam.Member(from_="base", to="top", section="pier", rigid_ends=(0, 1))},
        loads=scam.Loads(gravity={"top": scam.NodeLoad(fy=-500)}, lateral={"top": scam.NodeLoad(fx=1)}),
        pushover=scam.Pushover(control="top", to=0.001, step=0.0001),
    )
    assert model == scam.load(MODELS / "elastic_pier.yaml")


def test_typed_objects_raise_model_errors():
    with pytest.raises(scam.ModelError, match="strength: must be above 0"):
        scam.Masonry(strength=-3)


@pytest.mark.parametrize(
    "path", sorted(set(MODELS.glob("*.yaml")) - set(MODELS.glob("study*"))), ids=lambda path: path.stem
)
def test_shipped_models_survive_json_and_pickle(path, tmp_path):
    model = scam.load(path)
    (tmp_path / "model.json").write_text(json.dumps(model.to_dict()))
    assert scam.load(tmp_path / "model.json") == model
    assert pickle.loads(pickle.dumps(model)) == model


def test_replace_gives_a_new_model():
    model = scam.load(MODELS / "specimen_2d.yaml")
    changed = model.replace({"materials.block.strength": np.float32(4), "sections.wall_1.bars.1.area": 0.3})
    assert (changed.materials["block"].strength, changed.sections["wall_1"].bars[1].area) == (4, 0.3)
    assert model.materials["block"].strength == 3.17
    assert model.replace({"nodes.left2.1": 300}).spans["left_2"].length == 176


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("materials.blok.strength", "Did you mean 'block'"),
        ("materials.block.strenght", "Did you mean 'strength'"),
        ("sections.wall_1.bars.9.area", "from 0 to 4"),
        ("units.force", "single value"),
    ],
)
def test_replace_refuses_a_wrong_path(path, words):
    with pytest.raises(scam.ModelError, match=words):
        scam.load(MODELS / "specimen_2d.yaml").replace({path: 1})


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"units": "kip-ft"}, "units: must be 'kip-in', 'lb-in', 'kN-m' or 'N-mm'"),
        ({"sections.wall_1.depth": float("nan")}, "sections.wall_1.depth: must be a finite number"),
        ({"sections.wall_1.depth": True}, "must be a number, not true"),
        ({"sections.wall_1.type": "rectangel"}, "Did you mean 'rectangle'"),
        ({"sections.wall_1.bars.0.at": 70}, r"sections.wall_1.bars\[0\].at: 70 is outside the section"),
        ({"sections.wall_1.bars.0.material": "block"}, "A bar needs steel"),
        ({"sections.wall_1.material": "blok"}, "there is no material 'blok'. Did you mean 'block'"),
        ({"sections.wall_1.shear": {"stiffness": 1, "rigid": True}}, "give one of"),
        ({"materials.block.residual_strength": 9}, "must not exceed the strength"),
        ({"materials.no4.hardening_strain": 0.001}, "below the yield strain"),
        ({"materials.no4.ultimate_strength": None}, "ultimate_strength: is required"),
        ({"members.left_1.rigid_ends": [60, 40]}, "members.left_1.rigid_ends: the rigid parts meet"),
        ({"members.left_1.hinge_length": 41}, "at most half the clear span, 40"),
        ({"members.left_1.to": "left0"}, "both ends are at node 'left0'"),
        ({"nodes.left1": [36]}, "nodes.left1: has too few values"),
        ({"supports.left0": "fixd"}, "Did you mean 'fixed'"),
        ({"supports.left0": {"x": -5}}, "supports.left0.x: must be 'fixed', 'free' or a spring"),
        ({"loads.lateral": {"left1": {"fx": 0}}}, "no force to push with"),
        ({"pushover.control": "left0"}, "is held in x"),
        ({"ties": [["left2", "left0"]]}, "held in x by the support at 'left0'"),
        ({"pushover.to": 0}, "must not be zero"),
        ({"pushover.step": 1e-12}, "the limit is"),
        ({"pushover.step": [{"size": 0.1, "until": 1}]}, "short of `to`"),
        ({"pushover": None}, "pushover: is required"),
        ({"supports": {}}, "unstable: node '.+' can move in [xy]"),
        ({"supports": {"left0": "roller", "right0": "roller"}}, "can move in x"),
        ({"nodes.stray": [1, 1]}, "no member reaches node 'stray'"),
    ],
)
def test_bad_model_names_its_fault(changes, words):
    with pytest.raises(scam.ModelError, match=words):
        scam.load(MODELS / "specimen_2d.yaml").replace(changes)


@pytest.mark.parametrize(
    ("section", "words"),
    [
        (typed([0.002, 600], [0.001, 700]), r"points\[1\]: the curvature must increase"),
        (typed([0.002, -600]), "must have the sign of the curvature"),
        (typed([0.002, 0]), "every moment is zero"),
        (typed([0.002, 600]) | {"axial": [[0.002, 100]]}, "needs a point in compression"),
        (typed([0.002, 600]) | {"shear": {"modulus": 1, "width": 1}}, "neutral axis depth as a third value"),
    ],
)
def test_bad_table_names_its_fault(section, words):
    with pytest.raises(scam.ModelError, match=words):
        run(cantilever(section))


def test_pinned_cantilever_is_unstable():
    with pytest.raises(scam.ModelError, match="node 'top' can move in x"):
        run(cantilever(elastic()) | {"supports": {"base": "pinned"}})


def test_hinges_that_make_a_mechanism():
    data = shipped("coupled_tables")
    data["members"]["lintel"]["hinges"] = ["from", "to"]
    assert run(data).peak_base_shear == approx(400)
    data["supports"] = {"a0": "pinned", "b0": "pinned"}
    with pytest.raises(scam.ModelError, match="can move in x"):
        run(data)


def test_pattern_that_cannot_move_the_control():
    data = cantilever(elastic())
    data["loads"]["lateral"] = {"top": {"fy": 1}}
    with pytest.raises(scam.ModelError, match="do not move node 'top' in x"):
        run(data)


def test_strength_in_the_wrong_units_warns():
    data = cantilever(rectangle(48, {}), height=96, gravity=50, units="kip-in", materials=masonry_and_steel(2800))
    with pytest.warns(scam.ModelWarning, match="materials.block.strength: 2800 ksi"):
        run(data)


def test_errors_cross_process_boundaries():
    with pytest.raises(scam.ModelError) as caught:
        scam.Model.from_dict({"units": "kN-m"})
    assert str(pickle.loads(pickle.dumps(caught.value))) == "sections: is required: add it."
