"""One random plan, written in each format, has one answer: the naive method's."""

import csv
import io

import numpy as np
import openpyxl
import pytest

import maxgrowth as mg
import tool_files as write
from naive_plans import random_project, solve


def numbers(project):
    return {task: number for number, (task, _) in enumerate(project.outline, 1)}


def rows_of(project):
    number = numbers(project)
    yield ["ID", "Name", "Duration (days)", "Predecessors", "Outline Level", "Not before"]
    for task, level in project.outline:
        links = [
            f"{number[a]}{kind}" + (f"{share:+.0%}" if share else f"{lag:+} days")
            for a, b, kind, lag, share in project.links
            if b == task
        ]
        day = write.morning(project.not_before[task]).date() if task in project.not_before else None
        yield [number[task], task, project.durations.get(task), ",".join(links), level, day]


def as_csv(project):
    csv.writer(text := io.StringIO()).writerows(rows_of(project))
    return text.getvalue().encode()


def as_xlsx(project):
    book = openpyxl.Workbook()
    for row in rows_of(project):
        book.active.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def as_xml(project):
    number, (_, starts, ends, _) = numbers(project), solve(project)
    tasks = []
    for task, level in project.outline:
        links = [
            write.xml_link(number[a], kind, lag, percent=100 * share or None)
            for a, b, kind, lag, share in project.links
            if b == task
        ]
        held = {}
        if task in project.not_before:
            held = {"ConstraintType": 4, "ConstraintDate": write.morning(project.not_before[task])}
        days, at = project.durations.get(task, 0), (starts[task], ends[task])
        tasks.append(write.xml_task(number[task], task, days, *links, level=level, at=at, **held))
    return write.xml(*tasks)


def as_xer(project):
    number = numbers(project)
    parent = {own: number[group] for group, members in project.groups.items() for own in members}
    tasks = [
        write.xer_task(number[task], task, days, wbs=parent.get(task, 1000))
        | (
            {"cstr_type": "CS_MSOA", "cstr_date": write.morning(project.not_before[task])}
            if task in project.not_before
            else {}
        )
        for task, days in project.durations.items()
    ]
    links = [
        write.xer_link(number[a], number[b], kind, lag) for a, b, kind, lag, _ in project.links
    ]
    return write.xer(tasks, links, [(number[g], g, parent.get(g, 1000)) for g in project.groups])


def check(plan_of, seed, formats):
    """Primavera has no shares, and no links or dates on summaries. A share excludes a lag."""
    is_full = as_xer not in formats
    project = random_project(np.random.default_rng(seed), 25, with_summary_links=is_full)
    project.links = [
        (a, b, kind, 0 if share and is_full else lag, share * is_full)
        for a, b, kind, lag, share in project.links
    ]
    held = project.not_before.items()
    project.not_before = {task: t for task, t in held if is_full or task in project.durations}
    end, starts, ends, slack = solve(project)
    for form in formats:
        options = {"start": write.START} if form in (as_csv, as_xlsx) else {}
        result = mg.schedule(plan_of(form(project), **options))
        assert (result.planned, result.date(end)) == (end, write.evening(end).date())
        for found, expected in ((result.start, starts), (result.end, ends), (result.slack, slack)):
            assert {task: found[task] for task in expected} == pytest.approx(expected), form


@pytest.mark.parametrize("seed", range(6))
def test_tables(plan_of, seed):
    check(plan_of, seed, [as_csv, as_xlsx])


@pytest.mark.slow
@write.needs_java
@pytest.mark.parametrize("seed", range(4))
def test_tools_files_too(plan_of, seed):
    check(plan_of, seed, [as_csv, as_xlsx, as_xml, as_xer][: 4 - seed % 2])
