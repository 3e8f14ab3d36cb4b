"""Imports are most of a short run, so each waits until it is needed. A script must not notice."""

import subprocess
import sys

import pytest
from builders import MODELS

from scam.cli.terminal import print_message, print_table

SLOW = (
    "scipy networkx matplotlib pint rich loky ezdxf openpyxl scam.assessment scam.report scam.studies scam.mesh "
    "scam.out_of_plane scam.formats.dxf scam.formats.tables scam.formats.deck scam.walls.built"
)


def python(code, *arguments, folder=None):
    command = [sys.executable, "-c", code, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, cwd=folder)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("output", [(), ("-o", "wall.h5")])
def test_a_run_imports_nothing_slow(output, tmp_path):
    code = "import atexit, sys; atexit.register(lambda: print(*sys.modules)); from scam.cli import main; main()"
    printed = python(code, "run", MODELS / "specimen_2d.yaml", *output, folder=tmp_path)
    loaded = set(printed.splitlines()[-1].split())
    assert "Status: reached" in printed
    assert loaded & {*SLOW.split(), "h5py"} == ({"h5py"} if output else set())


def test_the_package_lists_its_names_without_importing_them():
    code = "import scam, sys; print(set(scam.__all__) <= set(dir(scam)), hasattr(scam, 'x'), 'numpy' in sys.modules)"
    assert python(code).split() == ["True", "False", "False"]


def test_every_public_name_and_submodule_is_there():
    python("import scam; scam.model.sections.Bar, scam.results.mechanism.Hinge, scam.errors.Problem, scam.run.modes")
    python("from scam import *; import scam; assert set(scam.__all__) <= set(globals())")


def test_plain_text_is_as_rich_would_print_it(capsys, monkeypatch):
    def printed():
        print_table(["Event", "Shear (kip)", "End"], [["first yield", 12.345, "to"], ["[b]", -1e5, ""]])
        print_message("warning", "the wall is [thin].")
        return capsys.readouterr()

    plain = printed()
    monkeypatch.setattr("scam.cli.terminal._is_plain", lambda *_: False)
    assert printed() == plain
    assert plain.out.splitlines()[2] == "[b]              -100000     "
