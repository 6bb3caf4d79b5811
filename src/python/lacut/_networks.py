"""The graphs of NetworkX and igraph, without importing either."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from lacut import _core
from lacut._arrays import Nodes, as_costs
from lacut._inputs import EdgeInput, graph_from_edges


class KeyedInput(EdgeInput):
    """Its labels are a dict, and its cut a list of pairs of nodes."""

    def __init__(self, graph: _core.Graph, nodes: Sequence[Hashable]) -> None:
        super().__init__(graph)
        self.nodes = nodes

    def initial(self, labels: Any) -> Nodes:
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


def networkx_input(network: Any, weight: str, takes_pairs: bool) -> EdgeInput:
    index = {node: number for number, node in enumerate(network)}
    edges = list(network.edges(data=weight))
    pairs = [(index[u], index[v]) for u, v, _ in edges]
    return KeyedInput(
        graph_from_edges(pairs, _costs_of(edges, weight, takes_pairs), len(index)), list(index)
    )


def igraph_input(network: Any, weight: str, takes_pairs: bool) -> EdgeInput:
    """Its labels are an array in the order of the vertices, as igraph's own memberships are."""
    pairs = network.get_edgelist()
    costs = network.es[weight] if weight in network.es.attributes() else [None] * len(pairs)
    edges = [(u, v, cost) for (u, v), cost in zip(pairs, costs, strict=True)]
    return EdgeInput(
        graph_from_edges(pairs, _costs_of(edges, weight, takes_pairs), network.vcount())
    )


def _costs_of(edges: Sequence[tuple[Any, Any, Any]], weight: str, takes_pairs: bool) -> Any:
    if takes_pairs and weight == "weight":
        edges = [(u, v, 1 if cost is None else cost) for u, v, cost in edges]
    for u, v, cost in edges:
        if cost is None:
            raise ValueError(f"the edge {(u, v)!r} has no attribute {weight!r}; see `weight`")
    return as_costs([cost for _, _, cost in edges], f"the edge attribute {weight!r}")
