"""The options that give a command its laws: law text, plugins and measured data."""

import os
import re
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from maxgrowth import Discrete, Law, as_law
from maxgrowth._cli import options, output
from maxgrowth._data import read_charges
from maxgrowth._data.options import WAY_OUT, Options
from maxgrowth._wording import sentence, setting

_FILE_NAME = re.compile(r"\.(csv|tsv|txt|dat|npy|xlsx?|ods|gz)$", re.IGNORECASE)


@dataclass(frozen=True)
class _Source:
    """Text, or a column of a file."""

    text: str | None
    data: Path | None
    column: str | None
    prefix: str
    """Of its options."""

    def law(self, reading: Options) -> Law | None:
        if self.data is None:
            if self.column is not None:
                raise ValueError(f"{self.prefix}column goes with {self.prefix}data")
            return None if self.text is None else self._of_text(self.text)
        if_missing = WAY_OUT if self._gives_edges else "fill it in, or remove the row"
        given = reading._replace(
            column=self.column, column_option=f"{self.prefix}column", if_missing=if_missing
        )
        return Discrete(read_charges(self.data, given, self._tell))

    def _of_text(self, text: str) -> Law:
        try:
            return as_law(text)
        except ValueError:
            if not (_FILE_NAME.search(text) or os.path.isfile(text)):
                raise
        option = setting(f"{self.prefix[2:]}data", text)
        raise ValueError(
            sentence("that is a file's name and no law; to read its charges, give ", option)
        )

    @property
    def name(self) -> str:
        """In the user's own words."""
        if self.data is None:
            return self.text or ""
        return f"{self.data.name} {self.column or ''}".strip()

    @property
    def _gives_edges(self) -> bool:
        return self.prefix == "--"

    def _tell(self, account: str) -> None:
        role = "edge" if self._gives_edges else "vertex"
        print(f"maxgrowth: {account} ({role} charges)", file=sys.stderr)


@dataclass(frozen=True)
class _FileOptions:
    """What applies to the edges' source and the vertices' alike."""

    plugin: options.Plugins = None
    decimal: options.DecimalMark = None
    header: Annotated[
        bool | None,
        typer.Option(help="Whether data files have a header row, where that is ambiguous."),
    ] = None
    delimiter: options.Delimiter = None
    keep_totals: options.KeepTotals = False
    sheet: options.Sheet = None

    @property
    def reading(self) -> Options:
        return Options(
            None, self.decimal, self.header, self.delimiter, self.keep_totals, self.sheet
        )

    def sources(self) -> list[_Source]:
        return []

    def prepare(self, *outputs: Path | None) -> None:
        """Checks the options against each other and the outputs, and loads the plugins."""
        files = [source.data for source in self.sources() if source.data is not None]
        if not files and self.reading != Options():
            raise ValueError(
                "--sheet, --delimiter, --keep-totals, --decimal, --header and --no-header go with "
                "--data or --vertex-data"
            )
        if files.count(Path("-")) > 1:
            raise ValueError("standard input can serve only one of --data and --vertex-data")
        for file in (None, *files):
            output.require_distinct(file, *outputs)
        options.load_plugins(self.plugin)


@dataclass(frozen=True)
class Edges(_FileOptions):
    """The options of a command that takes a law of edges."""

    law: Annotated[
        str | None,
        typer.Argument(
            metavar="LAW",
            help='The distribution of the charges of edges, such as "Uniform(0, 1)". '
            "The command laws lists them.",
            show_default=False,
        ),
    ] = None
    data: Annotated[
        Path | None,
        typer.Option(
            help="Instead of LAW: measured edge charges in a text, CSV, TSV or .npy file or a "
            "spreadsheet, or - for stdin. For task durations, use --vertex-data."
        ),
    ] = None
    column: Annotated[
        str | None, typer.Option(help="The column of --data: its name, or its number from 1.")
    ] = None

    @property
    def edge_source(self) -> _Source:
        return _Source(self.law, self.data, self.column, "--")

    def sources(self) -> list[_Source]:
        return [*super().sources(), self.edge_source]

    def edges(self) -> Law:
        is_both = self.law is not None and self.data is not None
        law = None if is_both else self.edge_source.law(self.reading)
        if law is None:
            raise ValueError('give either a law, such as "BarakErdos(0.3)", or --data FILE')
        return law


@dataclass(frozen=True)
class Vertices(_FileOptions):
    """The options of a command that may take a vertex law."""

    vertex_law: Annotated[
        str | None, typer.Option(help="The law of a further charge on each vertex.")
    ] = None
    vertex_data: Annotated[
        Path | None,
        typer.Option(
            help="Instead of --vertex-law: a file of measured ones, such as task durations."
        ),
    ] = None
    vertex_column: Annotated[
        str | None,
        typer.Option(help="The column of --vertex-data: its name, or its number from 1."),
    ] = None

    @property
    def vertex_source(self) -> _Source:
        if self.vertex_law is not None and self.vertex_data is not None:
            raise ValueError("give either --vertex-law or --vertex-data")
        return _Source(self.vertex_law, self.vertex_data, self.vertex_column, "--vertex-")

    def sources(self) -> list[_Source]:
        return [*super().sources(), self.vertex_source]

    def vertices(self) -> Law | None:
        return self.vertex_source.law(self.reading)


@dataclass(frozen=True)
class Graph(Vertices, Edges):
    """The options of a command that takes both."""
