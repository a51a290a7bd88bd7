"""The critical path method with no milestones, no order and no vectors, and plans to try it on."""

import math
from dataclasses import dataclass, field

import maxgrowth as mg


@dataclass
class Project:
    durations: dict
    links: list = field(default_factory=list)
    """Of (predecessor, task, kind, lag, share)."""
    groups: dict = field(default_factory=dict)
    not_before: dict = field(default_factory=dict)
    outline: list = field(default_factory=list)
    """Of (task or group, level), from top to bottom."""

    def leaves(self, task):
        members = self.groups.get(task)
        return [leaf for own in members for leaf in self.leaves(own)] if members else [task]

    def graph(self):
        graph = {task: [] for task in self.durations}
        for predecessor, task, kind, lag, share in self.links:
            graph.setdefault(task, []).append(mg.Link(predecessor, kind, lag, share=share))
        return graph


def random_project(rng, tasks=9, kinds=("FS", "SS", "FF", "SF"), *, with_summary_links=True):
    """Its numbers are whole or halves, so that ties are exact and common."""
    project = Project({f"t{i}": int(rng.integers(5)) for i in range(tasks)})
    names, spans = list(project.durations), {}

    def nest(first, end, level):
        members = []
        while first < end:
            size = int(rng.integers(1, min(end - first, 5) + 1))
            is_group = level < 4 and rng.random() < 0.4
            name = f"g{len(spans)}" if is_group else names[first]
            spans[name] = (first, first + (size if is_group else 1))
            project.outline.append((name, level))
            if is_group:
                project.groups[name] = nest(*spans[name], level + 1)
            members.append(name)
            first = spans[name][1]
        return members

    nest(0, tasks, 1)
    for a in spans:
        for b in spans:
            is_allowed = with_summary_links or not {a, b} & project.groups.keys()
            while is_allowed and spans[a][1] <= spans[b][0] and rng.random() < 0.18:
                share = float(rng.choice([0, 0, 0, 0.5, -0.5]))
                project.links.append(
                    (a, b, str(rng.choice(kinds)), int(rng.integers(-2, 4)), share)
                )
        if rng.random() < 0.15:
            project.not_before[a] = int(rng.integers(9))
    return project


def starts_of(project, durations, held=None, plan=None):
    """Raises starts until every link holds. `plan` has the starts and durations that say which
    member of a group is first, and how long the group is; by default they are these very ones."""
    starts = dict.fromkeys(durations, 0.0) | (held or {})
    for task, time in project.not_before.items():
        for leaf in project.leaves(task):
            starts[leaf] = max(starts[leaf], time)
    # A link leads to later tasks, so this order has every predecessor settled.
    for leaf in durations:
        for predecessor, task, kind, lag, share in project.links:
            if leaf in project.leaves(task):
                bound = _bound(project, predecessor, kind, share, (starts, durations), plan) + lag
                starts[leaf] = max(starts[leaf], bound - (kind[1] == "F") * durations[leaf])
    return starts


def _bound(project, predecessor, kind, share, own, plan):
    (starts, durations), (planned, means) = own, plan or own
    leaves = project.leaves(predecessor)
    first = min(leaves, key=planned.get)
    length = max(planned[leaf] + means[leaf] for leaf in leaves) - planned[first]
    if predecessor not in project.groups:
        length = durations[predecessor]
    finish = max(starts[leaf] + durations[leaf] for leaf in leaves)
    return (finish if kind[0] == "F" else starts[first]) + share * length


def solve(project, durations=None, target=None, means=None):
    """The end, and by task and group the start, end and slack. A task's slack comes from holding it
    back by a long time, and seeing by how much less the end moves."""
    durations, means = durations or project.durations, means or project.durations
    plan = starts_of(project, means), means
    starts = starts_of(project, durations, plan=plan)

    def end_of(own):
        last = durations if target is None else project.leaves(target)
        return max(own[task] + durations[task] for task in last)

    slack, delay = {}, 2.0**20
    for task in durations:
        moved = end_of(starts_of(project, durations, {task: starts[task] + delay}, plan))
        slack[task] = delay - (moved - end_of(starts)) if moved > end_of(starts) else math.inf
    ends = {task: starts[task] + durations[task] for task in durations}
    by_task = [
        {task: pick(own[leaf] for leaf in project.leaves(task)) for task in [*own, *project.groups]}
        for own, pick in ((starts, min), (ends, max), (slack, min))
    ]
    return end_of(starts), *by_task
