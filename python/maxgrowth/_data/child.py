"""Runs another library's reader in a child process.

There a file that crashes the reader, or makes it hang or swallow memory, costs only an error. And
Java cannot disturb Ctrl-C or forks.
"""

import importlib.util
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

# The time limit, which is far more than a sound file needs.
_SECONDS, _SECONDS_A_MEGABYTE = 60, 3

HOW_TO_INSTALL = 'Install the extra maxgrowth[plans]: in a checkout, pip install ".[plans]"'


def run(script: Path, content: bytes, needs: list[str], lack: str, **settings: object) -> Any:
    """The script finds the file `input` in its folder, and the settings as JSON in its argument. It
    writes `answer.json`, which has `found`, or else `error` or `lack`.

    Args:
        needs: the modules that it imports.
        lack: the message of the ImportError, if it lacks one of them or anything else.
    """
    if not all(map(importlib.util.find_spec, needs)):
        raise ImportError(lack)
    limit = _SECONDS + _SECONDS_A_MEGABYTE * len(content) // 10**6
    with tempfile.TemporaryDirectory(prefix="maxgrowth-") as folder:
        Path(folder, "input").write_bytes(content)
        try:
            # With -P, the script's neighbours do not hide modules of the standard library.
            words = [sys.executable, "-P", str(script), json.dumps(settings)]
            done = subprocess.run(
                words, cwd=folder, input=b"", capture_output=True, timeout=limit, check=False
            )
        except subprocess.TimeoutExpired:
            raise ValueError(f"it was not read in {limit} s; it may be damaged") from None
        if done.returncode != 0 or not (written := Path(folder, "answer.json")).exists():
            said = (done.stderr or done.stdout).decode(errors="replace").strip().splitlines()
            cause = next((line for line in said if "memory" in line.lower()), "".join(said[-1:]))
            raise ValueError(f"its reader failed ({cause[:200]!r}); it may be damaged or too large")
        answer = json.loads(written.read_bytes())
    if "lack" in answer:
        raise ImportError(f"{lack} ({answer['lack'][:200]!r})")
    if "error" in answer:
        raise ValueError(answer["error"])
    return answer["found"]
