import numpy as np
import pytest


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (
            "ID,Task,Duration\n1,saw,1:15\n2,glue,0:40\n3,sand,2:05\n",
            r"line 2: .*'Duration'.*'1:15'",
        ),
        ("10,saw,1:15\n25,glue,0:40\n", "line 1: column 3 starts with '1:15'"),
        ("Task,Job no.,Length\nsaw,71,short\nglue,12,long\n", "'Length'.*'short'"),
        (",task,span\n0,saw,PT1H\n1,glue,PT2H\n2,sand,PT1H\n", "'span'.*'PT1H'"),
        ("task,duration,cost\nsaw,long,3.5\nglue,short,1.5\n", "'duration'.*'long'"),
        (np.rec.fromarrays([[1, 2], np.array([4, 2], "m8[h]")], names="id,span"), "'4 hours'"),
    ],
)
def test_row_numbers_are_never_chosen_unasked(read, content, cause):
    with pytest.raises(ValueError, match=f"{cause}.*--column"):
        read(content)


def test_what_only_resembles_row_numbers_is_read(read):
    assert read("ID,Duration\n1,1:15\n2,0:40\n3,2:05\n", "ID") == [1, 2, 3]
    for content in ("1\n2\n3\n", "a,1\nb,2\nc,3\n", "hours,task\n1,a\n2,b\n3,c\n"):
        assert read(content) == [1, 2, 3]
    assert read("time,load\n10:00,4\n10:05,2\n") == [4, 2]
