"""Runs "auto" and every method on random laws, each call in a process that may crash or hang."""

import faulthandler
import multiprocessing
import threading
import time
import warnings
from collections import Counter
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, NamedTuple

import maxgrowth as mg
from audit.families import FAMILIES, Drawn, drawn
from maxgrowth._support.machine import usable_cpus

METHODS = ("auto", "perfect", "forward", "smoothed", "hybrid", "bracket", "capped")
TOLERANCES = (2e-2, 3e-3)
LAWS_IN_A_FAMILY = 75
LEAST_COVERAGE = 0.92
TIME_LIMIT = 0.6
_HANG_SECONDS = 20
# Half-widths from the truth. An honest interval is this far out once in 10^8 times.
_GROSS_MISS = 3
# If a method meets the target in this share of the time limit, "auto" must give an answer.
_QUICK = 0.1


class Outcome(NamedTuple):
    """Of one call. Without an interval it was refused, unless it has a fault."""

    method: str
    rtol: float
    fault: str = ""
    miss: float | None = None
    """How far the truth is from the value, in lengths of the interval's side."""
    converged: bool = False
    seconds: float = 0


def _call(case: Drawn, method: Any, rtol: float, seed: int) -> Outcome:
    keywords: Any = {"vertex_law": case.vertex_law, "time_limit": TIME_LIMIT, "threads": 1}
    try:
        with warnings.catch_warnings(action="ignore"):  # a missed tolerance still has its interval
            result = mg.estimate(case.law, method=method, rtol=rtol, rng=seed, **keywords)
    except (mg.LawError, mg.WorkLimitError):
        return Outcome(method, rtol)
    except Exception as error:
        return Outcome(method, rtol, f"raised {error!r}")
    value, (low, high) = result.value, result.interval
    gap, side = (case.low - value, high - value)
    if value > case.high:
        gap, side = value - case.high, value - low
    miss = max(gap, 0) / max(side, 1e-300)
    # Where one side is cut off at what C can be, only the other shows the width.
    is_gross = not gap <= _GROSS_MISS * max(high - value, value - low)
    fault = f"gave {result}, for {case.low:.7g} to {case.high:.7g}" if is_gross else ""
    return Outcome(method, rtol, fault, miss, result.converged, result.seconds)


def _watched(function: Callable[..., Any], *arguments: object) -> Any:
    faulthandler.dump_traceback_later(_HANG_SECONDS, exit=True)
    try:
        with warnings.catch_warnings(action="ignore"):
            return function(*arguments)
    finally:
        faulthandler.cancel_dump_traceback_later()


class _Child(threading.local):
    """A process for each thread, which is replaced if it dies."""

    pool: ProcessPoolExecutor | None = None

    def run(self, function: Callable[..., Any], *arguments: object) -> Any:
        """It raises ChildProcessError for a crash or a hang."""
        self.pool = self.pool or ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
        began = time.monotonic()
        try:
            return self.pool.submit(_watched, function, *arguments).result()
        except BrokenProcessPool:
            self.pool = None
            is_late = time.monotonic() - began >= _HANG_SECONDS
            raise ChildProcessError("hung" if is_late else "crashed") from None


def _outcomes(child: _Child, family: str, index: int, methods: Iterable[str]) -> list[Outcome]:
    case, found = child.run(drawn, family, index), []
    for method in methods:
        for rtol in TOLERANCES:
            seed = index * len(METHODS) * 2 + METHODS.index(method) * 2 + TOLERANCES.index(rtol)
            try:
                found.append(child.run(_call, case, method, rtol, seed))
            except ChildProcessError as error:
                found.append(Outcome(method, rtol, str(error)))
            if not found[-1].converged:  # a finer target would end in the same way
                break
    quick = [each for each in found if each.converged and each.seconds < _QUICK * TIME_LIMIT]
    if quick and found[0].method == "auto" and found[0].miss is None and not found[0].fault:
        found[0] = found[0]._replace(fault=f"was refused, where {quick[0].method} is quick")
    for each in found:
        if each.fault:
            print(f"**`{case.name}`: {each.method} at {each.rtol:g} {each.fault}**", flush=True)
    return found


def survey(
    family: str, indices: Iterable[int], methods: Iterable[str] = METHODS
) -> list[list[Outcome]]:
    """For each law, the outcomes of its calls. It prints every fault."""
    child = _Child()
    with ThreadPoolExecutor(usable_cpus()) as threads:
        return list(threads.map(lambda index: _outcomes(child, family, index, methods), indices))


def coverage(outcomes: Iterable[Outcome]) -> tuple[int, int]:
    """How many intervals held the truth, and how many there were."""
    misses = [each.miss for each in outcomes if each.miss is not None]
    return sum(miss <= 1 for miss in misses), len(misses)


def _row(family: str, laws: list[list[Outcome]]) -> tuple[str, bool]:
    every = [each for law in laws for each in law]
    faults = sum(bool(each.fault) for each in every)
    refused = sum(law[0].miss is None for law in laws)
    cells, passed = [family, str(len(laws)), f"{refused / len(laws):.0%}"], not faults
    for rtol in TOLERANCES:
        held, count = coverage(each for each in every if each.rtol == rtol)
        is_honest = bool(held >= LEAST_COVERAGE * count)
        text = f"{held / max(count, 1):.1%} of {count}"
        cells.append(text if is_honest else f"**{text}: too low**")
        passed &= is_honest
    answers = Counter(each.method for each in every if each.miss is not None)
    for method in METHODS:
        held, count = coverage(each for each in every if each.method == method)
        cells.append(f"{held}/{count}" if answers[method] else "")
    return f"| {' | '.join(cells)} | {faults} |", passed


def run(names: list[str]) -> bool:
    columns = ["family", "laws", "refused", *(f"at {rtol:g}" for rtol in TOLERANCES), *METHODS]
    print(f"| {' | '.join(columns)} | faults |\n|{' --- |' * (len(columns) + 1)}")
    verdicts = []
    for name in names or FAMILIES:
        text, passed = _row(name, survey(name, range(LAWS_IN_A_FAMILY)))
        print(text, flush=True)
        verdicts.append(passed)
    return all(verdicts)
