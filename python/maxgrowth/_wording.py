"""Messages that name a setting, which Python and the command each spell in their own way.

A `Wording` is a string, so any error or warning can carry one. The command prints its other form.
"""

import re
import shlex
from typing import Any

# Control characters, and those that reorder the text round them.
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


class Wording(str):
    """A message for Python, with the command's form of it in `for_the_shell`."""

    for_the_shell: str
    cause = ""
    """Of a refusal that ends in advice: the words before that."""

    def __new__(cls, for_python: str, for_the_shell: str) -> "Wording":
        wording = super().__new__(cls, for_python)
        wording.for_the_shell = for_the_shell
        return wording

    def __reduce__(self) -> tuple[Any, ...]:
        return Wording, (str(self), self.for_the_shell)


def setting(name: str, value: str | float = "") -> Wording:
    """Such as method="forward" in Python, and --method forward in the shell."""
    flag = f"--{name.replace('_', '-')}"
    if value == "":
        return Wording(name, flag)
    if not isinstance(value, str):
        return Wording(f"{name}={value}", f"{flag} {value}")
    value = printable(value)
    shown = repr(value) if '"' in value else f'"{value}"'
    return Wording(f"{name}={shown}", f"{flag} {shlex.quote(value)}")


def sentence(*parts: str) -> Wording:
    """Joins plain words and wordings."""
    return Wording("".join(parts), "".join(map(for_the_shell, parts)))


def together(settings: list[Wording]) -> Wording:
    """As they would stand in one call, or in one command."""
    return Wording(", ".join(settings), " ".join(map(for_the_shell, settings)))


def message_of(error: BaseException) -> str:
    """Its wording, if it has one, to become part of another message."""
    return Wording(str(error), for_the_shell(error))


def cause_of(error: BaseException) -> str:
    """Its message without the advice, which may not hold where it is quoted."""
    return getattr(error.args[0], "cause", "") or message_of(error)


def printable(text: str) -> str:
    """Users' text, with the characters escaped that would command a terminal."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def for_the_shell(message: str | BaseException) -> str:
    text = message.args[0] if isinstance(message, BaseException) and message.args else message
    return text.for_the_shell if isinstance(text, Wording) else str(message)
