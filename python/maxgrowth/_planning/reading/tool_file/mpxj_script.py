"""Gives what a planning tool's file holds as plain values, through MPXJ. child.py runs it.

It only copies; rules.py says what the values mean. Moments are ISO text, and lengths are minutes.
"""

import collections
import datetime
import json
import os
import sys
from pathlib import Path
from typing import Any

_JAVA_OPTIONS = (
    "-XX:TieredStopAtLevel=1",  # these three halve the time of a short run
    "-XX:+UseSerialGC",
    "-XX:-UsePerfData",
    "-Djava.awt.headless=true",
    "-Djavax.xml.accessExternalDTD=",  # XML may name no other file or address
    "-Djavax.xml.accessExternalSchema=",
)
# The tables of an Access database can be links to other files, which would then be opened.
_ACCESS_READERS = ("MPDFileReader", "AstaMdbReader")
# A calendar's exceptions are copied for this long before and after the plan's own dates.
_MARGIN = datetime.timedelta(days=25 * 365)
_MINUTES_A_DAY = 24 * 60


class _Refusal(Exception):
    """Its message is for the user."""


def _text(value: Any) -> str | None:
    return None if value is None else str(value)


def _day(value: Any) -> datetime.date:
    return datetime.date.fromisoformat(str(value)[:10])


class _Copier:
    """Copies one project. It never asks for a subproject or a resource pool: those are files."""

    def __init__(self, project: Any, java: Any) -> None:
        self._project, self._properties = project, project.getProjectProperties()
        self._minutes = java("org.mpxj.TimeUnit").MINUTES
        self._weekdays, self._date = java("java.time.DayOfWeek"), java("java.time.LocalDate")
        # Primavera's start date is only that of its first task.
        self._start = self._properties.getPlannedStart() or self._properties.getStartDate()
        self._tasks = [task for task in project.getTasks() if not task.getNull()]

    def record(self) -> dict[str, Any]:
        own = self._properties
        if not self._tasks:
            raise _Refusal("it has no tasks")
        if self._start is None:
            raise _Refusal("it has no start date")
        return {
            "application": _text(own.getFileApplication()),
            "name": _text(own.getName() or own.getProjectTitle()),
            "start": str(self._start),
            "data_date": _text(own.getStatusDate()),
            "lag_calendar": _text(own.getRelationshipLagCalendar()),
            "faults": [str(error.getMessage()) for error in self._project.getIgnoredErrors()],
            "tasks": [self._task(task) for task in self._tasks],
            **self._calendars(),
        }

    def _task(self, task: Any) -> dict[str, Any]:
        parent, delay = task.getParentTask(), task.getLevelingDelay()
        constraints = (
            (task.getConstraintType(), task.getConstraintDate()),
            (task.getSecondaryConstraintType(), task.getSecondaryConstraintDate()),
        )
        return {
            "key": str(task.getUniqueID()),
            "id": _text(task.getActivityID() or task.getID()),
            "name": _text(task.getName()),
            "parent": None if parent is None else str(parent.getUniqueID()),
            "level": _text(task.getOutlineLevel()),
            "is_summary": bool(task.getSummary()),
            "type": _text(task.getActivityType()),
            "is_active": bool(task.getActive()),
            "is_manual": str(task.getTaskMode()) == "MANUALLY_SCHEDULED",
            "is_external": bool(task.getExternalTask() or task.getSubprojectFile()),
            "is_levelled": delay is not None and delay.getDuration() > 0,
            "start": _text(task.getStart()),
            "finish": _text(task.getFinish()),
            "actual_start": _text(task.getActualStart()),
            "actual_finish": _text(task.getActualFinish()),
            "resume": _text(task.getResume()),
            "external_start": _text(task.getExternalEarlyStart()),
            "duration": self._length(task.getDuration()),
            "remaining": self._length(task.getRemainingDuration()),
            "constraints": [(str(kind), _text(when)) for kind, when in constraints if kind],
            "links": [
                {
                    "predecessor": str(link.getPredecessorTask().getUniqueID()),
                    "kind": str(link.getType()),
                    "lag": self._length(link.getLag()),
                }
                for link in task.getPredecessors()
            ],
        }

    def _length(self, duration: Any) -> tuple[float, str] | None:
        """A number, and whether it counts working minutes, elapsed minutes or percent."""
        if duration is None:
            return None
        unit = str(duration.getUnits().name())
        if unit.endswith("PERCENT"):
            return float(duration.getDuration()), "percent"
        minutes = duration.convertUnits(self._minutes, self._properties).getDuration()
        return float(minutes), "elapsed" if unit.startswith("ELAPSED") else "working"

    def _calendars(self) -> dict[str, Any]:
        """The one that most tasks use, and whether any task or its resources keep other hours."""
        work = [task for task in self._tasks if not task.getSummary()] or self._tasks
        counts = collections.Counter(filter(None, (task.getEffectiveCalendar() for task in work)))
        main = counts.most_common(1)[0][0] if counts else self._project.addDefaultBaseCalendar()
        for assignment in self._project.getResourceAssignments():
            if (resource := assignment.getResource()) and (calendar := resource.getCalendar()):
                counts[calendar] += 0
        days = [_day(self._start)]
        days += [_day(task.getFinish()) for task in work if task.getFinish()]
        first, last = min(days), max(days)
        hours = self._hours_of(main, first, last)
        return {
            "calendar": {
                "name": _text(main.getName()),
                "minutes_per_day": int(main.getMinutesPerDay() or 0),
                "minutes_per_week": int(main.getMinutesPerWeek() or 0),
                **self._hours_of(main, first - _MARGIN, last + _MARGIN),
            },
            "has_other_calendars": any(self._hours_of(own, first, last) != hours for own in counts),
        }

    def _hours_of(self, calendar: Any, first: datetime.date, last: datetime.date) -> dict[str, Any]:
        week = [_periods(calendar.getHours(self._weekdays.of(day))) for day in range(1, 8)]
        spans: list[tuple[Any, Any]] = []
        own = calendar
        while own is not None:
            spans += [(e.getFromDate(), e.getToDate()) for e in own.getExpandedCalendarExceptions()]
            ranges = filter(None, (each.getDateRange() for each in own.getWorkWeeks()))
            spans += [(each.getStart(), each.getEnd()) for each in ranges]
            own = own.getParent()
        days = {
            datetime.date.fromordinal(day)
            for start, end in spans
            for day in range(
                max(_day(start or first), first).toordinal(),
                min(_day(end or last), last).toordinal() + 1,
            )
        }
        hours = {day: _periods(calendar.getHours(self._date.parse(str(day)))) for day in days}
        odd = {str(day): own for day, own in hours.items() if own != week[day.weekday()]}
        return {"week": week, "exceptions": odd}


def _periods(hours: Any) -> list[tuple[float, float]]:
    found = []
    for period in hours or ():
        if period.getStart() is not None and period.getEnd() is not None:
            start, end = (own.toSecondOfDay() / 60 for own in (period.getStart(), period.getEnd()))
            found.append((start, end if end > start else _MINUTES_A_DAY))
    return found


def _read(java: Any, kind: str, charset: str | None) -> dict[str, Any]:
    proxy = java("org.mpxj.reader.UniversalProjectReader")().getProjectReaderProxy("input")
    if proxy is None:
        raise _Refusal(f"it is {kind}, but no plan that MPXJ can read, or a damaged one")
    reader = proxy.getProjectReader()
    if str(reader.getClass().getSimpleName()) in _ACCESS_READERS:
        raise _Refusal("it is an Access database, which can name other files; export it as XML")
    if charset is not None:
        reader.setCharset(java("java.nio.charset.Charset").forName(charset))
    if hasattr(reader, "setReadPresentationData"):
        reader.setReadPresentationData(False)
    projects = [own for own in proxy.readAll() if own is not None and len(own.getTasks()) > 0]
    if not projects:
        raise _Refusal(f"it is {kind} that has no tasks")
    # Primavera marks the project that was exported, and may add its baselines.
    projects = [
        own for own in projects if not own.getProjectProperties().getProjectIsBaseline()
    ] or projects
    main = max(projects, key=lambda own: bool(own.getProjectProperties().getExportFlag()))
    return _Copier(main, java).record() | {"projects": len(projects)}


def _answer(kind: str, charset: str | None, heap: int) -> dict[str, Any]:
    try:
        import jpype
        import mpxj  # noqa: F401  (it sets the class path)

        jpype.startJVM(
            *_JAVA_OPTIONS,
            f"-Xmx{heap >> 20}m",
            f"-Djava.io.tmpdir={Path.cwd()}",
            convertStrings=True,
        )
    except Exception as error:  # JPype has several for a Java that is missing or too old
        return {"lack": str(error)}
    try:
        return {"found": _read(jpype.JClass, kind, charset)}
    except _Refusal as refusal:
        return {"error": str(refusal)}
    except jpype.JException as error:
        return {"error": _complaint(error, kind)}


def _complaint(error: Any, kind: str) -> str:
    chain = [error]
    while chain[-1].getCause() is not None:
        chain.append(chain[-1].getCause())
    said = " ".join(str(each.toString()) for each in chain)
    if "password" in said.lower():
        return "it is encrypted; save it without a password"
    if "OutOfMemoryError" in said:
        return f"it is {kind} that is too large to read, or a damaged one"
    if "DOCTYPE" in said:
        return "it is XML with a DOCTYPE, which can name other files; remove that line"
    # The other errors describe MPXJ's insides, and not the file.
    is_of_syntax = "SAXParseException" in str(chain[-1].getClass().getName())
    detail = f" ({str(chain[-1].getMessage())[:200]!r})" if is_of_syntax else ""
    return f"it is {kind}, but damaged or cut short{detail}"


if __name__ == "__main__":
    Path("answer.json").write_text(json.dumps(_answer(**json.loads(sys.argv[1]))))
    os._exit(0)  # Java would take its time to end
