import warnings
from types import SimpleNamespace

import numpy as np
import pytest

from maxgrowth._laws.users_code import slowness


@pytest.fixture
def patient():
    """The stopwatch keeps its own patience here."""


@pytest.mark.parametrize(
    ("seconds_a_value", "calls", "count"), [(1e-6, 10_000, 0), (1e-4, 10, 0), (1e-4, 100, 1)]
)
def test_only_a_long_wait_for_a_slow_function_warns_and_once(
    monkeypatch, seconds_a_value, calls, count
):
    clock = SimpleNamespace(now=0.0, perf_counter=lambda: clock.now)
    monkeypatch.setattr(slowness, "time", clock)

    def cdf(x):
        clock.now += seconds_a_value * x.size
        return x

    timed, points = slowness.Stopwatch("").elementwise("cdf", cdf), np.linspace(0, 1, 1000)
    with warnings.catch_warnings(record=True, action="always") as caught:
        for _ in range(calls):
            assert np.array_equal(timed(points), points)
    assert ["cdf is slow, at 0.1 ms" in str(each.message) for each in caught] == [True] * count
