"""What a worker does with a part of the graph: solve it, fix what is safe, and merge neighbours."""

import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph

from lacut import _core
from lacut._arrays import Costs, Nodes
from lacut._inputs import EdgeInput
from lacut._options import make_options
from lacut._solve import solve_input

Ids = NDArray[np.int64]

# A margin for a node's neighbours, which may leave its cluster too. With 1, thin blocks of an image
# lose 0.3 % of the objective.
SAFETY_FACTOR = 3

# An edge that leaves a part. The part at its other end holds its mirror image. `own` and `other`
# are ids in the input; `node` is what `own` has been contracted into.
CROSSING = np.dtype(
    [("own", np.int64), ("other", np.int64), ("cost", np.float64), ("node", np.int32)]
)


@dataclass(frozen=True, eq=False)
class Part:
    nodes: int
    u: Nodes
    v: Nodes
    costs: Costs
    crossing: NDArray[Any]
    # For each node, where the reduction needs it: its voxels, or in a watershed its given label.
    marks: Ids | None = None

    @property
    def edges(self) -> int:
        return len(self.costs) + len(self.crossing)

    def crossing_at(self, places: Nodes) -> NDArray[Any]:
        """The crossing edges, once each node has gone to its place."""
        crossing = self.crossing.copy()
        crossing["node"] = places[crossing["node"]]
        return crossing

    def __sizeof__(self) -> int:
        arrays = (self.u, self.v, self.costs, self.crossing, self.marks)
        return sum(array.nbytes for array in arrays if array is not None)


@dataclass(frozen=True)
class Summary:
    """All that the client learns of a reduction."""

    nodes: int  # that remain
    edges: int
    finished: int  # clusters that nothing will join any more, and that need a label
    cut_cost: float  # of their edges
    lower_bound: float  # of the part, and of half of each crossing edge


class LabelMap:
    """Sends each node of a part to one that remains, past those to a finished cluster, and past
    those to a given label. Compressed, because these stay in the cluster's memory to the end."""

    def __init__(self, places: NDArray[Any], finished: int, given: Sequence[int] | Ids) -> None:
        self._packed = zlib.compress(places.astype(np.int32, copy=False).tobytes(), 1)
        self._finished = finished
        self._given = np.asarray(given, np.int64)

    def labels(self, remaining: Ids, first_finished: int) -> Ids:
        """The final labels of a part's nodes, from those of the nodes that remained of it."""
        places = np.frombuffer(zlib.decompress(self._packed), np.int32)
        finished = first_finished + np.arange(self._finished)
        return np.concatenate([remaining, finished, self._given])[places]

    def __sizeof__(self) -> int:
        return len(self._packed) + self._given.nbytes


@dataclass(frozen=True, eq=False)
class Reduction:
    part: Part
    summary: Summary
    label_map: LabelMap


def crossing_edges(own: Ids, other: Ids, costs: Costs, nodes: NDArray[Any]) -> NDArray[Any]:
    crossing = np.empty(len(costs), CROSSING)
    crossing["own"], crossing["other"] = own, other
    crossing["cost"], crossing["node"] = costs, nodes
    return crossing


class Solver:
    """Solves a part, and contracts what its crossing edges cannot overturn. A finished cluster of
    fewer than `min_size` voxels gets the label 0."""

    def __init__(self, options: Mapping[str, Any], min_size: int = 0) -> None:
        self._options = dict(options)
        self._min_size = min_size

    def __call__(self, part: Part) -> Reduction:
        graph = _core.from_edges(part.u, part.v, part.costs, part.nodes)
        part = replace(part, u=graph.u, v=graph.v, costs=graph.costs)
        settings = make_options(**self._options)
        result = solve_input(EdgeInput(graph), settings)
        k = _safe_pieces(part, result.labels) if len(part.crossing) else result.labels
        coarse = _core.contracted_graph(graph, k, settings)
        sizes = np.bincount(k, part.marks, coarse.nodes).astype(np.int64)
        pieces = Part(coarse.nodes, coarse.u, coarse.v, coarse.costs, part.crossing_at(k), sizes)
        cut_cost = _finite_sum(part.costs[k[part.u] != k[part.v]])
        return self._reduction(pieces, k, cut_cost, result.lower_bound)

    def _reduction(self, pieces: Part, k: Nodes, cut_cost: float, lower_bound: float) -> Reduction:
        """K has made the pieces of the part, and cuts its edges at this cost."""
        assert pieces.marks is not None
        is_open = np.zeros(pieces.nodes, bool)
        if len(pieces.crossing):
            is_open[pieces.crossing["node"]] = True
            is_open[pieces.u[pieces.costs > 0]] = is_open[pieces.v[pieces.costs > 0]] = True
        is_finished = ~is_open & (pieces.marks >= self._min_size)
        place = places_of(is_open, is_finished)

        stays = is_open[pieces.u] & is_open[pieces.v]
        rest = Part(
            int(is_open.sum()),
            place[pieces.u[stays]],
            place[pieces.v[stays]],
            pieces.costs[stays],
            pieces.crossing_at(place),
            pieces.marks[is_open],
        )
        summary = Summary(
            nodes=rest.nodes,
            edges=rest.edges,
            finished=int(is_finished.sum()),
            # By difference, which also counts finite costs that a cannot-link edge has absorbed.
            cut_cost=cut_cost - _finite_sum(rest.costs),
            lower_bound=lower_bound + _finite_sum(np.minimum(pieces.crossing["cost"], 0)) / 2,
        )
        return Reduction(rest, summary, LabelMap(place[k], summary.finished, [0]))


def places_of(is_open: NDArray[np.bool_], is_finished: NDArray[np.bool_]) -> Nodes:
    """Numbers the open nodes and then the finished ones. All others get the next number."""
    order = np.concatenate([np.flatnonzero(is_open), np.flatnonzero(is_finished)])
    places = np.full(len(is_open), len(order), np.int32)
    places[order] = np.arange(len(order))
    return places


def merge(parts: Sequence[Part]) -> Part:
    """One part, in which the edges between the given ones no longer cross."""
    starts = np.cumsum([0] + [part.nodes for part in parts]).tolist()
    placed = list(zip(parts, starts, strict=False))
    crossing = np.concatenate([part.crossing for part in parts])
    crossing["node"] += np.repeat(starts[:-1], [len(part.crossing) for part in parts]).astype(
        np.int32
    )

    ids, first = np.unique(crossing["own"], return_index=True)
    found = np.minimum(np.searchsorted(ids, crossing["other"]), len(ids) - 1)
    is_inner = ids[found] == crossing["other"]
    once = is_inner & (crossing["own"] < crossing["other"])
    return Part(
        starts[-1],
        np.concatenate([part.u + start for part, start in placed] + [crossing["node"][once]]),
        np.concatenate(
            [part.v + start for part, start in placed] + [crossing["node"][first[found[once]]]]
        ),
        np.concatenate([part.costs for part in parts] + [crossing["cost"][once]]),
        crossing[~is_inner],
        np.concatenate([part.marks for part in parts if part.marks is not None]),
    )


def _safe_pieces(part: Part, labels: Nodes) -> Nodes:
    """K: the connected pieces of settled nodes in each cluster.

    A node is settled if it has no crossing edges, or its cluster holds it by far more than all of
    them together. A must-link edge is always contracted, and its ends wait: joining more to them
    could contradict constraints elsewhere.
    """
    is_inside = (labels[part.u] == labels[part.v]) & (part.u != part.v)
    u, v, costs = part.u[is_inside], part.v[is_inside], part.costs[is_inside]
    hold = np.bincount(u, costs, part.nodes) + np.bincount(v, costs, part.nodes)
    doubt = np.bincount(part.crossing["node"], np.abs(part.crossing["cost"]), part.nodes)
    is_settled = ((doubt == 0) | (hold > SAFETY_FACTOR * doubt)) & np.isfinite(hold)
    joins = (is_settled[u] & is_settled[v] & (costs > 0)) | (costs == np.inf)
    links = sparse.csr_array(
        (np.ones(joins.sum(), bool), (u[joins], v[joins])), (part.nodes, part.nodes)
    )
    pieces: Nodes = csgraph.connected_components(links, directed=False)[1]
    return pieces


def _finite_sum(costs: Costs) -> float:
    return float(costs[np.isfinite(costs)].sum())
