"""The files of planning tools, which MPXJ reads."""

from pathlib import Path

from maxgrowth._data import child, formats
from maxgrowth._data.account import Account
from maxgrowth._planning.plan import Plan
from maxgrowth._planning.reading.tool_file.inputs import inputs_of
from maxgrowth._planning.reading.tool_file.records import record_of
from maxgrowth._planning.reading.tool_file.rules import plan_of
from maxgrowth._support.machine import memory_for_a_job
from maxgrowth._wording import sentence, setting

MAY_NEED_A_CODE_PAGE = (formats.XER, formats.ZIP)

_SCRIPT = Path(__file__).with_name("mpxj_script.py")
_MOST_HEAP = 4 << 30
_LEAST_JAVA = 11
_MOST_LISTED = 8


def read(
    content: bytes,
    found: formats.Format,
    account: Account,
    *,
    encoding: str | None,
    project: str | None,
    logic_only: bool,
) -> Plan:
    inputs = inputs_of(content, found, encoding)
    lack = (
        f"it is {found.name}, and reading a planning tool's file needs MPXJ and Java "
        f"{_LEAST_JAVA} or later. {child.HOW_TO_INSTALL}. Java is the system's; on Debian, install "
        "default-jre-headless"
    )
    answer = child.run(
        _SCRIPT,
        [each.content for each in inputs],
        ["jpype", "mpxj"],
        lack,
        files=[(each.name, each.format.name) for each in inputs],
        wanted=project,
        heap=int(min(memory_for_a_job(), _MOST_HEAP)),
    )
    others = ", ".join(f"{name!r} ({count:,})" for name, count in answer["others"][:_MOST_LISTED])
    others += ", ..." * (len(answer["others"]) > _MOST_LISTED)
    if "record" not in answer:
        choice = setting("project", project or "")
        raise ValueError(
            sentence(
                choice,
                " names none of its projects, or several; ",
                f"with their counts of tasks, they are {others}",
            )
        )
    if others and project is None:
        account.doubt(
            sentence(
                f"it has several projects, and only {answer['name']!r} was read, without any links "
                f"to the rest. Those, with their counts of tasks, are {others}; choose one with ",
                setting("project"),
            )
        )
    plan = plan_of(record_of(answer["record"]), account, logic_only=logic_only)
    # Nearly every XER file has a currency sign, so only the names make its code page matter.
    if not all(map(str.isascii, plan.names)):
        account.doubts += inputs[answer["input"]].doubts
    return plan
