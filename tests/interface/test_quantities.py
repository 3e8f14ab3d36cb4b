"""Numbers that carry a unit. Expected values follow from the definitions of the inch and the pound."""

import subprocess
import sys

import pytest
from builders import MODELS, shipped
from pytest import approx

import scam
from scam.formats.model_files.json_schema import json_schema
from scam.model.dimensions import CURVES, dimension_at
from scam.units.quantities import convert
from scam.units.systems import UNITS

LENGTH, FORCE, MOMENT, STRESS, PLAIN = (0, 1), (1, 0), (1, 1), (1, -2), (0, 0)


@pytest.mark.parametrize(
    ("text", "dimension", "units", "expected"),
    [
        ("2800 psi", STRESS, "kip-in", 2.8),
        ("2800PSI", STRESS, "N-mm", 19.305320),
        ("107 psf", STRESS, "kN-m", 5.1231877),
        ("30 N/mm2", STRESS, "kN-m", 30000),
        ("30 N/mm²", STRESS, "N-mm", 30),
        ("30 kN/m^2", STRESS, "kN-m", 30),
        ("16 ft 8 in", LENGTH, "kip-in", 200),
        ("5 ft 6 in", LENGTH, "kip-in", 66),
        ("16'-8\"", LENGTH, "kip-in", 200),
        ("-16\u2019 8 1/2\u201d", LENGTH, "kip-in", -200.5),
        ("16'", LENGTH, "N-mm", 4876.8),
        ("7 5/8 in", LENGTH, "kip-in", 7.625),
        ("7-5/8 in", LENGTH, "kip-in", 7.625),
        ("7⅝ in", LENGTH, "kip-in", 7.625),
        ("20 ft. 8 in.", LENGTH, "kip-in", 248),
        ("20'\u20138\"", LENGTH, "kip-in", 248),
        ("20 1/2 ft", LENGTH, "kip-in", 246),
        ("7 5/8", LENGTH, "kip-in", 7.625),
        ("150 daN/cm2", STRESS, "N-mm", 15),
        ("2000 \u00b5\u03b5", PLAIN, "N-mm", 0.002),
        ("15/16 in", LENGTH, "kip-in", 0.9375),
        ("10 kNm", MOMENT, "N-mm", 1e7),
        ("10 kN·m", MOMENT, "kN-m", 10),
        ("4 kip-ft", MOMENT, "kip-in", 48),
        ("4 k-ft", MOMENT, "lb-in", 48000),
        ("2 MN", FORCE, "kN-m", 2000),
        ("1.2 klf", (1, -1), "kip-in", 0.1),
        ("2 rad/km", (0, -1), "kN-m", 0.002),
        ("2 1/m", (0, -1), "N-mm", 0.002),
        ("1.5%", PLAIN, "kN-m", 0.015),
        ("1/200", PLAIN, "kN-m", 0.005),
        ("2.4517 m/s2", (0, 1, -2), "kip-in", 0.250004),
    ],
)
def test_spellings(text, dimension, units, expected):
    assert convert(text, dimension, UNITS[units]) == approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1,5 m", "comma may mark decimals or thousands"),
        ("1,500", "comma may mark"),
        ("3 kN", "that is a force, and this is a length"),
        ("3 m2", "that is an area"),
        ("3 furlong", "'furlong' is not a known unit"),
        ("3 mN", "'mN' is not a known unit"),
        ("75/8 in", "blank before the fraction"),
        ("16'-8", "the inches need their mark"),
        ("1 500 mm", "'500' is not a known unit"),
        ("2 1 m", "'1' is not a known unit"),
        ("3 m + 2 m", "not a known unit"),
        ("9**9**9**9 m", "not a known unit"),
        ("3 __import__('os')", "not a known unit"),
        ("1e999 m", "finite"),
    ],
)
def test_what_cannot_be_read_is_named(text, words):
    with pytest.raises(scam.ModelError, match=f"nodes.top.1.: .*{words}"):
        scam.load(MODELS / "elastic_pier.yaml").replace({"nodes.top.1": text})


def test_every_number_has_its_dimension():
    """A new key must be given one, or be listed here as a pure number."""
    pure = "peak_strain residual_strain capacity_strain hardening_strain ultimate_strain fracture_strain ratio "
    pure += "hardening_ratio residual friction grouted drift collapse_at soil_factor mass_factor near_field_factor "
    pure += "shear_factor grouting_factor flexure shear "
    pure += "amplification knowledge_factor confidence_factor limits rotations "
    # Theirs depends on whether the model is a wall.
    pure += "protocol amplitudes first_major_event"
    parts = json_schema(scam.Model)["$defs"]
    numbers = {
        key
        for part in parts.values()
        for key, form in part.get("properties", {}).items()
        if "'pattern':" in str(form) and "Support" not in str(form)
    }
    without = {key for key in numbers if dimension_at(("wall", key), {}) == PLAIN}
    assert without == {*pure.split(), *(key for _, key in CURVES)}


def test_wall_in_mixed_units_is_the_same_wall():
    model = scam.load(MODELS / "perforated_wall.yaml")
    wall, changes = model.wall, {"pushover.drift": f"{100 * model.pushover.drift} %"}
    changes |= {
        "materials.block.strength": f"{1000 * model.materials['block'].strength} psi",
        "wall.length": f"{wall.length * 25.4} mm",
        "wall.openings.0.x": f"{int(wall.openings[0].x // 12)}'-{wall.openings[0].x % 12}\"",
        "wall.floors.0.weight": f"{1000 * wall.floors[0].weight} lb",
    }
    assert model.replace(changes) == model


def test_curves_springs_and_rotations_take_units():
    model = scam.load(MODELS / "coupled_tables.yaml")
    support, control = next(iter(model.supports)), {"pushover.dof": "rotation", "pushover.step": None}
    changed = model.replace(
        {
            "sections.pier.axial.0": ["-0.2%", "-3 MN"],
            "sections.pier.curves.0.points.0": ["0.1 rad/km", "50e6 Nmm"],
            f"supports.{support}": {"x": "fixed", "y": "5 kN/mm", "rotation": "2 MNm/rad"},
            "pushover.to": "0.9 deg",
            "spectrum": {"type": "points", "points": [["0 s", "0.3 g"], ["2 s", "9.80665 m/s2"]], "corner": "0.5 s"},
            **control,
        }
    )
    assert changed.sections["pier"].axial[0] == (-0.002, -3000)
    assert changed.sections["pier"].curves[0].points[0] == (1e-4, 50)
    assert changed.supports[support].restraints == ("fixed", 5000, 2000)
    assert changed.pushover.to == approx(0.01570796)
    assert changed.spectrum.points == ((0, 0.3), (2, 1))


def test_names_that_look_like_quantities_stay_names():
    data = shipped("elastic_pier") | {"title": "3 m"}
    data["sections"] = {"8 in": data["sections"]["pier"] | {"area": "5000 cm2"}}
    data["members"]["pier"]["section"] = "8 in"
    model = scam.Model(**data)
    assert (model.title, model.sections["8 in"].area) == ("3 m", 0.5)


def test_a_part_alone_cannot_convert():
    with pytest.raises(scam.ModelError, match="only a whole model"):
        scam.Masonry(strength="2800 psi")


def test_distribution_takes_units():
    given = {"materials.block.strength": {"Distribution": "Uniform", "loc": "2000 psi", "scale": "500 psi"}}
    study = scam.Study(scam.load(MODELS / "perforated_wall.yaml"), sample={"count": 2, "parameters": given})
    low, high = sorted(study.case(i).materials["block"].strength for i in (0, 1))
    assert 2 < low < 2.25 < high < 2.5


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"materials.block.strength": "2800 ksi"}, "materials.block.strength: 2800 ksi is outside"),
        ({"wall.thickness": "7.6 mm"}, "wall.thickness: 0.299213 in is outside"),
        ({"materials.block": {"type": "points", "points": [[-0.2, -3]]}}, "One per cent is 0.01"),
        ({"materials.block": {"type": "points", "points": [[-0.2, -3], [-0.01, -0.3]]}}, "peak at a strain of 0.2"),
        ({"materials.block.peak_strain": 0.2}, "peak_strain: 0.2 is far above"),
        ({"spectrum": {"type": "asce", "short": 9.81, "one_second": 5.9}}, "spectrum: 9.81 g is outside"),
        ({"wall.openings.0.width": 4, "wall.openings.0.height": 4}, "openings[0]: 4 in is outside"),
        ({"wall.vertical_bars.0.x": {"first": 4, "spacing": 0.4}}, "spacing: 0.4 in is outside"),
        ({"wall.floors.0.weight": "90 lb", "wall.floors.1.weight": 0}, "far less than the wall itself"),
    ],
)
def test_implausible_size_warns(changes, words):
    assert words in " ".join(map(str, scam.load(MODELS / "perforated_wall.yaml").replace(changes).warnings))


def listed(folder, text):
    wall = (MODELS / "perforated_wall.yaml").read_text()
    (folder / "wall.yaml").write_text(wall.replace("\nwall:\n", f"\nwall:\n  {text}\n"))
    return scam.load(folder / "wall.yaml").wall.pushed_at


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("pushed_at: [0,1 m, 2,5 m]", "0,1 m"),
        ("pushed_at: [7,5, 9,5]", "7,5"),
        ("pushed_at: [100 mm, 1,200 mm]", "1,200 mm"),
        ("pushed_at: [1,200 mm]", "1,200 mm"),
        ("flanges: {left: {width: 1,200 mm}}", "1,200 mm"),
    ],
)
def test_comma_that_yaml_would_cut_a_number_at(tmp_path, text, number):
    with pytest.raises(scam.ModelError, match=f"the comma in {number} may mark decimals or thousands"):
        listed(tmp_path, text)


@pytest.mark.parametrize("text", ["[4,20,36]", "[4,20,36 in]", "[4 in,20 in, 36]", "[4.0,20.0, 36]"])
def test_list_may_leave_out_its_blanks(tmp_path, text):
    assert listed(tmp_path, f"pushed_at: {text}") == (4, 20, 36)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"wall.thikness": "7 5/8 in"}, "Did you mean 'thickness'"),
        ({"units": "SI", "wall.thickness": "8 in"}, "units: must be"),
        ({"wall.thickness": 190}, "Check the thickness, 190"),
    ],
)
def test_slip_is_blamed_on_its_cause(changes, words):
    with pytest.raises(scam.ModelError, match=words) as caught:
        scam.frame_of(scam.load(MODELS / "perforated_wall.yaml").replace(changes))
    assert len(caught.value.problems) == 1


@pytest.mark.parametrize(
    ("design", "words"),
    [
        ({"grid": {"wall.thickness": [8], "Wall.Thickness": [9]}}, "given twice"),
        ({"sample": {"count": 2, "parameters": {"wall.thickness": {"distribution": "norm", "loc": 8}}}}, "`scale`"),
    ],
)
def test_slip_in_a_study_is_refused(design, words):
    with pytest.raises(scam.ModelError, match=words):
        scam.Study(scam.load(MODELS / "perforated_wall.yaml"), **design)


def test_slow_libraries_wait_until_they_are_needed():
    code = f"import scam, sys; scam.pushover(scam.load({str(MODELS / 'specimen_2d.yaml')!r})); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert {"pint", "matplotlib", "h5py", "openpyxl", "scam"} & set(loaded) == {"scam"}


def test_angle_of_friction_gives_its_tangent():
    model = scam.load(MODELS / "brick_facade.yaml")
    assert model.replace({"materials.brick.friction": "30 deg"}).materials["brick"].friction == approx(3**-0.5)
    assert model.replace({"wall.friction": "45\u00b0"}).wall.friction == approx(1)
    angles = {"wall.friction": {"distribution": "norm", "loc": "30 deg", "scale": "2 deg"}}
    with pytest.raises(scam.ModelError, match="not its angle"):
        scam.Study(model, sample={"count": 2, "parameters": angles})


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("wall.foundation.overhang", 500, "Check the units"),
        ("wall.bars.0.development_length", 600, "Check the units"),
        ("options.deformation_limit", {"shear": 0.4}, "One per cent is 0.01"),
        ("pushover", {"protocol": ["0.1%", "0.2%"]}, "never turns back"),
        ("pushover", {"protocol": {"amplitudes": ["0.2%"], "first_major_event": 0.1}}, "beyond every amplitude"),
    ],
)
def test_likely_slip_gets_a_warning(path, value, words):
    (warning,) = scam.load(MODELS / "core_wall.yaml").replace({path: value}).warnings
    assert words in warning.message
