"""How long it takes to refuse an input that is past a limit: python benchmarks/refusals.py"""

import json
import tempfile
import time
from pathlib import Path

import scam

MODELS = Path(__file__).parent.parent / "models"
PIER = (MODELS / "elastic_pier.yaml").read_text()
DECK = (MODELS / "cantilever.dat").read_text().splitlines()


def _members(count):
    return "".join(f"  m{i}: {{from: base, to: top, section: pier}}\n" for i in range(count))


# Each file's text, and the words of its refusal.
FILES = {
    "large.yaml": (lambda: "#" * 20_000_001, "limit of 20 MB"),
    "lines.dat": (lambda: "\n" * 15_000_000, "1,000,000 lines"),
    "values.yaml": (lambda: "a: [" + "1," * 5_000_000 + "]", "1,000,000 values"),
    "values.json": (lambda: "[" + "1," * 5_000_000 + "1]", "1,000,000 values"),
    "deep.yaml": (lambda: "[" * 5_000_000, "nest"),
    "deepish.yaml": (lambda: "[" * 100 + "]" * 100, "nested more than 30"),
    "deep.json": (lambda: "[" * 5_000_000, "nested more than 30"),
    "deepish.json": (lambda: "[" * 100 + "]" * 100, "nested more than 30"),
    "digits.json": (lambda: '{"units": "kN-m", "nodes": {"a": [0, ' + "1" * 100_000 + "]}}", "finite number"),
    "digits.yaml": (lambda: PIER.replace("1e7", "1" * 1_000_000 + " psi"), "too long for a number"),
    "aliases.yaml": (
        lambda: "a0: &a0 [1, 1]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(60)),
        "aliases included",
    ),
    "members.yaml": (lambda: PIER.replace("members:\n", "members:\n" + _members(100_000)), "limit of 10,000 entries"),
    "members.json": (lambda: json.dumps({"members": dict.fromkeys(range(100_000), 1)}), "limit of 10,000 entries"),
    "members.dat": (lambda: "\n".join([DECK[0], "2 99999999 1 0 1 1 0 4 0.1 0 1"]), "from 1 to 10000"),
    "repeats.dat": (lambda: "title\n" + "9999*2 " * 1_000_000, "line 2"),
    "points.yaml": (
        lambda: f"units: kN-m\nmaterials: {{m: {{type: points, points: {[[i, i] for i in range(5000)]}}}}}",
        "at most 1,000 values",
    ),
    "steps.yaml": (
        lambda: PIER.partition("pushover")[0] + "pushover: {control: top, to: 1, step: 1e-12}",
        "the limit is 1,000,000",
    ),
    "rows.csv": (lambda: "a.b\n" + "1\n" * 900_000, "100,000 rows"),
    "columns.csv": (lambda: "1," * 9_000_000, "200 columns"),
    "study.yaml": (
        lambda: (
            f"model: {MODELS / 'elastic_pier.yaml'}\ngrid:\n"
            + "".join(f"  nodes.{i}: {[*range(100)]}\n" for i in range(9))
        ),
        "a study takes 1 to 1,000,000",
    ),
}


def refusal(path):
    try:
        if path.suffix == ".csv":
            scam.Study(dict, cases=path)
        else:
            (scam.load_study if path.stem == "study" else scam.load)(path)
    except scam.ModelError as error:
        return str(error)
    return "accepted"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for name, (text, _) in FILES.items():
            Path(folder, name).write_text(text())
            start = time.perf_counter()
            message = refusal(Path(folder, name)).replace(folder, "")
            print(f"{time.perf_counter() - start:5.2f} s  {message[:110]}")
