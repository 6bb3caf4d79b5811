"""Blocks are reduced and merged level by level, and the labels then handed back down.

Every task is a pure function of its inputs, so Dask can repeat the ones that a lost worker held.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import dask
import numpy as np

from lacut._options import make_options
from lacut.distributed import _part
from lacut.distributed._cluster import Cluster

Position = tuple[int, ...]


class TooLargeError(MemoryError):
    """Some part of the graph does not fit one worker."""


@dataclass(frozen=True)
class Result:
    """The labels are in `output`. The objective and the bound are those of the whole graph."""

    output: Path
    clusters: int
    objective: float
    lower_bound: float
    blocks: int
    levels: int

    @property
    def gap(self) -> float:
        """No clustering is better by more than this."""
        return self.objective - self.lower_bound


@dataclass
class _Reduced:
    """Futures of one reduction, and the reductions that were merged into it."""

    part: Any
    label_map: Any
    summary: _part.Summary
    position: Position
    children: list["_Reduced"] = field(default_factory=list)


def solver_options(mode: str, options: Mapping[str, Any]) -> dict[str, Any]:
    """Checked before any work starts."""
    if "time_limit" in options:
        raise TypeError(
            "time_limit is not an option here: a repeated task must give the same result"
        )
    settings = {"mode": mode, "threads": 1, **options}
    if make_options(**settings).mode == "D":
        raise ValueError('mode "D" gives a bound alone, and no labels')
    return settings


class Hierarchy:
    def __init__(
        self, cluster: Cluster, reduce: Callable[[_part.Part], _part.Reduction], block_setting: str
    ) -> None:
        """`block_setting` names the argument that sets the size of the blocks."""
        self._cluster = cluster
        self._reducer = reduce
        self._block_setting = block_setting
        self._levels: list[list[_part.Summary]] = []

    def solve(
        self,
        blocks: Mapping[Position, Any],
        output: Path,
        write: Callable[[Position, Any], Any],
        first_label: int,
    ) -> Result:
        """`blocks` are delayed parts. write(position, labels) submits the task that stores them."""
        level = self._reduce(blocks, {})
        while len(level) > 1:
            groups = self._group(level)
            merged = {
                at: dask.delayed(_part.merge)([child.part for child in group])
                for at, group in groups.items()
            }
            level = self._reduce(merged, groups)

        self._cluster.gather(self._hand_down(level[0], write, first_label), "writing labels")
        summaries = [summary for level_summaries in self._levels for summary in level_summaries]
        objective = math.fsum(summary.cut_cost for summary in summaries)
        # Only the blocks are edge-disjoint parts of the input; later levels have fixed some joins.
        bound = math.fsum(summary.lower_bound for summary in self._levels[0])
        clusters = sum(summary.finished for summary in summaries)
        return Result(
            output, clusters, objective, min(bound, objective), len(blocks), len(self._levels)
        )

    def _reduce(
        self, parts: Mapping[Position, Any], groups: Mapping[Position, list[_Reduced]]
    ) -> list[_Reduced]:
        reductions = [dask.delayed(_reduce)(self._reducer, part) for part in parts.values()]
        fields = [
            getattr(one, name) for one in reductions for name in ("part", "label_map", "summary")
        ]
        futures = self._cluster.client.compute(fields)
        title = f"level {len(self._levels)}, parts solved"
        self._levels.append(self._cluster.gather(futures[2::3], title))
        for child in (child for group in groups.values() for child in group):
            child.part = None
        rows = zip(futures[0::3], futures[1::3], self._levels[-1], parts, strict=True)
        return [
            _Reduced(part, label_map, summary, at, groups.get(at, []))
            for part, label_map, summary, at in rows
        ]

    def _group(self, level: list[_Reduced]) -> dict[Position, list[_Reduced]]:
        """All parts if they fit one worker, and otherwise pairs along the axis with the most."""
        max_edges = self._cluster.max_edges
        if sum(one.summary.edges for one in level) <= max_edges:
            return {(0,): level}
        axis = int(np.argmax(np.max([one.position for one in level], axis=0)))
        groups = defaultdict(list)
        for one in level:
            at = one.position
            groups[(*at[:axis], at[axis] // 2, *at[axis + 1 :])].append(one)
        largest = max(sum(one.summary.edges for one in group) for group in groups.values())
        if largest > max_edges:
            raise TooLargeError(
                f"after {len(self._levels)} levels two neighbouring parts still have {largest}"
                f" edges, but a worker takes max_edges={max_edges}. Give the workers more memory,"
                " or raise max_edges if they have it. Otherwise too many edges cross between"
                f" blocks: change {self._block_setting}"
            )
        return dict(groups)

    def _hand_down(
        self, top: _Reduced, write: Callable[[Position, Any], Any], first_label: int
    ) -> list[Any]:
        writes = []
        pending = [(top, np.empty(0, np.int64))]
        while pending:
            reduced, remaining = pending.pop()
            labels = self._cluster.submit(
                _part.LabelMap.labels, reduced.label_map, remaining, first_label
            )
            first_label += reduced.summary.finished
            if not reduced.children:
                writes.append(write(reduced.position, labels))
            start = 0
            for child in reduced.children:
                end = start + child.summary.nodes
                pending.append((child, self._cluster.submit(_between, labels, start, end)))
                start = end
        return writes


def _reduce(reduce: Callable[[_part.Part], _part.Reduction], part: _part.Part) -> _part.Reduction:
    return reduce(part)


def _between(labels: _part.Ids, start: int, end: int) -> _part.Ids:
    return labels[start:end].copy()
