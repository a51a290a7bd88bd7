"""--verbose, which every command takes: the log, and the traceback of an error."""

import functools
import inspect
import logging
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Annotated, Any

import typer

from maxgrowth._support.notices import log
from maxgrowth._wording import for_the_shell

Verbose = Annotated[
    bool,
    typer.Option("--verbose", "-v", help="Say what was chosen and why, and where an error arose."),
]


class _ToStandardError(logging.Handler):
    """Prints the log, with any advice in the command's terms."""

    def emit(self, record: logging.LogRecord) -> None:
        values = [for_the_shell(v) if isinstance(v, Exception) else v for v in record.args or ()]
        print(f"maxgrowth: {str(record.msg) % tuple(values)}", file=sys.stderr)


_HANDLER = _ToStandardError()


def switch_on() -> None:
    log.addHandler(_HANDLER)
    log.setLevel(logging.INFO)


@contextmanager
def for_one_command() -> Iterator[None]:
    level = log.level
    try:
        yield
    finally:
        log.removeHandler(_HANDLER)
        log.setLevel(level)


def show_traceback() -> None:
    if _HANDLER in log.handlers:
        traceback.print_exc()


def with_option(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def extended(*, verbose: bool, **values: Any) -> None:
        if verbose:
            switch_on()
        command(**values)

    option = inspect.Parameter(
        "verbose", inspect.Parameter.KEYWORD_ONLY, default=False, annotation=Verbose
    )
    parameters = [*inspect.signature(command).parameters.values(), option]
    vars(extended)["__signature__"] = inspect.Signature(parameters)
    extended.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return extended
