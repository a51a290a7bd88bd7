import networkx as nx
import numpy as np
import pytest
from scipy import stats

import maxgrowth as mg
from all_pairs import same_law

WITH_GAPS = mg.Callback(
    lambda rng, size: np.where(rng.random(size) < 0.4, 1.0, -np.inf), supremum=1
)
REGIMES = "Modulated([BarakErdos(0.9), Diluted(Uniform(-1, 3), 0.1)], [[0.9, 0.1], [0.3, 0.7]])"


@pytest.mark.parametrize(
    "law",
    ["Diluted(Diluted(Normal, 0.5), 0.6)", "Discrete([2, -1, -inf])", REGIMES, WITH_GAPS],
    ids=str,
)
def test_its_heaviest_paths_have_the_law_of_passage_times(law):
    law, rng = mg.as_law(law), np.random.default_rng(1)
    found = [
        mg.heaviest_path(mg.random_graph(law, 12, rng=rng), path="anywhere").charge
        for _ in range(300)
    ]
    assert same_law(found, mg.passage_times(law, 12, size=20_000, path="anywhere", rng=2))


def test_every_pair_is_as_likely_and_zeros_are_edges():
    graph = mg.random_graph("Diluted(0, 0.3)", 600, rng=1).tocoo()
    assert graph.shape == (601, 601)
    assert (graph.row < graph.col).all()
    assert stats.binomtest(graph.nnz, 600 * 601 // 2, 0.3).pvalue > 1e-3
    places = graph.col * (graph.col - 1) // 2 + graph.row
    assert stats.kstest(places / (600 * 601 // 2), "uniform").pvalue > 1e-3
    whole = nx.from_scipy_sparse_array(mg.random_graph(0, 5), create_using=nx.DiGraph)
    assert whole.number_of_edges() == 15


def test_its_size_follows_the_edges():
    assert 4500 < mg.random_graph("BarakErdos(1e-8)", 10**6, rng=1).nnz < 5500
    assert mg.random_graph("BarakErdos(1e-300)", 1000).nnz == mg.random_graph(1, 0).nnz == 0
    with pytest.raises(mg.WorkLimitError, match="passage_times"):
        mg.random_graph("Uniform", 10**7)


@pytest.mark.parametrize("seed", range(10))
def test_its_heaviest_path_leads_from_the_first_vertex_to_the_last(seed):
    graph = mg.random_graph("BarakErdos(0.5)", 20, rng=seed)
    dense = np.where(graph.toarray() > 0, 1, -np.inf)
    assert mg.heaviest_path(graph).charge == mg.heaviest_path(dense).charge
    assert mg.heaviest_path(graph, source=3) == mg.heaviest_path(graph, source=3, target=20)


def test_the_same_entries_in_a_users_matrix_need_a_source():
    graph = mg.random_graph("BarakErdos(0.1)", 20, rng=1)
    with pytest.raises(ValueError, match="several roots"):
        mg.heaviest_path(graph.tocoo())
