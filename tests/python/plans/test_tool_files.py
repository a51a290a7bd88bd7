import datetime
import sys

import pytest

import maxgrowth as mg
from processes import assert_mistake, command
from tool_files import (
    evening,
    hours,
    morning,
    with_java,
    xer,
    xer_link,
    xer_task,
    xml,
    xml_calendar,
    xml_link,
    xml_task,
    zipped,
)

SMALL = xml(xml_task(1, "saw", 2, at=(0, 2)), xml_task(2, "glue", 3, xml_link(1), at=(2, 5)))


@with_java
def test_holidays_elapsed_time_and_what_holds_a_task(plan_of):
    """Wednesday the 3rd is a holiday, so time 4 is Monday the 8th."""
    wednesday = datetime.date(2027, 3, 3)
    tasks = (
        xml_task(1, "pour", 3, Start=morning(0), Finish=evening(4)),
        xml_task(2, "cure", 12, xml_link(1), DurationFormat=8, Start=evening(4)),  # four whole days
        xml_task(3, "strip", 1, xml_link(1, elapsed_days=5)),
        xml_task(4, "pool", 90, xml_link(1), Active=0),
        xml_task(5, "paint", 1, xml_link(4), ConstraintType=6, ConstraintDate=evening(7)),
        xml_task(6, "visit", 1, xml_link(1), Manual=1, at=(6, 7)),
        xml_task(7, "open", 0, ConstraintType=4, ConstraintDate=morning(10), Finish=morning(10)),
    )
    plan = plan_of(xml(*tasks, calendars=xml_calendar(1, holidays=[wednesday])))
    result = mg.schedule(plan)
    assert result.end == {"pour": 3, "cure": 5, "strip": 7, "paint": 6, "visit": 6, "open": 9}
    assert "1 task (inactive)" in plan.note
    # The last milestone is on a Monday morning, and not on the Friday before.
    assert result.date(result.planned) == datetime.date(2027, 3, 15)
    assert result.probability(datetime.date(2027, 3, 14)) == 0
    assert mg.schedule(plan, {"pour": 7}).start["visit"] == 7


@with_java
def test_only_what_remains_can_vary(plan_of):
    begun = {"ActualStart": morning(4), "RemainingDuration": hours(2)}
    plan = plan_of(
        xml(
            xml_task(1, "permit", 9, at=(0, 9)),
            xml_task(2, "house", 0, xml_link(1), Summary=1),
            xml_task(
                3, "dig", 2, level=2, at=(1, 4), ActualStart=morning(1), ActualFinish=evening(4)
            ),
            xml_task(4, "walls", 8, xml_link(3), xml_link(1), level=2, at=(4, 12), **begun),
            xml_task(5, "pipes", 1, xml_link(4, "SS", 7), level=2, at=(11, 12)),
        )
    )
    result = mg.schedule(plan, {"walls": "Uniform(8, 16)"}, rng=1)
    assert [result.start[task] for task in ("house", "dig", "walls", "pipes")] == [1, 1, 4, 11]
    assert (result.end["dig"], result.planned) == (4, 13)
    assert (result.times.min(), result.times.max()) == pytest.approx((12, 14), abs=0.01)
    risk = mg.Risk("rain", ["house"], factor=2, delay=1)
    struck = mg.schedule(plan, uncertainty=1.5, risks=[risk], target="walls")
    assert (struck.end["dig"], struck.end["walls"]) == (4, 9 * 1.5 + 2 * 1.5 * 2 + 1)
    assert mg.schedule(plan, {"permit": 20}).end["walls"] == 22
    with pytest.warns(RuntimeWarning, match="'dig' is finished"):
        assert mg.schedule(plan, {"dig": "Uniform(8, 16)"}).exact


@with_java
def test_primaveras_data_date_and_level_of_effort(plan_of):
    begun = {"status_code": "TK_Active", "act_start_date": morning(1), "remain_drtn_hr_cnt": 16}
    tasks = [
        xer_task(1, "Стены", 4, **begun, reend_date=evening(8)),
        xer_task(2, "roof", 1),
        xer_task(3, "gate", 1),
        xer_task(4, "manage", 50, task_type="TT_LOE"),
    ]
    links = [xer_link(1, 2), xer_link(4, 3)]
    content = xer(tasks, links, [(7, "empty", 1000)], data_date=6, encoding="cp1251")
    result = mg.schedule(plan_of(content, encoding="cp1251"))
    assert result.start == {"all": 1, "Стены": 1, "roof": 8, "gate": 6}


@with_java
def test_a_code_page_matters_only_in_names(plan_of):
    assert plan_of(xer([xer_task(1, "saw", 1)]).replace(b"USD", b"\xa3")).tasks == ["all", "saw"]
    with pytest.warns(RuntimeWarning, match="code page cp1252"):
        assert plan_of(xer([xer_task(1, "sägen", 1)], encoding="cp1252")).tasks[1] == "sägen"


@with_java
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (SMALL[:-200], "an XML file, but damaged or cut short"),
        (b"<?xml version='1.0'?><html>" + b"<p>a page</p>" * 99 + b"</html>", "no plan"),
        (b"\xd0\xcf\x11\xe0" + b"MSProject.MPP14" + bytes(999), "MS Project file, but no plan"),
        (xml(), "no tasks"),
    ],
    ids=["cut", "a page", "damaged", "empty"],
)
def test_what_is_no_plan_is_named(tmp_path, content, cause):
    (tmp_path / "plan").write_bytes(content)
    done = command("schedule", tmp_path / "plan")
    assert_mistake(done, cause)
    assert done.stderr.count("\n") == 1
    assert "java" not in done.stderr.lower().split("plan: ")[1]


@with_java
def test_a_file_cannot_open_another(tmp_path, plan_of):
    (tmp_path / "secret").write_text("a secret")
    entity = f'?><!DOCTYPE Project [<!ENTITY x SYSTEM "{(tmp_path / "secret").as_uri()}">]>'
    with pytest.raises(ValueError, match="DOCTYPE, which can name other files"):
        plan_of(SMALL.replace(b"?>", entity.encode()).replace(b"saw", b"&x;"))
    (tmp_path / "part.xml").write_bytes(SMALL)
    task = xml_task(1, "part", 9, at=(0, 9), IsSubproject=1, SubprojectName=tmp_path / "part.xml")
    with pytest.warns(RuntimeWarning, match="other files, which are not opened"):
        assert plan_of(xml(task)).tasks == ["part"]


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (xer([xer_task(1, "a", 1)])[:-9], {}, "XER file that is cut short"),
        (SMALL, {"start": "2027-03-01"}, "XML file, and start is for tables"),
        (SMALL, {"sheet": 1}, "no spreadsheet"),
        (zipped(inner=zipped(plan=SMALL)), {}, "an archive that holds another"),
        (zipped(**{"../plan": SMALL}), {}, "names files outside itself"),
        (zipped(plan=SMALL)[:-30], {}, "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage\0".encode("utf-16-le"), {}, "encrypted"),
    ],
    ids=["cut", "start", "sheet", "nested", "outside", "archive", "encrypted"],
)
def test_some_are_refused_before_java_starts(plan_of, content, options, cause):
    with pytest.raises(ValueError, match=cause):
        plan_of(content, **options)


def test_an_archive_may_not_unpack_without_end(plan_of, monkeypatch):
    monkeypatch.setattr("maxgrowth._data.files.LARGEST_FILE", 10**6)
    with pytest.raises(ValueError, match="limited to 1 MB, unpacked"):
        plan_of(zipped(plan=bytes(2 * 10**6)))


@pytest.mark.parametrize(
    ("content", "name"), [(SMALL, "XML"), (xer([xer_task(1, "a", 1)]), "XER")], ids=["XML", "XER"]
)
def test_without_the_extra_it_says_what_to_install(plan_of, monkeypatch, content, name):
    monkeypatch.setitem(sys.modules, "mpxj", None)
    with pytest.raises(
        ImportError, match=rf"{name} file.*maxgrowth\[plans\].*default-jre-headless"
    ):
        plan_of(content)


def test_and_without_java(plan_of, monkeypatch, tmp_path):
    (tmp_path / "jpype.py").write_text("def startJVM(*_, **__): raise OSError('no JVM found')")
    (tmp_path / "mpxj.py").write_text("")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with pytest.raises(ImportError, match=r"needs MPXJ and Java.*no JVM found"):
        plan_of(SMALL)
