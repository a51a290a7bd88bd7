"""Parses law text into a tree. Nothing is evaluated.

    value = number | "[" value, ... "]" | name [ "(" [key "="] value, ... ")" ] | quoted text

Python's own parser is no use here: it needs hundreds of megabytes for a megabyte of text, and
deep nesting can crash it.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

LONGEST_TEXT = 1_000_000
DEEPEST_NESTING = 32

_TOKEN = re.compile(
    r"""\s*+(?:
      (?P<number>[-+]?(?:(?:\d[\d_]*+\.?\d*+|\.\d++)(?:e[-+]?\d++)?|(?:infinity|inf|nan)\b))
    | (?P<name>[^\W\d][\w.]*+)
    | (?P<text>"[^"\\]*+"|'[^'\\]*+')
    | (?P<mark>.)
    | (?P<end>\Z))""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)


@dataclass(frozen=True)
class Call:
    name: str
    args: "list[Node]" = field(default_factory=list)
    keywords: "dict[str, Node]" = field(default_factory=dict)
    bare: bool = False
    """It had no parentheses."""


Node: TypeAlias = "int | float | str | list[Node] | Call"


def parse(text: str) -> Call:
    if len(text) > LONGEST_TEXT or len(text.encode(errors="replace")) > LONGEST_TEXT:
        raise ValueError(
            "law text is limited to 1 MB; pass many values with Discrete(array) or --data"
        )
    parser = _Parser(text.replace("\N{MINUS SIGN}", "-"))
    if parser.kind != "name":
        raise parser.error("the name of a law, such as BarakErdos(0.5)")
    call = parser.call(0)
    if parser.token.lastgroup != "end":
        raise parser.error("the end of the text")
    return call


class _Parser:
    def __init__(self, text: str) -> None:
        self.tokens = _TOKEN.finditer(text)
        self.token = next(self.tokens)

    @property
    def kind(self) -> str:
        return self.token.lastgroup or "end"

    def advance(self) -> str:
        word = self.token[self.kind]
        self.token = next(self.tokens, self.token)
        return word

    def accept(self, mark: str) -> bool:
        found = self.token["mark"] == mark
        if found:
            self.advance()
        return found

    def error(self, expected: str) -> ValueError:
        found = "the end" if self.kind == "end" else repr(self.token[self.kind][:40])
        position = self.token.start(self.kind) + 1
        return ValueError(
            f"law text: expected {expected}, but found {found} at position {position}"
        )

    def items(self, closer: str, depth: int) -> Iterator[Node]:
        if depth > DEEPEST_NESTING:
            raise ValueError(f"law text is nested more than {DEEPEST_NESTING} deep")
        while not self.accept(closer):
            yield self.value(depth)
            if not self.accept(",") and self.token["mark"] != closer:
                raise self.error(f"',' or {closer!r}")

    def value(self, depth: int) -> Node:
        if self.kind == "name":
            return self.call(depth)
        if self.kind == "number":
            word = self.advance()
            return int(word) if len(word) < 19 and word.lstrip("+-").isdecimal() else float(word)
        if self.kind == "text":
            return self.advance()[1:-1]
        for opener, closer in ("[]", "()"):
            if self.accept(opener):
                return list(self.items(closer, depth + 1))
        raise self.error("a number, a list or a law")

    def call(self, depth: int) -> Call:
        name = self.advance()
        if not self.accept("("):
            return Call(name, bare=True)
        call = Call(name)
        for item in self.items(")", depth + 1):
            if isinstance(item, Call) and item.bare and self.accept("="):
                if item.name in call.keywords:
                    raise ValueError(f"law text: {item.name} is given twice")
                call.keywords[item.name] = self.value(depth + 1)
            elif call.keywords:
                raise ValueError("law text: a positional argument follows a keyword argument")
            else:
                call.args.append(item)
        return call
