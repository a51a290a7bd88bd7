import gzip
import lzma
import math

import numpy as np
import pytest

from maxgrowth._data import files

CHARGES = [0.5, -1.25, -math.inf, 3.0]
TABLE = "task,durée\na,0.5\nb,-1.25\nc,-inf\nd,3\n"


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


@pytest.mark.parametrize(
    ("content", "column", "values", "account"),
    [
        (
            "ticket,hours\n#101,1.5\n#102,2.5\nX103,4\n104,3\n",
            "hours",
            [1.5, 2.5, 4, 3],
            "read 4 values from lines 2-5, column 2 ('hours'); skipped line 1 (header); lines 2-3",
        ),
        ("#7;1,5\n#8;2\n", None, [1.5, 2], "skipped nothing"),
        ("#BUG-7 1.5\n# gone 9\nx 2\n", None, [1.5, 2], "skipped line 2 (comment)"),
        ("#,w\n1,0.5\n2,0.7\n", "w", [0.5, 0.7], "lines 2-3"),
        ("#id,w\n#1,0.5\n#2,0.7\n", "w", [0.5, 0.7], "lines 2-3"),
        (
            "1.5\n#2.5\n\n3\n",
            None,
            [1.5, 3],
            "lines 1, 4, column 1; skipped line 2 (comment), line 3",
        ),
        ('"hours"\n"1"\t1.5\n"2"\t0.25\n"3"\t2.5\n', "hours", [1.5, 0.25, 2.5], "column 2"),
        ('"a" "b"\n"1" 1.5 7\n"2" 0.25 8\n', "a", [1.5, 0.25], "column 2 ('a')"),
        ('"hours"\n"1" 1.5\n"2" 0.25\n', None, [1.5, 0.25], "column 2"),
        ("task,hours\nbuild,1.5\nsum,2.5\nship,3\n", None, [1.5, 2.5, 3], "lines 2-4"),
        ("task,2023,2024\na,1.5,2.5\nb,0.5,3.5\n", "2024", [2.5, 3.5], "line 1 (header)"),
        ("id,2023,2024\n1,1.5,2.5\n2,0.5,3.5\n", "3", [2.5, 3.5], "line 1 (header)"),
        (",0\n0,5.5\n1,6.5\n2,7.5\n", "2", [5.5, 6.5, 7.5], "line 1 (header)"),
        ("task,3pt estimate\na,1.5\nb,0.5\n", None, [1.5, 0.5], "line 1 (header)"),
        ("task,3pt estimate\na,1.5\nb,0.5\n", "2", [1.5, 0.5], "line 1 (header)"),
        ("task,95%\na,1.5\nb,0.5\n", "95%", [1.5, 0.5], "line 1 (header)"),
        (" 1.5D+00\n 2.5D-01\n-3.0d0\n", None, [1.5, 0.25, -3], "lines 1-3"),
        ('w,note\n1,"a\n# b"\n2,c\n', None, [1, 2], "line 3 (the rest of a quoted"),
        (gzip.compress(TABLE.encode(), mtime=0), None, CHARGES, "lines 2-5"),
        (lzma.compress(TABLE.encode()), None, CHARGES, "lines 2-5"),
    ],
)
def test_every_line_is_accounted_for(read, capsys, content, column, values, account):
    assert read(content, column) == values
    assert account in capsys.readouterr().out


@pytest.mark.parametrize(
    ("content", "column", "cause"),
    [
        ("task,hours\nbuild,1.5\ntest,2.5\nTotal hours,4\n", None, "line 4: 'Total hours' is a"),
        ("id,task,hours\n1,a,1\n2,b,2\n,Subtotal A,3\n3,c,1\n", "hours", "line 4"),
        ("t,w\na,1\nb,2\nc,2\nAverage,1.67\n", None, "line 5"),
        ("t,w\na,1\nb,2.5\n,3.5\n", None, "line 4: the row without a name"),
        ("t,w\nTotal,3\na,1\nb,2\n", None, "line 2"),
        ("task,hours\nbuild,TBD\ntest,2.5\nship,4\npack,1\n", None, "line 2: 'TBD'"),
        ("task,hours\nbuild,long\ntest,2.5\nship,4\npack,1\n", None, "line 2: 'long'"),
        ("task name,hours\nbuild,long\ntest,2.5\nship,4\n", "2", "line 2: 'long'"),
        ("hours\nlong\n2.5\n4\n", None, "line 2: 'long'"),
        ("build,TBD\ntest,2.5\nship,4\n", None, "line 1: 'TBD'"),
        ("1.5x\n2\n3\n", None, "line 1: '1.5x'.*--header"),
        ("id,w\n#1,\n#2,3\n", "w", "line 2: the cell is empty"),
        ("task,2023,2024\na,1.5,2.5\nb,0.5,3.5\n", "3", "line 1: '2024' looks like a year"),
        ("a,b\n1,2,3\n4,5,6\n", "b", "line 1: the header has 2 names for 3 columns"),
        ('t,w\n"a,1\nb,2\n"c",3\n', None, "line 2: a quote is left open"),
        (gzip.compress(TABLE.encode(), mtime=0)[:-9], None, "damaged compressed"),
        (b"\x93NUMPY\x01\x00\x08\x00{'a': (\n", None, "not a whole .npy"),
        (
            b"\x93NUMPY\x01\x00\x4f\x00{'descr': '<f8', 'fortran_order': False, 'shape': ("
            + b"9" * 25
            + b",)}",
            None,
            "not a whole .npy",
        ),
    ],
)
def test_no_row_is_gained_or_lost(read, content, column, cause):
    with pytest.raises(ValueError, match=cause):
        read(content, column)


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        ("0\n5.5\n6.5\n7.5\n", "line 1 .*may be a header"),
        ("0\n5\n6\n7\n", "line 1 .*may be a header"),
        ("a,1.5\nb,2\nc,4\nAlles,7.5\n", "line 4 .*the sum of the others"),
        ("a,1.5\nb,2\nmean,7\n", "line 3, 'mean', was read"),
    ],
)
def test_a_doubtful_row_is_warned_of(read, content, doubt):
    with pytest.warns(RuntimeWarning, match=doubt):
        assert len(read(content)) == content.count("\n")


def test_the_header_options_settle_it(read):
    for content in ("0\n5.5\n6.5\n", "2024\n5.5\n6.5\n"):
        assert read(content, header=True) == [5.5, 6.5]
        assert len(read(content, header=False)) == 3
    assert read("Spring\nt,w\na,1\nb,2\n", header=True) == [1, 2]
    with pytest.raises(ValueError, match="line 1: 'w'"):
        read("w\n1\n2\n", header=False)


def test_the_size_limit(read, monkeypatch):
    monkeypatch.setattr(files, "LARGEST_FILE", 100)
    with pytest.raises(ValueError, match="limited to"):
        read(gzip.compress(b"1\n" * 100))
    monkeypatch.setattr(files, "LARGEST_FILE", 10)
    with pytest.raises(ValueError, match="limited to"):
        read(TABLE)


@pytest.mark.parametrize(
    ("content", "column", "cause"),
    [
        ("job,min,mode,max\nsaw,1,2,4\nglue,3,9\nsand,2,5,7\n", "mode", "line 3: it has 3 cells"),
        ("job,min,mode,max\nsaw,1,2,4\na,3,9\nb,2,5\nc,1,7\n", "min", "line 3: it has 3 cells"),
        ("job\tmode\tcost\tnote\nsaw\t2\t4\tx\nglue\t9\ty\n", "mode", "line 3: it has 3 cells"),
        ("1:30\n2\n3\n", None, "line 1: '1:30'.*--header"),
        ("saw,01:30:00\nglue,2\nsand,3\n", None, "line 1: '01:30:00'"),
        ("3 days\n2\n4\n", None, "line 1: '3 days'"),
        ("2\n1d4\n3\n", None, "line 2: '1d4' is not a number"),
        ("1d4\n2d6\n", None, "line 1: '1d4' is not a number"),
        ("2.5\n1.5D2\n", None, "line 2: '1.5D2' is not a number"),
        ("```csv\njob,hours\nsaw,2\n```\n", None, "line 1: .*Markdown, a code fence"),
        ("| job | hours |\n|---|--:|\n| saw | 2 |\n", None, "line 2: .*Markdown"),
        ("job,time\n,h\nsaw,2\nglue,3\n", "time", "line 2: 'h'.*row of units"),
        ("job,time\nname,(days)\nsaw,2\nglue,3\n", None, "line 2: .*row of units"),
        ("job,hours\n", None, "line 1 is a header, and no data follow"),
        ("Spring\njob,hours\n", "hours", "line 2 is a header, and no data follow"),
    ],
)
def test_a_refusal_names_its_cause(read, content, column, cause):
    with pytest.raises(ValueError, match=cause):
        read(content, column)


def test_a_charge_is_not_taken_for_the_name_of_its_column(read):
    assert read("job,days,note\nsaw,2,wet\nglue,9,dry\nsand,4,12\n", "2") == [2, 9, 4]


def test_a_row_may_leave_out_its_notes(read):
    assert read("job,hours,note\nsaw,2\nglue,5,wet\nsand,3\n") == [2, 5, 3]
    assert read("job,hours,after\nsaw,2,\nglue,5,1\n", "hours") == [2, 5]


def test_a_task_that_is_named_like_a_total(read):
    tasks = "job,days\nsaw,2\nglue,7\nsand,3\n"
    assert read(tasks + "Check all joints,4\n") == [2, 7, 3, 4]
    with pytest.raises(ValueError, match="--keep-totals"):
        read(tasks + "Check all,4\n")
    assert read(tasks + "Check all,4\n", keep_totals=True) == [2, 7, 3, 4]


def test_a_date_in_the_first_line_is_warned_of(read):
    with pytest.warns(RuntimeWarning, match="'01.05.2024' may be data"):
        assert read("01.05.2024\n2\n7\n") == [2, 7]


def test_a_comment_with_the_form_of_a_row_is_warned_of(read):
    with pytest.warns(RuntimeWarning, match="skipped line 3 for starting with #"):
        assert read("job,hours\nsaw,2\n# of bolts,12\nglue,5\n") == [2, 5]
    assert read('job,hours,note\n"# of bolts",12,\n#7,5,"one\ntwo"\n') == [12, 5]


def test_a_file_of_one_huge_line_is_refused_before_it_is_split(read):
    with pytest.raises(ValueError, match="line 3 has over 5,000,000 characters"):
        read("w\n1\n" + "1.5," * 1_300_000)


@pytest.mark.parametrize("cell", ["1e999", "1.2.3", "1e", "+", "1_0"])
def test_a_cell_of_digits_and_signs_that_is_no_number(read, cell):
    with pytest.raises(ValueError, match="line 4"):
        read(f"w\n1.5\n2.5\n{cell}\n3.5\n")


@pytest.mark.parametrize("count", [999, 1000, 2500])
def test_a_total_is_found_after_any_number_of_rows(read, count):
    with pytest.raises(ValueError, match=f"line {count + 2}: 'Mean' is a summary"):
        read("task,hours\n" + "small job,2\n" * count + "Mean,2\n")


def test_a_last_row_with_no_edge_is_no_total(read):
    assert read("w\n1\n-inf\n2\n-inf\n") == [1, -math.inf, 2, -math.inf]


@pytest.mark.parametrize("cell", ["1e999", "-1e999", "2-inf", "--inf"])
def test_only_minus_inf_is_no_edge(read, cell):
    with pytest.raises(ValueError, match=f"line 4: '{cell}' is not a finite number"):
        read(f"id;w\na;0,5\nb;-Inf\nc;{cell}\n")
