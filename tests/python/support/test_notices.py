import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest
from scipy import stats

import maxgrowth as mg
from maxgrowth._support.notices import ignoring


def test_overlapping_spans_leave_no_filter_behind():
    before = list(warnings.filters)
    first, second = ignoring(RuntimeWarning), ignoring(RuntimeWarning)
    first.__enter__()
    second.__enter__()
    first.__exit__(None, None, None)
    warnings.warn("still ignored", RuntimeWarning, stacklevel=1)
    second.__exit__(None, None, None)
    assert warnings.filters == before
    with pytest.raises(RuntimeWarning):
        warnings.warn("heard again", RuntimeWarning, stacklevel=1)


def test_scipy_laws_on_many_threads_leave_the_filters_alone():
    mg.as_law(stats.gamma(1))  # SciPy adds filters of its own as it is imported
    before = list(warnings.filters)
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(mg.as_law, map(stats.gamma, range(2, 14))))
    assert warnings.filters == before
