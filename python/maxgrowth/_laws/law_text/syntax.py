"""Parses law text into a tree. Nothing is evaluated.

    value   = product { ("+" | "-") product }
    product = factor { ("*" | "/") factor }
    factor  = { "+" | "-" } atom [ ("^" | "**") factor ]
    atom    = number | quoted text | "[" value, ... "]" | "(" value, ... ")"
              | name [ "(" [key "="] value, ... ")" ]

Python's own parser is no use here: it needs hundreds of megabytes for a megabyte of text, and
deep nesting can crash it.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

from maxgrowth._laws.law_text import commas

LONGEST_TEXT = 1_000_000
DEEPEST_NESTING = 32

_TOKEN = re.compile(
    r"""\s*+(?:
      (?P<number>(?:(?:\d[\d_]*+\.?\d*+|\.\d++)(?:e[-+]?\d++)?|(?:infinity|inf|nan)\b))
    | (?P<name>[^\W\d][\w.]*+)
    | (?P<text>"[^"\\]*+"|'[^'\\]*+')
    | (?P<mark>\*\*|.)
    | (?P<end>\Z))""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)


@dataclass(frozen=True)
class Call:
    """A name with its arguments."""

    name: str
    args: "list[Node]" = field(default_factory=list)
    keywords: "dict[str, Node]" = field(default_factory=dict)
    bare: bool = False
    """It had no parentheses."""


@dataclass(frozen=True)
class Arithmetic:
    """Operations from left to right. It is flat, so that a long sum is not deep."""

    first: "Node"
    rest: "list[tuple[str, Node]]"


@dataclass(frozen=True)
class Bracketed:
    """One value in parentheses, which may be a list of one."""

    inner: "Node"


Node: TypeAlias = "int | float | str | list[Node] | Call | Arithmetic | Bracketed"


def parse(text: str) -> Node:
    if len(text) > LONGEST_TEXT or len(text.encode(errors="replace")) > LONGEST_TEXT:
        raise ValueError(
            "law text is limited to 1 MB; pass many values with Discrete(array) or --data"
        )
    text = text.replace("\N{MINUS SIGN}", "-").replace("\N{EN DASH}", "-")
    parser = _Parser(text)
    if parser.kind not in ("name", "number") and parser.mark not in ("(", "+", "-"):
        raise parser.error("the name of a law, such as BarakErdos(0.5)")
    node = parser.value(0)
    if parser.kind != "end":
        raise parser.error("the end of the text")
    commas.check(text)
    return node


def bare_names(node: Node) -> set[str]:
    match node:
        case Call(bare=True):
            return {node.name}
        case Call():
            return bare_names([*node.args, *node.keywords.values()])
        case Arithmetic():
            return bare_names([node.first, *(operand for _, operand in node.rest)])
        case Bracketed():
            return bare_names(node.inner)
        case list():
            return set().union(*map(bare_names, node))
    return set()


def _require_shallow(depth: int) -> None:
    if depth > DEEPEST_NESTING:
        raise ValueError(f"law text is nested more than {DEEPEST_NESTING} deep")


class _Parser:
    """Recursive descent, with a method for each rule of the grammar."""

    def __init__(self, text: str) -> None:
        self.tokens = _TOKEN.finditer(text)
        self.token = next(self.tokens)

    @property
    def kind(self) -> str:
        return self.token.lastgroup or "end"

    @property
    def mark(self) -> str | None:
        return self.token["mark"]

    def advance(self) -> str:
        word = self.token[self.kind]
        self.token = next(self.tokens, self.token)
        return word

    def accept(self, mark: str) -> bool:
        found = self.mark == mark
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
        _require_shallow(depth)
        while not self.accept(closer):
            yield self.value(depth)
            if not self.accept(",") and self.mark != closer:
                raise self.error(f"',' or {closer!r}")

    def value(self, depth: int) -> Node:
        return self.chain(("+", "-"), self.product, depth)

    def product(self, depth: int) -> Node:
        return self.chain(("*", "/"), self.factor, depth)

    def chain(self, marks: tuple[str, str], operand: Callable[[int], Node], depth: int) -> Node:
        first, rest = operand(depth), []
        while self.mark in marks:
            rest.append((self.advance(), operand(depth)))
        return Arithmetic(first, rest) if rest else first

    def factor(self, depth: int) -> Node:
        if self.mark not in ("+", "-"):
            return self.power(depth)
        sign = 1
        while self.mark in ("+", "-"):
            sign *= -1 if self.advance() == "-" else 1
        node = self.power(depth)
        return sign * node if isinstance(node, int | float) else Arithmetic(sign, [("*", node)])

    def power(self, depth: int) -> Node:
        base = self.atom(depth)
        if not (self.accept("^") or self.accept("**")):
            return base
        _require_shallow(depth + 1)
        return Arithmetic(base, [("^", self.factor(depth + 1))])

    def atom(self, depth: int) -> Node:
        if self.kind == "name":
            return self.call(depth)
        if self.kind == "number":
            word = self.advance()
            return int(word) if len(word) < 19 and word.isdecimal() else float(word)
        if self.kind == "text":
            return self.advance()[1:-1]
        if self.accept("["):
            return list(self.items("]", depth + 1))
        if not self.accept("("):
            raise self.error("a number, a list or a law")
        items: list[Node] = []
        for item in self.items(")", depth + 1):
            if not items and self.accept(")"):
                return item if isinstance(item, Arithmetic) else Bracketed(item)
            items.append(item)
        return items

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
