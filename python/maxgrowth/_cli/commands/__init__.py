"""The commands, a file for each. A command reads its options and calls the Python interface."""

import itertools
from typing import Annotated

import typer

import maxgrowth as mg
from maxgrowth._cli import verbose
from maxgrowth._cli.command import Command
from maxgrowth._cli.commands import (
    complexity,
    estimate,
    figures,
    laws,
    passage,
    sample,
    schedule,
    series,
    sweep,
    variance,
)
from maxgrowth._cli.groups import with_groups

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


@app.callback(invoke_without_command=True)
def about(
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
    includes: Annotated[
        bool, typer.Option("--includes", help="Print the compiler flag for the C++ headers.")
    ] = False,
    cmake_dir: Annotated[
        bool, typer.Option("--cmake-dir", help="Print the folder for -Dmaxgrowth_DIR.")
    ] = False,
    is_verbose: verbose.Verbose = False,
) -> None:
    """How the heaviest path of a random directed graph grows, and when a project will end.

    Each command has its own --help, with an example.
    """
    if is_verbose:
        verbose.switch_on()
    answers = (f"maxgrowth {mg.__version__}", f"-I{mg.get_include()}", mg.get_cmake_dir())
    if asked := list(itertools.compress(answers, (version, includes, cmake_dir))):
        print(*asked, sep="\n")
        raise typer.Exit


for command in (
    estimate.estimate,
    variance.variance,
    sample.sample,
    complexity.complexity,
    passage.passage,
    schedule.schedule,
    sweep.sweep,
    series.series,
    figures.figures,
    laws.laws,
):
    # Given as the short help, the first line is wrapped, and not cut off.
    summary = (command.__doc__ or "").partition("\n")[0]
    app.command(cls=Command, short_help=summary)(verbose.with_option(with_groups(command)))
