"""The allowance for events so rare that the scenarios may have missed them.

As for an estimate of C, it is read from the laws and never from a run. It is about the mean of the
greatest change that one draw makes to the end, in that many scenarios.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from maxgrowth import _core
from maxgrowth._laws import view
from maxgrowth._laws.base import Law
from maxgrowth._planning.durations import Duration
from maxgrowth._planning.job import Job

# A law's mass between two of these tails counts at the quantile of the smaller.
_TAILS = np.array([0.25**k for k in range(1, 25)], np.float64)
_MASSES = 3 * _TAILS


class _Draw(NamedTuple):
    """With this chance it moves the end by `scale` times its distance from `usual` less `slack`."""

    duration: Duration
    usual: float
    scale: float
    slack: float
    chance: float = 1


def of(job: Job, scenarios: _core.Scenarios, size: int) -> float:
    sure = 0.0  # the greatest change of the draws whose whole range is common
    rare: list[_Draw] = []
    for draw in _draws(job, scenarios):
        law, mean = draw.duration.law, draw.duration.mean
        bounds = (mean, mean) if law is None else view.common_range(law)
        if bounds is None or draw.chance < 1:
            rare.append(draw)
        else:
            distance = max(bounds[1] - draw.usual, draw.usual - bounds[0])
            sure = max(sure, draw.scale * distance - draw.slack)
    extremes = {id(draw.duration): draw.duration for draw in rare}
    grids = {key: _extremes(each.law, each.mean) for key, each in extremes.items()}
    low, high = (
        np.array([grids[id(draw.duration)] for draw in rare])
        .reshape(-1, 2, _TAILS.size)
        .swapaxes(0, 1)
    )
    usual, scale, slack, chance = np.array([draw[1:] for draw in rare]).reshape(-1, 4).T[..., None]
    excesses = scale * np.maximum(high - usual, usual - low) - slack - sure
    masses, excesses = (chance * _MASSES)[excesses > 0], excesses[excesses > 0]
    order = np.argsort(-excesses)
    met = np.minimum(size * np.cumsum(masses[order]), 1)
    return sure + float(excesses[order] @ np.diff(met, prepend=0))


def _extremes(law: Law | None, mean: float) -> np.ndarray:
    return np.full((2, _TAILS.size), mean) if law is None else np.array(view.extremes(law, _TAILS))


def _draws(job: Job, scenarios: _core.Scenarios) -> Iterator[_Draw]:
    slack = scenarios.plan.slack
    remaining = {begun.task: begun.remaining for begun in job.plan.progress}
    work = [duration.mean * remaining.get(task, 1) for task, duration in enumerate(job.durations)]
    for task, (duration, index) in enumerate(
        zip(job.durations, scenarios.uncertainty, strict=True)
    ):
        if not isinstance(duration.native, float):
            yield _Draw(duration, duration.mean, remaining.get(task, 1), slack[task])
        elif index is not None:
            factor = job.uncertainty[index].factor
            yield _Draw(factor, factor.mean, abs(work[task]), slack[task])
    for link, lag in zip(job.plan.links, job.lags, strict=True):
        if lag.law is not None:
            yield _Draw(lag, lag.mean, 1, slack[link.task])
    critical, planned = set(scenarios.plan.critical_path), abs(scenarios.plan.times[0])
    for risk, tasks in zip(job.risks, scenarios.struck, strict=True):
        least, is_sure = min((slack[task] for task in tasks), default=np.inf), risk.probability == 1
        # No chain of its tasks is longer than the plan.
        struck = min(sum(abs(work[task]) for task in tasks), planned)
        in_a_row = max(len(critical.intersection(tasks)), 1)
        for effect, neutral, scale in ((risk.factor, 1, struck), (risk.delay, 0, in_a_row)):
            yield _Draw(effect, effect.mean if is_sure else neutral, scale, least, risk.probability)
