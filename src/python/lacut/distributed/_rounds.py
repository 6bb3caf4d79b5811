"""Any graph, whatever its ids: moves and Kᵀ A K until the rest fits one worker, which solves it.
The labels are then refined by moves on each level, back down to the input."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lacut._arrays import Nodes
from lacut._solve import solve
from lacut.distributed._cluster import Cluster
from lacut.distributed._hierarchy import Result, TooLargeError
from lacut.distributed._moves import improve, without_gaps
from lacut.distributed._parquet import EdgeTable, Piece, sorted_names, write_labels
from lacut.distributed._rows import Matrix, Rows, assemble, components, contract, joined

_ROUNDS_UP = 3
_ROUNDS_DOWN = 4
_MOST_NODES = 2**30  # a move may name a new cluster for each


@dataclass(frozen=True)
class _Score:
    objective: float
    repulsion: float


def solve_in_rounds(
    cluster: Cluster, table: EdgeTable, options: Mapping[str, Any], stage: Path
) -> Result:
    pieces = table.pieces(max(cluster.max_edges // 4, 1))
    names = sorted_names(cluster, pieces)
    nodes = cluster.submit(len, names).result()
    if nodes > _MOST_NODES:
        raise TooLargeError(f"{nodes} nodes are too many without close ids: pass blocks")
    groups = cluster.fold(joined, cluster.each(_must_link_groups, pieces, names))
    a = assemble(cluster, cluster.each(_rows_of, pieces, names, groups), "level 0, partitions")

    pyramid = _Pyramid(cluster, options)
    labels = pyramid.solve(a)
    labels = cluster.fold(joined, cluster.each(_connected_parts, a.partitions, labels))
    labels = cluster.submit(np.take, labels, groups)
    scores = cluster.gather(cluster.each(_score, pieces, names, labels), "adding up")
    starts = range(0, nodes, cluster.max_edges)
    cluster.gather(
        cluster.each(_write, starts, cluster.max_edges, stage, names, labels), "writing labels"
    )
    objective = math.fsum(score.objective for score in scores)
    return Result(
        output=stage,
        clusters=int(cluster.submit(np.max, labels).result()) + 1,
        objective=objective,
        lower_bound=min(math.fsum(score.repulsion for score in scores), objective),
        blocks=len(a.partitions),
        levels=pyramid.levels,
    )


class _Pyramid:
    def __init__(self, cluster: Cluster, options: Mapping[str, Any]) -> None:
        self._cluster = cluster
        self._options = dict(options)
        self.levels = 1

    def solve(self, a: Matrix) -> Any:
        """A future of labels."""
        cluster, seed = self._cluster, self._options.get("seed") or 0
        below = []
        while a.edges > cluster.max_edges:
            singletons = cluster.submit(_singletons, a.partitions[0])
            clusters = improve(cluster, a, singletons, _ROUNDS_UP, seed + self.levels)
            attracted = cluster.fold(_any, cluster.each(_attracted, a.partitions, clusters))
            k = cluster.submit(_open_clusters, clusters, attracted)
            below.append((a, clusters, k))
            a = contract(cluster, a, k, f"level {self.levels}, partitions")
            self.levels += 1
        labels = cluster.submit(
            _solve_rest, cluster.each(_upper_triangle, a.partitions), self._options
        )
        for a, clusters, k in reversed(below):
            labels = improve(
                cluster, a, cluster.submit(_projected, labels, clusters, k), _ROUNDS_DOWN, seed
            )
            cluster.gather([cluster.submit(len, labels)], "levels refined")
        return labels


def _must_link_groups(piece: Piece, names: Any) -> Nodes:
    if not (piece.table()["cost"].to_numpy() == np.inf).any():
        return np.arange(len(names), dtype=np.int32)
    edges = piece.edges(names)
    links = edges[edges["cost"] == np.inf]
    return components(links["u"], links["v"], len(names))


def _rows_of(piece: Piece, names: Any, groups: Nodes) -> Rows:
    edges = piece.edges(names)
    u, v, costs = groups[edges["u"]], groups[edges["v"]], edges["cost"]
    for edge in edges[(u == v) & (costs == -np.inf) & (edges["u"] != edges["v"])][:1]:
        raise ValueError(
            "the constraints contradict each other: must-link edges (inf) join nodes"
            f" {names[edge['u']]} and {names[edge['v']]}, which have a cannot-link edge (-inf)"
        )
    u, v, costs = u[u != v], v[u != v], costs[u != v]
    return Rows.summed(np.r_[u, v], np.r_[v, u], np.r_[costs, costs], int(groups.max()) + 1)


def _singletons(rows: Rows) -> Nodes:
    return np.arange(rows.size, dtype=np.int32)


def _attracted(rows: Rows, clusters: Nodes) -> NDArray[np.bool_]:
    """The clusters from which an attractive edge leaves."""
    own = rows.spread(clusters[rows.nodes])
    is_attracted = np.zeros(clusters.max() + 1, bool)
    is_attracted[own[(rows.matrix.data > 0) & (own != clusters[rows.matrix.indices])]] = True
    return is_attracted


def _any(flags: Sequence[NDArray[np.bool_]]) -> Any:
    return np.logical_or.reduce(flags)


def _open_clusters(clusters: Nodes, is_attracted: NDArray[np.bool_]) -> Nodes:
    """K, in which a cluster that nothing attracts is finished, and goes to -1."""
    numbers: Nodes = np.where(is_attracted, np.cumsum(is_attracted, dtype=np.int32) - 1, -1)
    return numbers[clusters]


def _projected(coarse: Nodes, clusters: Nodes, k: Nodes) -> Nodes:
    labels = len(coarse) + clusters
    labels[k >= 0] = coarse[k[k >= 0]]
    return without_gaps(labels)


def _upper_triangle(rows: Rows) -> Rows:
    row, column = rows.spread(rows.nodes), rows.matrix.indices
    is_upper = row < column
    return Rows.summed(row[is_upper], column[is_upper], rows.matrix.data[is_upper], rows.size)


def _solve_rest(parts: Sequence[Rows], options: Mapping[str, Any]) -> Any:
    edges = np.concatenate([np.c_[rows.spread(rows.nodes), rows.matrix.indices] for rows in parts])
    costs = np.concatenate([rows.matrix.data for rows in parts])
    return solve(edges, costs, num_nodes=parts[0].size, **options).labels


def _connected_parts(rows: Rows, labels: Nodes) -> Nodes:
    row, column = rows.spread(rows.nodes), rows.matrix.indices
    is_inside = (row < column) & (labels[row] == labels[column])
    return components(row[is_inside], column[is_inside], rows.size)


def _score(piece: Piece, names: Any, labels: Nodes) -> _Score:
    edges = piece.edges(names)
    costs = np.where(np.isfinite(edges["cost"]) & (edges["u"] != edges["v"]), edges["cost"], 0)
    is_cut = labels[edges["u"]] != labels[edges["v"]]
    return _Score(float(costs[is_cut].sum()), float(np.minimum(costs, 0).sum()))


def _write(start: int, rows: int, stage: Path, names: Any, labels: Nodes) -> None:
    nodes = np.arange(start, min(start + rows, len(labels)))
    write_labels(stage, start // rows, nodes, labels[nodes].astype(np.int64), names, names.type)
