import datetime
import json
import pickle

import numpy as np
import pandas as pd
import pytest

import maxgrowth as mg
from maxgrowth._planning.calendar import Calendar
from processes import assert_mistake, command

MONDAY = datetime.date(2027, 3, 1)
TABLE = 'task,days,after\nsaw,5,\nglue,"Uniform(0.5, 2.5)",saw\n'


@pytest.mark.parametrize(("days", "week"), [(5, "1111100"), (6, "1111110"), (7, "1111111")])
@pytest.mark.parametrize("start", [MONDAY, datetime.date(2027, 3, 7)])
def test_dates_match_numpys_business_days(plan_of, days, week, start):
    result = mg.schedule(plan_of(TABLE, start=start, days_per_week=days, hours_per_day=7.3))
    for time in (0, 0.1, 1, 4.999, 5, 0.1 * 3 + 4.7, 5.001, 700):
        whole_days = max(int(np.ceil(round(time, 9))) - 1, 0)
        assert result.date(time) == np.busday_offset(start, whole_days, "forward", week).item()


def test_holidays_and_short_days():
    holidays = [MONDAY + datetime.timedelta(int(days)) for days in (2, 3, 5, 14, 400)]
    week = [[(480, 720), (780, 1020)]] * 5 + [[], []]
    origin = datetime.datetime(2027, 3, 1, 8)
    calendar = Calendar(origin, week, 480, "", dict.fromkeys(holidays, ()))
    expected = np.busday_offset(MONDAY, np.arange(500), holidays=holidays).tolist()
    assert calendar.dates(np.arange(1, 501)) == expected
    assert calendar.dates(np.arange(500), of_starts=True) == expected
    assert [calendar.end_of(day) for day in expected] == list(range(1, 501))
    assert calendar.time_at(origin.replace(hour=14)) == 5 / 8


def test_a_deadline_may_be_a_date(plan_of):
    result = pickle.loads(pickle.dumps(mg.schedule(plan_of(TABLE, start=MONDAY), rng=1)))
    monday = datetime.date(2027, 3, 8)
    assert result.probability(monday) == result.probability(6) == pytest.approx(0.25, abs=0.015)
    for same in ("2027-03-08", np.datetime64(monday), pd.Timestamp(monday)):
        assert result.probability(same) == result.probability(6)
    assert list(result.probability([datetime.date(2027, 3, 7), datetime.date(9999, 1, 1)])) == [
        0,
        1,
    ]
    with pytest.raises(ValueError, match="after the year 9999"):
        result.date(1e300)
    with pytest.raises(ValueError, match="no dates"):
        mg.schedule(plan_of(TABLE)).probability(monday)


def test_the_command_gives_dates(tmp_path):
    words = ["schedule", "-", "--start", MONDAY, "--deadline", "2027-03-09", "--seed", 1]
    printed = command(*words, "--out", tmp_path / "out.csv", stdin=TABLE).stdout
    assert "Monday to Friday, 8 hours a day" in printed
    assert "planned end: 2027-03-09" in printed
    assert "80% end by: 2027-03-10" in printed
    assert "chance of ending by 2027-03-09, in percent: 7" in printed
    assert (tmp_path / "out.csv").read_text().splitlines()[1].endswith("2027-03-01,2027-03-05")
    found = json.loads(command(*words, "--json", stdin=TABLE).stdout)
    assert (found["planned_date"], found["deadline"]) == ("2027-03-09", 7)
    assert found["quantile_dates"] == {
        "0.5": "2027-03-09",
        "0.8": "2027-03-10",
        "0.95": "2027-03-10",
    }


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--start", "1/3/2027"], "--start must be a date such as"),
        (["--deadline", "2027-03-09"], "give it some with --start"),
        (["--deadline", "soon"], "a number, or a date"),
        (["--hours-per-day", 25], "at most 24"),
        (["--start", MONDAY, "--days-per-week", 5.5], "must be whole"),
    ],
)
def test_bad_options_are_named(words, cause):
    assert_mistake(command("schedule", "-", *words, stdin=TABLE), cause)
