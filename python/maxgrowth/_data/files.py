"""A file's bytes, and its name in all that is said about it."""

import contextlib
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from maxgrowth._data.account import Account
from maxgrowth._data.options import Options
from maxgrowth._data.packing import unpacked
from maxgrowth._support.notices import warn
from maxgrowth._wording import message_of, printable, sentence, setting

LARGEST_FILE = 200_000_000


def name_of(path: Path) -> str:
    return "standard input" if str(path) == "-" else printable(str(path))


def content_of(path: Path) -> bytes:
    """Unpacked, if it is packed."""
    content = _raw(path)
    require_fit(len(content))
    content = unpacked(content, LARGEST_FILE + 1)
    require_fit(len(content))
    return content


def require_fit(size: int) -> None:
    if size > LARGEST_FILE:
        raise ValueError(f"data files are limited to {LARGEST_FILE // 10**6} MB, unpacked")


@contextlib.contextmanager
def reading(name: str, options: Options, tell: Callable[[str], object]) -> Iterator[Account]:
    """Errors inside it get the name. At its end the account is told, and its doubts warned of."""
    if options.decimal not in (None, ".", ","):
        raise ValueError(
            sentence(setting("decimal"), f" must be . or , and not {options.decimal!r}")
        )
    account = Account()
    try:
        yield account
    except (ValueError, TypeError, OverflowError) as error:
        raise ValueError(sentence(f"{name}: ", message_of(error))) from None
    except ImportError as error:
        raise ImportError(f"{name}: {error}") from None
    tell(f"{name}: {account}")
    for doubt in account.doubts:
        warn(sentence(f"{name}: ", doubt))


def _raw(path: Path) -> bytes:
    if str(path) == "-":
        if sys.stdin is None:
            raise ValueError("it is closed")
        return sys.stdin.buffer.read(LARGEST_FILE + 1)
    try:
        with path.open("rb") as file:
            return file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise type(error)(f"cannot read {path}: {error.strerror}") from None
