"""The solver's building blocks. Each takes `backend`, `threads` and `device`, and any matrix.

A matrix that they return is a `lacut.Matrix` if they were given one, and otherwise SciPy's.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import sparse

from lacut import _core
from lacut._arrays import Costs, Nodes, as_costs, as_triangles
from lacut._forms import graph_from_matrix
from lacut._matrix import held, like
from lacut._options import make_options
from lacut._squares import as_scipy, k_of, labels_of


@dataclass(frozen=True, eq=False)
class Contraction:
    """`matrix` is offdiag(K.T @ A @ K), and `inside` the cost inside each cluster."""

    matrix: Any
    inside: Costs


@dataclass(frozen=True, eq=False)
class Reparametrisation:
    """`matrix` holds the reparametrised costs, chords included. `multipliers` has a row for each
    triangle (i, j, k), with what it has borrowed from its sides ij, ik and jk."""

    matrix: Any
    lower_bound: float
    multipliers: Costs = field(default_factory=lambda: np.empty((0, 3)))


def contract(matrix: Any, clusters: Any, **options: Any) -> Contraction:
    """Contract by K.T @ A @ K. `clusters` is K: a 0/1 matrix, or each node's label."""
    a, clusters = held(matrix, make_options(**options)), as_scipy(clusters)
    labels = labels_of(clusters, "clusters")
    if labels.shape != (a.nodes,):
        raise ValueError(f"clusters must have {a.nodes} rows, one for each node")
    shape = np.shape(clusters)
    product, inside = _core.contract(a, labels, shape[1] if len(shape) == 2 else 0)
    return Contraction(like(matrix, product), inside)


def matching(matrix: Any, **options: Any) -> sparse.csr_array:
    """K for the pairs of nodes that pick each other as their strongest free neighbour."""
    settings = make_options(**options)
    return k_of(_core.matching(held(matrix, settings), settings))


def conflict_free_forest(matrix: Any, **options: Any) -> sparse.csr_array:
    """K for the maximum spanning forest, less the weakest edge on each repulsive edge's path."""
    settings = make_options(**options)
    return k_of(_core.conflict_free_forest(held(matrix, settings), settings))


def conflicted_walks(matrix: Any, hops: int, **options: Any) -> Any:
    """At each repulsive edge, the number of attractive walks of 2, 3 or 4 hops between its ends."""
    settings = make_options(**options)
    return like(matrix, _core.conflicted_walks(held(matrix, settings), hops, settings))


def conflicted_cycles(
    matrix: Any, *, max_length: int = 5, cycles: str = "widest", **options: Any
) -> Nodes:
    """The "widest" conflicted cycle through each repulsive edge, or "all", as a (t, 3) array of
    triangles. With tuning={"neighbours": 0, "triangles_per_repulsive_edge": 0}, none is missed."""
    if cycles not in ("widest", "all"):
        raise ValueError(f'cycles must be "widest" or "all", not {cycles!r}')
    settings = _with_tuning(options, cycle_length=max_length)
    return _core.conflicted_cycles(held(matrix, settings), cycles == "all", settings).reshape(-1, 3)


def pass_messages(
    matrix: Any, triangles: Any, *, iterations: int = 10, multipliers: Any = None, **options: Any
) -> Reparametrisation:
    """Pass messages between the edges and the triangles, as in the paper's Algorithm 2. To go on
    from an earlier result, give its `multipliers` with the costs as they were at first."""
    corners = as_triangles(triangles, "triangles")
    start = np.empty(0) if multipliers is None else as_costs(multipliers, "multipliers")
    if multipliers is not None and start.shape != corners.shape:
        raise ValueError(f"multipliers must have the shape {corners.shape}, not {start.shape}")
    settings = _with_tuning(options, iterations=iterations)
    a, bound, ends = _core.pass_messages(
        held(matrix, settings), corners.ravel(), start.ravel(), settings
    )
    return Reparametrisation(like(matrix, a), bound, ends.reshape(-1, 3))


def hierarchy(matrix: Any, *, mode: str = "P", **options: Any) -> list[sparse.csr_array]:
    """The matrix K from the nodes to the clusters after each contraction of "P", "PD" or "PD+"."""
    levels = _core.hierarchy(graph_from_matrix(matrix), make_options(mode=mode, **options), None)
    return [k_of(labels) for labels in levels]


def _with_tuning(options: Mapping[str, Any], **tuning: int) -> _core.Options:
    return make_options(**{**options, "tuning": {**tuning, **options.get("tuning", {})}})
