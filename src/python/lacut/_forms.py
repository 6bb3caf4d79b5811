"""Tells apart the forms in which a graph may be given."""

import sys
from collections.abc import Sequence
from typing import Any

from lacut import _core
from lacut._files import EdgeList
from lacut._frames import NamedEdges, aligned_values, frame_input, is_frame, is_matrix
from lacut._inputs import EdgeInput, LiftedInput, MatrixInput, graph_from_edges, graph_from_square
from lacut._networks import KeyedInput, igraph_input, networkx_input


def as_input(
    edges: Any, costs: Any, num_nodes: int | None, weight: str, columns: Sequence[Any] | None
) -> EdgeInput:
    if columns is not None and (costs is not None or not is_frame(edges)):
        raise ValueError("columns is for a DataFrame that holds both the edges and their costs")
    if costs is not None:
        return EdgeInput(graph_from_edges(edges, costs, num_nodes))
    if isinstance(edges, EdgeList):
        given = EdgeInput(graph_from_edges(edges.edges, edges.costs, len(edges.names)))
        if len(edges.lifted_costs):
            given = LiftedInput(given, edges.lifted_edges, edges.lifted_costs)
    elif _is_graph_of("networkx", edges):
        given = networkx_input(edges, weight)
    elif _is_graph_of("igraph", edges):
        given = igraph_input(edges, weight)
    elif is_frame(edges) and (columns is not None or not is_matrix(edges)):
        given = frame_input(edges, columns, weight)
    else:
        given = MatrixInput(graph_from_matrix(edges, "without costs, the first argument"))
    if num_nodes not in (None, given.graph.nodes):
        raise ValueError(f"num_nodes is {num_nodes}, but the graph has {given.graph.nodes} nodes")
    return given


def with_lifted_edges(given: EdgeInput, edges: Any, costs: Any) -> EdgeInput:
    if isinstance(given, KeyedInput | NamedEdges):
        raise ValueError(
            "lifted_edges name nodes by index, so give the graph as arrays or a matrix"
        )
    return LiftedInput(given, edges, costs)


def graph_from_matrix(matrix: Any, name: str = "matrix") -> _core.Graph:
    return graph_from_square(aligned_values(matrix) if is_frame(matrix) else matrix, name)


def _is_graph_of(library: str, value: Any) -> bool:
    return library in sys.modules and isinstance(value, sys.modules[library].Graph)
