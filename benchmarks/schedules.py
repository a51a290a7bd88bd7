"""Schedules, against a NumPy loop over the tasks that is vectorised over the scenarios."""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import maxgrowth as mg
from benchmarks.measure import median_seconds, show
from benchmarks.resources import seconds_and_megabytes

TASKS, SIZE = 1000, 100_000
# Scenarios at a time: NumPy is quickest when its rows stay in the cache.
CHUNK = 4096

Draw = Callable[[np.random.Generator, int, int], NDArray[np.float64]]


def network(tasks: int) -> dict[int, list[int]]:
    rng = np.random.default_rng(0)
    return {t: rng.choice(t, min(t, 3), replace=False).tolist() if t else [] for t in range(tasks)}


def end_times_by_numpy(graph: dict[int, list[int]], draw: Draw) -> None:
    rng, ends = np.random.Generator(np.random.SFC64(0)), np.empty((len(graph), CHUNK))
    for first in range(0, SIZE, CHUNK):
        rows = ends[:, : min(CHUNK, SIZE - first)]
        for task, before in graph.items():
            rows[task] = rows[before[0]] if before else 0
            for other in before[1:]:
                np.maximum(rows[task], rows[other], out=rows[task])
            rows[task] += draw(rng, task, rows.shape[1])
        rows.max(axis=0)


def with_other_kinds(graph: dict[int, list[int]]) -> dict[int, list[mg.Link]]:
    """A quarter of the links become SS or FF."""
    rng = np.random.default_rng(2)
    kinds = iter(rng.choice(["FS", "SS", "FF"], 3 * len(graph), p=[0.75, 0.125, 0.125]).tolist())
    return {task: [mg.Link(other, next(kinds)) for other in own] for task, own in graph.items()}


def end_times_of_any_links(graph: dict[int, list[mg.Link]], draw: Draw) -> None:
    rng = np.random.Generator(np.random.SFC64(0))
    every_start, every_end = np.empty((2, len(graph), CHUNK))
    for first in range(0, SIZE, CHUNK):
        size = min(CHUNK, SIZE - first)
        starts, ends = every_start[:, :size], every_end[:, :size]
        for task, links in graph.items():
            start, duration = starts[task], draw(rng, task, size)
            start[:] = 0
            for link in links:
                bound = (starts if link.kind == "SS" else ends)[link.predecessor]
                np.maximum(start, bound - duration if link.kind == "FF" else bound, out=start)
            np.add(start, duration, out=ends[task])
        ends.max(axis=0)


def from_a_tools_file() -> float:
    """The command's seconds, with the start of Java, on MS Project XML of 250 tasks."""
    tasks = "".join(
        f"<Task><UID>{task + 1}</UID><ID>{task + 1}</ID><Duration>PT16H0M0S</Duration>"
        + "".join(
            f"<PredecessorLink><PredecessorUID>{other + 1}</PredecessorUID></PredecessorLink>"
            for other in before
        )
        + "</Task>"
        for task, before in network(250).items()
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "plan.xml")
        path.write_text(
            '<?xml version="1.0"?><Project xmlns="http://schemas.microsoft.com/project">'
            f"<StartDate>2027-03-01T08:00:00</StartDate><Tasks>{tasks}</Tasks></Project>"
        )
        return seconds_and_megabytes("schedule", str(path))[0]


def from_a_file(tasks: int, size: int, *, with_a_risk: bool = False) -> tuple[float, float]:
    """The command's seconds and peak megabytes."""
    rows = (
        f"{t},{';'.join(map(str, before))},1,2,{3 + t / tasks}\n"
        for t, before in network(tasks).items()
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "plan.csv")
        path.write_text("id,predecessors,optimistic,most likely,pessimistic\n" + "".join(rows))
        Path(folder, "risks.csv").write_text("name,probability,factor,tasks\nrain,0.3,1.5,all\n")
        risks = ["--risks", str(Path(folder, "risks.csv"))] * with_a_risk
        return seconds_and_megabytes("schedule", str(path), "--size", str(size), *risks)


def with_risks(graph: dict[int, list[int]]) -> None:
    """Two risks strike every task, and each of the others a tenth of them."""
    rng = np.random.default_rng(3)
    days = dict(enumerate(rng.uniform(1, 10, len(graph)).tolist()))
    struck = [list(graph)] * 2 + [rng.choice(TASKS, TASKS // 10, False).tolist() for _ in range(18)]
    # Half of them have a factor, and half a delay.
    risks = [
        mg.Risk(k, tasks, probability=0.3, **{("factor", "delay")[k % 2]: mg.Triangular(1, 1.2, 2)})
        for k, tasks in enumerate(struck)
    ]
    of_task = {task: [k for k, tasks in enumerate(struck) if task in tasks] for task in graph}
    effects: list[NDArray[np.float64]] = []

    def draw(rng: np.random.Generator, task: int, size: int) -> NDArray[np.float64]:
        if task == 0:
            effects[:] = [
                np.where(rng.random(size) < 0.3, rng.triangular(1, 1.2, 2, size), 1 - k % 2)
                for k in range(len(risks))
            ]
        duration = rng.triangular(0.9 * days[task], days[task], 1.4 * days[task], size)
        for k in sorted(of_task[task], key=lambda k: k % 2):
            (np.multiply, np.add)[k % 2](duration, effects[k], out=duration)
        return duration

    law = mg.Triangular(0.9, 1, 1.4)
    own = partial(mg.schedule, graph, days, uncertainty=law, risks=risks, size=SIZE, threads=1)
    works = {
        "NumPy": partial(end_times_by_numpy, graph, draw),
        "own": own,
        "delays": lambda: own().risk_delay,
    }
    times = median_seconds(works, rounds=5)
    show("ns for a task in a scenario, uncertainty and 20 risks", 1e9 * times["own"] / TASKS / SIZE)
    show("NumPy / product, uncertainty and 20 risks", times["NumPy"] / times["own"], least=4)
    show("risk_delay of those 20 / the run itself", times["delays"] / times["own"] - 1)


def for_an_analyst(graph: dict[int, list[int]]) -> None:
    """Milestones, and the delays of many risks that all strike every task."""
    own = partial(mg.schedule, graph, 5, uncertainty=mg.Triangular(0.9, 1, 1.4), threads=1)
    milestones = list(range(TASKS - 1, 0, -TASKS // 10))
    works = {"none": partial(own, size=SIZE), "ten": partial(own, size=SIZE, milestones=milestones)}
    times = median_seconds(works, rounds=5)
    show("time with ten milestones / without", times["ten"] / times["none"], most=1.2)
    risks = [mg.Risk(k, probability=0.3, factor=mg.Uniform(1, 1.01), delay=0.1) for k in range(500)]

    def delays(count: int) -> object:
        return own(risks=risks[:count], size=2048).risk_delay

    times = median_seconds({str(n): partial(delays, n) for n in (50, 500)}, rounds=3)
    show("risk_delay of 500 risks on every task / of 50", times["500"] / times["50"], most=14)


def run() -> None:
    graph = network(TASKS)
    mixed = with_other_kinds(graph)
    points = np.sort(np.random.default_rng(1).uniform(1, 10, (10 * TASKS, 3))).tolist()

    def pert(rng: np.random.Generator, task: int, size: int) -> NDArray[np.float64]:
        low, mode, high = points[task]
        a = 1 + 4 * (mode - low) / (high - low)
        return low + (high - low) * rng.beta(a, 6 - a, size)

    kinds: dict[str, tuple[Callable[..., mg.Law], Draw]] = {
        "Exponential": (
            lambda _, mode, __: mg.Exponential(1 / mode),
            lambda rng, t, size: rng.exponential(points[t][1], size),
        ),
        "Triangular": (
            mg.Triangular,
            lambda rng, t, size: rng.triangular(points[t][0], points[t][1], points[t][2], size),
        ),
        "Pert": (mg.Pert, pert),
    }
    for name, (make, draw) in kinds.items():
        laws = {task: make(*points[task]) for task in graph}
        own = partial(mg.schedule, graph, laws, size=SIZE)
        works = {
            "NumPy": partial(end_times_by_numpy, graph, draw),
            "one": partial(own, threads=1),
            "two": partial(own, threads=2),
            "NumPy, any links": partial(end_times_of_any_links, mixed, draw),
            "any links": partial(mg.schedule, mixed, laws, size=SIZE, threads=1),
        }
        times = median_seconds(works, rounds=3)
        show(f"ns for a task in a scenario, {name}", 1e9 * times["one"] / TASKS / SIZE)
        show(f"NumPy / product, {name}", times["NumPy"] / times["one"], least=4)
        show(f"two threads / one, {name}", times["one"] / times["two"], least=1.8)
        ratio = times["NumPy, any links"] / times["any links"]
        show(f"NumPy / product with a quarter of the links SS or FF, {name}", ratio, least=4)

    with_risks(graph)
    for_an_analyst(graph)

    def job(tasks: int, size: int) -> Callable[[], object]:
        laws = {task: mg.Pert(*points[task]) for task in range(tasks)}
        return partial(mg.schedule, network(tasks), laws, size=size, threads=1)

    times = median_seconds(
        {"small": job(TASKS, 10_000), "tasks": job(10 * TASKS, 10_000), "size": job(TASKS, SIZE)},
        rounds=3,
    )
    show("time for ten times the tasks", times["tasks"] / times["small"], most=14)
    show("time for ten times the scenarios", times["size"] / times["small"], most=12)
    small, large = (from_a_file(TASKS, size, with_a_risk=True)[1] for size in (SIZE // 5, 2 * SIZE))
    show("peak memory at ten times the scenarios / at 20,000", large / small, most=1.1)
    took, peak = from_a_file(100 * TASKS, 10_000)
    show("seconds: 100,000 tasks from a file, 10,000 scenarios, two threads", took)
    show("peak MB: the same", peak)
    show("seconds to read and prepare 100,000 tasks", from_a_file(100 * TASKS, 1)[0], most=10)
    show("seconds from a tool's file of 250 tasks to its report", from_a_tools_file(), most=5)
