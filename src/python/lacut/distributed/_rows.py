"""The symmetric matrix A in partitions of its rows, and Kᵀ A K by a shuffle.

A vector with a number for each node fits any worker, and is passed as a future.
"""

import math
from dataclasses import dataclass
from typing import Any

import dask
import dask.dataframe as dd
import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph

from lacut._arrays import Costs, Nodes
from lacut.distributed._cluster import Cluster

_ENTRY = {"row": "i4", "column": "i4", "cost": "f8", "source": "i4", "partition": "i4"}
_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)  # of 2⁶⁴, for multiplicative hashing


@dataclass(frozen=True, eq=False)
class Rows:
    """Some rows of A. A long one may have more entries in other partitions."""

    nodes: Nodes  # of the rows
    matrix: sparse.csr_array

    @staticmethod
    def summed(row: NDArray[Any], column: NDArray[Any], costs: Costs, size: int) -> "Rows":
        nodes = np.flatnonzero(np.bincount(row, minlength=size)).astype(np.int32)
        place = np.empty(size, np.int32)
        place[nodes] = np.arange(len(nodes))
        entries = (place[row], column.astype(np.int32, copy=False))
        return Rows(nodes, sparse.csr_array((costs, entries), (len(nodes), size)))

    @property
    def size(self) -> int:
        return int(self.matrix.shape[1])

    def spread(self, values: NDArray[Any]) -> NDArray[Any]:
        """From a value for each row to one for each entry."""
        return np.repeat(values, np.diff(self.matrix.indptr))

    def __sizeof__(self) -> int:
        return int(2 * self.nodes.nbytes + self.matrix.data.nbytes + self.matrix.indices.nbytes)


@dataclass(frozen=True)
class Matrix:
    partitions: list[Any]  # futures of Rows
    edges: int


def assemble(cluster: Cluster, summands: list[Any], title: str) -> Matrix:
    """The sum of futures of Rows, in partitions of about half of `max_edges` entries."""
    capacity = max(cluster.max_edges // 2, 1)
    lengths = cluster.fold(sum, cluster.each(_row_lengths, summands))
    total = cluster.submit(np.sum, lengths).result()
    count = max(math.ceil(total / capacity), 1)
    frames = [
        dask.delayed(_addressed)(rows, source, lengths, capacity)
        for source, rows in enumerate(summands)
    ]
    meta = pd.DataFrame(columns=list(_ENTRY)).astype(_ENTRY)
    shuffled = dd.from_delayed(frames, meta=meta, verify_meta=False).set_index(
        "partition", divisions=list(range(count + 1)), shuffle_method="p2p"
    )
    size = cluster.submit(len, lengths).result()
    partitions = cluster.client.compute(
        [dask.delayed(_received)(frame, size) for frame in shuffled.to_delayed()]
    )
    del frames, shuffled
    summands.clear()
    entries = cluster.gather(cluster.each(_entries, partitions), title)
    return Matrix(partitions, sum(entries) // 2)


def contract(cluster: Cluster, a: Matrix, k: Any, title: str) -> Matrix:
    """offdiag(Kᵀ A K), without the nodes that `k` sends to -1."""
    return assemble(cluster, cluster.each(_contracted, a.partitions, k), title)


def components(u: NDArray[Any], v: NDArray[Any], size: int) -> Nodes:
    ends = (u.astype(np.int32), v.astype(np.int32))  # SciPy 1.11 takes no wider indices
    links = sparse.csr_array((np.ones(len(u), bool), ends), (size, size))
    labels: Nodes = csgraph.connected_components(links, directed=False)[1]
    return labels


def joined(clusterings: list[Nodes]) -> Nodes:
    """The finest clustering of which each given one is a refinement."""
    labels = clusterings[0]
    for other in clusterings[1:]:
        witness = np.empty(len(other), np.int32)
        witness[other] = labels
        differs = witness[other] != labels
        labels = components(labels[differs], witness[other[differs]], labels.max() + 1)[labels]
    return labels


def _contracted(rows: Rows, k: Nodes) -> Rows:
    row, column = rows.spread(k[rows.nodes]), k[rows.matrix.indices]
    stays = (row != column) & (row >= 0) & (column >= 0)
    return Rows.summed(row[stays], column[stays], rows.matrix.data[stays], int(k.max()) + 1)


def _row_lengths(rows: Rows) -> NDArray[np.int64]:
    lengths = np.zeros(rows.size, np.int64)
    lengths[rows.nodes] = np.diff(rows.matrix.indptr)
    return lengths


def _addressed(rows: Rows, source: int, lengths: NDArray[np.int64], capacity: int) -> Any:
    """All rows lie end to end, and are cut into partitions. A short row goes where it starts, and
    the entries of a long one are scattered over its length by their columns."""
    length = lengths[rows.nodes]
    place = rows.spread(np.cumsum(lengths)[rows.nodes] - length)
    is_long = length > capacity // 2
    scattered = rows.spread(is_long)
    hashes = rows.matrix.indices[scattered].astype(np.uint64) * _GOLDEN_RATIO
    place[scattered] += (hashes / 2.0**64 * (rows.spread(length)[scattered] - 1)).astype(np.int64)
    columns = (
        rows.spread(rows.nodes),
        rows.matrix.indices,
        rows.matrix.data,
        source,
        place // capacity,
    )
    return pd.DataFrame(dict(zip(_ENTRY, columns, strict=True))).astype(_ENTRY)


def _received(frame: Any, size: int) -> Rows:
    # Sources arrive in any order, but a repeated task must add up the same floats in the same way.
    order = np.argsort(frame["source"].to_numpy(), kind="stable")
    row, column, cost = (frame[name].to_numpy()[order] for name in ("row", "column", "cost"))
    return Rows.summed(row, column, cost, size)


def _entries(rows: Rows) -> int:
    return int(rows.matrix.nnz)
