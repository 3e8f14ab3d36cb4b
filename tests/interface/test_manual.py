"""The examples in the README and the manual run as they are printed."""

import re
import shutil

import pytest
from builders import MODELS

import scam

PAGES = [MODELS.parent / "README.md", *sorted((MODELS.parent / "docs").glob("*.md"))]


def blocks(language):
    found = [(page, code) for page in PAGES for code in re.findall(f"```{language}\n(.*?)```", page.read_text(), re.S)]
    return [pytest.param(code, id=page.stem) for page, code in found if language != "yaml" or "\nunits:" in code]


@pytest.mark.parametrize("code", blocks("python"))
def test_python_example(code, tmp_path, monkeypatch):
    shutil.copytree(MODELS, tmp_path / "models")
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(code, names)
    assert "scam" in names


@pytest.mark.parametrize("code", blocks("yaml"))
def test_whole_model(code, tmp_path):
    (tmp_path / "wall.yaml").write_text(code)
    assert scam.pushover(scam.load(tmp_path / "wall.yaml")).status in ("reached", "collapsed")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text())
    assert [link for link in links if not (page.parent / link).exists()] == []
