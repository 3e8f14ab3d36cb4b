"""What a user is told about a wall as it is built: errors, warnings, the table of members and the elevation."""

import pytest
from builders import MODELS
from typer.testing import CliRunner

import scam
from scam.cli import app
from scam.results.wall_warnings import wall_warnings

pytestmark = pytest.mark.filterwarnings("ignore::scam.ModelWarning")


def example(name):
    return scam.load(MODELS / f"{name}.yaml")


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("brick_facade", {"wall.bars.0.to": [9.5, 3.1]}, r"bars\[0\].to: \(9.5, 3.1\) lies outside the wall"),
        ("brick_facade", {"wall.bars.0.to": [8, 8]}, "lies outside the wall"),
        ("brick_facade", {"wall.bars.0.to": [4.5, 1]}, "lies in an opening"),
        ("brick_facade", {"wall.bars.0.bonded": True}, "force: needs `bonded: false`"),
        ("brick_facade", {"wall.bars.0.force": 200}, "or the bar yields as it is stressed"),
        ("brick_facade", {"wall.regions.0.x": 1}, r"regions\[0\]: reaches outside the wall"),
        ("brick_facade", {"wall.regions.0.thickness": None}, "give a thickness, a material, or both"),
        ("brick_facade", {"wall.regions.0.material": "stone"}, "'stone'"),
        ("brick_facade", {"materials.brick.cohesion": "200 MPa"}, "must not exceed the strength"),
        ("brick_facade", {"wall.outline": [[0, 0], [9, 0], [4.5, 8.6], [9, 6.6], [0, 6.6]]}, "crosses itself"),
        ("warehouse", {"wall.grouting.face_shell": 4}, "face_shell: must be at most half the thickness"),
        ("warehouse", {"wall.control_joints": [800]}, "must lie between the ends of the wall"),
        ("warehouse", {"wall.control_joints": [288, 290]}, "from another joint"),
        ("core_wall", {"wall.grouting": {"face_shell": 0.03, "cell": 0.2}}, "is not masonry"),
        ("core_wall", {"wall.foundation.modulus": "100 MPa"}, "foundation.modulus"),
    ],
)
def test_bad_input_names_its_cause(name, changes, words):
    with pytest.raises(scam.ModelError, match=words):
        example(name).replace(changes)


def doubts(model):
    return [*map(str, model.warnings), *wall_warnings(model)]


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("brick_facade", {"wall.friction": 0.6}, "friction: is ignored, because wall.friction is given"),
        ("brick_facade", {"materials.brick.cohesion": None}, "is plain masonry, and has no cohesion."),
        ("brick_facade", {"materials.brick.unit_weight": 1800}, "unit_weight: 1800"),
        ("brick_facade", {"wall.regions.0": {"x": 4, "y": 0, "width": 1, "height": 1, "thickness": 1}}, "is ignored"),
        ("core_wall", {"materials.confined.unit_weight": None}, "its part of the wall weighs nothing"),
        ("core_wall", {"wall.foundation.modulus": 100}, "foundation.modulus: 100"),
        ("core_wall", {"wall.regions.0.material": "bar"}, "is steel, and a part of the wall"),
        ("warehouse", {"materials.block.friction": 0.7}, "does not use tms402"),
        ("warehouse", {"wall.control_joints": [284]}, "lies in a control joint"),
    ],
)
def test_doubtful_input_gets_a_warning(name, changes, words):
    assert doubts(example(name)) == []
    assert any(words in doubt for doubt in doubts(example(name).replace(changes)))


def test_check_lists_each_member_and_the_weight():
    """By hand, pier_1A has three #5 bars, and a net width of 2.5 + 3 x 8 x 5.125 / 72."""
    lines = CliRunner().invoke(app, ["check", str(MODELS / "warehouse.yaml")]).stdout.splitlines()
    rows = {line.split()[0]: line.split()[1:] for line in lines if line.startswith(("pier", "spandrel"))}
    assert len(rows) == 7
    assert (rows["pier_1A"][1:4], rows["pier_1A"][-1]) == (["72", "4.208", "0.93"], "tms402")
    assert any(line.startswith("Weight: ") and "Seismic weight" in line for line in lines)


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("warehouse", {"bar", "grout", "control joint", "bar through a joint"}),
        ("brick_facade", {"unbonded bar", "brick, 0.38 m thick"}),
        ("core_wall", {"bar", "confined", "footing"}),
    ],
)
@pytest.mark.parametrize("draw", [scam.plot.model, scam.plot.idealisation])
def test_elevation_shows_what_was_understood(name, shown, draw):
    ax = draw(example(name))
    (legend,) = filter(None, [ax.get_legend(), *ax.figure.legends])
    assert [word for word in shown if not any(word in text.get_text() for text in legend.get_texts())] == []


@pytest.mark.parametrize("name", ["warehouse", "brick_facade", "core_wall"])
def test_example_goes_through_every_step(name, tmp_path):
    model = example(name)
    result = scam.pushover(model)
    result.save(tmp_path / "wall.h5")
    stored = scam.read(tmp_path / "wall.h5")
    assert (stored.drawing, str(stored.mechanism())) == (model, str(result.mechanism()))
    scam.write_report(stored, tmp_path / "wall.html")
    assert scam.limit_analysis(model).base_shear > 0.9 * result.peak_base_shear
