"""Tells apart the forms in which a graph may be given."""

import sys
from typing import Any

import numpy as np
from scipy import sparse

from lacut import _core
from lacut._absent import AbsentPairs
from lacut._arrays import as_log_odds, as_numbers
from lacut._files import AllPairsList, EdgeList
from lacut._frame_reading import has_same_labels, holds_numbers, names_nodes, read_frame
from lacut._frames import NamedEdges, aligned_values, as_pandas, frame_input, is_frame, places_of
from lacut._inputs import EdgeInput, LiftedInput, MatrixInput, graph_from_edges, graph_from_square
from lacut._meaning import Meaning
from lacut._networks import KeyedInput, igraph_input, networkx_input
from lacut._squares import pattern_of

_NO_COLUMNS = "columns is for a DataFrame that holds both the edges and their costs"


def as_input(edges: Any, costs: Any, meaning: Meaning) -> EdgeInput:
    edges = as_pandas(edges) if costs is None else edges
    given = _listed_arrays(edges, costs, meaning) or _self_contained(edges, meaning)
    if isinstance(edges, EdgeList) and edges.absent_cost is not None and not meaning.absent:
        AbsentPairs(edges.absent_cost).apply_to(given)
    meaning.absent.apply_to(given)
    return given


def _listed_arrays(edges: Any, costs: Any, meaning: Meaning) -> EdgeInput | None:
    if costs is None:
        if not meaning.takes_pairs or is_frame(edges) or not _holds_pairs(edges):
            return None
        costs = np.ones(len(edges))
    if meaning.columns is not None:
        raise ValueError(_NO_COLUMNS)
    costs = np.ones(len(costs)) if meaning.weight is None else as_log_odds(costs, meaning.bias)
    return EdgeInput(graph_from_edges(edges, costs, meaning.num_nodes))


def _holds_pairs(value: Any) -> bool:
    """Two rows of two are a matrix if they have fractions or a self-loop, or look like one."""
    is_array = isinstance(value, list | tuple) or hasattr(value, "__array__")
    shape: tuple[int, ...] = np.shape(value) if is_array and not sparse.issparse(value) else ()
    if shape != (2, 2):
        return shape[1:] == (2,)
    if is_frame(value) and (names_nodes(value) or not all(map(holds_numbers, value.dtypes))):
        return True
    if is_frame(value) and has_same_labels(value) and list(value.columns) != [0, 1]:
        return False
    (a, b), (c, d) = cells = as_numbers(value, "edges").astype(np.float64)
    are_ids = np.isfinite(cells).all() and (cells == np.abs(cells.round())).all()
    return bool(are_ids and a != b and c != d and (a != d or b != c))


def _self_contained(value: Any, meaning: Meaning) -> EdgeInput:
    """A graph that brings its own costs."""
    places = None
    if meaning.columns is not None:
        if not is_frame(value):
            raise ValueError(_NO_COLUMNS)
        places = places_of(value, meaning.columns)[: 2 if meaning.weight is None else 3]
    elif is_frame(value):
        holds_pairs = meaning.takes_pairs and _holds_pairs(value)
        reading = read_frame(value, meaning, holds_pairs=holds_pairs)
        value, places = reading.table, reading.columns
    given = frame_input(value, places) if places else _listed_edges(value, meaning)
    if given is None:
        given = _matrix_input(value, meaning)
    elif meaning.bias is not None:
        graph = given.graph
        given.graph = _core.from_edges(
            graph.u, graph.v, as_log_odds(graph.costs, meaning.bias), graph.nodes
        )
    if isinstance(value, EdgeList):
        given.names = value.names
        if len(value.lifted_costs):
            lifted_costs = as_log_odds(value.lifted_costs, meaning.bias)
            given = LiftedInput(given, value.lifted_edges, lifted_costs)
    if meaning.num_nodes not in (None, given.graph.nodes):
        raise ValueError(
            f"num_nodes is {meaning.num_nodes}, but the graph has {given.graph.nodes} nodes"
        )
    return given


def _matrix_input(value: Any, meaning: Meaning) -> EdgeInput:
    name = "without costs, the first argument"
    matrix = aligned_values(value) if is_frame(value) else value
    matrix = pattern_of(matrix, name) if meaning.weight is None else matrix
    given = MatrixInput(graph_from_square(matrix, name, meaning.bias, meaning.threads))
    given.names = list(value.index) if is_frame(value) else None
    return given


def _listed_edges(value: Any, meaning: Meaning) -> EdgeInput | None:
    is_as_read = (
        isinstance(value, AllPairsList) and not meaning.takes_pairs and meaning.bias is None
    )
    if is_as_read and (graph := value.unformed()):
        return EdgeInput(graph)
    if isinstance(value, EdgeList):
        costs = np.ones(len(value.edges)) if meaning.weight is None else value.costs
        return EdgeInput(graph_from_edges(value.edges, costs, len(value.names)))
    if _is_graph_of("networkx", value):
        return networkx_input(value, meaning.weight, meaning.takes_pairs)
    if _is_graph_of("igraph", value):
        return igraph_input(value, meaning.weight, meaning.takes_pairs)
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
