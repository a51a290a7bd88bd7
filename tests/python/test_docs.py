"""Runs the examples of the README and the docs, a page at a time and in order."""

import os
import re
import sys
from pathlib import Path

import pytest

from processes import ROOT, python, succeed

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


@pytest.mark.slow
@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "python")], ids=lambda p: p.name)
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
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
