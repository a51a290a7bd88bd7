"""The links that hold a tool's open tasks. Where tools differ, the stored dates decide."""

import graphlib
from collections.abc import Iterator

from maxgrowth._planning.plan import PlanLink
from maxgrowth._planning.reading.tool_file.calendars import Calendars
from maxgrowth._planning.reading.tool_file.outline import Outline
from maxgrowth._planning.reading.tool_file.records import Record, StoredLink, Task
from maxgrowth._planning.reading.tool_file.work import Work


class Links:
    """Those of one project. `work` is by task."""

    def __init__(
        self, record: Record, outline: Outline, calendars: Calendars, work: list[Work]
    ) -> None:
        self._record, self._outline, self._calendars, self._work = record, outline, calendars, work
        self._overrides_logic = record.is_primavera and record.progress_rule == "PROGRESS_OVERRIDE"
        # Some tasks pass on the dates of their predecessors, although they have no work to do.
        bridges = outline.inactive if record.is_microsoft else []
        if record.is_primavera and not self._overrides_logic:
            bridges = [task for place, task in outline.work.items() if place not in outline.open]
        self._behind = self._behind_each(bridges)

    def all(self) -> Iterator[PlanLink]:
        outline = self._outline
        for place, task in enumerate(outline.tasks):
            has_started = place in outline.work and task.actual_start is not None
            if has_started and (place not in outline.open or self._overrides_logic):
                continue
            bridged = dict[PlanLink, None]()
            for stored in task.links:
                if (earlier := outline.places.get(stored.predecessor)) is not None:
                    link = self._link(earlier, place, stored)
                    # Work that has begun out of order does not wait.
                    may_be_void = has_started or self._ended_after_the_data_date(earlier)
                    if not (may_be_void and self._is_broken(link)):
                        yield link
                bridged |= dict.fromkeys(self._across(stored, place))
            yield from (link for link in bridged if not self._is_broken(link))

    def _ended_after_the_data_date(self, place: int) -> bool:
        """Primavera may then take it to have ended at the data date."""
        ended, data_date = self._outline.tasks[place].actual_finish, self._record.data_date
        return bool(self._record.is_primavera and ended and data_date and ended > data_date)

    def _is_broken(self, link: PlanLink) -> bool:
        """Whether the stored dates break it. Of a started task, only what remains counts."""
        calendars, tasks = self._calendars, self._outline.tasks
        earlier, task = tasks[link.predecessor], tasks[link.task]
        if not (earlier.start and earlier.finish and task.start and task.finish):
            return task.actual_start is not None
        start, finish = calendars.instant_of(earlier.start), calendars.instant_of(earlier.finish)
        theirs, ours = calendars.of_tasks[link.predecessor], calendars.of_tasks[link.task]
        share = link.share * calendars.work_between(start, finish, theirs)
        if link.from_remaining:
            start = self._start_of_remaining(link.predecessor, start)
        bound = calendars.moved(finish if link.kind[0] == "F" else start, share, theirs)
        bound = calendars.moved(bound, link.lag, ours if link.calendar is None else link.calendar)
        stored = calendars.instant_of(task.finish if link.kind[1] == "F" else task.start)
        if link.kind[1] == "S":
            stored = self._start_of_remaining(link.task, stored)
        return calendars.work_between(stored, bound, ours) > calendars.half_an_hour(ours)

    def _start_of_remaining(self, place: int, otherwise: float) -> float:
        stored = self._work[place].stored_start
        return otherwise if stored is None else stored

    def _link(self, earlier: int, place: int, stored: StoredLink) -> PlanLink:
        record, calendars, tasks = self._record, self._calendars, self._outline.tasks
        link = PlanLink(earlier, place, stored.kind)
        if stored.lag.kind == "percent":
            return link._replace(share=stored.lag.amount / 100)
        if stored.lag.amount:
            calendar = calendars.of_lag(stored.lag, tasks[earlier], tasks[place])
            link = link._replace(lag=calendars.days(stored.lag, calendar), calendar=calendar)
        began = tasks[earlier].actual_start if earlier in self._outline.open else None
        if not (began and link.kind[0] == "S" and record.is_primavera):
            return link
        # What is left of the lag at the data date counts from the start of the remaining work.
        lag = link.lag
        if lag > 0 and link.calendar is not None and record.data_date is not None:
            first, last = map(calendars.instant_of, (began, record.data_date))
            lag = max(lag - max(calendars.work_between(first, last, link.calendar), 0), 0)
        later = link._replace(lag=lag, from_remaining=True)
        return later if record.lags_from_remaining_start and not self._is_broken(later) else link

    def _is_passed_on(self, stored: StoredLink) -> bool:
        return self._record.is_primavera or stored.kind == "FS"

    def _across(self, stored: StoredLink, place: int) -> Iterator[PlanLink]:
        """From the open tasks behind a bridge. They have no lags, which belong to work that is done
        or is left out."""
        if self._is_passed_on(stored):
            for earlier, end in self._behind.get(stored.predecessor, ()):
                if earlier != place:
                    yield self._link(earlier, place, StoredLink("", end + stored.kind[1]))

    def _behind_each(self, bridges: list[Task]) -> dict[str, list[tuple[int, str]]]:
        """By the key of each bridge, the tasks whose start, "S", or finish, "F", it passes on."""
        places = self._outline.places
        links = {task.key: list(filter(self._is_passed_on, task.links)) for task in bridges}
        earlier = {key: [link.predecessor for link in links[key]] for key in links}
        try:
            order = list(graphlib.TopologicalSorter(earlier).static_order())
        except graphlib.CycleError:
            order = list(links)
        found: dict[str, list[tuple[int, str]]] = {}
        for key in filter(links.__contains__, order):
            behind = set[tuple[int, str]]()
            for link in links[key]:
                if link.predecessor in links:
                    behind.update(found.get(link.predecessor, ()))
                elif link.predecessor in places:
                    behind.add((places[link.predecessor], link.kind[0]))
            found[key] = sorted(behind)
        return found
