"""The files that MPXJ is given: whole, unpacked, and in the encoding that it takes them to have."""

import codecs
import io
import re
import zipfile
from typing import NamedTuple

from maxgrowth._data import formats
from maxgrowth._data.account import Account
from maxgrowth._data.decoding import decode_names
from maxgrowth._wording import message_of, sentence

_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)["']""")


class Input(NamedTuple):
    name: str
    """In its archive; otherwise it is empty."""
    format: formats.Format
    content: bytes
    doubts: list[str]
    """About its code page."""


def inputs_of(content: bytes, found: formats.Format, encoding: str | None) -> list[Input]:
    """An archive's members, and last the file itself, since some formats are several files."""
    members = []
    if found == formats.ZIP:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            for member in archive.infolist():
                try:
                    unpacked = archive.read(member)
                    members.append(
                        _input(member.filename, unpacked, formats.of(unpacked), encoding)
                    )
                except ValueError as error:
                    raise ValueError(
                        sentence(f"{member.filename!r}: ", message_of(error))
                    ) from None
    return [*(each for each in members if each.content), _input("", content, found, encoding)]


def _input(name: str, content: bytes, found: formats.Format, encoding: str | None) -> Input:
    decoding = Account()
    if found == formats.XER:
        content = _whole_xer(content, encoding, decoding)
    elif found == formats.XML:
        content = _xml_in_utf8(content)
    return Input(name, found, content, decoding.doubts)


def _whole_xer(content: bytes, encoding: str | None, account: Account) -> bytes:
    """In UTF-8. XER names no code page, and MPXJ would take a cut file for a shorter plan."""
    if content.startswith(b"ERMHDR"):  # Primavera leaves zero bytes in some notes
        content = content.replace(b"\0", b"")
    text = decode_names(content, encoding, account)
    if not text.rstrip().endswith("%E"):
        raise ValueError("it is a Primavera XER file that is cut short: its last line is not %E")
    return text.lstrip().encode()


def _xml_in_utf8(content: bytes) -> bytes:
    """MPXJ reads most XML as UTF-8, whatever it declares."""
    if (declared := _DECLARED.match(content)) is None:
        return content
    try:
        codec = codecs.lookup(declared[1].decode()).name
        rest = content[declared.end(1) :].decode(codec, "replace")
    except (LookupError, UnicodeError):  # Java may know it
        return content
    if codec.startswith("utf"):
        return content
    return content[: declared.start(1)] + b"UTF-8" + rest.encode()
