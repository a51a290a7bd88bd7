"""What `schedule` returns."""

import bisect
import collections
import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from maxgrowth._estimate.result import half_width, with_error
from maxgrowth._estimate.target import normal_quantile
from maxgrowth._support import checks
from maxgrowth._support.checks import Floats

LEVELS = (0.5, 0.8, 0.95)
"""Of the quantiles that reports show."""

_MOST_LISTED, _LONGEST_NAME = 10, 40
# A project that ends this much after its deadline, relatively, misses it only by rounding.
_ROUNDING = 1e-12


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Schedule:
    """When a project ends, and which tasks decide that. The mappings are by task."""

    times: Floats
    """The end of the project in each independent scenario."""
    criticality: dict[Hashable, float]
    """The share of the scenarios in which the task lies on some heaviest path."""
    start: dict[Hashable, float]
    """Its earliest start, on average."""
    slack: dict[Hashable, float]
    """How long it can be delayed without delaying the end, on average. It is infinite for a task
    that does not lead to the target."""
    planned: float
    """The end when every duration and lag is at its mean."""
    critical_path: tuple[Hashable, ...]
    """The tasks of a heaviest path in that plan."""
    exact: bool
    """Whether nothing was random, so that every scenario is the plan."""
    seed: int
    """The same call with `rng=seed` gives the same bits."""

    @property
    def mean(self) -> float:
        """The mean of `times`."""
        return self.planned if self.exact else float(self.times.mean())

    @property
    def stderr(self) -> float:
        """The standard error of `mean`."""
        if self.exact or self.times.size == 1:
            return 0.0 if self.exact else math.inf
        return float(self.times.std(ddof=1)) / math.sqrt(self.times.size)

    @overload
    def quantile(self, q: float) -> float: ...
    @overload
    def quantile(self, q: ArrayLike) -> Floats: ...
    def quantile(self, q: ArrayLike) -> float | Floats:
        """The earliest time by which the share q of the scenarios has ended."""
        levels = checks.reals("q", q)
        if not np.all((levels >= 0) & (levels <= 1)):
            raise ValueError(f"q must be from 0 to 1, such as 0.8; not {q!r}")
        found = np.quantile(self.times, levels, method="inverted_cdf")
        return found if levels.ndim else float(found)

    def quantile_interval(self, q: float, confidence: float = 0.95) -> tuple[float, float]:
        """Two of the times that hold the true quantile with at least this confidence. An end is
        infinite if there are too few scenarios for it."""
        from scipy.special import bdtr

        q, size = checks.probability("q", q), self.times.size
        if not 0 < checks.number("confidence", confidence) < 1:
            raise ValueError(f"confidence must be between 0 and 1, such as 0.95; not {confidence}")
        if self.exact:
            return self.planned, self.planned
        # The count of times below the true quantile is binomial.
        low, high = (
            bisect.bisect_left(range(size + 1), level, key=lambda k: float(bdtr(k, size, q)))
            for level in ((1 - confidence) / 2, (1 + confidence) / 2)
        )
        ranked = np.partition(np.append(self.times, [-math.inf, math.inf]), [low, high + 1])
        return float(ranked[low]), float(ranked[high + 1])

    @overload
    def probability(self, deadline: float) -> float: ...
    @overload
    def probability(self, deadline: ArrayLike) -> Floats: ...
    def probability(self, deadline: ArrayLike) -> float | Floats:
        """The share of the scenarios that end by the deadline."""
        limits = checks.reals("deadline", deadline)
        if np.isnan(limits).any():
            raise ValueError("the deadline must be a number, not nan")
        limits = limits * (1 + _ROUNDING * np.sign(limits))
        shares = np.searchsorted(np.sort(self.times), limits, side="right") / self.times.size
        return shares if np.ndim(shares) else float(shares)

    def table(self) -> dict[str, list[Any]]:
        """A row for each task, as columns that `pandas.DataFrame` takes."""
        columns = {"start": self.start, "slack": self.slack, "criticality": self.criticality}
        return {"task": list(self.start), **{key: list(c.values()) for key, c in columns.items()}}

    def to_dict(self) -> dict[str, Any]:
        """A summary in strict JSON values, with None for what is infinite."""
        table = self.table()
        rows = (map(_plain, row) for row in zip(*table.values(), strict=True))
        return {
            "planned": self.planned,
            "mean": self.mean,
            "stderr": _plain(self.stderr),
            "quantiles": {str(q): self.quantile(q) for q in LEVELS},
            "quantile_intervals": {str(q): _plain(self.quantile_interval(q)) for q in LEVELS},
            "critical_path": _plain(self.critical_path),
            "tasks": [dict(zip(table, row, strict=True)) for row in rows],
            "size": self.times.size,
            "seed": self.seed,
        }

    def __repr__(self) -> str:
        path = short_names(self.critical_path)
        if len(path) > 2 * _MOST_LISTED:
            path[_MOST_LISTED:-_MOST_LISTED] = [f"({len(path) - 2 * _MOST_LISTED:,} more)"]
        if self.exact:
            return f"planned end: {self.planned:.10g} (exact)\ncritical path: {' > '.join(path)}"
        lines = [
            f"planned end: {self.planned:.6g}, with every duration at its mean",
            f"critical path of that plan: {' > '.join(path)}",
            f"in {self.times.size:,} scenarios, with 95% error bars:",
            f"  mean end: {with_error(self.mean, normal_quantile(0.95) * self.stderr)}",
        ]
        for q in LEVELS:
            end = self.quantile(q)
            lines.append(
                f"  {q:.0%} end by: {with_error(end, half_width(end, self.quantile_interval(q)))}"
            )
        lines.append("tasks that are most often critical:")
        tasks = most_critical(self, _MOST_LISTED)
        for task, name in zip(tasks, short_names(tasks), strict=True):
            lines.append(f"  {self.criticality[task]:6.1%}  {name}")
        return "\n".join(lines)


def most_critical(result: Schedule, count: int) -> list[Hashable]:
    """Of equally critical tasks, the earlier comes first."""
    ever = [task for task, share in result.criticality.items() if share > 0]
    return sorted(ever, key=lambda task: (-result.criticality[task], result.start[task]))[:count]


def short_names(tasks: Iterable[Hashable]) -> list[str]:
    """Long names lose their middle. Those that would then look alike lose what they share."""
    texts = [" ".join(str(task).split()) for task in tasks]
    alike = collections.defaultdict(list)
    for text in texts:
        alike[_shortened(text)].append(text)
    cuts = {
        short: _shared_words(min(group), max(group))
        for short, group in alike.items()
        if len(set(group)) > 1
    }
    return [
        _shortened(f"...{text[cut:]}" if (cut := cuts.get(_shortened(text))) else text)
        for text in texts
    ]


def _shared_words(first: str, last: str) -> int:
    """How many characters the whole words take with which both start."""
    same = next(
        (i for i, (a, b) in enumerate(zip(first, last, strict=False)) if a != b), len(first)
    )
    return first.rfind(" ", 0, same) + 1


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_NAME else f"{text[: _LONGEST_NAME - 15]}...{text[-12:]}"


def _plain(value: object) -> object:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if isinstance(value, int | str) else str(value)
