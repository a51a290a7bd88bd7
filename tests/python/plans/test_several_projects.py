import pytest

import maxgrowth as mg
from processes import assert_mistake, command
from tool_files import with_java, xer, xer_task, xml, xml_task, zipped

ANNEX = xer_task(1, "porch", 1)
HOUSE = [xer_task(k, name, 5, proj_id=2, wbs=1001) for k, name in ((2, "walls"), (3, "roof"))]


@with_java
def test_an_empty_project_is_passed_over(plan_of):
    assert mg.schedule(plan_of(xer(HOUSE, projects=["Empty", "House"]))).planned == 5


@with_java
@pytest.mark.parametrize(
    "content",
    [
        xer([ANNEX, *HOUSE], projects=["Annex", "House"]),
        zipped(
            Annex=xml(xml_task(1, "porch", 1)),
            House=xml(xml_task(1, "walls", 5), xml_task(2, "roof", 5)),
        ),
    ],
    ids=["projects", "archive"],
)
def test_the_largest_is_read_unless_another_is_named(plan_of, tmp_path, content):
    with pytest.warns(RuntimeWarning, match=r"only 'House' was read.*'Annex' \(1\)"):
        assert "roof" in plan_of(content).tasks
    assert "porch" in command("schedule", tmp_path / "plan", "--project", "annex").stdout
    done = command("schedule", tmp_path / "plan", "--project", "Shed")
    assert_mistake(done, "'House' (2), 'Annex' (1)")


def test_a_cut_file_is_refused_inside_an_archive_too(plan_of):
    with pytest.raises(ValueError, match=r"'inner': .*XER file that is cut short"):
        plan_of(zipped(inner=xer([ANNEX])[:-9]))


def test_a_table_has_no_projects(plan_of):
    with pytest.raises(ValueError, match="project is for a tool's own file"):
        plan_of("task,days,after / a,1,", project="a")
