import concurrent.futures
import json
import multiprocessing
import os
import pickle
import signal
import socket
import subprocess
import time

import distributed
import pytest
from scipy import stats

import maxgrowth as mg
import own_laws
import processes
from maxgrowth._cli import cluster as option

pytestmark = pytest.mark.slow

SIZES = {"perfect": 400_000, "forward": 100_000, "smoothed": 50_000}


@pytest.fixture(scope="module")
def client():
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.fixture(scope="module")
def pool():
    with concurrent.futures.ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        yield pool


class Watched(concurrent.futures.Executor):
    def __init__(self, inner, on_submit=lambda count: None):
        self.inner, self.on_submit = inner, on_submit
        self.futures, self.most_pending = [], 0

    def submit(self, *task):
        self.futures.append(self.inner.submit(*task))
        self.most_pending = max(self.most_pending, sum(not f.done() for f in self.futures))
        self.on_submit(len(self.futures))
        return self.futures[-1]


def test_every_kind_of_law_gives_the_local_bits(papers_law, client, pool):
    for method, n in SIZES.items():
        local = mg.estimate(papers_law, method=method, n=n, rng=1)
        for executor in (Watched(client.get_executor()), Watched(pool)):
            remote = mg.estimate(papers_law, method=method, n=n, rng=1, executor=executor)
            assert (remote.value, remote.interval) == (local.value, local.interval)
            assert len(executor.futures) > 1


def test_sweeps_variances_and_lambdas_travel_too(pool):
    laws = [mg.Callback(lambda rng, size: rng.random(size), supremum=1), "Gumbel"]
    for call in (
        lambda **more: mg.sweep(laws, atol=0.01, vertex_law="Uniform", rng=1, **more),
        lambda **more: [mg.estimate_variance("Uniform", n=10**5, rng=1, **more)],
    ):
        assert [r.interval for r in call(executor=pool)] == [r.interval for r in call()]


def test_little_travels_and_little_is_in_flight():
    with concurrent.futures.ThreadPoolExecutor(2) as threads:
        executor = Watched(threads)
        mg.estimate("Uniform", method="forward", n=10**9, executor=executor)
    assert executor.most_pending <= 14 < len(executor.futures)
    assert all(len(pickle.dumps(future.result())) < 5000 for future in executor.futures)


def test_killing_a_worker_changes_nothing(client):
    victim = next(iter(client.run(os.getpid).values()))
    executor = Watched(
        client.get_executor(), lambda count: count == 9 and os.kill(victim, signal.SIGKILL)
    )
    keywords = {"method": "perfect", "n": 2_000_000, "rng": 2}
    remote = mg.estimate("Uniform(-1, 1)", executor=executor, **keywords)
    assert remote.interval == mg.estimate("Uniform(-1, 1)", **keywords).interval
    client.wait_for_workers(2, timeout=60)
    assert victim not in client.run(os.getpid).values()


def test_a_workers_error_reaches_the_caller(pool):
    law = mg.Callback(own_laws.breaks_in_other_processes, supremum=1)
    with pytest.raises(mg.LawError, match="above its stated supremum"):
        mg.estimate(law, n=1000, executor=pool)


def test_a_client_is_not_an_executor(client):
    with pytest.raises(TypeError, match="get_executor"):
        mg.estimate("Uniform", executor=client)


def test_the_scheduler_option(client, monkeypatch):
    words = ["estimate", "Uniform", "--n", 10**5, "--seed", 1, "--json", "--scheduler"]
    done = processes.command(*words, client.scheduler.address)
    assert json.loads(done.stdout)["value"] == mg.estimate("Uniform", n=10**5, rng=1).value
    monkeypatch.setattr(option, "_SECONDS_TO_CONNECT", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        processes.assert_mistake(processes.command(*words, address), "cannot reach")


def test_two_equal_calls_share_a_pure_executor(client):
    def run(_):
        return mg.estimate("Uniform", method="forward", n=10**8, rng=1, executor=executor).value

    executor = Watched(client.get_executor())
    with concurrent.futures.ThreadPoolExecutor(2) as threads:
        assert len(set(threads.map(run, range(2)))) == 1


def test_a_scipy_variable_keeps_its_parameters_on_workers(pool):
    result = mg.estimate(stats.Normal(mu=10, sigma=2), n=10**5, rng=1, executor=pool)
    assert result.value == pytest.approx(10.0019, abs=1e-3)


def test_a_cluster_that_closes_gives_one_line_and_a_checkpoint(tmp_path):
    path = tmp_path / "run.json"
    words = ["estimate", "Uniform", "--method", "forward", "--n", "3e10", "--checkpoint", path]
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as cluster:
        child = subprocess.Popen(
            [*processes.COMMAND, *words, "--scheduler", cluster.scheduler_address],
            stderr=subprocess.PIPE,
            text=True,
        )
        while child.poll() is None and not (path.exists() and '"summary": [[' in path.read_text()):
            time.sleep(0.05)
    try:
        printed = child.communicate(timeout=60)[1]
    finally:
        child.kill()
    assert (child.returncode, printed.count("\n")) == (2, 1), printed
    assert "closed" in printed
    assert json.loads(path.read_text())["stages"]["0"]["forward/0"]["blocks_done"] > 0


def become_another_release():
    mg.__version__ = "0.0.1"


def test_a_worker_with_another_release_is_refused():
    fork = multiprocessing.get_context("fork")
    with (
        concurrent.futures.ProcessPoolExecutor(1, fork, initializer=become_another_release) as pool,
        pytest.raises(ImportError, match=r"a worker has maxgrowth 0\.0\.1"),
    ):
        mg.estimate("Uniform", n=10**5, executor=pool)
