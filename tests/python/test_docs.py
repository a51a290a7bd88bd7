"""Runs the examples of the README and the docs, a page at a time and in order."""

import os
import re
import runpy
import shlex
import sys
from pathlib import Path

import pytest
from matplotlib import pyplot

from processes import ROOT, command, python, succeed

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


TUTORIAL = ROOT / "docs" / "tutorial.md"
WITH_CODE = [page for page in PAGES if blocks(page, "python") and page != TUTORIAL]


def test_the_tutorial_prints_what_it_shows(tmp_path, monkeypatch):
    """If a change gives a seed other bits, run docs/make_tutorial.py."""
    monkeypatch.chdir(tmp_path)
    script = runpy.run_path(str(ROOT / "docs" / "make_tutorial.py"))
    assert script["with_outputs"](TUTORIAL.read_text()) == TUTORIAL.read_text()
    pyplot.close("all")
    shown = re.findall(r'<img src="(.*?)"', TUTORIAL.read_text())
    assert sorted(path.name for path in tmp_path.iterdir()) == sorted(shown)
    for line in blocks(TUTORIAL, "sh"):
        assert command(*shlex.split(line)[1:]).returncode == 0


@pytest.mark.slow
@pytest.mark.parametrize("page", WITH_CODE, ids=lambda page: page.name)
def test_examples(page, tmp_path):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    options = {"cwd": tmp_path, "env": {**os.environ, "PATH": path, "MPLBACKEND": "agg"}}
    for name, source in re.findall(
        r"as `([\w.]+)`:\n\n```\w+\n(.*?)```", page.read_text(), re.DOTALL
    ):
        (tmp_path / name).write_text(source)
    printed = python("\n".join(blocks(page, "python")), **options)
    printed += succeed(["sh", "-ec", "\n".join(blocks(page, "sh"))], **options)
    assert printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r'(?:\]\(|src=")(?!http)([^)#"]*)#?([^)"]*)', page.read_text())
    for name, anchor in links:
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
            assert anchor in {re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings}, anchor
