"""What every command changes in Typer's ways."""

import re
import typing
from pathlib import Path
from typing import Any

from typer.core import TyperCommand, TyperOption

_NEGATIVE_LAW = re.compile(r"-(?:[\d.(]|inf$|pi\b|\w+\()", re.IGNORECASE)
_KINDS = {int: "INTEGER", float: "NUMBER", Path: "PATH", str: "TEXT"}


class Command(TyperCommand):
    """Its help names values in plain words, and its law may start with a minus sign."""

    def format_help(self, ctx: Any, formatter: Any) -> None:
        """Newer releases of Typer would show Python's types, such as <list[Path]>."""
        hints = typing.get_type_hints(self.callback)
        for parameter in self.params:
            if not isinstance(parameter, TyperOption):
                vars(parameter)["display_type_rich"] = lambda ctx: None
            elif not parameter.is_flag:
                parameter.metavar = parameter.metavar or _kind(hints[str(parameter.name)])
        super().format_help(ctx, formatter)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """A space before the sign keeps `estimate -1` from being read as an option."""
        options = (each for each in self.params if isinstance(each, TyperOption))
        take_a_value = {name for each in options if not each.is_flag for name in each.opts}
        if "--seed" in take_a_value and any(word.partition("=")[0] == "--rng" for word in args):
            raise ValueError("there is no option --rng; what Python calls rng is --seed here")
        words = [
            f" {word}" if _NEGATIVE_LAW.match(word) and before not in take_a_value else word
            for before, word in zip(["", *args], args, strict=False)
        ]
        return super().parse_args(ctx, words)


def _kind(hint: object) -> str:
    """Of the innermost type, as Path is of `list[Path] | None`."""
    while inner := typing.get_args(hint):
        hint = inner[0]
    return _KINDS[typing.cast("type", hint)]
