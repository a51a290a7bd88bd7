"""Writes small plans as MS Project XML and Primavera XER. Times are working days from START."""

import datetime
import io
import shutil
import zipfile

import numpy as np
import pytest

START = datetime.date(2027, 3, 1)  # a Monday
needs_java = pytest.mark.skipif(shutil.which("java") is None, reason="it needs Java")


def with_java(test):
    return pytest.mark.slow(needs_java(test))


def zipped(**members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def morning(time):
    """A day has the hours 8 to 16, and the week five such days."""
    day = np.busday_offset(START, int(time // 1)).item()
    return datetime.datetime.combine(day, datetime.time(8)) + datetime.timedelta(
        hours=8 * (time % 1)
    )


def evening(time):
    return morning(time) if time % 1 or time == 0 else morning(time - 1).replace(hour=16)


def elements(**values):
    def text(value):
        return value.isoformat() if isinstance(value, datetime.datetime) else value

    return "".join(f"<{k}>{text(v)}</{k}>" for k, v in values.items() if v is not None)


def hours(days):
    return f"PT{days * 8:g}H0M0S"


def xml_link(predecessor, kind="FS", days=0, *, percent=None, elapsed_days=None):
    lag, unit = (4800 * days, 7) if percent is None else (percent, 19)
    lag, unit = (lag, unit) if elapsed_days is None else (14400 * elapsed_days, 8)
    kind = ["FF", "FS", "SF", "SS"].index(kind)
    own = elements(PredecessorUID=predecessor, Type=kind, LinkLag=int(lag), LagFormat=unit)
    return elements(PredecessorLink=own)


def xml_task(number, name, days=0, *links, level=1, at=None, **more):
    """`at` is its stored start and end."""
    dates = {} if at is None else {"Start": morning(at[0]), "Finish": evening(at[1])}
    values = {"OutlineLevel": level, "Duration": hours(days), "DurationFormat": 7} | dates | more
    return elements(Task=elements(UID=number, ID=number, Name=name, **values) + "".join(links))


def xml_calendar(number, workdays=5, holidays=(), **more):
    period = elements(WorkingTime=elements(FromTime="08:00:00", ToTime="16:00:00"))
    week = "".join(
        elements(
            WeekDay=elements(
                DayType=(day + 1) % 7 + 1,
                DayWorking=int(day < workdays),
                WorkingTimes=period if day < workdays else None,
            )
        )
        for day in range(7)
    )
    days_off = "".join(
        elements(
            Exception=elements(
                TimePeriod=elements(FromDate=f"{day}T00:00:00", ToDate=f"{day}T23:59:00"),
                DayWorking=0,
            )
        )
        for day in holidays
    )
    values = {"IsBaseCalendar": 1, "WeekDays": week, "Exceptions": days_off} | more
    return elements(Calendar=elements(UID=number, Name=f"c{number}", **values))


def xml(*tasks, calendars=None, **more):
    own = elements(
        StartDate=morning(0),
        CalendarUID=1,
        MinutesPerDay=480,
        MinutesPerWeek=2400,
        Calendars=calendars or xml_calendar(1),
        Tasks="".join(tasks),
        **more,
    )
    return f'<?xml version="1.0"?><Project xmlns="http://schemas.microsoft.com/project">{own}</Project>'.encode()


def xer_task(number, name, days, *, wbs=1000, **more):
    return {
        "task_id": number,
        "proj_id": 1,
        "wbs_id": wbs,
        "clndr_id": 1,
        "task_code": f"A{number}",
        "task_name": name,
        "task_type": "TT_Task",
        "status_code": "TK_NotStart",
        "target_drtn_hr_cnt": 8 * days,
        "remain_drtn_hr_cnt": 8 * days,
    } | more


def xer_link(predecessor, task, kind="FS", days=0):
    return {
        "task_id": task,
        "pred_task_id": predecessor,
        "pred_type": f"PR_{kind}",
        "lag_hr_cnt": 8 * days,
    }


def xer_calendar(number, workdays):
    shift = "(0||0(s|08:00|f|16:00)())"
    week = "".join(f"(0||{day}()({shift * ((day - 2) % 7 < workdays)}))" for day in range(1, 8))
    return {
        "clndr_id": number,
        "clndr_name": f"c{number}",
        "day_hr_cnt": 8,
        "default_flag": "Y" if number == 1 else "N",
        "clndr_data": f"(0||CalendarData()((0||DaysOfWeek()({week}))))",
    }


def xer(tasks, links=(), outline=(), data_date=0, encoding="utf-8", projects="P", **options):
    """`outline` has each summary's number, name and parent. The projects are numbered from 1, and
    their own summaries from 1000. Calendar 1 has five days a week, and calendar 2 has seven."""
    shared = {"proj_id": 1, "pred_proj_id": 1}
    tables = {
        "PROJECT": [
            {
                "proj_id": number,
                "proj_short_name": name,
                "clndr_id": options.get("calendar", 1),
                "export_flag": "Y",
                "plan_start_date": morning(0),
                "last_recalc_date": morning(data_date),
            }
            for number, name in enumerate(projects, 1)
        ],
        "CALENDAR": [xer_calendar(1, 5), xer_calendar(2, 7)],
        "SCHEDOPTIONS": [{"schedoptions_id": 1, "proj_id": 1} | options] * bool(options),
        "PROJWBS": [
            {
                "wbs_id": number,
                "proj_id": max(number - 999, 1),
                "seq_num": number,
                "wbs_short_name": name,
                "wbs_name": name,
                "parent_wbs_id": parent,
            }
            for number, name, parent in [
                *((1000 + k, "all", "") for k in range(len(projects))),
                *outline,
            ]
        ],
        "TASK": tasks,
        "TASKPRED": [{"task_pred_id": k} | shared | link for k, link in enumerate(links, 1)],
    }
    lines = ["ERMHDR\t19.12\t2027-03-01\tProject\tx\tx\tdb\tProject Management\tUSD"]
    for name, rows in tables.items():
        fields = list(dict.fromkeys(key for row in rows for key in row))
        lines += [f"%T\t{name}", "\t".join(["%F", *fields])] * bool(rows)
        lines += [
            "\t".join(["%R", *(_xer_text(row.get(key, "")) for key in fields)]) for row in rows
        ]
    return "\r\n".join([*lines, "%E", ""]).encode(encoding)


def _xer_text(value):
    return value.strftime("%Y-%m-%d %H:%M") if isinstance(value, datetime.datetime) else str(value)
