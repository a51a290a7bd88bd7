"""What the rules need of each format reaches them through MPXJ."""

import datetime

import pytest

import maxgrowth as mg
from stored_plans import march
from tool_files import (
    elements,
    evening,
    morning,
    with_java,
    xer,
    xer_link,
    xer_task,
    xml,
    xml_calendar,
    xml_link,
    xml_task,
)


def stored(first, last):
    starts = dict.fromkeys(("early_start_date", "restart_date"), morning(first))
    return starts | dict.fromkeys(("early_end_date", "reend_date"), evening(last))


def gantt_project(tasks):
    week = 'sun="1" mon="0" tue="0" wed="0" thu="0" fri="0" sat="1"'
    return f"""<?xml version="1.0" encoding="UTF-8"?><project name="" webLink="" locale="en">
        <calendars><day-types><default-week id="1" name="default" {week}/></day-types></calendars>
        <tasks><taskproperties/>{tasks}</tasks>
        <resources/><allocations/><vacations/><roles/></project>""".encode()


def mpx(*rows, unit="d", never="NA"):
    """A row has a name, days, predecessors, the days of its start and finish, and a percentage."""
    lines = [
        "MPX,Microsoft Project for Windows,4.0,ANSI",
        "0," + "MPXJ tells no format from under 512 bytes. " * 9,
        "12,1,1,480,/,:,,,20",
        "20,Standard,0,1,1,1,1,1,0",
        *(f"25,{day},08:00,16:00" for day in range(2, 7)),
        "30,shed,,,Standard,01/03/2027",
        "61,90,98,1,40,70,50,51,44,58,59",
    ]
    for k, (name, length, after, first, last, done) in enumerate(rows, 1):
        start, finish = (f"{march(day):%d/%m/%Y}" for day in (first, last))
        actual = f"{start if done else never},{finish if done == 100 else never}"
        lines.append(f"70,{k},{k},{name},{length}{unit},{after},{start},{finish},{done}%,{actual}")
    return "\r\n".join([*lines, ""]).encode()


@with_java
def test_ms_projects_calendars_levelling_and_manual_tasks(plan_of):
    sunday = datetime.datetime(2027, 3, 7, 16)
    tasks = (
        xml_task(1, "saw", 7, Start=morning(0), Finish=sunday, CalendarUID=2),
        xml_task(2, "glue", 3, xml_link(1), at=(1, 4), Manual=1),
        xml_task(3, "sand", 1, at=(1, 2), LevelingDelay=4800, LevelingDelayFormat=7),
        xml_task(4, "ship", 1, at=(4, 5), ConstraintType=1),
    )
    plan = plan_of(xml(*tasks, calendars=xml_calendar(1) + xml_calendar(2, 7)))
    with (
        pytest.warns(RuntimeWarning, match="first to differ: 'glue' ends on 2027-03-10 .* manual"),
        pytest.warns(RuntimeWarning, match="2 tasks are held"),
    ):
        table = mg.schedule(plan).table()
    assert table["held"] == ["", "", "levelling", "as late as possible"]
    assert table["end_date"][0] == sunday.date()


@with_java
def test_a_work_week_keeps_the_days_that_it_does_not_list(plan_of):
    shift = elements(WorkingTime=elements(FromTime="08:00:00", ToTime="16:00:00"))
    week = elements(
        TimePeriod=elements(FromDate="2027-03-29T00:00:00", ToDate="2027-06-30T23:59:00"),
        WeekDays=elements(WeekDay=elements(DayType=7, DayWorking=1, WorkingTimes=shift)),
    )
    calendars = xml_calendar(1, WorkWeeks=elements(WorkWeek=week))
    plan = plan_of(xml(xml_task(1, "a", 20, at=(0, 20)), calendars=calendars))
    assert mg.schedule(plan, {"a": 26}).planned_date == march(34)


@with_java
def test_each_of_many_resources_has_its_days_off(plan_of):
    people = range(2, 302)
    inherited = {"IsBaseCalendar": 0, "BaseCalendarUID": 1, "WeekDays": None}
    content = xml(
        *(xml_task(k, f"t{k}", 3) for k in people),
        calendars=xml_calendar(1)
        + "".join(xml_calendar(k, holidays=[march(k)], **inherited) for k in people),
        Resources="".join(
            elements(Resource=elements(UID=k, ID=k, Type=1, CalendarUID=k)) for k in people
        ),
        Assignments="".join(
            elements(Assignment=elements(UID=k, TaskUID=k, ResourceUID=k)) for k in people
        ),
    )
    assert list(mg.schedule(plan_of(content)).end.values()) == [4, 4] + [3] * 298


@with_java
def test_an_estimate_in_hours_is_hours_on_any_calendar(plan_of, tmp_path):
    (tmp_path / "estimates").write_text("id,min,likely,max\n2,48 h,48 h,48 h")
    (tmp_path / "risks").write_text("name,delay,tasks\ncold,24 hours,cure")
    tasks = xml_task(1, "pour", 1), xml_task(2, "cure", 3, xml_link(1), DurationFormat=8)
    plan = plan_of(xml(*tasks), estimates=tmp_path / "estimates", risks=tmp_path / "risks")
    result = mg.schedule(plan)
    assert (result.planned_date, result.quantile_date(0.5)) == (march(3), march(4))


@with_java
@pytest.mark.parametrize(
    ("option", "start"), [("ProjDefault", 11), ("24Hour", 6), ("Predecessor", 15)]
)
def test_primaveras_calendar_of_lags_in_any_locale(plan_of, monkeypatch, option, start):
    monkeypatch.setenv("JAVA_TOOL_OPTIONS", "-XX:+UseG1GC -Duser.language=tr -Duser.country=TR")
    monkeypatch.setenv("LC_ALL", "tr_TR.UTF-8")
    tasks, links = [xer_task(1, "a", 5), xer_task(2, "b", 2)], [xer_link(1, 2, days=10)]
    content = xer(tasks, links, calendar=2, sched_calendar_on_relationship_lag=f"rcal_{option}")
    assert mg.schedule(plan_of(content)).start["b"] == start


@with_java
def test_primaveras_calendars_progress_and_constraints(plan_of):
    begun = {"status_code": "TK_Active", "act_start_date": morning(3), "remain_drtn_hr_cnt": 32}
    done = {"status_code": "TK_Complete", "act_start_date": morning(0), "act_end_date": evening(2)}
    forced = {"cstr_type": "CS_MANDSTART", "cstr_date": morning(10)}
    tasks = [
        xer_task(1, "first", 10, **stored(5, 15)),
        xer_task(2, "begun", 6, **begun, **stored(15, 19)),
        xer_task(3, "beside", 2, **stored(16, 18)),
        xer_task(4, "done", 2, **done),
        xer_task(5, "through", 8, clndr_id=2, **stored(15, 21)),
        xer_task(6, "forced", 5, **forced, **stored(10, 15)),
    ]
    links = [xer_link(*pair) for pair in ((1, 2), (2, 3, "SS", 3), (1, 4), (4, 5), (1, 6))]
    options = {"sched_retained_logic": "Y", "sched_lag_early_start_flag": "Y"}
    plan = plan_of(xer(tasks, links, data_date=5, **options), logic_only=True)
    with pytest.warns(RuntimeWarning, match="'forced' ends on 2027-03-26 .* must-start"):
        result = mg.schedule(plan)
    assert (result.start["beside"], result.end["through"]) == (16, 20)


@with_java
def test_gantt_project(plan_of):
    content = gantt_project(
        """<task id="0" name="done" start="2027-03-01" duration="5" complete="100">
            <depend id="1" type="2" difference="0" hardness="Rubber"/></task>
        <task id="1" name="later" start="2027-03-15" duration="5"/>
        <task id="2" name="all" start="2027-03-09" duration="3">
            <task id="3" name="put" start="2027-03-09" duration="3"/></task>"""
    )
    with pytest.warns(RuntimeWarning, match="yearly holidays.*switched off.*export the plan"):
        plan = plan_of(content)
    with pytest.warns(RuntimeWarning, match="1 task is held|no successor"):
        result = mg.schedule(plan, uncertainty=2)
    assert (result.planned_date, result.end["done"], result.start["put"]) == (march(19), 5, 6)


@with_java
@pytest.mark.parametrize("language", [{}, {"unit": "t", "never": "NV"}], ids=["en", "de"])
def test_mpx_has_percentages_and_dates_with_no_hours(plan_of, language):
    rows = ("a", 5, "", 1, 5, 100), ("b", 5, 1, 8, 12, 0), ("nearly", 20, "", 1, 26, 90)
    with pytest.warns(RuntimeWarning, match="no successor"):
        result = mg.schedule(plan_of(mpx(*rows, **language), logic_only=True), uncertainty=1.5)
    assert (result.start["b"], result.mean) == pytest.approx((5, 21))


@with_java
def test_mpx_in_no_one_language(plan_of):
    with pytest.raises(ValueError, match=r"in no one language.*export it as XML"):
        plan_of(mpx(("a", 5, "", 1, 5, 0), unit="päivää"))


@with_java
def test_xml_is_in_the_encoding_that_it_declares(plan_of):
    text = xml(xml_task(1, "Bétonnière", 1)).decode().replace("?>", ' encoding="ISO-8859-1"?>')
    assert plan_of(text.encode("latin-1")).tasks == ["Bétonnière"]
