import math
import multiprocessing
import os
import pickle
import signal
import threading

import array_api_compat
import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import lacut
from lacut import _core

EDGES, COSTS = [(0, 1), (1, 2), (0, 2)], [2, 1, -3]
MATRIX = np.array([[0, 2, -3], [2, 0, 1], [-3, 1, 0]])


class Tensor:
    """Speaks DLPack and nothing else."""

    def __init__(self, values):
        self.array = np.array(values)

    def __dlpack__(self, **options):
        return self.array.__dlpack__(**options)

    def __dlpack_device__(self):
        return self.array.__dlpack_device__()


class PretendsCuda:
    """A NumPy array that claims to be on a CUDA device."""

    def __init__(self, values):
        self.array = np.array(values)
        self.shape, self.dtype, self.device = self.array.shape, self.array.dtype, "cpu"

    def __dlpack_device__(self):
        return 2, 0

    def __array_namespace__(self, api_version=None):
        return np

    def __array__(self, dtype=None, copy=None):
        return self.array

    def __getitem__(self, key):
        return self.array[key]


@pytest.mark.parametrize("ids", ["u1", "i2", ">i4", "u8", "f8"])
@pytest.mark.parametrize("costs", ["i1", "f2", ">f4", "g"])
def test_any_type_and_stride(ids, costs):
    edges = np.asfortranarray(np.repeat(EDGES, 2, axis=0).astype(ids))[::2]
    result = lacut.solve(edges, np.array(COSTS[::-1], costs)[::-1], num_nodes=4)
    assert result.labels.tolist() == [0, 0, 1, 2]
    assert result.cut.tolist() == [False, True, True]
    assert (result.objective, result.gap, result.status) == (-2, 0, "optimal")


@pytest.mark.parametrize(
    "form", [np.array, sparse.csr_array, sparse.coo_matrix, sparse.lil_array, Tensor]
)
def test_matrices(form):
    result = lacut.solve(form(MATRIX))
    assert result.objective == -2
    assert (result.cut.toarray() * MATRIX).sum() == -4


def test_an_unsymmetric_matrix_warns():
    with pytest.warns(UserWarning, match="not symmetric"):
        assert lacut.solve(MATRIX + np.triu(MATRIX)).objective == -6


def test_networkx_keys_labels_by_node():
    network = nx.MultiDiGraph()
    network.add_node("alone")
    network.add_weighted_edges_from([("a", (1, 2), 3), ((1, 2), "a", -1), ("a", 7, -1)], weight="w")
    result = lacut.solve(network, weight="w")
    assert result.labels == {"alone": 0, "a": 1, (1, 2): 1, 7: 2}
    assert result.cut == [("a", 7)]
    assert lacut.solve(network, weight="w", init=result.labels).labels == result.labels
    with pytest.raises(ValueError, match="no attribute 'weight'"):
        lacut.solve(network)


def test_dlpack_and_empty_input():
    assert lacut.solve(Tensor(EDGES), Tensor(COSTS)).objective == -2
    assert lacut.solve([], [], num_nodes=2).labels.tolist() == [0, 1]
    assert lacut.solve(EDGES, COSTS, mode="D").labels is None


def test_cuda_tensors_are_converted_by_their_own_library(monkeypatch):
    def on_host(u, v, costs, labels, *rest):
        assert [array.dtype for array in (u, v, costs, labels)] == ["i4", "i4", "f8", "i4"]
        result = _core.solve(_core.from_edges(u, v, costs, len(labels)), *rest)
        labels[...] = result.labels
        return result

    monkeypatch.setattr(_core, "solve_on_device", on_host)
    result = lacut.solve(PretendsCuda(EDGES), PretendsCuda(COSTS))
    assert (result.labels.tolist(), result.cut.tolist()) == ([0, 0, 1], [False, True, True])
    monkeypatch.setattr(array_api_compat, "to_device", lambda tensor, _: np.array([5, 5, 7]))
    assert lacut.solve(EDGES, COSTS, init=PretendsCuda([5, 5, 7])).objective == -2
    with pytest.raises(ValueError, match="both"):
        lacut.solve(PretendsCuda(EDGES), COSTS)


def test_cuda_tensors_stay_on_a_real_device():
    torch = pytest.importorskip("torch")
    if not torch.cuda.is_available() or "cuda" not in lacut.backends():
        pytest.skip("no GPU")
    result = lacut.solve(torch.tensor(EDGES).cuda(), torch.tensor(COSTS).cuda().half())
    assert result.labels.is_cuda
    assert result.labels.tolist() == [0, 0, 1]


@pytest.mark.parametrize(
    ("arguments", "error", "named"),
    [
        ({"edges": [0, 1, 2]}, ValueError, "edges"),
        ({"edges": [(0, 1), (1, 2), (0, -2)]}, ValueError, "edges"),
        ({"edges": [(0, 1), (1, 2), (0, 2**40)]}, ValueError, "edges"),
        ({"edges": [(0, 1), (1, 2), (0, 1.5)]}, ValueError, "edges"),
        ({"costs": [1, 2]}, ValueError, "costs"),
        ({"costs": [1, math.nan, 2]}, ValueError, r"costs\[1\]"),
        ({"costs": ["a", "b", "c"]}, TypeError, "costs"),
        ({"costs": [math.inf, math.inf, -math.inf]}, ValueError, "0 and 2"),
        ({"costs": None}, ValueError, "without costs"),
        ({"num_nodes": 2}, ValueError, "num_nodes"),
        ({"init": [0]}, ValueError, "init"),
        ({"mode": "quick"}, ValueError, "mode"),
        ({"threads": "two"}, TypeError, "threads"),
        ({"time_limit": -1}, ValueError, "time_limit"),
        ({"seed": -1}, TypeError, "seed"),
        ({"tuning": {"length": 4}}, TypeError, "length"),
    ],
)
def test_errors_name_the_argument(arguments, error, named):
    with pytest.raises(error, match=named):
        lacut.solve(**{"edges": EDGES, "costs": COSTS, **arguments})


def test_progress_can_cancel_or_raise(random_graph):
    assert lacut.solve(*random_graph, progress=lambda _: False).status == "interrupted"
    with pytest.raises(ZeroDivisionError):
        lacut.solve(*random_graph, progress=lambda _: 1 / 0)


@pytest.mark.usefixtures("ctrl_c")
def test_ctrl_c_from_a_thread_that_runs_meanwhile():
    rng = np.random.default_rng(0)
    edges, costs = rng.integers(0, 50_000, (500_000, 2)), rng.normal(size=500_000)
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        lacut.solve(edges, costs, mode="best", time_limit=60)


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_process_does_not_wait_for_its_parents_threads():
    edges = np.arange(100_000).reshape(-1, 2)
    options = {"costs": np.ones(len(edges)), "threads": 2, "backend": "cpu"}
    assert lacut.solve(edges, **options).clusters == 50_000
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(lacut.solve, (edges,), options).get(60).clusters == 50_000


def test_a_result_pickles():
    assert pickle.loads(pickle.dumps(lacut.solve(EDGES, COSTS))).cut.tolist() == [False, True, True]


@pytest.mark.parametrize("backend", lacut.backends())
def test_building_blocks(random_graph, backend):
    edges, costs = random_graph
    a = sparse.csr_array((costs, edges.T), (60, 60))
    a = a + a.T - 2 * sparse.diags_array(a.diagonal())
    levels = lacut.hierarchy(a, backend=backend)
    assert levels[-1].indices.tolist() == lacut.solve(a, mode="P").labels.tolist()

    k = levels[0]
    contraction = lacut.contract(a, k, backend=backend)
    whole = contraction.matrix + sparse.diags_array(2 * contraction.inside)
    assert np.array_equal(whole.toarray(), (k.T @ a @ k).toarray())

    messages = lacut.pass_messages(a, lacut.conflicted_cycles(a, backend=backend), backend=backend)
    assert a.minimum(0).sum() / 2 < messages.lower_bound <= lacut.solve(a).objective


@pytest.mark.parametrize("backend", lacut.backends())
def test_the_masked_product_and_the_choices_of_edges(random_graph, backend):
    edges, costs = random_graph
    a = sparse.csr_array((costs, edges.T), (60, 60))
    a = a + a.T - 2 * sparse.diags_array(a.diagonal())
    attracts, repels = (a.toarray() > 0).astype(int), a.toarray() < 0
    for hops in (2, 3, 4):
        expected = np.linalg.matrix_power(attracts, hops) * repels
        assert np.array_equal(lacut.conflicted_walks(a, hops, backend=backend).toarray(), expected)
    assert len(lacut.conflicted_cycles(a, cycles="all", max_length=3, backend=backend)) > len(
        lacut.conflicted_cycles(a, max_length=3, backend=backend)
    )
    assert lacut.matching(a, backend=backend).sum(axis=0).max() == 2
    k = lacut.conflict_free_forest(a, backend=backend)
    assert k.shape[1] < 60
    assert not (k @ k.T).toarray()[repels].any()


def test_read_graph(root):
    graph = lacut.read_graph(root / "tests/inputs/names.csv")
    assert "Smith, J." in graph.names
    assert lacut.solve(graph.edges, graph.costs).objective == -4.25
    with pytest.raises(OSError, match="missing"):
        lacut.read_graph("missing")
