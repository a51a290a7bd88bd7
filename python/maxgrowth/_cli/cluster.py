"""Connects to the Dask scheduler that --scheduler names."""

import logging
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import contextmanager
from typing import Any

from maxgrowth._support.notices import warn

_SECONDS_TO_CONNECT = 5


@contextmanager
def executor_at(address: str | None) -> Iterator[Executor | None]:
    if address is None:
        yield None
        return
    if not address.strip():  # Dask would start a cluster of its own
        raise ValueError("--scheduler needs an address, such as tcp://HOST:8786")
    try:
        import distributed
    except ImportError:
        raise ImportError(
            "--scheduler needs Dask. Install the extra maxgrowth[dask]: in a checkout, "
            'pip install ".[dask]"'
        ) from None
    # Dask logs tracebacks, which add nothing to the message below.
    for name in ("distributed", "distributed.client", "tornado", "asyncio"):
        logging.getLogger(name).handlers = [logging.NullHandler()]
    connect: Any = distributed.Client
    try:
        client = connect(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise OSError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        if not client.nthreads():
            warn(f"the scheduler at {address} has no workers yet; waiting for some")
        try:
            yield client.get_executor(pure=False)
        except Exception as error:
            is_from_dask = type(error).__module__.startswith("distributed")
            if not (
                is_from_dask or isinstance(error, CancelledError) or client.status != "running"
            ):
                raise
            raise ConnectionError(
                f"the cluster at {address} closed or lost its workers ({type(error).__name__}). "
                "With --checkpoint, the same command resumes the work"
            ) from None
