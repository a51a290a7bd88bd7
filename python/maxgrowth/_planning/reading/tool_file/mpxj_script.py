"""Gives what a planning tool's file holds as plain values, through MPXJ. child.py runs it.

It only copies; records.py says what the values are. Moments are ISO text, and lengths are minutes.
"""

import json
import os
import sys
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple
from xml.etree import ElementTree

_JAVA_OPTIONS = (
    "-XX:TieredStopAtLevel=1",  # these three halve the time of a short run
    "-XX:+UseSerialGC",
    "-XX:-UsePerfData",
    "-XX:CompressedClassSpaceSize=128m",  # these two leave room under `ulimit -v`
    "-XX:ReservedCodeCacheSize=48m",
    "-Duser.language=en",  # MPXJ changes the case of its keywords, which fails in Turkish
    "-Duser.country=US",
    "-Djava.awt.headless=true",
    "-Djavax.xml.accessExternalDTD=",  # XML may name no other file or address
    "-Djavax.xml.accessExternalSchema=",
)
# The tables of an Access database can be links to other files, which would then be opened.
_ACCESS_READERS = ("MPDFileReader", "AstaMdbReader")
_MINUTES_A_DAY = 24 * 60
_ANSWER = Path("answer.json")


class _Refusal(Exception):
    """Its message is for the user."""


def _text(value: Any) -> str | None:
    return None if value is None else str(value)


def _constant(value: Any) -> str | None:
    """Of an enumeration, whose text may be something else."""
    return None if value is None else str(value.name())


def _day(value: Any) -> str | None:
    return None if value is None else str(value)[:10]


class _Project(NamedTuple):
    names: list[str]
    """Any of which chooses it. The first is shown."""
    tasks: int
    finish: str
    is_preferred: bool
    content: Any
    input: int
    is_mspdi: bool
    """Whether it is from MS Project's XML."""


class _Copier:
    """Copies one project. It never asks for a subproject or a resource pool: those are files."""

    def __init__(self, project: _Project, java: Any) -> None:
        self._source, self._project = project, project.content
        self._properties = self._project.getProjectProperties()
        self._minutes = java("org.mpxj.TimeUnit").MINUTES
        self._weekdays = list(java("java.time.DayOfWeek").values())
        self._calendars: dict[Any, str] = {}  # the keys of those that are used

    def record(self) -> dict[str, Any]:
        project, given = self._project, self._properties
        # Primavera's start date is only that of its first task.
        if (start := given.getPlannedStart() or given.getStartDate()) is None:
            raise _Refusal("it has no start date")
        default = given.getActivityDefaultCalendar() or given.getDefaultCalendar()
        record = {
            "application": _text(given.getFileApplication()),
            "start": str(start),
            "data_date": _text(given.getStatusDate()),
            "lag_calendar": _text(given.getRelationshipLagCalendar()),
            "progress_rule": _text(given.getSchedulingProgressedActivities()),
            "lags_from_remaining_start": bool(given.getComputeStartToStartLagFromEarlyStart()),
            "faults": [str(error.getMessage()) for error in project.getIgnoredErrors()],
            "tasks": [self._task(task) for task in project.getTasks() if not task.getNull()],
            "calendar": self._key_of(default or project.addDefaultBaseCalendar()),
        }
        has_work_weeks = any(len(each.getWorkWeeks()) for each in self._calendars)
        is_lossy = has_work_weeks and self._source.is_mspdi
        listed = _days_of_work_weeks(f"input{self._source.input}") if is_lossy else {}
        calendars = {key: self._calendar(each, listed) for each, key in self._calendars.items()}
        return record | {"calendars": calendars}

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
            "early_start": _text(task.getEarlyStart()),
            "remaining_start": _text(task.getRemainingEarlyStart()),
            "external_start": _text(task.getExternalEarlyStart()),
            "duration": self._length(task.getDuration()),
            "remaining": self._length(task.getRemainingDuration()),
            "percent_done": float(task.getPercentageComplete() or 0),
            "calendar": self._key_of(task.getCalendar()),
            "resource_calendars": list(self._resource_calendars(task)),
            "ignores_resource_calendars": bool(task.getIgnoreResourceCalendar()),
            "constraints": [(str(kind), _text(when)) for kind, when in constraints if kind],
            "links": [
                (
                    str(link.getPredecessorTask().getUniqueID()),
                    str(link.getType()),
                    self._length(link.getLag()),
                )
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

    def _resource_calendars(self, task: Any) -> Iterator[str | None]:
        if task.getActivityType() is None:  # Primavera's do not count, and may be very many
            for assignment in task.getResourceAssignments():
                resource = assignment.getResource()
                if resource and _constant(resource.getType()) == "WORK" and resource.getCalendar():
                    yield self._key_of(resource.getCalendar())

    def _key_of(self, calendar: Any) -> str | None:
        if calendar is not None and calendar not in self._calendars:
            self._calendars[calendar] = str(len(self._calendars))
            self._key_of(calendar.getParent())
        return self._calendars.get(calendar)

    def _calendar(self, calendar: Any, listed: dict[tuple[str, str], set[int]]) -> dict[str, Any]:
        work_weeks = []
        for each in calendar.getWorkWeeks():
            if (span := each.getDateRange()) is not None:
                first, last = _day(span.getStart()), _day(span.getEnd())
                days = listed.get((str(calendar.getUniqueID()), first or ""), range(7))
                week = [hours if i in days else None for i, hours in enumerate(self._week(each))]
                work_weeks.append((first, last, week))
        if calendar.getParent() is None:  # MPXJ knows the hours of a day that a file leaves out
            week = [_periods(calendar.getHours(day)) for day in self._weekdays]
        else:
            week = self._week(calendar)
        return {
            "name": str(calendar.getName()),
            "parent": self._calendars.get(calendar.getParent()),
            "minutes_per_day": int(calendar.getMinutesPerDay() or 0),
            "minutes_per_week": int(calendar.getMinutesPerWeek() or 0),
            "week": week,
            "work_weeks": work_weeks,
            "exceptions": [
                (_day(each.getFromDate()), _day(each.getToDate()), [_periods(each)] * 7)
                for each in calendar.getExpandedCalendarExceptions()
            ],
        }

    def _week(self, days: Any) -> list[list[tuple[float, float]] | None]:
        def hours(day: Any) -> list[tuple[float, float]] | None:
            kind = _constant(days.getCalendarDayType(day))
            if kind == "WORKING":
                return _periods(days.getCalendarHours(day)) or None
            return [] if kind == "NON_WORKING" else None

        return list(map(hours, self._weekdays))


def _days_of_work_weeks(path: str) -> dict[tuple[str, str], set[int]]:
    """By calendar and first day, the days from Monday that a work week of MS Project's XML lists.
    MPXJ gives the others as days off, though they keep their usual hours."""
    found = {}
    for _, element in ElementTree.iterparse(path):
        if element.tag.endswith("}Calendars"):
            for calendar in element:
                for week in calendar.iterfind("{*}WorkWeeks/{*}WorkWeek"):
                    first = week.findtext("{*}TimePeriod/{*}FromDate", "").strip()[:10]
                    days = {(int(day.text or 0) - 2) % 7 for day in week.iterfind(".//{*}DayType")}
                    found[calendar.findtext("{*}UID", "").strip(), first] = days
            break
    return found


def _periods(hours: Any) -> list[tuple[float, float]]:
    found = []
    for period in hours or ():
        if period.getStart() is not None and period.getEnd() is not None:
            start, end = (own.toSecondOfDay() / 60 for own in (period.getStart(), period.getEnd()))
            found.append((start, end if end > start else _MINUTES_A_DAY))
    return found


def _contents(java: Any, path: str, kind: str) -> tuple[list[Any], str] | None:
    """The projects of a file, and the name of their reader; or None if it is no plan."""
    proxy = java("org.mpxj.reader.UniversalProjectReader")().getProjectReaderProxy(path)
    if proxy is None:
        return None
    reader = proxy.getProjectReader()
    name = str(reader.getClass().getSimpleName())
    if name in _ACCESS_READERS:
        raise _Refusal("it is an Access database, which can name other files; export it as XML")
    if "XER" in kind:
        reader.setCharset(java("java.nio.charset.Charset").forName("UTF-8"))
    if hasattr(reader, "setReadPresentationData"):
        reader.setReadPresentationData(False)
    if name == "MPXReader":
        return [_in_any_language(java, reader, path)], name
    return [each for each in proxy.readAll() if each is not None], name


def _in_any_language(java: Any, reader: Any, path: str) -> Any:
    """An MPX file is in its author's language, and does not say which. English is the first."""
    errors = []
    for language in reader.getSupportedLocales():
        (reader := type(reader)()).setLocale(language)
        try:
            return reader.read(path)
        except java("java.lang.Exception") as error:
            errors.append(error)
    said = [each.getMessage() for each in (errors[0], errors[0].getCause()) if each is not None]
    raise _Refusal(
        "it is an MPX file whose units or dates are in no one language that MPXJ knows, or which "
        f"has a faulty line ({': '.join(map(str, filter(None, said)))[:200]!r}); export it as XML"
    )


def _projects(java: Any, files: list[tuple[str, str]]) -> list[_Project]:
    """Those that have tasks. The last file counts only if it is alone, or no other is a plan."""
    found: list[_Project] = []
    has_a_plan = False
    for place, (member, kind) in enumerate(files):
        if place == len(files) - 1 and has_a_plan:
            break
        try:
            contents = _contents(java, f"input{place}", kind)
        except java("java.lang.Throwable") as error:
            raise _Refusal(f"{member!r}: " * bool(member) + _complaint(error, kind)) from None
        if contents is not None:
            has_a_plan = True
            found += _described(contents[0], member, place, is_mspdi=contents[1] == "MSPDIReader")
    if not has_a_plan:
        raise _Refusal(f"it is {files[-1][1]}, but no plan that MPXJ can read, or a damaged one")
    if not found:
        raise _Refusal(f"it is {files[-1][1]} that has no tasks")
    return found


def _described(contents: list[Any], member: str, place: int, *, is_mspdi: bool) -> list[_Project]:
    found = []
    for content in contents:
        given = content.getProjectProperties()
        is_primavera = str(given.getFileApplication()) == "Primavera"
        tasks = sum(
            task.getActivityType() is not None if is_primavera else not task.hasChildTasks()
            for task in content.getTasks()
            if not task.getNull()
        )
        names = [given.getProjectID(), given.getName(), given.getProjectTitle()]
        path = PurePosixPath(member)
        in_archive = [member, path.name, path.stem]
        names = in_archive + names if len(contents) == 1 else names + in_archive
        if tasks and not given.getProjectIsBaseline():
            shown = [str(name) for name in names if name] or ["with no name"]
            finish = str(content.getLatestFinishDate() or "")
            found.append(
                _Project(shown, tasks, finish, given.getExportFlag(), content, place, is_mspdi)
            )
    # Primavera marks the projects that were exported, and may add their baselines.
    is_marked = any(each.is_preferred for each in found)
    return found if is_marked else [each._replace(is_preferred=True) for each in found]


def _read(java: Any, files: list[tuple[str, str]], wanted: str | None) -> dict[str, Any]:
    """It has no `record` unless exactly one project is the wanted one."""
    projects = sorted(
        _projects(java, files),
        key=lambda each: (each.is_preferred, each.tasks, each.finish),
        reverse=True,
    )
    chosen = projects[:1]
    if wanted is not None:
        chosen = [each for each in projects if each.names[0] == wanted] or [
            each for each in projects if wanted.casefold() in map(str.casefold, each.names)
        ]
    if len(chosen) != 1:
        return {"others": [(each.names[0], each.tasks) for each in projects]}
    (main,) = chosen
    return {
        "name": main.names[0],
        "input": main.input,
        "record": _Copier(main, java).record(),
        "others": [(each.names[0], each.tasks) for each in projects if each is not main],
    }


def _answer(files: list[tuple[str, str]], wanted: str | None, heap: int) -> dict[str, Any]:
    """`files` has the name in its archive and the kind of each input."""
    for name in ("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS"):  # they could contradict ours
        os.environ.pop(name, None)
    # Java ends the process if it cannot start.
    _ANSWER.write_text(json.dumps({"error": "Java could not start, so the file was not read"}))
    try:
        import jpype
        import mpxj  # noqa: F401  (it sets the class path)

        jpype.startJVM(
            *_JAVA_OPTIONS,
            f"-Xmx{heap >> 20}m",
            f"-Djava.io.tmpdir={Path.cwd()}",
            convertStrings=True,
        )
        jpype.JClass("org.mpxj.ProjectFile")
    except Exception as error:  # JPype has several for a Java that is missing or too old
        return {"lack": str(error)}
    _ANSWER.unlink()
    try:
        return {"found": _read(jpype.JClass, files, wanted)}
    except _Refusal as refusal:
        return {"error": str(refusal)}
    except jpype.JException as error:
        return {"error": _complaint(error, files[-1][1])}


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
    _ANSWER.write_text(json.dumps(_answer(**json.load(sys.stdin))))
    os._exit(0)  # Java would take its time to end
