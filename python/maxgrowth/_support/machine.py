"""The processors and memory that this process may use."""

import contextlib
import functools
import gc
import math
import os
import resource
import time
from collections.abc import Iterator
from pathlib import Path
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from maxgrowth._errors import WorkLimitError

_Scalar = TypeVar("_Scalar", bound=np.generic)


_OWN_GROUPS, _GROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")
_OWN_PAGES = Path("/proc/self/statm")
_MEMORY_IF_UNKNOWN = 8e9


def _group_folders(controller: str) -> Iterator[Path]:
    """This process's control group and each one above it, in both versions of the hierarchy."""
    yield from (_GROUPS, _GROUPS / controller)
    for line in _read(_OWN_GROUPS).splitlines():
        _, controllers, name = [*line.split(":", 2), "", ""][:3]
        if not controllers or controller in controllers.split(","):
            own = Path(name.lstrip("/"))
            for mount in {controllers, controllers and controller}:
                yield from (_GROUPS / mount / group for group in (own, *own.parents))


def _read(path: Path) -> str:
    try:
        return path.read_text(errors="replace")
    except OSError:
        return ""


def _limits(controller: str, *names: str) -> list[list[int]]:
    """For each group that sets a limit, the numbers in these files."""
    return _limits_in_second(int(time.monotonic()), controller, names)


@functools.lru_cache(maxsize=8)
def _limits_in_second(_second: int, controller: str, names: tuple[str, ...]) -> list[list[int]]:
    """Reading them takes milliseconds, so a loop of short calls does it once a second."""
    found = []
    for folder in _group_folders(controller):
        words = [word for name in names for word in _read(folder / name).split()]
        if words and all(word.isdecimal() and int(word) > 0 for word in words):  # not "max" or -1
            found.append([int(word) for word in words])
    return found


def usable_cpus() -> int:
    cpus = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    quotas = [*_limits("cpu", "cpu.max"), *_limits("cpu", "cpu.cfs_quota_us", "cpu.cfs_period_us")]
    limits = [math.ceil(quota[0] / quota[1]) for quota in quotas if len(quota) == 2]
    # Joblib, Dask and batch schedulers set these in workers that share a machine.
    for name in ("OMP_NUM_THREADS", "SLURM_CPUS_PER_TASK"):
        asked = os.environ.get(name, "").partition(",")[0].strip()
        if asked.isdecimal() and int(asked) > 0:
            limits.append(int(asked))
    return min([cpus, *limits])


def usable_memory() -> float:
    names = ("memory.max", "memory.limit_in_bytes")
    groups = (limit[0] for name in names for limit in _limits("memory", name))
    return min([_physical_memory(), *groups, *_room_under_ulimit()])


def _physical_memory() -> float:
    try:
        size = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, OSError, ValueError):
        size = 0
    return size if size > 0 else _MEMORY_IF_UNKNOWN


def _room_under_ulimit() -> Iterator[float]:
    """`ulimit -v` and `ulimit -d` count what the process has mapped already."""
    for kind, field in ((resource.RLIMIT_AS, 0), (resource.RLIMIT_DATA, 5)):
        if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            pages = _read(_OWN_PAGES).split()
            yield max(limit - (int(pages[field]) * resource.getpagesize() if pages else 0), 1)


def memory_for_a_job() -> float:
    """The bytes that a job's working data may take, beside its output and everything else."""
    return usable_memory() / 2


def threads_that_fit(threads: int, bytes_each: float) -> int:
    """Fewer threads give the same result, so a job that needs much memory runs on fewer."""
    if threads * bytes_each < 2**27:
        return threads
    fitting = int(memory_for_a_job() // bytes_each)
    if fitting == 0:
        raise WorkLimitError(f"one chain would take {bytes_each / 1e9:.2g} GB, too much memory")
    return min(threads, fitting)


@contextlib.contextmanager
def without_garbage_collection() -> Iterator[None]:
    """For making millions of objects that all last. Collections would nearly double the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def allocate(
    shape: tuple[int, ...], dtype: type[_Scalar], *, advice: str = "ask for fewer values at a time"
) -> NDArray[_Scalar]:
    """An empty array. The system would grant a huge one, and kill the process as it fills."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    limit = 0.75 * usable_memory() if size > 2**24 else math.inf
    if size > limit:
        raise WorkLimitError(
            f"the output would take {size / 1e9:.3g} GB, too much for the {limit / 1e9:.3g} GB of "
            f"memory allowed; {advice}"
        )
    return np.empty(shape, dtype)
