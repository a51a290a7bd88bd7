"""The `maxgrowth` command."""

import sys
import warnings

from maxgrowth._cli import streams, verbose
from maxgrowth._cli.commands import app
from maxgrowth._errors import PluginError, WorkLimitError
from maxgrowth._wording import for_the_shell

_USERS_MISTAKES = (ValueError, TypeError, OSError, ImportError, PluginError, WorkLimitError)


def _show_warning(message: Warning | str, *_where: object, **_more: object) -> None:
    print(f"maxgrowth: warning: {for_the_shell(message)}", file=sys.stderr)


def main() -> None:
    warnings.showwarning = _show_warning
    try:
        with streams.guarded(), verbose.for_one_command():
            _run()
    except streams.ReaderGone:
        sys.exit(141)


def _run() -> None:
    try:
        try:
            app(prog_name="maxgrowth")
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:  # of a named pipe that --out gave
        sys.exit(141)
    except MemoryError:
        print("maxgrowth: error: out of memory; ask for less", file=sys.stderr)
        sys.exit(2)
    except _USERS_MISTAKES as error:
        verbose.show_traceback()
        notes = getattr(error, "__notes__", ())
        print(f"maxgrowth: error: {for_the_shell(error)}", *notes, sep="\n", file=sys.stderr)
        sys.exit(2)
