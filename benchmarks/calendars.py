"""A plan on several calendars, against the same plan on one."""

import dataclasses
import datetime
from functools import partial

import numpy as np

import maxgrowth as mg
from benchmarks.measure import median_seconds, show
from benchmarks.schedules import network
from maxgrowth._data.account import Account
from maxgrowth._planning.reading.tool_file import records, rules
from maxgrowth._support.notices import ignoring

TASKS, SIZE = 4000, 50_000
START = datetime.datetime(2027, 3, 1, 8)


def calendar(workdays: int, hours: list[tuple[int, int]]) -> records.StoredCalendar:
    """It has a holiday a month."""
    day = [(60 * first, 60 * last) for first, last in hours]
    holidays = [START.date() + datetime.timedelta(30 * month) for month in range(1, 120)]
    return records.StoredCalendar(
        name=f"{workdays} days",
        week=[day if weekday < workdays else [] for weekday in range(7)],
        exceptions=[records.Span(holiday, holiday, [[]] * 7) for holiday in holidays],
    )


def plan(share_off_main: float) -> mg.Plan:
    """A quarter of its links are SS or FF, and a twentieth of its tasks are milestones."""
    rng = np.random.default_rng(4)
    chances = [1 - share_off_main, share_off_main / 2, share_off_main / 2]
    calendars = np.random.default_rng(5).choice(["office", "site", "plant"], TASKS, p=chances)
    tasks = [
        records.Task(
            key=str(task),
            type="TASK_DEPENDENT",
            calendar=str(calendars[task]),
            duration=records.Length(480 * int(rng.integers(20))),
            links=[
                records.StoredLink(
                    str(other), rng.choice(["FS", "SS", "FF"], p=[0.75, 0.125, 0.125])
                )
                for other in before
            ],
        )
        for task, before in network(TASKS).items()
    ]
    stored = {
        "office": calendar(5, [(8, 12), (13, 17)]),
        "site": calendar(6, [(7, 17)]),
        "plant": calendar(7, [(0, 6), (22, 24)]),
    }
    record = records.Record(
        application="Primavera", start=START, tasks=tasks, calendars=stored, calendar="office"
    )
    return rules.plan_of(record, Account())


def run() -> None:
    plans = {"one": plan(0), "an eighth": plan(0.066), "two thirds": plan(2 / 3)}
    # With no calendars, as from a table, not even a milestone is converted.
    plans["table"] = dataclasses.replace(plans["one"], calendars=(), task_calendars=(), check=None)
    simulate = partial(mg.schedule, uncertainty="Triangular(0.9, 1, 1.4)", size=SIZE, threads=1)
    with ignoring(RuntimeWarning):  # of the tasks that have no successor
        times = median_seconds({name: partial(simulate, each) for name, each in plans.items()})
    show("ns for a task in a scenario, as from a table", 1e9 * times["table"] / TASKS / SIZE)
    show("a tool's file on one calendar / that table", times["one"] / times["table"])
    for name, most in (("an eighth", 2.5), ("two thirds", None)):
        of_task, links = plans[name].task_calendars, plans[name].links
        share = np.mean([of_task[link.predecessor] != of_task[link.task] for link in links])
        title = f"{share:.1%} of the links between calendars / that table"
        show(title, times[name] / times["table"], most=most)
