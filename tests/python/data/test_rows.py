"""Past its first rows a file is read in batches, which must change nothing but the time."""

import math
import random
import warnings
from unittest import mock

import pytest

from maxgrowth._data import rows

# The header, and the form of a row.
STYLES = [
    ("w", "{value}"),
    ("id,w", "job {i},{value}"),
    ('"","w"', '"{i}",{value}'),
    ("id w cost", "  {i}  {value}\t7"),
    ("id;w;notes", "a{i} ; {value} ;"),
    ("id,w,", "{i},{value},"),
    ("id,w,notes", "{i},{value},nail #{i} -- bent,,"),
]
ODD_LINES = [
    *("", " ", ",", ";;", '""', "sep=,", "```", "---", "# a remark", "#9,1.5", "1.5", "1 2 "),
    *("a,1,2,3", "x,", '"two\nlines",2.5', '"open,2.5', "Total,9", " Mean ;9;", ",9", "x,1e999"),
    *(
        "\n",
        "# one\n\n# two",
        "# of bolts,12",
        '"in\n\n# a cell\nquotes",2.5',
        "a,1,,,b",
        '1 2 3 ""',
    ),
]


def outcome(read, capsys, content):
    with warnings.catch_warnings(record=True, action="always") as doubts:
        try:
            result = read(content, "w")
        except ValueError as error:
            result = str(error)
    return result, [str(doubt.message) for doubt in doubts], capsys.readouterr().out


@pytest.mark.parametrize(("header", "row"), STYLES)
def test_batches_read_what_single_rows_do(read, capsys, monkeypatch, header, row):
    monkeypatch.setattr(rows, "SAMPLED_ROWS", 6)
    monkeypatch.setattr(rows, "ROWS_IN_A_BATCH", 3)
    rng = random.Random(1)
    contents = []
    for odd in ODD_LINES:
        for place in (9, 10, 11, 15, 16):
            lines = [row.format(i=i, value=rng.choice([0.25, -3.5, "-inf"])) for i in range(16)]
            contents.append("\n".join([header, *lines[:place], odd, *lines[place:]]) + "\n")
    in_batches = [outcome(read, capsys, content) for content in contents]
    monkeypatch.setattr(rows._Splitter, "batch", lambda *_: None)
    assert in_batches == [outcome(read, capsys, content) for content in contents]
    assert {type(result) for result, *_ in in_batches} == {list, str}


@pytest.mark.parametrize(("header", "row"), STYLES)
def test_a_long_file_is_read_whole(read, capsys, header, row):
    values = [i / 8 if i % 3 else -math.inf for i in range(1, 5503)]
    lines = [row.format(i=i, value=value) for i, value in enumerate(values)]
    assert read("\n".join([header, *lines[:4000], "", *lines[4000:]]), "w") == values
    assert "lines 2-4001, 4003-5504" in capsys.readouterr().out


@pytest.mark.parametrize(("header", "row"), STYLES)
@pytest.mark.parametrize("between", ["\n", "\n\n", "\n# checked\n"])
def test_empty_lines_and_comments_do_not_stop_the_batches(read, monkeypatch, header, row, between):
    singly = mock.Mock(wraps=rows.trimmed)
    monkeypatch.setattr(rows, "SAMPLED_ROWS", 6)
    monkeypatch.setattr(rows, "trimmed", singly)
    lines = [row.format(i=i, value=i % 7 / 8) for i in range(3000)]
    assert read(f"{header}\n{between.join(lines)}", "w") == [i % 7 / 8 for i in range(3000)]
    assert singly.call_count < 30
