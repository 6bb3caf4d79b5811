"""A table in blocks that are ranges of ids. It suits graphs whose neighbours have close ids."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import dask
import numpy as np

from lacut.distributed._cluster import Cluster
from lacut.distributed._hierarchy import Hierarchy, Position, Result, TooLargeError
from lacut.distributed._parquet import EDGE, Edges, EdgeTable, Piece, sorted_names, write_labels
from lacut.distributed._part import Ids, Part, Solver, crossing_edges

_SAMPLES_PER_BLOCK = 1000


class Ranges:
    def __init__(self, cluster: Cluster, table: EdgeTable, blocks: int) -> None:
        self._cluster = cluster
        self._id_type = table.id_type
        self._pieces = table.pieces(max(cluster.max_edges // 2, 1))
        self._names = None if table.has_numbers else sorted_names(cluster, self._pieces)
        self._limits = np.empty(0, np.int64)  # the first id of each block after the first
        self.crossing_share = 0.0
        if blocks > 1 and table.rows > 0:
            share = min(_SAMPLES_PER_BLOCK * blocks / table.rows, 1)
            futures = cluster.each(_sample, self._pieces, self._names, share)
            sample = np.concatenate(cluster.gather(futures, "sampling ids"))
            ends = np.sort(np.concatenate([sample["u"], sample["v"]]))
            self._limits = np.unique(ends[len(ends) * np.arange(1, blocks) // blocks])
            first, second = (np.searchsorted(self._limits, sample[end], "right") for end in "uv")
            self.crossing_share = float(np.mean(first != second))

    def solve(self, options: Mapping[str, Any], stage: Path) -> Result:
        cluster, limits = self._cluster, self._limits
        count = len(limits) + 1
        dealt = [
            dask.delayed(_deal, nout=count)(piece, self._names, limits) for piece in self._pieces
        ]
        tables = [
            dask.delayed(_gathered)([hand[at] for hand in dealt], cluster.max_edges)
            for at in range(count)
        ]
        owned = [dask.delayed(_own_ids)(table, limits, at) for at, table in enumerate(tables)]
        parts: dict[Position, Any] = {
            (at,): dask.delayed(_block)(tables[at], owned[at]) for at in range(count)
        }
        ids = cluster.client.compute(owned)

        def write(position: Position, labels: Any) -> Any:
            at = position[0]
            return cluster.submit(
                write_labels, stage, at, ids[at], labels, self._names, self._id_type
            )

        setting = "blocks, or leave it out, which needs no close ids"
        return Hierarchy(cluster, Solver(options), setting).solve(parts, stage, write, 0)


def _sample(piece: Piece, names: Any, share: float) -> Edges:
    count = math.ceil(share * piece.rows)
    return np.random.default_rng(0).choice(piece.edges(names), count, replace=False)


def _deal(piece: Piece, names: Any, limits: Ids) -> list[Edges]:
    """For each block, the edges with an end in it."""
    edges = piece.edges(names)
    first, second = (np.searchsorted(limits, edges[end], side="right") for end in "uv")
    block = np.concatenate([first, second[first != second]])
    order = np.argsort(block, kind="stable")
    copies = np.concatenate([edges, edges[first != second]])
    return [
        copies[rows]
        for rows in np.split(order, np.searchsorted(block[order], range(1, len(limits) + 1)))
    ]


def _gathered(hands: Sequence[Edges], max_edges: int) -> Edges:
    count = sum(map(len, hands))
    if count > max_edges:
        raise TooLargeError(
            f"a block has {count} edges, but a worker takes max_edges={max_edges}: pass more blocks"
        )
    return np.concatenate([np.empty(0, EDGE), *hands])


def _own_ids(edges: Edges, limits: Ids, block: int) -> Ids:
    ids = np.union1d(edges["u"], edges["v"])
    own: Ids = ids[np.searchsorted(limits, ids, side="right") == block]
    return own


def _block(edges: Edges, ids: Ids) -> Part:
    u, v = (
        np.searchsorted(ids, edges[end]).clip(max=len(ids) - 1).astype(np.int32) for end in "uv"
    )
    has_u, has_v = ids[u] == edges["u"], ids[v] == edges["v"]
    is_inner = has_u & has_v
    outer, leaves = edges[~is_inner], has_u[~is_inner]
    nodes = np.where(leaves, u[~is_inner], v[~is_inner])
    crossing = crossing_edges(
        ids[nodes], np.where(leaves, outer["v"], outer["u"]), outer["cost"], nodes
    )
    return Part(len(ids), u[is_inner], v[is_inner], edges["cost"][is_inner], crossing)
