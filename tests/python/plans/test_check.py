"""Each task of a tool's file is compared with its stored dates."""

import pytest

import maxgrowth as mg
from stored_plans import activity, at, march, read, read_primavera, task

LEVELLED = (
    task("a", 5, 1, 5),
    task("b", 5, 8, 12, is_levelled=True),
    task("test", 4, 15, 18, "b"),
    task("long", 15, 1, 19),
)
SPLIT = task("a", 5, 1, 12), task("b", 5, 15, 19, "a")
LATE = [("AS_LATE_AS_POSSIBLE", None)]


def test_a_task_that_is_stored_later_is_held():
    with pytest.warns(RuntimeWarning, match=r"1 task is held.*'b' \(levelling\).*not push each"):
        result = mg.schedule(read(*LEVELLED), {"a": 9}, target="test")
    assert result.planned_date == march(18)
    assert result.table()["held"] == ["", "levelling", "", ""]
    assert result.table()["stored_end_date"] == list(map(march, (5, 12, 18, 19)))
    line = "4 of 4 open tasks end on their stored day; 1 held, 0 with a length from their dates, 3 "
    assert f"check: {line}with no successor" in repr(result)
    assert line in result.to_dict()["check"]


def test_a_hold_still_lets_a_delay_through():
    plan = read(task("a", 2, 1, 2), task("b", 1, 8, 8, "a"), task("c", 1, 9, 9, "b"))
    with pytest.warns(RuntimeWarning, match="1 task is held"):
        assert [mg.schedule(plan, {"a": a}).planned for a in (1, 5, 6)] == [7, 7, 8]


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ({"constraints": LATE}, "as late as possible"),
        ({"early_start": at(1, 8), "remaining_start": at(15, 8)}, r"\(levelling\)"),
        ({}, "a change that was not rescheduled"),
    ],
)
def test_a_hold_has_the_tasks_own_cause(more, cause):
    others = activity("fit", 1, 1, 1), activity("cure", 26, 1, 26, calendar="every day")
    plan = read_primavera(activity("side", 10, 15, 26, **more), *others)
    with pytest.warns(RuntimeWarning, match=f"the first is 'side' .*{cause}") as caught:
        assert mg.schedule(plan).start["side"] == 10
    assert not any("calendar" in str(each.message) for each in caught)


def test_a_split_task_takes_its_length_from_its_dates():
    result = mg.schedule(read(*SPLIT))
    assert result.planned_date == march(19)
    assert "0 held, 1 with a length from their dates" in repr(result)


@pytest.mark.parametrize(
    ("tasks", "day", "words"),
    [
        (LEVELLED, 19, r"2 of 4 .*: 'b' ends on 2027-03-05 here and on 2027-03-12.*\(levelling\)$"),
        (SPLIT, 12, r"2 of 2 .*: 'a' ends on 2027-03-05 here .* as a split task's do\)$"),
    ],
)
def test_logic_alone_names_only_the_first_to_differ(tasks, day, words):
    with pytest.warns(RuntimeWarning, match=words):
        result = mg.schedule(read(*tasks, logic_only=True))
    assert result.planned_date == march(day)
    assert not any(result.table()["held"])


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ({"constraints": [("MUST_START_ON", at(8, 8))]}, " .in the file, a must-start date .*"),
        ({"is_manual": True}, " .it is a manual task that breaks its links."),
        ({}, ""),
    ],
)
def test_a_task_that_is_stored_too_early_is_named_though_the_end_agrees(more, cause):
    plan = read(
        task("a", 10, 1, 12),
        task("b", 5, 8, 12, "a", **more),
        task("c", 1, 15, 15, "b"),
        task("long", 30, 1, 40, constraints=LATE),
    )
    words = f"2 of 4 .*: 'b' ends on 2027-03-19 here and on 2027-03-12 in the file{cause}$"
    with pytest.warns(RuntimeWarning, match=words):
        assert mg.schedule(plan).planned_date == march(40)


def test_a_plan_with_few_links_only_looks_certain():
    plan = read(*(task(str(k), 10, 1 + 14 * k, 12 + 14 * k, is_manual=True) for k in range(3)))
    assert mg.schedule(plan).planned == 30
    with pytest.warns(RuntimeWarning, match="3 of 3 open tasks have no successor"):
        mg.schedule(plan, uncertainty="Uniform(1, 2)")
    assert mg.schedule(read(*SPLIT), uncertainty="Uniform(1, 2)").quantile(0.95) > 15


@pytest.mark.parametrize("name", ["schedule", "gantt", "criticality", "sensitivity"])
def test_the_pictures_carry_the_warning(name):
    plan = read(task("a", 2, 1, 2), task("b", 1, 8, 8, "a"))
    with pytest.warns(RuntimeWarning, match="held"):
        result = mg.schedule(plan, uncertainty="Uniform(1, 4)", rng=1, size=200)
    figure = getattr(mg.plot, name)(result).figure
    texts = [each.get_text() for each in figure.findobj(lambda each: hasattr(each, "get_text"))]
    assert any("1 task is held at its stored start" in text for text in texts)
