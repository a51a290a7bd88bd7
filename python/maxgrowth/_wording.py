"""Messages that name a setting, which Python and the command each spell in their own way.

A `Wording` is a string, so any error or warning can carry one. The command prints its other form.
"""

from typing import Any


class Wording(str):
    """A message for Python, with the command's form of it in `for_the_shell`."""

    for_the_shell: str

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
    shown = f'"{value}"' if isinstance(value, str) else value
    return Wording(f"{name}={shown}", f"{flag} {value}")


def sentence(*parts: str) -> Wording:
    """Joins plain words and wordings."""
    return Wording("".join(parts), "".join(map(for_the_shell, parts)))


def for_the_shell(message: str | BaseException) -> str:
    text = message.args[0] if isinstance(message, BaseException) and message.args else message
    return text.for_the_shell if isinstance(text, Wording) else str(message)
