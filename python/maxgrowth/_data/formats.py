"""Tells a file's format from its content, since its name may say anything."""

import functools
import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import NamedTuple

from maxgrowth._data import files
from maxgrowth._data.decoding import decode

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SNIFFED_BYTES, _PIECE = 4096, 1 << 20
_MOST_MEMBERS, _MOST_STRAY_ZEROS = 10_000, 2


class Format(NamedTuple):
    name: str
    """As it follows "it is"."""
    spreadsheet: str = ""
    """If it is one: "xlsx", "xls" or "ods"."""
    is_archive: bool = False
    """Whether it is a container of other files, as .zip and .mpp are."""


TEXT, BINARY = Format("text"), Format("a binary file")
XER = Format("a Primavera XER file")
MPP = Format("an MS Project file", is_archive=True)
XML, ZIP = Format("an XML file"), Format("an archive", is_archive=True)
_XLSX, _XLS, _ODS = (Format("a spreadsheet", kind) for kind in ("xlsx", "xls", "ods"))

_TEXT_MARKS = {
    r"ERMHDR\t": XER,
    r"MPX[,;]": Format("an MPX file"),
    r"VOLM ": Format("an SDEF file"),
    r"\*{4} Schedule Grid": Format("a Sage schedule grid"),
    r"(?i:<\?xml|<!doctype|<!--|<(?:project|html|APIBusinessObjects)[\s>])": XML,
    r"%PDF-": Format("a PDF file"),
}


def of(content: bytes) -> Format:
    """It raises for an archive that is damaged, encrypted or too large."""
    if content.startswith(_ZIP):
        return _of_zip(content)
    if content.startswith(_COMPOUND):
        return _of_compound_file(content)
    if content.startswith(b"ERMHDR"):
        return XER
    head = _text_of(content[:_SNIFFED_BYTES])
    if head is None:  # a stray zero byte in text gets a message of its own
        is_stray = content[:_SNIFFED_BYTES].count(0) <= _MOST_STRAY_ZEROS and content[:4].isascii()
        return TEXT if is_stray and 0 not in content[:8] else BINARY
    return next((own for mark, own in _TEXT_MARKS.items() if re.match(mark, head.lstrip())), TEXT)


def pieces_of(content: bytes) -> Iterator[bytes]:
    """What a zip archive holds, unpacked a piece at a time. Other content has none."""
    if content.startswith(_ZIP):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            for member in archive.infolist():
                with archive.open(member) as file:
                    yield from iter(functools.partial(file.read, _PIECE), b"")


def _text_of(head: bytes) -> str | None:
    # The cut may fall inside a character, which takes at most four bytes.
    for end in range(len(head), max(len(head) - 4, -1), -1):
        try:
            return decode(head[:end], None)
        except ValueError:
            continue
    return None


def _of_zip(content: bytes) -> Format:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = archive.infolist()
        names = {member.filename for member in members}
        if any(member.flag_bits & 1 for member in members) or _is_encrypted_ods(content, names):
            raise ValueError("it is encrypted; save it without a password")
        if len(members) > _MOST_MEMBERS:
            raise ValueError(f"it is an archive of over {_MOST_MEMBERS:,} files; unpack it")
        files.require_fit(sum(member.file_size for member in members))
        # This fails if a stated size or a checksum is false.
        starts = {piece[: len(_ZIP)] for piece in pieces_of(content)}
    except ValueError:
        raise
    except Exception as error:  # each way of packing has errors of its own
        raise ValueError(
            f"it is a damaged spreadsheet or archive ({error}); save or unpack it as CSV"
        ) from None
    if names & {"xl/workbook.xml", "xl/workbook.bin"}:
        return _XLSX
    if {"mimetype", "content.xml"} <= names:
        return _ODS
    if _ZIP in starts:
        raise ValueError("it is an archive that holds another; unpack it")
    if any(name.startswith("/") or ".." in PurePosixPath(name).parts for name in names):
        raise ValueError("it is an archive that names files outside itself")
    return ZIP


def _is_encrypted_ods(content: bytes, names: set[str]) -> bool:
    if (manifest := "META-INF/manifest.xml") not in names:
        return False
    with zipfile.ZipFile(io.BytesIO(content)) as archive, archive.open(manifest) as file:
        return b"encryption-data" in file.read(_PIECE)


def _of_compound_file(content: bytes) -> Format:
    """Office's older container names its streams in UTF-16."""

    def has_stream(name: str) -> bool:
        return f"{name}\0".encode("utf-16-le") in content

    if has_stream("EncryptedPackage"):
        raise ValueError("it is encrypted; save it without a password")
    if b"MSProject.MP" in content:
        return MPP
    if has_stream("Workbook") or has_stream("Book"):
        return _XLS
    return Format("a file of an office program", is_archive=True)
