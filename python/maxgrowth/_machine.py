"""The processors and memory that this process may use."""

import math
import os
from pathlib import Path
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from maxgrowth._errors import WorkLimitError

_Scalar = TypeVar("_Scalar", bound=np.generic)


def _container_limit(name: str) -> list[int]:
    """The numbers in a control-group file; none if there is no such limit."""
    try:
        return [int(word) for word in Path("/sys/fs/cgroup", name).read_text().split()]
    except (OSError, ValueError):
        return []


def usable_cpus() -> int:
    cpus = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    match _container_limit("cpu.max"):
        case [quota, period]:
            return min(cpus, math.ceil(quota / period))
    return cpus


def usable_memory() -> int:
    physical = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    limits = _container_limit("memory.max") + _container_limit("memory/memory.limit_in_bytes")
    return min([physical, *limits])


def threads_that_fit(threads: int, bytes_each: float) -> int:
    """Fewer threads give the same result, so a job that needs much memory runs on fewer."""
    if threads * bytes_each < 2**27:
        return threads
    fitting = int(usable_memory() / 2 // bytes_each)
    if fitting == 0:
        raise WorkLimitError(f"one chain would take {bytes_each / 1e9:.2g} GB, too much memory")
    return min(threads, fitting)


def allocate(shape: tuple[int, ...], dtype: type[_Scalar]) -> NDArray[_Scalar]:
    """An empty array. The system would grant a huge one, and kill the process as it fills."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    limit = 0.75 * usable_memory() if size > 2**24 else math.inf
    if size > limit:
        raise WorkLimitError(
            f"the output would take {size / 1e9:.3g} GB, too much for the {limit / 1e9:.3g} GB of "
            "memory allowed; ask for fewer values at a time, or use estimate, which stores none"
        )
    return np.empty(shape, dtype)
