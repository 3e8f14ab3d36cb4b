"""Reading YAML and JSON."""

import json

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


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_byte_order_marks_and_crlf(tmp_path, encoding):
    assert load(tmp_path, PIER.replace("\n", "\r\n").encode(encoding)) == load(tmp_path, PIER)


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
        ("title: Elastic pier", "title: " + "[" * 100 + "]" * 100, "nested more than"),
        ("nodes:", "---\nnodes:", "a second document"),
    ],
)
def test_fault_is_given_with_file_line_and_key(tmp_path, old, new, words):
    with pytest.raises(scam.ModelError, match=words):
        load(tmp_path, PIER.replace(old, new))


def test_aliases_cannot_multiply_without_limit(tmp_path):
    lines = ["a0: &a0 [1, 1]", *(f"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]" for i in range(1, 60))]
    with pytest.raises(scam.ModelError, match="aliases included"):
        load(tmp_path, "\n".join(lines))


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
