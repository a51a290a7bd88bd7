"""Standard output and error that may be closed, full, or no longer read."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TextIO


class ReaderGone(BaseException):
    """The reader, such as `head`, has seen enough. Typer would turn an OSError into status 1."""


class _Stream:
    """Passes writes on. After the first failure, they go nowhere."""

    def __init__(self, stream: TextIO, *, is_output: bool) -> None:
        self._stream, self._is_output = stream, is_output

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with self._failing_once():
            try:
                self._stream.write(text)
            except UnicodeEncodeError:  # a task's name, say, that the terminal's encoding lacks
                encoding = self._stream.encoding
                self._stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        return len(text)

    def writelines(self, lines: Iterable[str]) -> None:
        for line in lines:
            self.write(line)

    def flush(self) -> None:
        with self._failing_once():
            self._stream.flush()

    @contextmanager
    def _failing_once(self) -> Iterator[None]:
        """A lost warning is no reason to lose the result."""
        try:
            yield
        except OSError as error:
            os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())
            if self._is_output and isinstance(error, BrokenPipeError):
                raise ReaderGone from None
            if self._is_output:
                raise OSError(f"cannot write to standard output: {error.strerror}") from None


@contextmanager
def guarded() -> Iterator[None]:
    """A closed stream is Python's None, for which `print` would write to the other one."""
    before: tuple[Any, Any] = sys.stdout, sys.stderr
    with open(os.devnull, "w") as nowhere:
        sys.stdout = _Stream(before[0] or nowhere, is_output=True)
        sys.stderr = _Stream(before[1] or nowhere, is_output=False)
        try:
            yield
        finally:
            sys.stdout, sys.stderr = before
