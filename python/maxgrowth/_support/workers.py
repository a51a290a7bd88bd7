"""How a native call runs: its threads, and the progress bar that it feeds."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias

from maxgrowth._support import checks
from maxgrowth._support.machine import usable_cpus

Report: TypeAlias = Callable[[float], None]
"""Takes the share of the work that is done."""


def ignore(_: float) -> None:
    pass


@dataclass(frozen=True)
class Workers:
    """The threads of one call into the engine, and who watches it."""

    threads: int = 1
    poll: Callable[[int], None] = ignore
    """Called on the calling thread, with the work done. It may raise, to end the call."""


def thread_count(threads: int | None) -> int:
    if threads is None:
        return usable_cpus()
    return checks.count("threads", threads, least=1, most=4096)


@contextmanager
def progress_bar(wanted: bool | None) -> Iterator[Report]:
    """By default there is a bar only in a terminal or notebook, and only after a second."""
    if wanted not in (None, True, False):
        raise TypeError(f"progress must be True, False or None, not {wanted!r}")
    watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    if not (watched if wanted is None else wanted):
        yield ignore
        return

    from tqdm import tqdm

    # tqdm's monitor is a thread that would outlive the call.
    class Bar(tqdm):  # type: ignore[type-arg]
        monitor_interval = 0

    Bar.set_lock(threading.RLock())  # its own lock would fix multiprocessing's start method

    layout = "{percentage:3.0f}%|{bar}| {elapsed}<{remaining}"
    delay = 0 if wanted else 1
    with Bar(total=1, bar_format=layout, delay=delay, leave=bool(wanted), miniters=0) as bar:

        def report(share: float) -> None:
            bar.update(max(0.0, min(share, 1.0) - bar.n))

        yield report
        report(1)


@contextmanager
def workers_with_bar(total: float, threads: int | None, progress: bool | None) -> Iterator[Workers]:
    count = thread_count(threads)
    with progress_bar(progress) as report:
        yield Workers(count, lambda done: report(done / max(total, 1)))
