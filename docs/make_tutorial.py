"""Runs the tutorial's code, and rewrites its pictures and the output that follows each block."""

import contextlib
import io
import re
from pathlib import Path

PAGE = Path(__file__).resolve().with_name("tutorial.md")
_BLOCK = re.compile(r"^```python\n(.*?)^```\n(\n```text\n.*?^```\n)?", re.MULTILINE | re.DOTALL)


def with_outputs(page: str) -> str:
    """The pictures go to the current folder."""
    names: dict[str, object] = {}

    def run(block: re.Match[str]) -> str:
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(block[1], names)
        output = f"\n```text\n{printed.getvalue()}```\n" if printed.getvalue() else ""
        return f"```python\n{block[1]}```\n{output}"

    return _BLOCK.sub(run, page)


if __name__ == "__main__":
    with contextlib.chdir(PAGE.parent):
        PAGE.write_text(with_outputs(PAGE.read_text()))
