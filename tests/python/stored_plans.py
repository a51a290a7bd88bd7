"""Records of planning tools' files, which need no Java. A number is a day of March 2027."""

import datetime

from maxgrowth._data.account import Account
from maxgrowth._planning.reading.tool_file import rules
from maxgrowth._planning.reading.tool_file.records import (
    Length,
    Record,
    StoredCalendar,
    StoredLink,
    Task,
)

SHIFT = [(8 * 60, 16 * 60)]


def march(day):
    """The 1st is a Monday, and the 32nd is the first of April."""
    return datetime.date(2027, 2, 28) + datetime.timedelta(day)


def at(day, hour):
    return datetime.datetime.combine(march(day), datetime.time(hour))


def days(count):
    return Length(480 * count)


def elapsed_days(count):
    return Length(1440 * count, "elapsed")


def calendar(name, week, **more):
    return StoredCalendar(name=name, week=week, minutes_per_day=480, **more)


CALENDARS = {
    "office": calendar("office", [SHIFT] * 5 + [[]] * 2, minutes_per_week=2400),
    "every day": calendar("every day", [SHIFT] * 7),
    "mornings": calendar("mornings", [[(8 * 60, 12 * 60)]] * 5 + [[]] * 2),
    "always": calendar("always", [[(0, 24 * 60)]] * 7),
}


def task(name, length, first=None, last=None, *links, **more):
    """It is stored from the morning of the day `first` to the evening of `last`."""
    stored = {"start": first and at(first, 8), "finish": last and at(last, 16)}
    duration = length if isinstance(length, Length) else days(length)
    links = [StoredLink(each) if isinstance(each, str) else each for each in links]
    return Task(key=name, id=name, name=name, duration=duration, links=links, **stored | more)


def activity(*given, **more):
    """Primavera's."""
    return task(*given, **{"type": "TASK_DEPENDENT"} | more)


def read(*tasks, tool="Microsoft", logic_only=False, calendars=None, **more):
    given = {"start": at(1, 8), "calendar": "office"} | more
    known = CALENDARS | (calendars or {})
    record = Record(application=tool, tasks=list(tasks), calendars=known, **given)
    return rules.plan_of(record, Account(), logic_only=logic_only)


def read_primavera(*tasks, **more):
    return read(*tasks, tool="Primavera", **more)
