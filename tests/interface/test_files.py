"""Reading YAML and JSON."""

import json
import re

import pytest
from builders import MODELS, shipped

import scam

PIER = (MODELS / "elastic_pier.yaml").read_text()


def load(tmp_path, text, name="wall.yaml"):
    (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return scam.load(tmp_path / name)


@pytest.mark.parametrize("name", ["no", "on", "1", "01", "1.10", "Süd", "壁"])
def test_names_stay_as_written(tmp_path, name):
    assert list(load(tmp_path, PIER.replace("top", name)).nodes) == ["base", name]


def test_anchors_and_merges(tmp_path):
    text = PIER.replace("pier: {type", "plain: &plain {type").replace("nodes:", "  pier: {<<: *plain, area: 2}\nnodes:")
    pier = load(tmp_path, text).sections["pier"]
    assert (pier.area, pier.inertia) == (2, 0.1)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            "area: 0.5",
            "aera: 0.5",
            "wall.yaml, line 5: sections.pier.aera: is not a known key. Did you mean 'area'",
        ),
        ("to: top", "to: tip", "line 12: members.pier.to: there is no node 'tip'. Did you mean 'top'"),
        (
            "  top: [0, 3]",
            "  top: [0, 3]\n  top: [0, 4]",
            "line 9: nodes.top: is given twice, first on line 8",
        ),
        ("[0, 3]", "[0, 3", r"line \d+: not valid YAML"),
        ("1e7", ".nan", "line 5: sections.pier.modulus: must be a number"),
        ("1e7", "1e999", "must be a finite number"),
        ("1e7", "!!python/object/apply:os.getcwd []", "the tag .* is not accepted"),
        ("title: Elastic pier", "title: &a [*a]", "names no anchor"),
        ("nodes:", "---\nnodes:", "a second document"),
    ],
)
def test_fault_is_given_with_file_line_and_key(tmp_path, old, new, words):
    with pytest.raises(scam.ModelError, match=words):
        load(tmp_path, PIER.replace(old, new))


@pytest.mark.parametrize(("text", "words"), [("", "holds no model"), (b"\xff\xd8\xff\x00\x81", "wall.yaml")])
def test_file_that_is_no_model(tmp_path, text, words):
    with pytest.raises(scam.ModelError, match=words):
        load(tmp_path, text)


def test_json_faults_have_lines_too(tmp_path):
    text = json.dumps(shipped("coupled_tables"), indent="\t")
    with pytest.raises(scam.ModelError, match="line 3: units: must be"):
        load(tmp_path, text.replace("kN-m", "kN"), "wall.json")
    with pytest.raises(scam.ModelError, match="line 3: title: is given twice"):
        load(tmp_path, text.replace('"units"', '"title"'), "wall.json")
    with pytest.raises(scam.ModelError, match="line 2: not valid JSON"):
        load(tmp_path, text.replace('"title"', "title"), "wall.json")


@pytest.mark.parametrize("name", ["perforated_wall.yaml", "cantilever.dat", "coupled_tables.json"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_every_format_in_every_encoding(tmp_path, name, encoding):
    text = json.dumps(shipped(name[:-5]), indent=1) if name.endswith("json") else (MODELS / name).read_text()
    title = load(tmp_path, text, name).title
    saved = text.replace(title, "Façade Süd, 20 m²").replace("\n", "\r\n").encode(encoding)
    assert load(tmp_path, saved, name) == load(tmp_path, text, name).replace({"title": "Façade Süd, 20 m²"})


def test_accents_and_blanks_match_however_they_were_saved(tmp_path):
    text = PIER.replace("top:", "Süd:").replace("top", "Su\u0308d").replace(": ", ":\u00a0")
    assert list(load(tmp_path, text.encode() + "# Café".encode("cp1252")).nodes) == ["base", "Süd"]


def test_another_code_page_warns(tmp_path):
    with pytest.warns(scam.ModelWarning, match="looks like another code page"):
        load(tmp_path, PIER.replace("top", "верх").encode("cp1251"))


@pytest.mark.parametrize("name", ["specimen_2d", "coupled_sections", "perforated_wall", "joint_building"])
def test_keywords_in_any_case(tmp_path, name):
    text = re.sub(r"#[^\"\n]*\n", "\n", (MODELS / f"{name}.yaml").read_text())
    shouted = load(tmp_path, text.upper().replace("YIELD_STRENGTH", "Yield Strength"))
    assert json.dumps(shouted.to_dict()).lower() == json.dumps(load(tmp_path, text).to_dict()).lower()
    assert all(name.isupper() for name in shouted.materials)


def test_bar_size_that_yaml_took_for_a_comment(tmp_path):
    text = (MODELS / "perforated_wall.yaml").read_text()
    bars = "  vertical_bars:\n    - x: 4\n      size: #4\n      material: grade60\n  horizontal_bars:"
    with pytest.raises(scam.ModelError, match="needs its quotes"):
        load(tmp_path, re.sub(r"(?s)  vertical_bars:.*  horizontal_bars:", bars, text))


@pytest.mark.parametrize("name", ["perforated_wall", "slender_wall", "joint_building"])
@pytest.mark.parametrize("ending", ["yaml", "json"])
def test_saved_model_loads_equal(tmp_path, name, ending):
    model = scam.load(MODELS / f"{name}.yaml").replace({"title": "1e3"})
    assert scam.save(model, tmp_path / f"model.{ending}") == []
    assert scam.load(tmp_path / f"model.{ending}") == model
    with pytest.raises(scam.ResultError, match="exists, and is kept"):
        scam.save(model, tmp_path / f"model.{ending}")


def test_yes_no_and_fiber(tmp_path):
    options = load(tmp_path, PIER + "Options: {P-delta: Yes, slip: no, response: Fiber}").options
    assert (options.p_delta, options.slip, options.response) == (True, False, "fibre")


def test_one_key_in_two_cases_is_refused(tmp_path):
    with pytest.raises(scam.ModelError, match=r"line 5: sections.pier.Area: is given twice"):
        load(tmp_path, PIER.replace("area: 0.5", "area: 0.5, Area: 2"))


def test_all_faults_are_reported_at_once(tmp_path):
    text = PIER.replace("area: 0.5", "Aera: 0.5").replace("[0, 3]", "[0, 3 kN]").replace("to: top", "to: Top")
    with pytest.raises(scam.ModelError) as caught:
        load(tmp_path, text.replace("members", "Members") + "options: {response: fibres}")
    found = [(problem.line, problem.message.split(". ")[-1]) for problem in caught.value.problems]
    assert found[:4] == [
        (5, "is required: add it."),
        (5, "Did you mean 'area'?"),
        (8, "'3 kN' cannot be used: that is a force, and this is a length."),
        (12, "Did you mean 'top'?"),
    ]
    assert [words for _, words in found[4:]] == ["Did you mean 'fibre'?"]
