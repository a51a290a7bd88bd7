"""Runs the command, and runs code in processes of its own, so that a hang fails the test."""

import contextlib
import io
import subprocess
import sys
import textwrap
import warnings
from pathlib import Path
from unittest import mock

from maxgrowth._cli import main

ROOT = Path(__file__).parents[2]
RELEASES = ROOT / "tests" / "releases"
# Those that tests/store_release.py stored.
LATER_RELEASES = sorted(path for path in RELEASES.iterdir() if path.name != "0.1.0")
COMMAND = [sys.executable, "-m", "maxgrowth"]


def run(words, **options):
    words = [str(word) for word in words]
    return subprocess.run(words, capture_output=True, text=True, timeout=240, **options)


def succeed(words, **options):
    done = run(words, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def command_process(*words, **options):
    return run([*COMMAND, *words], **options)


def command(*words, cwd=".", stdin=""):
    """The command in this process, which spares half a second. Use `command_process` for whatever
    lasts as long as a process: plugins, entry points, signals and the real streams."""
    out, err, status = io.StringIO(), io.StringIO(), 0
    with (
        mock.patch("sys.argv", ["maxgrowth", *map(str, words)]),
        mock.patch("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin.encode()))),
        contextlib.chdir(cwd),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        warnings.catch_warnings(action="default", category=RuntimeWarning),
    ):
        try:
            main()
        except SystemExit as stop:
            status = stop.code
    return subprocess.CompletedProcess(words, status, out.getvalue(), err.getvalue())


def python(code, **options):
    return succeed([sys.executable, "-c", textwrap.dedent(code)], **options)


def assert_mistake(done, cause):
    assert done.returncode == 2, done.stderr
    assert cause in done.stderr
    assert "Traceback" not in done.stderr
    assert done.stdout == ""
