import json
import math

import numpy as np
import pytest

import maxgrowth as mg
from maxgrowth import _data
from processes import assert_mistake, command

CHARGES = [0.5, -1.25, -math.inf, 3.0]
TABLE = "task,durée\na,0.5\nb,-1.25\nc,-inf\nd,3\n"


@pytest.fixture
def read(tmp_path):
    def write_and_read(content, column=None, decimal=None):
        path = tmp_path / "data"
        if isinstance(content, np.ndarray):
            with path.open("wb") as file:
                np.save(file, content)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return _data.read_charges(path, column, decimal).tolist()

    return write_and_read


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac-roman"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(read, encoding, newline):
    content = TABLE.replace("\n", newline).encode(encoding)
    assert read(content) == read(content, "durée") == CHARGES


@pytest.mark.parametrize(
    ("content", "column"),
    [
        ("0.5\n-1.25\n-inf\n3", None),
        ("\n  5e-1 \n\n\N{MINUS SIGN}1.25\n-INF\n+3.\n\n", None),
        ("My charges, spring\nweight\n0.5\n-1.25\n-Infinity\n3\n", None),
        ("Run 7\n\n" + TABLE + ",\n", None),
        ("Run, 2024\n" + TABLE, "DURÉE"),
        ("task;w\na;0,5\nb;-1,250\n;\nc;-Inf\nd;3\n", None),
        ("sep=;\na;0,5\nb;-1,25\nc;-inf\nd;3\n", None),
        ("w\n0,5\n-1,25\n-inf\n3\n", None),
        ("0,5\n-1,25\n-inf\n3\n", None),
        ('id,w\n1,"0,5"\n2,"-1,25"\n3,-inf\n4,3\n', "w"),
        ("id\t w \t\n1\t0.5\t\n2\t-1.25\t\n3\t-inf\t\n4\t3\t\n", "w"),
        ("# id w\n1  0.5\n2 -1.25\n3  -inf\n4  3\n", "w"),
        ("1,0.5\n2,-1.25\n3,-inf\n4,3\n", "2"),
        (",0\n0,0.5\n1,-1.25\n2,-inf\n3,3\n", "0"),
        ("id,2024\n0,0.5\n1,-1.25\n2,-inf\n3,3\n", "2024"),
        ("day,w\n2024-01-02,0.5\n2024-01-03,-1.25\n2024-01-04,-inf\n2024-01-05,3\n", None),
        (np.array(CHARGES, ">f4"), None),
        (np.array([[1, 2, 3, 4], CHARGES]).T, "2"),
        (np.rec.fromarrays([list("abcd"), CHARGES], names="task,w"), "w"),
    ],
)
def test_files_as_people_save_them(read, content, column):
    assert read(content, column) == CHARGES


def test_thousands_separators(read):
    assert read("a;1.234,5\nb;2.000\n") == read('a,"1,234.5"\nb,"2,000"\n') == [1234.5, 2000]
    assert read("w\n1,234\n", decimal=",") == read("a;1.234\n", decimal=".") == [1.234]


@pytest.mark.parametrize(
    ("content", "column", "cause"),
    [
        ("a,1\nb,\nc,2\n", None, "line 2: the cell is empty"),
        ("t,w\na,\nb,1\nc,2\n", None, "line 2: the cell is empty"),
        ("a,\nb,1\nc,2\n", None, "line 1: the cell is empty"),
        ('w\n1\n""\n2\n', None, "line 3: the cell is empty"),
        ("w\n1\n\nNaN\n", None, "line 4: 'NaN' is a missing value"),
        ("NA\n1\n2\n", None, "line 1: 'NA' is a missing value"),
        ("1\n#N/A\n2\n", None, "line 2: '#N/A' is a missing value"),
        ("1\ninf\n", None, "line 2: 'inf' is not a finite"),
        ("1\n-1e999\n", None, "line 2"),
        ("1\n2\nthree\n", None, "line 3: 'three'"),
        ("id,w\n1,0.5\n2,0.7\n", None, r"line 1: .*several numeric columns \('id', 'w'\)"),
        ("id,w\n1,5 ms\n2,7 ms\n", None, "several numeric columns"),
        ("1,5\n2,7\n", None, "several numeric columns.*--decimal"),
        ("w\n1,234\n2,000\n", None, "line 2: '1,234' may have"),
        ("a;0.5\nb;0,5\n", None, "line 2: '0,5' does not fit"),
        ("t,w\na,1\nb,1,5\nc,2\n", "w", "line 3: it has 3 cells"),
        ("1 2\n3\n4 5\n6 7\n", "1", "line 2: it has 1 cells"),
        ("a,1\nb,2\nTotal,3\n", None, "line 3: 'Total' is a summary"),
        ("w,w\n1,2\n", "w", "several columns are named"),
        (TABLE, "weight", "no column 'weight'.*'durée'"),
        ("", None, "no data"),
        ("words\nonly\n", None, "no column of numbers"),
        (b"PK\x03\x04", None, "save or unpack it as CSV"),
        (b"\x93NUMPY\x01", None, "not a whole .npy"),
        (np.array([1, math.nan]), None, "row 2 is nan"),
        (np.array([{}], object), None, "not a whole .npy"),
        (np.ones((3, 2)), None, "several numeric columns"),
    ],
)
def test_what_is_ambiguous_is_named(read, content, column, cause):
    with pytest.raises(ValueError, match=cause):
        read(content, column)


def test_the_size_limit(read, monkeypatch):
    monkeypatch.setattr(_data, "LARGEST_FILE", 10)
    with pytest.raises(ValueError, match="limited to"):
        read(TABLE)


def test_data_on_the_command_line(tmp_path):
    path = tmp_path / "weights.csv"
    path.write_text(TABLE, encoding="utf-16")
    printed = json.loads(
        command("estimate", "--data", path, "--n", 9999, "--seed", 1, "--json").stdout
    )
    assert printed["value"] == mg.estimate(mg.Discrete(CHARGES), n=9999, rng=1).value
    assert_mistake(command("estimate", "Uniform", "--data", path), "either a law")
    assert_mistake(command("estimate", "--data", tmp_path / "absent"), "cannot read")
