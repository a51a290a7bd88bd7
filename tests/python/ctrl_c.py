"""Presses Ctrl-C in a process of its own, so that a hang fails the test."""

import multiprocessing
import os
import signal
import textwrap
import time
import warnings

import numpy as np

import maxgrowth as mg

# A fork of a process that has only imported the package spares half a second.
_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(["maxgrowth"])


def assert_interruptible(call, setup=""):
    """The call would run for hours; Ctrl-C must end it and leave no thread behind."""
    ours, theirs = _FORKS.Pipe()
    child = _FORKS.Process(target=_run, args=(call, setup, theirs))
    child.start()
    theirs.close()
    try:
        assert ours.recv() == "ready"
        time.sleep(0.3)
        os.kill(child.pid, signal.SIGINT)
        child.join(timeout=20)
        assert child.exitcode == 0
        assert ours.recv() == {"threads left": 0}
    finally:
        child.kill()


def _run(call, setup, parent):
    # A test run in the background would pass on its deafness to Ctrl-C.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    warnings.simplefilter("ignore")
    exec(textwrap.dedent(setup), names := {"np": np, "mg": mg})
    before = _threads()
    try:
        parent.send("ready")
        exec(call, names)
    except KeyboardInterrupt:
        time.sleep(0.1)
        parent.send({"threads left": _threads() - before})


def _threads():
    return len(os.listdir("/proc/self/task")) if os.path.isdir("/proc") else 0
