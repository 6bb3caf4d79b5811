"""The solver's building blocks, on SciPy matrices. Each takes `backend`, `threads` and `device`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from lacut import _core
from lacut._arrays import Costs, Nodes, as_indices
from lacut._forms import graph_from_matrix
from lacut._inputs import symmetric
from lacut._options import make_options


@dataclass(frozen=True, eq=False)
class Contraction:
    """`matrix` is offdiag(K.T @ A @ K), and `inside` the cost inside each cluster."""

    matrix: sparse.csr_array
    inside: Costs


@dataclass(frozen=True, eq=False)
class Reparametrisation:
    """`matrix` holds the reparametrised costs, chords included."""

    matrix: sparse.csr_array
    lower_bound: float


def contract(matrix: Any, clusters: Any, **options: Any) -> Contraction:
    """Contract by K.T @ A @ K. `clusters` is K: a sparse 0/1 matrix, or each node's label."""
    graph = graph_from_matrix(matrix)
    labels = _labels_of(clusters) if sparse.issparse(clusters) else as_indices(clusters, "clusters")
    if labels.shape != (graph.nodes,):
        raise ValueError(f"clusters must have {graph.nodes} rows, one for each node")
    product = _core.contract(graph, labels, make_options(**options))
    count = clusters.shape[1] if sparse.issparse(clusters) else product.graph.nodes
    inside = np.pad(product.inside, (0, count - product.graph.nodes))
    return Contraction(_matrix_of(product.graph, count), inside)


def matching(matrix: Any, **options: Any) -> sparse.csr_array:
    """K for the pairs of nodes that pick each other as their strongest free neighbour."""
    return _k_of(_core.matching(graph_from_matrix(matrix), make_options(**options)))


def conflict_free_forest(matrix: Any, **options: Any) -> sparse.csr_array:
    """K for the maximum spanning forest, less the weakest edge on each repulsive edge's path."""
    return _k_of(_core.conflict_free_forest(graph_from_matrix(matrix), make_options(**options)))


def conflicted_walks(matrix: Any, hops: int, **options: Any) -> sparse.csr_array:
    """At each repulsive edge, the number of attractive walks of 2, 3 or 4 hops between its ends."""
    counts = _core.conflicted_walks(graph_from_matrix(matrix), hops, make_options(**options))
    return _matrix_of(counts, counts.nodes)


def conflicted_cycles(
    matrix: Any, *, max_length: int = 5, cycles: str = "widest", **options: Any
) -> Nodes:
    """The "widest" conflicted cycle through each repulsive edge, or "all", as a (t, 3) array of
    triangles. With tuning={"neighbours": 0, "triangles_per_repulsive_edge": 0}, none is missed."""
    if cycles not in ("widest", "all"):
        raise ValueError(f'cycles must be "widest" or "all", not {cycles!r}')
    settings = _with_tuning(options, cycle_length=max_length)
    triangles = _core.conflicted_cycles(graph_from_matrix(matrix), cycles == "all", settings)
    return np.array(triangles, dtype=np.int32).reshape(-1, 3)


def pass_messages(
    matrix: Any, triangles: Any, *, iterations: int = 10, **options: Any
) -> Reparametrisation:
    """Pass messages between the edges and the triangles, as in the paper's Algorithm 2."""
    corners = as_indices(triangles, "triangles")
    if corners.size and corners.shape[1:] != (3,):
        raise ValueError(f"triangles must have the shape (t, 3), not {corners.shape}")
    settings = _with_tuning(options, iterations=iterations)
    result = _core.pass_messages(graph_from_matrix(matrix), corners.ravel(), settings)
    return Reparametrisation(_matrix_of(result.graph, result.graph.nodes), result.lower_bound)


def hierarchy(matrix: Any, *, mode: str = "P", **options: Any) -> list[sparse.csr_array]:
    """The matrix K from the nodes to the clusters after each contraction of "P", "PD" or "PD+"."""
    levels = _core.hierarchy(graph_from_matrix(matrix), make_options(mode=mode, **options), None)
    return [_k_of(labels) for labels in levels]


def _k_of(labels: list[int]) -> sparse.csr_array:
    shape = (len(labels), max(labels, default=-1) + 1)
    return sparse.csr_array((np.ones(len(labels)), labels, range(len(labels) + 1)), shape)


def _with_tuning(options: Mapping[str, Any], **tuning: int) -> _core.Options:
    return make_options(**{**options, "tuning": {**tuning, **options.get("tuning", {})}})


def _labels_of(k: Any) -> Nodes:
    rows = sparse.csr_array(k)
    if (np.diff(rows.indptr) != 1).any() or (rows.data != 1).any():
        raise ValueError("clusters must have a single 1 in each row")
    return as_indices(rows.indices, "clusters")


def _matrix_of(graph: _core.Graph, nodes: int) -> sparse.csr_array:
    return symmetric(nodes, graph.u, graph.v, graph.costs)
