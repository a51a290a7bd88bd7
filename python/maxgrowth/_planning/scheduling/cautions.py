"""Warnings about a project that runs, but may not be the one that was meant."""

import math

import numpy as np

from maxgrowth import _core
from maxgrowth._laws import view
from maxgrowth._planning.durations import Duration
from maxgrowth._planning.job import Job
from maxgrowth._planning.plan import Plan
from maxgrowth._support.notices import warn
from maxgrowth._wording import sentence

# It is about one in the usual count of scenarios.
_NOTABLE_CHANCE = 1e-4
# Tools round the durations that they show.
_SHOWN_ROUNDING = 0.0051


def about_durations(job: Job, scenarios: _core.Scenarios) -> None:
    chances = [duration.chance_below_zero for duration in job.durations]
    if (worst := max(chances)) >= _NOTABLE_CHANCE:
        task = job.plan.tasks[chances.index(worst)]
        when = "" if worst == 1 else f" in {100 * worst:.2g}% of the scenarios"
        warn(
            f"the duration of {task!r} is negative{when}, so the task ends before it starts; a law "
            "such as Pert has a least value, and a negative lag lets tasks overlap"
        )
    for risk, tasks in zip(job.risks, scenarios.struck, strict=True):
        shortest = min((job.durations[task].mean for task in tasks), default=math.inf)
        if not tasks:
            warn(f"the risk {risk.label} strikes only work that is done, so it changes nothing")
        elif risk.probability * risk.delay.chance_below_zero >= _NOTABLE_CHANCE and (
            shortest + _low_value(risk.delay) < 0
        ):
            warn(f"the delay of the risk {risk.label} can make a duration negative; use a factor")
    effects = [effect for risk in job.risks for effect in (risk.factor, risk.delay)]
    effects += [each.factor for each in job.uncertainty]
    if any(each.has_heavy_tail for each in (*job.durations, *job.lags, *effects)):
        warn(
            "a duration has so heavy a tail that the error bar of the mean may be too narrow; the "
            "quantiles and their intervals hold"
        )


def _low_value(duration: Duration) -> float:
    if duration.law is None:
        return duration.mean
    return float(view.extremes(duration.law, np.array([_NOTABLE_CHANCE]))[0][0])


def about_the_file(plan: Plan, *, is_random: bool) -> None:
    """A file checks its reader."""
    for caution in plan.check.cautions(is_random=is_random) if plan.check else ():
        warn(sentence(f"{plan.source}: ", caution.text))
    if plan.stored_end is not None and plan.calendar is not None:
        (day,) = plan.calendar.dates(Job.of(plan).scenarios().plan.times)
        if plan.stored_end.causes or day != plan.stored_end.day:
            warn(
                f"{plan.source}: release 0.4.0 read this plan, with one calendar and no holds, so "
                "its tasks may be off their stored dates; read the file again"
            )
    if plan.stored_lengths and all(isinstance(each, float) for each in plan.durations):
        found = Job.of(plan).scenarios().plan
        starts, ends = found.start, found.end
        for group, stored_length in plan.stored_lengths.items():
            length = ends[group] - starts[group]
            if not math.isclose(length, stored_length, abs_tol=_SHOWN_ROUNDING, rel_tol=1e-3):
                warn(
                    f"{plan.source}: line {plan.lines[group]}: {plan.tasks[group]!r} is the "
                    f"summary of the rows below it, which take {length:g}, but its own duration "
                    f"is {stored_length:g}; a row, link or date may be missing from the table"
                )
                return
