"""Graphs from arrays and matrices. Each form returns labels and cuts in its own terms."""

import operator
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from scipy import sparse

from lacut import _core
from lacut._arrays import (
    Nodes,
    as_costs,
    as_indices,
    as_log_odds,
    as_numbers,
    as_pairs,
)
from lacut._clusterings import initial_labels
from lacut._squares import as_square, compressed_rows
from lacut._warn import warn


class EdgeInput:
    """Arrays of edges and costs. Its nodes may have `names`, though its labels are an array."""

    names: Sequence[Hashable] | None = None

    def __init__(self, graph: _core.Graph) -> None:
        self.graph = graph

    @property
    def hint(self) -> str:
        return self.graph.hint

    def solve(self, options: _core.Options, initial: Nodes, callback: Any) -> _core.Result:
        """Leaves the labels in `found`."""
        raw = _core.solve(self.graph, options, initial, callback)
        self.found = raw.labels.copy()
        return raw

    def initial(self, labels: Any) -> Nodes:
        return initial_labels(labels, self.graph.nodes, self.names)

    def labels(self, found: Nodes) -> Any:
        return found

    def cut(self, found: Nodes) -> Any:
        return found[self.graph.u] != found[self.graph.v]


class MatrixInput(EdgeInput):
    """A sparse or dense matrix."""

    def cut(self, found: Nodes) -> Any:
        is_cut = super().cut(found)
        return symmetric(
            self.graph.nodes, self.graph.u[is_cut], self.graph.v[is_cut], is_cut[is_cut]
        )


class LiftedInput(EdgeInput):
    """Another input, with lifted edges between the indices of its nodes. They are never listed as
    cut."""

    def __init__(self, base: EdgeInput, edges: Any, costs: Any) -> None:
        if edges is None or costs is None:
            raise ValueError("lifted_edges and lifted_costs must be given together")
        try:
            lifted = graph_from_edges(edges, costs, base.graph.nodes)
        except ValueError as error:
            raise ValueError(f"in lifted_edges and lifted_costs: {error}") from None
        super().__init__(base.graph.with_lifted_edges(lifted))
        self.base = base
        self.names = base.names

    def initial(self, labels: Any) -> Nodes:
        return self.base.initial(labels)

    def labels(self, found: Nodes) -> Any:
        return self.base.labels(found)

    def cut(self, found: Nodes) -> Any:
        return self.base.cut(found)


def checked_node_count(num_nodes: Any, least: int) -> int:
    """`least` is one more than the largest node of any edge."""
    try:
        count = least if num_nodes is None else operator.index(num_nodes)
    except TypeError:
        raise TypeError(f"num_nodes must be an integer, not {num_nodes!r}") from None
    if count < least:
        raise ValueError(f"num_nodes is {count}, but the edges need at least {least}")
    return count


def graph_from_edges(edges: Any, costs: Any, num_nodes: int | None) -> _core.Graph:
    pairs = as_numbers(edges, "edges")
    pairs = pairs.reshape(0, 2) if pairs.size == 0 else pairs
    values = as_costs(costs, "costs")
    pairs = as_pairs(pairs, values.shape)
    u, v = as_indices(pairs[:, 0], "edges"), as_indices(pairs[:, 1], "edges")
    least = int(max(u.max(initial=-1), v.max(initial=-1))) + 1
    return _core.from_edges(u, v, values, checked_node_count(num_nodes, least))


def graph_from_square(
    matrix: Any, name: str, bias: float | None = None, threads: int = 0
) -> _core.Graph:
    matrix = as_square(matrix, name)
    if sparse.issparse(matrix):
        if bias is not None:
            matrix = sparse.csr_array(matrix, copy=True)
            matrix.sum_duplicates()
            matrix.data = as_log_odds(matrix.data, bias)
        graph = _core.from_csr(*compressed_rows(matrix, name), threads)
    else:
        if bias is not None:
            matrix = as_log_odds(np.where(np.eye(len(matrix), dtype=bool), bias, matrix), bias)
        graph = _core.from_dense(matrix.ravel(), len(matrix), threads)
    for note in graph.notes:
        warn(note)
    return graph


def symmetric(nodes: int, u: Nodes, v: Nodes, values: Any) -> sparse.csr_array:
    ends = (np.concatenate([u, v]), np.concatenate([v, u]))
    return sparse.csr_array((np.concatenate([values, values]), ends), shape=(nodes, nodes))
