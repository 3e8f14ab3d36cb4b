"""Members that are alike share their checks and their stations. That must change no answer."""

import numpy as np
import pytest
from random_frames import VARIANTS, random_frame

import scam

pytestmark = pytest.mark.filterwarnings("ignore::scam.ModelWarning")


def frame():
    return scam.Model.from_dict(random_frame(4, 4, 3, steps=30)).replace(VARIANTS["degrading"])


def heavy():
    """The floors are uneven, so equal piers have unequal shares of their own weight."""
    model = frame()
    piers = {name: {"wy": -0.1, "is_own_weight": True} for name in model.members if name.startswith("p")}
    lateral = {name: load for name, load in model.loads.lateral.items() if not name.startswith("n2")}
    return model.replace({"loads.distributed": piers, "loads.lateral": lateral})


def loaded():
    return frame().replace(
        {"loads.distributed": {"s2_1": {"wy": -0.2}}, "loads.concentrated": {"s3_2": [{"at": 9, "fy": -8}]}}
    )


def two_walls():
    """Equal piers of concrete in a long wall and a short one, to which ASCE 43 gives unequal strengths."""
    data = random_frame(4, 2, 5, steps=30)
    data["materials"]["block"]["type"] = "concrete"
    for name, member in list(data["members"].items()):
        if name.startswith("p"):
            member["section"] = "pier0"
        elif name.endswith("_4"):
            del data["members"][name]
        else:
            member["rigid_ends"] = None
    data["members"]["s1_4"] = {"from": "n1_4", "to": "tip", "section": "spandrel"}
    data["nodes"]["tip"] = [data["nodes"]["n1_4"][0] + 20, data["nodes"]["n1_4"][1]]
    return scam.Model.from_dict(data | {"ties": [["n2_3", "n2_4"]], "options": {"shear_failure": "asce43"}})


def divided():
    return scam.subdivide(frame(), 3)


@pytest.mark.parametrize("build", [frame, heavy, loaded, two_walls, divided])
def test_sharing_changes_nothing(build, monkeypatch):
    shared = scam.pushover(build())
    monkeypatch.setattr("scam.model.frame_keys.first_alike", lambda members, *_: {name: name for name in members})
    alone = scam.pushover(build())
    assert len(alone.model.unlike) == len(alone.model.members)
    assert (shared.events, shared.warnings) == (alone.events, alone.warnings)
    for path, values in alone.histories.items():
        assert np.array_equal(shared.histories[path], values)


def test_each_kind_is_found_once():
    """A pier of the ground storey and one above it on each of three lines, and a spandrel in each of two bays."""
    assert len(frame().unlike) == 8


def test_a_fault_is_listed_for_every_member_that_has_it():
    names = ["s1_1", "s2_1", "s4_1"]
    with pytest.raises(scam.ModelError) as caught:
        frame().replace({f"members.{name}.hinge_length": 1000 for name in names})
    assert [problem.path for problem in caught.value.problems] == [("members", name, "hinge_length") for name in names]
