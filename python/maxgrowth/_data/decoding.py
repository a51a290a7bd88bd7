"""From a file's bytes to text."""

import codecs

from maxgrowth._data.account import Account
from maxgrowth._wording import sentence, setting

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "mac-roman", "cp932", "gbk")

_PLAIN = str.maketrans(
    {
        "\N{MINUS SIGN}": "-",
        "\N{EN DASH}": "-",
        "\N{FULLWIDTH HYPHEN-MINUS}": "-",
        "\N{NO-BREAK SPACE}": " ",
        "\N{NARROW NO-BREAK SPACE}": " ",
        "\N{THIN SPACE}": " ",
        "\N{ZERO WIDTH SPACE}": "",
        "\N{ZERO WIDTH NO-BREAK SPACE}": "",
    }
)


def plain(text: str) -> str:
    """Typographic minus signs and spaces become the ordinary ones."""
    return text if text.isascii() else text.translate(_PLAIN)


def decode(content: bytes, column: str | None) -> str:
    try:
        text = _decode(content, column)
    except UnicodeError as error:
        raise ValueError(f"it is not a whole text file ({error})") from None
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise ValueError(f"line {line} has a zero byte, so it is neither text nor a .npy file")
    return plain(text).replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def decode_names(content: bytes, encoding: str | None, account: Account) -> str:
    """For a file whose words are passed on, so that a wrong code page would show."""
    if encoding is not None:
        try:
            content = content.decode(encoding).encode()
        except (LookupError, UnicodeError) as error:
            raise ValueError(
                sentence("it cannot be read with ", setting("encoding", encoding), f" ({error})")
            ) from None
    text = decode(content, None)
    if b"\0" not in content and content.decode("utf-8", "ignore").encode() != content:
        account.doubt(
            sentence(
                f"it is not UTF-8, so names were read in the code page {_CODE_PAGES[0]}; if they ",
                "look wrong, name the right one with ",
                setting("encoding"),
            )
        )
    return text


def _decode(content: bytes, column: str | None) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding)
    head = content[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4:  # UTF-16 without a mark: digits have one zero byte
        return content.decode("utf-16-be" if even > odd else "utf-16-le")
    try:
        return content.decode("utf-8")
    except UnicodeError:
        # Digits are the same in every code page, so the choice matters only to the column's name.
        fitting = (page for page in _CODE_PAGES if (column or "") in head.decode(page, "replace"))
        return content.decode(next(fitting, _CODE_PAGES[0]), "replace")
