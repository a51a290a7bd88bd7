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
from maxgrowth._schedule.lengths import Length
from maxgrowth._schedule.project import Project

# A law's mass between two of these tails counts at the quantile of the smaller.
_TAILS = np.array([0.25**k for k in range(1, 25)], np.float64)
_MASSES = 3 * _TAILS


class _Draw(NamedTuple):
    """With this chance it moves the end by `scale` times its distance from `usual` less `slack`."""

    length: Length
    usual: float
    scale: float
    slack: float
    chance: float = 1


def of(project: Project, job: _core.ProjectJob, size: int) -> float:
    sure = 0.0  # the greatest change of the draws whose whole range is common
    rare: list[_Draw] = []
    for draw in _draws(project, job):
        law, mean = draw.length.law, draw.length.mean
        bounds = (mean, mean) if law is None else view.common_range(law)
        if bounds is None or draw.chance < 1:
            rare.append(draw)
        else:
            distance = max(bounds[1] - draw.usual, draw.usual - bounds[0])
            sure = max(sure, draw.scale * distance - draw.slack)
    extremes = {id(own.length): own.length for own in rare}
    grids = {key: _extremes(own.law, own.mean) for key, own in extremes.items()}
    low, high = (
        np.array([grids[id(own.length)] for own in rare]).reshape(-1, 2, _TAILS.size).swapaxes(0, 1)
    )
    usual, scale, slack, chance = np.array([own[1:] for own in rare]).reshape(-1, 4).T[..., None]
    excesses = scale * np.maximum(high - usual, usual - low) - slack - sure
    masses, excesses = (chance * _MASSES)[excesses > 0], excesses[excesses > 0]
    order = np.argsort(-excesses)
    met = np.minimum(size * np.cumsum(masses[order]), 1)
    return sure + float(excesses[order] @ np.diff(met, prepend=0))


def _extremes(law: Law | None, mean: float) -> np.ndarray:
    return np.full((2, _TAILS.size), mean) if law is None else np.array(view.extremes(law, _TAILS))


def _draws(project: Project, job: _core.ProjectJob) -> Iterator[_Draw]:
    slack, network = job.plan.slack, project.network
    remaining = {own.task: own.remaining for own in project.progress}
    work = [own.mean * remaining.get(task, 1) for task, own in enumerate(project.durations)]
    for task, (own, index) in enumerate(zip(project.durations, job.uncertainty, strict=True)):
        if not isinstance(own.native, float):
            yield _Draw(own, own.mean, remaining.get(task, 1), slack[task])
        elif index is not None:
            factor = project.uncertainty[index].factor
            yield _Draw(factor, factor.mean, abs(work[task]), slack[task])
    for link, own in enumerate(project.lags):
        if own.law is not None:
            yield _Draw(own, own.mean, 1, slack[network.heads[link]])
    critical, planned = set(job.plan.critical_path), abs(job.plan.times[0])
    for risk, tasks in zip(project.risks, job.struck, strict=True):
        least, is_sure = min((slack[task] for task in tasks), default=np.inf), risk.probability == 1
        # No chain of its tasks is longer than the plan.
        struck = min(sum(abs(work[task]) for task in tasks), planned)
        in_a_row = max(len(critical.intersection(tasks)), 1)
        for own, neutral, scale in ((risk.factor, 1, struck), (risk.delay, 0, in_a_row)):
            yield _Draw(own, own.mean if is_sure else neutral, scale, least, risk.probability)
