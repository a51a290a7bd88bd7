"""Runs the product in processes of its own, so that a hang fails the test."""

import signal
import subprocess
import sys
import textwrap
import time
from pathlib import Path

ROOT = Path(__file__).parents[2]
COMMAND = [sys.executable, "-m", "maxgrowth"]


def run(words, **options):
    words = [str(word) for word in words]
    return subprocess.run(words, capture_output=True, text=True, timeout=240, **options)


def succeed(words, **options):
    done = run(words, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def command(*words, **options):
    return run([*COMMAND, *words], **options)


def python(code, **options):
    return succeed([sys.executable, "-c", textwrap.dedent(code)], **options)


def assert_mistake(done, cause):
    assert done.returncode == 2, done.stderr
    assert cause in done.stderr
    assert "Traceback" not in done.stderr
    assert done.stdout == ""


def assert_interruptible(call, setup=""):
    """The call would run for hours; Ctrl-C must end it and leave no thread behind."""
    code = f"""
import os, threading, warnings, numpy as np, maxgrowth as mg
warnings.simplefilter("ignore")
{textwrap.dedent(setup)}
def threads():
    return len(os.listdir("/proc/self/task")) if os.path.isdir("/proc") else 0
before = threads()
try:
    print("ready", flush=True)
    {call}
except KeyboardInterrupt:
    threading.Event().wait(0.1)
    print("interrupted", threads() - before)
"""
    with subprocess.Popen(
        [sys.executable, "-c", code],
        stdout=subprocess.PIPE,
        text=True,
        # A test run in the background would pass on its deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        try:
            assert child.stdout.readline() == "ready\n"
            time.sleep(0.3)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=20)[0] == "interrupted 0\n"
        finally:
            child.kill()
