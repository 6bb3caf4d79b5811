"""Tells apart the forms in which a graph may be given."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import sparse

from lacut import _core
from lacut._absent import AbsentPairs
from lacut._arrays import as_log_odds
from lacut._files import AllPairsList, EdgeList
from lacut._frame_reading import read_frame
from lacut._frames import NamedEdges, aligned_values, frame_input, is_frame, places_of
from lacut._inputs import EdgeInput, LiftedInput, MatrixInput, graph_from_edges, graph_from_square
from lacut._networks import KeyedInput, igraph_input, networkx_input


@dataclass(frozen=True)
class Meaning:
    """What the caller has said about the graph. With a `bias`, its values are probabilities."""

    num_nodes: int | None = None
    weight: str = "weight"
    columns: Sequence[Any] | None = None
    bias: float | None = None
    threads: int = 0
    absent: AbsentPairs = field(default_factory=AbsentPairs)


def as_input(edges: Any, costs: Any, meaning: Meaning) -> EdgeInput:
    if meaning.absent and costs is None and _is_list_of_pairs(edges):
        if is_frame(edges):
            edges = edges.set_axis(["u", "v"], axis=1).assign(weight=1)
        else:
            costs = np.ones(len(edges))
    given = _as_listed(edges, costs, meaning)
    if isinstance(edges, EdgeList) and edges.absent_cost is not None and not meaning.absent:
        AbsentPairs(edges.absent_cost).apply_to(given)
    meaning.absent.apply_to(given, _names_in(edges) if costs is None else None)
    return given


def _names_in(value: Any) -> Sequence[Any] | None:
    """Of the nodes of a graph whose labels are an array."""
    if isinstance(value, EdgeList):
        return value.names
    return list(value.index) if is_frame(value) else None


def _is_list_of_pairs(value: Any) -> bool:
    """Two rows of two are a matrix."""
    is_array = isinstance(value, list | tuple) or hasattr(value, "__array__")
    shape: tuple[int, ...] = np.shape(value) if is_array and not sparse.issparse(value) else ()
    return len(shape) == 2 and shape[1] == 2 and shape[0] != 2


def _as_listed(edges: Any, costs: Any, meaning: Meaning) -> EdgeInput:
    if meaning.columns is not None and (costs is not None or not is_frame(edges)):
        raise ValueError("columns is for a DataFrame that holds both the edges and their costs")
    if costs is not None:
        return EdgeInput(
            graph_from_edges(edges, as_log_odds(costs, meaning.bias), meaning.num_nodes)
        )
    places = None
    if is_frame(edges) and meaning.columns is not None:
        places = places_of(edges, meaning.columns)
    elif is_frame(edges):
        reading = read_frame(edges, meaning.weight, meaning.bias is not None)
        edges, places = reading.table, reading.columns
    given = frame_input(edges, places) if places else _listed_edges(edges, meaning)
    if given is None:
        given = MatrixInput(
            graph_from_matrix(
                edges, "without costs, the first argument", meaning.bias, meaning.threads
            )
        )
    elif meaning.bias is not None:
        graph = given.graph
        given.graph = _core.from_edges(
            graph.u, graph.v, as_log_odds(graph.costs, meaning.bias), graph.nodes
        )
    if isinstance(edges, EdgeList) and len(edges.lifted_costs):
        given = LiftedInput(
            given, edges.lifted_edges, as_log_odds(edges.lifted_costs, meaning.bias)
        )
    if meaning.num_nodes not in (None, given.graph.nodes):
        raise ValueError(
            f"num_nodes is {meaning.num_nodes}, but the graph has {given.graph.nodes} nodes"
        )
    return given


def _listed_edges(value: Any, meaning: Meaning) -> EdgeInput | None:
    is_as_read = isinstance(value, AllPairsList) and not meaning.absent and meaning.bias is None
    if is_as_read and (graph := value.unformed()):
        return EdgeInput(graph)
    if isinstance(value, EdgeList):
        return EdgeInput(graph_from_edges(value.edges, value.costs, len(value.names)))
    if _is_graph_of("networkx", value):
        return networkx_input(value, meaning.weight, bool(meaning.absent))
    if _is_graph_of("igraph", value):
        return igraph_input(value, meaning.weight, bool(meaning.absent))
    return None


def with_lifted_edges(given: EdgeInput, edges: Any, costs: Any) -> EdgeInput:
    if isinstance(given, KeyedInput | NamedEdges):
        raise ValueError(
            "lifted_edges name nodes by index, so give the graph as arrays or a matrix"
        )
    return LiftedInput(given, edges, costs)


def graph_from_matrix(
    matrix: Any, name: str = "matrix", bias: float | None = None, threads: int = 0
) -> _core.Graph:
    return graph_from_square(
        aligned_values(matrix) if is_frame(matrix) else matrix, name, bias, threads
    )


def _is_graph_of(library: str, value: Any) -> bool:
    return library in sys.modules and isinstance(value, sys.modules[library].Graph)
