"""The `maxgrowth` command."""

import os
import sys
import warnings

from maxgrowth._cli.commands import app
from maxgrowth._errors import PluginError, WorkLimitError

_USERS_MISTAKES = (ValueError, TypeError, OSError, ImportError, PluginError, WorkLimitError)


def _show_warning(message: Warning | str, *_where: object, **_more: object) -> None:
    print(f"maxgrowth: warning: {message}", file=sys.stderr)


def main() -> None:
    warnings.showwarning = _show_warning
    try:
        app(prog_name="maxgrowth")
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
    except MemoryError:
        print("maxgrowth: error: out of memory; ask for less", file=sys.stderr)
        sys.exit(2)
    except _USERS_MISTAKES as error:
        print(
            f"maxgrowth: error: {error}",
            *getattr(error, "__notes__", ()),
            sep="\n",
            file=sys.stderr,
        )
        sys.exit(2)
