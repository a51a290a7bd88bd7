"""Random plans on several calendars."""

import datetime

import numpy as np

import naive_clock as naive
from maxgrowth._data.account import Account
from maxgrowth._planning.reading.tool_file import records, rules
from maxgrowth._planning.reading.tool_file.records import Length
from naive_plans import random_project

DAYS = {
    "office": [(8, 12), (13, 17)],
    "long": [(6, 18)],
    "mornings": [(8, 12)],
    "nights": [(0, 6), (22, 24)],
    "shifts": [(0, 24)],
}


class RandomCalendar:
    def __init__(self, rng, origin):
        self.origin, self.day_hours = origin, int(rng.choice([8, 8, 10, 24]))
        hours, days = DAYS[rng.choice(list(DAYS))], rng.choice([3, 5, 5, 6, 7])
        self.week = [hours if day < days else [] for day in range(7)]
        self.odd = {
            origin.date() + datetime.timedelta(int(day)): [[], [], DAYS["long"]][rng.integers(3)]
            for day in rng.integers(-3, 30, rng.integers(6))
        }
        self.known = {}

    def __call__(self, hour):
        if hour not in self.known:
            moment = self.origin + datetime.timedelta(hours=hour)
            periods = self.odd.get(moment.date(), self.week[moment.weekday()])
            self.known[hour] = any(first <= moment.hour < last for first, last in periods)
        return self.known[hour]

    def stored(self, name):
        def minutes(periods):
            return [(60 * first, 60 * last) for first, last in periods]

        return records.StoredCalendar(
            name=name,
            minutes_per_day=60 * self.day_hours,
            week=list(map(minutes, self.week)),
            exceptions=[
                records.Span(day, day, [minutes(own)] * 7) for day, own in self.odd.items()
            ],
        )


class RandomPlan:
    """One project, as a record of Primavera and as a naive network."""

    def __init__(self, seed):
        self.rng = rng = np.random.default_rng(seed)
        self.origin = datetime.datetime(
            2027, 3, int(rng.integers(1, 8)), int(rng.choice([0, 8, 15]))
        )
        count = rng.choice([1, 2, 3, 3])
        self.calendars = {f"c{k}": RandomCalendar(rng, self.origin) for k in range(count)}
        self.project = project = random_project(rng, 8)
        self.names = [name for name, _ in project.outline]
        self.calendar_of = {name: str(rng.choice(list(self.calendars))) for name in self.names}
        self.hours = {
            name: 2 * days * int(rng.integers(1, 4)) for name, days in project.durations.items()
        }
        self.elapsed = {name for name in self.hours if count > 1 and rng.random() < 0.1}
        self.starting = {name for name in self.hours if not self.hours[name] and rng.random() < 0.4}
        self.option = rng.choice(["PREDECESSOR", "SUCCESSOR", "PROJECT_DEFAULT"])
        self.links = [self.random_link(*link) for link in project.links]
        self.dates = {
            name: (20 * days, rng.random() < 0.3) for name, days in project.not_before.items()
        }
        self.target = str(rng.choice(self.names)) if rng.random() < 0.3 else None

    def random_link(self, earlier, later, kind, lag, share):
        if share and earlier in self.hours:
            return earlier, later, kind, Length(100 * share, "percent")
        is_elapsed = len(self.calendars) > 1 and self.rng.random() < 0.2
        hours = lag * int(self.rng.choice([0, 1, 4, 9]))
        return earlier, later, kind, Length(60 * hours, "elapsed" if is_elapsed else "working")

    def record(self):
        parents = {own: group for group, members in self.project.groups.items() for own in members}
        tasks = []
        for name in self.names:
            kind = "START_MILESTONE" if name in self.starting else "TASK_DEPENDENT"
            dates = [self.dates[name]] if name in self.dates else []
            tasks.append(
                records.Task(
                    key=name,
                    name=name,
                    parent=parents.get(name),
                    type=kind,
                    calendar=self.calendar_of[name],
                    duration=Length(
                        60 * self.hours.get(name, 0),
                        "elapsed" if name in self.elapsed else "working",
                    ),
                    links=[
                        records.StoredLink(a, kind, lag)
                        for a, b, kind, lag in self.links
                        if b == name
                    ],
                    constraints=[
                        (("START", "FINISH")[is_f] + "_NO_EARLIER_THAN", self.moment(hour))
                        for hour, is_f in dates
                    ],
                )
            )
        return records.Record(
            application="Primavera",
            start=self.origin,
            tasks=tasks,
            calendars={name: own.stored(name) for name, own in self.calendars.items()},
            calendar="c0",
            lag_calendar=self.option,
        )

    def plan(self):
        return rules.plan_of(self.record(), Account())

    def moment(self, hour):
        return self.origin + datetime.timedelta(hours=hour)

    def calendar(self, name):
        return naive.always if name in self.elapsed else self.calendars[self.calendar_of[name]]

    def day_hours(self, name):
        return 24 if name in self.elapsed else self.calendar(name).day_hours

    def network(self, hours, firsts=None):
        """A group is three milestones. `firsts` has the member from which its start is read."""
        groups, network = self.project.groups, naive.Network()

        def end_of(name, end):
            return (name, end) if name in groups else name

        def add(name):
            if name not in groups:
                is_milestone, is_starting = not self.hours[name], name in self.starting
                network.tasks[name] = naive.Task(
                    hours[name], self.calendar(name), is_milestone, is_starting
                )
                return
            hidden = naive.Task(0, naive.always, is_milestone=True)
            network.tasks |= {(name, "S"): hidden, (name, "F"): hidden}
            for member in groups[name]:
                add(member)
                network.links += [
                    naive.Link((name, "S"), end_of(member, "S")),
                    naive.Link((name, "F"), end_of(member, "F"), "FF"),
                    naive.Link(end_of(member, "end"), (name, "end")),
                ]
            network.tasks[name, "end"] = hidden

        tops = [name for name, level in self.project.outline if level == 1]
        for name in tops:
            add(name)
        network.tasks["end"] = naive.Task(0, naive.always, is_milestone=True)
        network.links += [
            naive.Link(end_of(name, "end"), "end")
            for name in ([self.target] if self.target else tops)
        ]
        network.not_before = [
            (end_of(name, "SF"[is_f]), hour, is_f) for name, (hour, is_f) in self.dates.items()
        ]
        for earlier, later, kind, (amount, unit) in self.links:
            owner = {"PREDECESSOR": earlier, "SUCCESSOR": later}.get(self.option)
            calendar = self.calendars[self.calendar_of.get(owner, "c0")]
            source = end_of(earlier, "end")
            if kind[0] == "S" and earlier in groups:
                source = (firsts or {}).get(earlier, self.project.leaves(earlier)[0])
            link = naive.Link(source, end_of(later, kind[1]), kind)
            if unit == "percent":
                link = link._replace(share=amount / 100)
            else:
                link = link._replace(
                    lag=amount // 60, calendar=naive.always if unit == "elapsed" else calendar
                )
            network.links.append(link)
        return network

    def firsts(self):
        """Each round settles the first member of one more group."""
        found = {}
        for _ in self.project.groups:
            starts, _ = self.network(self.hours, found).times()
            found = {g: min(self.project.leaves(g), key=starts.get) for g in self.project.groups}
        return found
