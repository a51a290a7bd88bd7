"""How a tool would schedule its record. With logic_only, no stored date can hide a wrong rule."""

import pickle

import pytest

import maxgrowth as mg
from maxgrowth._planning.reading.tool_file.records import Length, Span, StoredCalendar, StoredLink
from stored_plans import (
    CALENDARS,
    SHIFT,
    activity,
    at,
    calendar,
    days,
    elapsed_days,
    march,
    read,
    read_primavera,
    task,
)


def end_dates(result):
    table = result.table()
    return dict(zip(table["task"], table["end_date"], strict=True))


def test_a_task_counts_on_its_own_calendar():
    plan = read_primavera(
        activity("pour", 5, 1, 5),
        activity("cure", 28, 6, 33, "pour", calendar="every day"),
        activity("strip", 5, 36, 40, "cure"),
        activity("fence", 40, 1, 54),
        logic_only=True,
    )
    assert mg.schedule(plan, target="strip").planned_date == march(40)
    assert mg.schedule(plan, {"cure": 31}, target="strip").planned_date == march(43)
    assert mg.schedule(plan, {"cure": 30}, target="strip").planned_date == march(40)
    result = mg.schedule(plan, target="cure")
    assert (result.planned, result.planned_date) == (25, march(33))
    # Strip can wait ten working days, until Monday the 19th of April.
    assert [mg.schedule(plan).slack[name] for name in ("strip", "cure")] == [10, 16]


def test_half_days():
    main = [task(name, 11, 1, 15) for name in ("main", "other")]
    plan = read(*main, task("part", 5, 1, calendar="mornings", finish=at(12, 12)), logic_only=True)
    assert mg.schedule(plan).end["part"] == 9.5


def test_work_round_the_clock_is_soon_done():
    plan = read(
        task("build", 5, 1, 5),
        task("fit", 5, 8, 12, "build"),
        task("cure", 9, 1, calendar="always", finish=at(4, 8)),
    )
    with pytest.warns(RuntimeWarning, match="no successor"):
        result = mg.schedule(plan, uncertainty={"cure": "Uniform(1, 2)"}, rng=1)
    assert result.criticality == {"build": 1, "fit": 1, "cure": 0}


@pytest.mark.parametrize(("pour", "day"), [(5, 8), (6, 11), (4, 8), (3, 8), (2, 5)])
def test_elapsed_time_stays_elapsed(pour, day):
    as_a_task = (
        task("cure", elapsed_days(2), None, 7, "pour", start=at(5, 16)),
        task("strip", 1, 8, 8, "cure"),
    )
    as_a_lag = (task("strip", 1, 8, 8, StoredLink("pour", "FS", elapsed_days(2))),)
    for later in (as_a_task, as_a_lag):
        plan = read(task("pour", 5, 1, 5), *later, logic_only=True)
        assert mg.schedule(plan, {"pour": pour}).planned_date == march(day)


def test_an_end_outside_the_main_calendar_has_its_own_day():
    plan = read(
        task("pour", 4, 1, 4),
        task("level", 1, 5, 5, "pour"),
        task("cure", 1, 6, 6, "level", calendar="every day"),
    )
    result = mg.schedule(plan, {"cure": mg.Discrete([1, 2], [0.6, 0.4])}, rng=1)
    assert set(result.times) == {5}
    assert [result.quantile_date(q) for q in (0.5, 0.8)] == [march(6), march(7)]
    chances = result.probability([march(5), march(6), march(7)])
    assert chances == pytest.approx([0, 0.6, 1], abs=0.02)
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.to_dict(), copy.quantile_date(0.8)) == (result.to_dict(), march(7))
    assert mg.schedule(pickle.loads(pickle.dumps(plan))).planned_date == march(6)


def test_a_milestone_on_monday_leaves_friday_alone():
    held = [("START_NO_EARLIER_THAN", at(8, 8))]
    plan = read(
        task("build", 5, 1, 5), task("open", 0, 8, None, "build", finish=at(8, 8), constraints=held)
    )
    whole, built = mg.schedule(plan), mg.schedule(plan, target="build")
    assert (whole.planned, whole.planned_date, whole.probability(march(7))) == (5, march(8), 0)
    assert (built.planned, built.planned_date, built.probability(march(5))) == (5, march(5), 1)


def test_a_work_week_changes_only_the_days_that_it_lists():
    saturdays = Span(march(29), march(122), [None] * 5 + [SHIFT, None])
    holiday = Span(march(30), march(30), [[]] * 7)
    week = CALENDARS["office"].week
    for exceptions, day in (([], 34), ([holiday], 36)):
        office = calendar("office", week, work_weeks=[saturdays], exceptions=exceptions)
        plan = read(task("a", 20, 1, 26), calendars={"office": office})
        assert mg.schedule(plan, risks=[mg.Risk("late", delay=6)]).quantile_date(0.5) == march(day)


def test_a_resource_brings_its_calendar():
    away = [Span(march(2), march(3), [[]] * 7)]
    ann = {"ann": StoredCalendar(name="ann", parent="office", exceptions=away)}
    plan = read(
        task("hers", 3, 1, 5, resource_calendars=["ann"]),
        task("both", 5, 1, 9, resource_calendars=["ann"], calendar="every day"),
        task(
            "its own",
            6,
            1,
            6,
            resource_calendars=["ann"],
            calendar="every day",
            ignores_resource_calendars=True,
        ),
        task("nobody's", 3, 1, 3),
        calendars=ann,
        logic_only=True,
    )
    assert list(end_dates(mg.schedule(plan)).values()) == list(map(march, (5, 9, 6, 3)))


def test_a_calendar_with_no_working_time_is_named():
    idle = {"idle": calendar("Shut down", [[]] * 7)}
    with pytest.raises(ValueError, match="calendar 'Shut down' has no working time"):
        read(task("a", 1), task("b", 1, calendar="idle"), task("c", 1), calendars=idle)
    assert read(task("a", 1), calendars=idle).tasks == ["a"]


@pytest.mark.parametrize(
    ("option", "day"),
    [("PREDECESSOR", 22), ("SUCCESSOR", 36), ("PROJECT_DEFAULT", 16), ("TWENTY_FOUR_HOUR", 9)],
)
def test_primaveras_calendar_of_lags(option, day):
    """The lag is 80 hours from Friday evening, and the second task takes one morning."""
    plan = read_primavera(
        activity("a", 5, calendar="office"),
        activity("b", 0.5, None, None, StoredLink("a", "FS", days(10)), calendar="mornings"),
        calendar="every day",
        lag_calendar=option,
    )
    assert mg.schedule(plan).planned_date == march(day)


@pytest.mark.parametrize(
    ("rule", "first", "ends"),
    [("RETAINED_LOGIC", 22, (26, 29)), ("PROGRESS_OVERRIDE", 8, (12, 12))],
)
def test_retained_logic_passes_through_finished_work(rule, first, ends):
    plan = read_primavera(
        activity("a", 10, 8, 19),
        activity("b", 2, 1, 2, "a", actual_start=at(1, 8), actual_finish=at(2, 16)),
        activity("c", 5, first, first + 4, "b"),
        data_date=at(8, 8),
        progress_rule=rule,
        logic_only=True,
    )
    found = [mg.schedule(plan, {"a": a}, target="c").planned_date for a in (10, 11)]
    assert found == list(map(march, ends))


def test_the_unspent_lag_counts_from_the_remaining_start():
    def begun(day, restart, left):
        return {"actual_start": at(day, 8), "remaining_start": at(restart, 8), "remaining": left}

    plan = read_primavera(
        activity("x", 10, 1, 19, **begun(1, 8, days(10))),
        activity("a", 6, 4, 25, "x", **begun(4, 22, days(4))),
        activity("b", 2, 23, 24, StoredLink("a", "SS", days(3))),
        data_date=at(8, 8),
        logic_only=True,
    )
    assert [mg.schedule(plan, {"x": x}).start["b"] for x in (10, 12)] == [16, 18]


@pytest.mark.parametrize(("first", "starts"), [(8, [5, 7]), (1, [0, 0])])
def test_the_stored_dates_say_whether_links_cross_an_inactive_task(first, starts):
    plan = read(
        task("a", 5, 1, 5),
        task("off", 3, 8, 10, "a", is_active=False),
        task("c", 4, first, first + 3, "off"),
        logic_only=True,
    )
    assert [mg.schedule(plan, {"a": a}).start["c"] for a in (5, 7)] == starts


def test_the_percentage_done_says_what_remains():
    done = task("done", 20, 1, 26, percent_done=100)
    nearly = task("nearly", 20, 1, 26, percent_done=90)
    plans = read(done, task("rest", 1, 29, 29, "done"), tool="Other"), read(nearly, tool="Other")
    assert [mg.schedule(plan, uncertainty=1.5).mean for plan in plans] == pytest.approx([21.5, 21])


def test_a_date_with_no_hour_ends_in_the_evening():
    def dated(name, first, last, *links, **more):
        return task(name, 5, None, None, *links, start=at(first, 0), finish=at(last, 0), **more)

    done = dated("done", 1, 5, actual_start=at(1, 0), actual_finish=at(5, 0))
    result = mg.schedule(read(done, dated("b", 8, 12, "done"), logic_only=True))
    assert (result.start["b"], result.planned) == (5, 10)


def test_a_share_is_of_the_predecessors_calendar():
    plan = read(
        task("cure", 12, 1, 12, calendar="every day"),
        task("paint", 1, None, None, StoredLink("cure", "SS", Length(50, "percent"))),
        task("other", 1, 1, 1),
    )
    assert end_dates(mg.schedule(plan))["paint"] == march(8)
