"""Runs another library's reader in a child process.

There a file that crashes the reader, or makes it hang or swallow memory, costs only an error. And
Java cannot disturb Ctrl-C or forks.
"""

import contextlib
import importlib.util
import json
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

# The time limit, which is far more than a sound file needs.
_SECONDS, _SECONDS_A_MEGABYTE = 60, 3
_ENDING = (signal.SIGTERM, signal.SIGHUP)

HOW_TO_INSTALL = 'Install the extra maxgrowth[plans]: in a checkout, pip install ".[plans]"'


def run(script: Path, inputs: list[bytes], needs: list[str], lack: str, **settings: object) -> Any:
    """The script finds the files `input0`, `input1` and so on in its folder, and the settings as
    JSON on its standard input. It writes `answer.json`, which has `found`, or else `error` or
    `lack`. If it fails after it has written an `error`, that is taken to say why.

    Args:
        needs: the modules that it imports.
        lack: the message of the ImportError, if it lacks one of them or anything else.
    """
    if not all(map(importlib.util.find_spec, needs)):
        raise ImportError(lack)
    limit = _SECONDS + _SECONDS_A_MEGABYTE * sum(map(len, inputs)) // 10**6
    with _unwinding_at_signals(), tempfile.TemporaryDirectory(prefix="maxgrowth-") as folder:
        for k, content in enumerate(inputs):
            Path(folder, f"input{k}").write_bytes(content)
        try:
            # With -P, the script's neighbours do not hide modules of the standard library.
            words, given = [sys.executable, "-P", str(script)], json.dumps(settings).encode()
            done = subprocess.run(
                words, cwd=folder, input=given, capture_output=True, timeout=limit, check=False
            )
        except subprocess.TimeoutExpired:
            raise ValueError(f"it was not read in {limit} s; it may be damaged") from None
        written = Path(folder, "answer.json")
        answer = json.loads(written.read_bytes()) if written.exists() else {}
    if done.returncode != 0 or not answer:
        said = (done.stderr + done.stdout).decode(errors="replace").strip().splitlines()
        cause = next((line for line in said if "memory" in line.lower()), "".join(said[-1:]))
        why = answer.get("error", "its reader failed; it may be damaged or too large")
        raise ValueError(f"{why} ({cause[:200]!r})")
    if "lack" in answer:
        raise ImportError(f"{lack} ({answer['lack'][:200]!r})")
    if "error" in answer:
        raise ValueError(answer["error"])
    return answer["found"]


class _Signalled(BaseException):
    """Its argument is the signal's number."""


@contextlib.contextmanager
def _unwinding_at_signals() -> Iterator[None]:
    """A signal that would end the process at once first stops the child, and removes the copy of
    the user's file. Only the main thread can see to that, and a program's own handler stays."""
    is_main = threading.current_thread() is threading.main_thread()
    taken = [each for each in _ENDING if is_main and signal.getsignal(each) == signal.SIG_DFL]

    def handle_with(handler: Any) -> None:
        for each in taken:
            signal.signal(each, handler)

    def unwind(number: int, _frame: object) -> None:
        handle_with(signal.SIG_IGN)
        raise _Signalled(number)

    try:
        handle_with(unwind)
        yield
    except _Signalled as signalled:
        handle_with(signal.SIG_DFL)
        signal.raise_signal(signalled.args[0])
        raise
    finally:
        handle_with(signal.SIG_DFL)
