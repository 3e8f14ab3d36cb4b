"""The OpenSeesPy script. The tests that run it need the `benchmark` extra."""

import ast
import subprocess
import sys
from importlib.util import find_spec

import numpy as np
import pytest
from builders import MODELS, plain, shear_at, shipped
from pytest import approx

import scam
from scam.formats.opensees import opensees_script


def test_what_cannot_be_represented_is_named():
    with pytest.raises(scam.ModelError, match=r"sections\.pier\.curves: OpenSees has no section"):
        opensees_script(scam.load(MODELS / "coupled_tables.yaml"))
    text, differences = opensees_script(scam.Model.from_dict(plain("specimen_2d")))
    assert any("section 'wall_1' keeps its first shear stiffness" in line for line in differences)
    assert all(line in text for line in differences)
    assert opensees_script(scam.load(MODELS / "coupled_sections.yaml")).differences == []


def test_users_text_stays_in_comments():
    text, _ = opensees_script(scam.Model.from_dict(shipped("elastic_pier") | {"title": "a\nimport evil"}))
    assert [node.names[0].name for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Import)] == [
        "openseespy.opensees"
    ]


CHANGES = {
    "as it is": {},
    "hinge lengths": {"options.integration": None},
    "springs": {"supports.a0": {"x": "fixed", "y": 5000, "rotation": 2e7}},
    "hinge": {"members.lintel.hinges": ["to"]},
    "tie": {"ties": [["a1", "b1"]]},
    "span load": {"loads.distributed": {"lintel": {"wy": -0.2, "wx": 0.05}}},
    "ranges": {"pushover.step": [{"size": 0.001, "until": 0.02}, {"size": 0.002}], "pushover.to": -0.1},
    "elastic lintel": {"sections.lintel": {"type": "elastic", "modulus": 2000, "area": 100, "inertia": 900}},
    "typed lintel": {
        "sections.lintel": {
            "type": "table",
            "axial": [[-0.01, -2e3], [0.01, 2e3]],
            "curves": [{"points": [[1e-4, 200], [0.01, 900]]}],
        }
    },
    "plateau": {"materials.bar": shipped("specimen_1a_south")["materials"]["no4"]},
    "p-delta": {"options.p_delta": True},
    "slip": {"options.slip": True, "sections.wall.shear": "rigid", "sections.lintel.shear": "rigid"},
    "strand": {"materials.bar": {"type": "strand", "ultimate_strength": 270, "prestress": 100}},
    "tension": {"materials.block.tensile_strength": 0.05},
}


@pytest.mark.skipif(not find_spec("openseespy"), reason="OpenSeesPy is not installed: it is in the benchmark extra")
@pytest.mark.parametrize("change", CHANGES)
def test_opensees_gives_the_same_curve(change, tmp_path):
    model = scam.load(MODELS / "coupled_sections.yaml").replace({"pushover.to": 0.1} | CHANGES[change])
    script = opensees_script(model)
    (tmp_path / "wall.py").write_text(script.text)
    done = subprocess.run([sys.executable, tmp_path / "wall.py"], capture_output=True, text=True, check=True)
    x, shear = np.loadtxt(done.stdout.splitlines()[1:], delimiter=",").T
    assert abs(x[-1]) == approx(0.1)
    assert shear_at(scam.pushover(model), x) == approx(shear, rel=0.01 if script.differences else 5e-4)
