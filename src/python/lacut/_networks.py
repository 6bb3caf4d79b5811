"""The graphs of NetworkX and igraph, without importing either."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np

from lacut import _core
from lacut._arrays import Costs, Nodes, as_costs
from lacut._clusterings import is_by_place, is_list_of_sets, labels_of_sets
from lacut._inputs import EdgeInput, graph_from_edges
from lacut._warn import warn


class KeyedInput(EdgeInput):
    """Its labels are a dict, and its cut a list of pairs of nodes."""

    def __init__(self, graph: _core.Graph, nodes: Sequence[Hashable]) -> None:
        super().__init__(graph)
        self.nodes = nodes

    def initial(self, labels: Any) -> Nodes:
        if is_list_of_sets(labels):
            return super().initial(labels_of_sets(labels, self.nodes))
        if is_by_place(labels):
            return super().initial(labels)
        labels = labels.dropna().to_dict() if hasattr(labels, "reindex") else labels
        if not isinstance(labels, Mapping) or any(node not in labels for node in self.nodes):
            raise ValueError("init must map every node of the graph to a cluster")
        numbers: dict[Any, int] = {}
        return super().initial(
            [numbers.setdefault(labels[node], len(numbers)) for node in self.nodes]
        )

    def labels(self, found: Nodes) -> Any:
        return dict(zip(self.nodes, found.tolist(), strict=True))

    def cut(self, found: Nodes) -> Any:
        is_cut = super().cut(found)
        ends = zip(self.graph.u[is_cut], self.graph.v[is_cut], strict=True)
        return [(self.nodes[u], self.nodes[v]) for u, v in ends]


def networkx_input(network: Any, weight: str | None, takes_pairs: bool) -> EdgeInput:
    index = {node: number for number, node in enumerate(network)}
    edges = list(network.edges(data=True))
    costs = _costs_of(edges, weight, takes_pairs)
    pairs = [(index[u], index[v]) for u, v, _ in edges]
    return KeyedInput(graph_from_edges(pairs, costs, len(index)), list(index))


def igraph_input(network: Any, weight: str | None, takes_pairs: bool) -> EdgeInput:
    """Its labels are an array in the order of the vertices, as igraph's own memberships are."""
    pairs, attributes = network.get_edgelist(), network.es.attributes()
    if weight in attributes and None not in network.es[weight]:
        costs = as_costs(network.es[weight], f"the edge attribute {weight!r}")
    elif weight is None or (takes_pairs and weight == "weight" and not attributes):
        costs = np.ones(len(pairs))
    else:
        costs = _costs_of([(*e.tuple, e.attributes()) for e in network.es], weight, takes_pairs)
    given = EdgeInput(graph_from_edges(pairs, costs, network.vcount()))
    given.names = network.vs["name"] if "name" in network.vs.attributes() else None
    return given


def _costs_of(
    edges: Sequence[tuple[Any, Any, Mapping[Any, Any]]], weight: str | None, takes_pairs: bool
) -> Costs:
    if weight is None:
        return np.ones(len(edges))
    costs = [attributes.get(weight) for _, _, attributes in edges]
    if takes_pairs and weight == "weight":
        if all(cost is None for cost in costs):
            _warn_of_other_numbers(attributes for _, _, attributes in edges)
        costs = [1 if cost is None else cost for cost in costs]
    for (u, v, _), cost in zip(edges, costs, strict=True):
        if cost is None:
            raise ValueError(f"the edge {(u, v)!r} has no attribute {weight!r}; see `weight`")
    return as_costs(costs, f"the edge attribute {weight!r}")


def _warn_of_other_numbers(edges: Iterable[Mapping[Any, Any]]) -> None:
    names = {
        name: None
        for attributes in edges
        for name, value in attributes.items()
        if isinstance(value, Real) and not isinstance(value, bool)
    }
    if names:
        ways = " or ".join(f"weight={name!r}" for name in names)
        warn(
            "no edge has the attribute 'weight', so each has the weight 1; for their other"
            f" numbers use {ways}, and for unweighted pairs weight=None"
        )
