import math
import os
import sys

import pytest

import processes
from maxgrowth._support import machine


@pytest.fixture
def groups(tmp_path, monkeypatch):
    def lay_out(own, contents):
        for name, content in {"own": own, **contents}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(content)
        machine._limits_in_second.cache_clear()

    monkeypatch.setattr(machine, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(machine, "_GROUPS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    yield lay_out
    machine._limits_in_second.cache_clear()


def test_the_least_limit_of_nested_groups(groups):
    groups(
        "0::/slurm/job_1/step_0\n",
        {
            "cpu.max": "max 100000",
            "slurm/job_1/cpu.max": "250000 100000",
            "slurm/job_1/step_0/cpu.max": "800000 100000",
            "slurm/job_2/cpu.max": "100000 100000",
            "slurm/memory.max": "5000000",
            "slurm/job_1/step_0/memory.max": "max",
        },
    )
    assert (machine.usable_cpus(), machine.usable_memory()) == (3, 5_000_000)


def test_the_first_version_of_control_groups(groups):
    groups(
        "4:memory:/a/b\n3:cpu,cpuacct:/a/c\n1:name=systemd:/d\n",
        {
            "cpu,cpuacct/a/cpu.cfs_quota_us": "400000",
            "cpu,cpuacct/a/cpu.cfs_period_us": "100000",
            "cpu,cpuacct/a/c/cpu.cfs_quota_us": "-1",
            "cpu,cpuacct/a/c/cpu.cfs_period_us": "100000",
            "memory/a/b/memory.limit_in_bytes": "7000000",
        },
    )
    assert (machine.usable_cpus(), machine.usable_memory()) == (4, 7_000_000)


@pytest.mark.parametrize(
    ("asked", "cpus"), [("1", 1), ("6,2", 6), ("999", 64), ("0", 64), ("x", 64)]
)
def test_omp_num_threads_caps_the_default(groups, monkeypatch, asked, cpus):
    monkeypatch.setenv("OMP_NUM_THREADS", asked)
    assert machine.usable_cpus() == cpus


def test_slurms_share_of_the_processors_is_respected(monkeypatch):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr(machine, "_limits", lambda *_: [])
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    monkeypatch.setenv("SLURM_CPUS_PER_TASK", "3")
    assert machine.usable_cpus() == 3


@pytest.mark.skipif(sys.platform != "linux", reason="macOS does not enforce the limit")
@pytest.mark.parametrize("call", ["mg.series(200)", "mg.random_graph('Uniform', 10_000)"])
def test_ulimit_gives_a_quick_refusal(call):
    code = f"""
        import resource, scipy.sparse, maxgrowth as mg
        mapped = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (mapped + 2**30, resource.RLIM_INFINITY))
        try:
            {call}
        except mg.WorkLimitError as error:
            print(error)
    """
    assert "memory" in processes.python(code)


def test_a_system_that_does_not_state_its_memory(monkeypatch):
    monkeypatch.delattr(os, "sysconf")
    assert 0 < machine.usable_memory() < math.inf
