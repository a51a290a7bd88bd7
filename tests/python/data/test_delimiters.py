import csv
import io
import random
import warnings

import pytest

from processes import assert_mistake, command

LISTS = "3,5,1;2\n4,9,2;3\n5,4,3;4\n6,6,4;5\n"
DAYS = [5, 9, 4, 6]


@pytest.mark.parametrize("column", ["days", "2"])
@pytest.mark.parametrize(
    "content",
    [
        "id,days,after\n" + LISTS,
        "Plan; draft\nid,days,after\n" + LISTS,
        "id,days,after\n" + LISTS.replace(";", "|"),
        "id,days,after\n" + LISTS.replace(";", "\t"),
        "id;days;after\n" + LISTS.translate(str.maketrans(",;", ";,")),
        "id days after\n" + LISTS.replace(",", " "),
        "id days after\n" + LISTS.replace(",", " ").replace(";", ","),
        "id;days;after, if any\n" + LISTS.translate(str.maketrans(",;", ";,")),
        "id,days,notes\n" + "".join(f'7,{d},"one\ntwo; three\nfour; five"\n' for d in DAYS),
    ],
)
def test_the_header_tells_the_delimiter_from_marks_inside_cells(read, content, column):
    assert read(content, column) == DAYS


def test_two_readings_need_the_option(read, tmp_path):
    with pytest.raises(ValueError, match=r"by ';' or by ','.*--delimiter"):
        read(LISTS, "2")
    assert read(LISTS, "2", delimiter=",") == read("sep=,\n" + LISTS, "2") == DAYS
    assert read(LISTS, "2", delimiter=";") == [2, 3, 4, 5]
    assert read("a:5\nb:9\n", delimiter=":") == read("a b\t5\nc\t9\n", delimiter="tab") == [5, 9]
    assert read("1,5\n2,5\n", delimiter="none") == [1.5, 2.5]
    (file := tmp_path / "plan.csv").write_text(LISTS)
    job = ["estimate", "0", "--vertex-data", file, "--vertex-column", "2", "--n", "1000"]
    assert "read 4 values" in command(*job, "--delimiter", ",").stderr
    assert_mistake(command(*job, "--delimiter", "dots"), "one character")


def test_a_title_with_a_comma_does_not_split_decimals(read):
    assert read("Site A, spring\njob;w\na;0,5\nb;1,5\n") == [0.5, 1.5]
    with pytest.raises(ValueError, match="line 1: it has 1 cells"):
        read("Site A, spring\na;0,5\nb;1,5\n")


AWKWARD = ["a", "b c", "x;y", "p, q", "1;2", "3,4,5", 'a 5" pipe', "two\nlines", "u\tv", "k|l", ""]
AWKWARD += ['"quoted"', " padded ", "é", "12", "1:30", "it's", "n/a", "one\n2,3\n4;5"]


def test_random_tables_are_read_back(read):
    refusals = []
    for seed in range(400):
        rng = random.Random(seed)
        height, width = rng.randint(1, 12), rng.randint(1, 5)
        mark, index = rng.choice(",;\t|"), rng.randrange(width)
        values = [round(rng.uniform(-50, 50), rng.choice([1, 2, 4])) for _ in range(height)]
        pools = [rng.sample(AWKWARD, rng.choice([1, 2, 6])) for _ in range(width)]
        table = [[rng.choice(pool) for pool in pools] for _ in range(height)]
        for row, value in zip(table, values, strict=True):
            row[index] = value
        names = rng.sample(["task", "hours", "cost, net", "a;b", "to do", "x\ny", "Größe"], width)
        text = io.StringIO()
        quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC])
        csv.writer(text, delimiter=mark, quoting=quoting).writerows([names, *table])
        with warnings.catch_warnings(action="ignore"):
            for column in (names[index], str(index + 1)):
                assert read(text.getvalue(), column, delimiter=mark, decimal=".") == values, seed
                try:
                    assert read(text.getvalue(), column) == values, seed
                except ValueError as error:
                    refusals.append(str(error))
    assert [
        text for text in refusals if "--delimiter" not in text and "--decimal" not in text
    ] == []
    assert len(refusals) < 20
