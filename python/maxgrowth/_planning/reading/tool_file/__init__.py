"""The files of planning tools, which MPXJ reads."""

from pathlib import Path

from maxgrowth._data import child, formats
from maxgrowth._data.account import Account
from maxgrowth._data.decoding import decode_names
from maxgrowth._planning.plan import Plan
from maxgrowth._planning.reading.tool_file.rules import plan_of
from maxgrowth._support.machine import memory_for_a_job

_SCRIPT = Path(__file__).with_name("mpxj_script.py")
_MOST_HEAP = 4 << 30


def read(content: bytes, found: formats.Format, encoding: str | None, account: Account) -> Plan:
    decoding = Account()
    if found == formats.XER:
        content = _whole_xer(content, encoding, decoding)
    lack = (
        f"it is {found.name}, and reading a planning tool's file needs MPXJ and Java. "
        f"{child.HOW_TO_INSTALL}. Java is the system's; on Debian, install default-jre-headless"
    )
    record = child.run(
        _SCRIPT,
        content,
        ["jpype", "mpxj"],
        lack,
        kind=found.name,
        charset="UTF-8" if found == formats.XER else None,
        heap=int(min(memory_for_a_job(), _MOST_HEAP)),
    )
    plan = plan_of(record, account)
    # Nearly every XER file has a currency sign, so only the names make its code page matter.
    if not all(map(str.isascii, plan.names)):
        account.doubts += decoding.doubts
    return plan


def _whole_xer(content: bytes, encoding: str | None, account: Account) -> bytes:
    """In UTF-8. XER names no code page, and MPXJ would take a cut file for a shorter plan."""
    if content.startswith(b"ERMHDR"):  # Primavera leaves zero bytes in some notes
        content = content.replace(b"\0", b"")
    text = decode_names(content, encoding, account)
    if not text.rstrip().endswith("%E"):
        raise ValueError("it is a Primavera XER file that is cut short: its last line is not %E")
    return text.lstrip().encode()
