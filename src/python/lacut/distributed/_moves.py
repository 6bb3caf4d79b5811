"""Rounds of node moves on a partitioned matrix. The gains are the rows of A K.

Every node proposes its best move. Each is then judged as if the neighbours that go before it in a
random order had moved, and is taken if it still gains. That gain is a sum over entries, so it is
exact even for a row that lies in several partitions.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from lacut._arrays import Costs, Nodes
from lacut.distributed._cluster import Cluster
from lacut.distributed._rows import Matrix, Rows


@dataclass(frozen=True, eq=False)
class _Moves:
    nodes: Nodes
    targets: Nodes
    gains: Costs


@dataclass(frozen=True, eq=False)
class _Plan:
    labels: Nodes
    targets: Nodes  # the own label for a node that stays
    order: Nodes


def improve(cluster: Cluster, a: Matrix, labels: Any, rounds: int, seed: int) -> Any:
    """From a future of labels without gaps to another."""
    for number in range(rounds):
        proposals = cluster.each(_propose, a.partitions, labels)
        plan = cluster.submit(_plan, proposals, labels, (seed, number))
        labels = cluster.submit(_apply, cluster.each(_judge, a.partitions, plan), plan)
    return labels


def without_gaps(labels: Nodes) -> Nodes:
    numbers = np.cumsum(np.bincount(labels) > 0, dtype=np.int32) - 1
    return numbers[labels]


def _propose(rows: Rows, labels: Nodes) -> _Moves:
    size = len(labels)
    k = sparse.csr_array((np.ones(size), labels, np.arange(size + 1, dtype=np.int32)), (size, size))
    table = Rows(rows.nodes, rows.matrix @ k)
    row, clusters, sums = (
        table.spread(np.arange(len(rows.nodes))),
        table.matrix.indices,
        table.matrix.data,
    )
    hold = np.zeros(len(rows.nodes))
    is_own = clusters == labels[rows.nodes][row]
    hold[row[is_own]] = sums[is_own]

    best = np.zeros(len(rows.nodes))  # a new cluster of its own is always on offer
    np.maximum.at(best, row, sums)
    targets = size + rows.nodes
    is_best = (sums == best[row]) & (sums > 0)
    targets[row[is_best]] = clusters[is_best]
    gains = best > hold
    return _Moves(rows.nodes[gains], targets[gains], (best - hold)[gains])


def _plan(proposals: list[_Moves], labels: Nodes, seed: tuple[int, int]) -> _Plan:
    targets, best = labels.copy(), np.zeros(len(labels))
    for moves in proposals:
        is_better = moves.gains > best[moves.nodes]
        best[moves.nodes[is_better]] = moves.gains[is_better]
        targets[moves.nodes[is_better]] = moves.targets[is_better]
    return _Plan(
        labels, targets, np.random.default_rng(seed).permutation(len(labels)).astype(np.int32)
    )


def _judge(rows: Rows, plan: _Plan) -> _Moves:
    moving = np.flatnonzero(plan.targets[rows.nodes] != plan.labels[rows.nodes])
    movers = Rows(rows.nodes[moving], rows.matrix[moving])
    nodes, columns, costs = movers.nodes, movers.matrix.indices, movers.matrix.data
    target, now = movers.spread(plan.targets[nodes]), plan.labels[columns]
    goes_before = plan.order[columns] < movers.spread(plan.order[nodes])
    then = np.where(goes_before, plan.targets[columns], now)
    # A neighbour's own move may be refused, so a cannot-link counts in both of its places.
    is_barred = costs == -np.inf
    gained = np.where((then == target) | (is_barred & (now == target)), costs, 0)
    lost = np.where((then == movers.spread(plan.labels[nodes])) & ~is_barred, costs, 0)
    gains = np.bincount(movers.spread(np.arange(len(nodes))), gained - lost, len(nodes))
    return _Moves(nodes, plan.targets[nodes], gains.astype(np.float64))


def _apply(judged: list[_Moves], plan: _Plan) -> Nodes:
    gains = np.zeros(len(plan.labels))
    for moves in judged:
        gains[moves.nodes] += moves.gains
    return without_gaps(np.where(gains > 0, plan.targets, plan.labels))
