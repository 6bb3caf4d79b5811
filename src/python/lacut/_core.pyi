import os
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

_Nodes = NDArray[np.int32]
_Costs = NDArray[np.float64]
_Callback = Callable[[str, int, float, float, float], bool]

class Graph:
    nodes: int
    u: _Nodes
    v: _Nodes
    costs: _Costs
    notes: list[str]
    read_as: str
    is_guessed: bool
    hint: str
    lifted_edges: int
    def with_lifted_edges(self, lifted: Graph, /) -> Graph: ...
    def objective(self, labels: _Nodes, /) -> float: ...
    def name(self, node: int, /) -> str: ...

class Reading:
    is_matrix: bool
    index_columns: int
    columns: list[int]
    is_guess: bool
    order: int
    has_usual_names: bool
    data_sets: list[int] | None
    description: str
    def objection(
        self, fault: str, signed_columns: Sequence[int], has_id_in_two_sets: bool, /
    ) -> str: ...

class GridGraph:
    graph: Graph
    short_edges: int

class Tuning: ...

class Options:
    mode: str
    backend: str
    threads: int
    time_limit: float
    seed: int
    device: int
    tuning: Tuning
    min_device_edges: int

class Result:
    labels: _Nodes
    status: str
    backend: str
    seconds: dict[str, float]
    clusters: int
    objective: float
    lower_bound: float
    notes: list[str]

class BackendInfo:
    name: str
    usable: bool

class Contraction:
    graph: Graph
    inside: _Costs

class Reparametrisation:
    graph: Graph
    lower_bound: float

def from_edges(u: _Nodes, v: _Nodes, costs: _Costs, nodes: int | None, /) -> Graph: ...
def from_csr(offsets: _Nodes, columns: _Nodes, values: _Costs, /) -> Graph: ...
def read_graph(
    path: str | os.PathLike[str],
    format: str,
    columns: Sequence[str],
    encoding: str,
    decimal: str,
    probabilities: bool,
    bias: float,
    threads: int,
    header: bool | None,
    /,
) -> Graph: ...
def log_odds(values: _Costs, bias: float, /) -> _Costs: ...
def list_readings(
    header: Sequence[str], rows: Sequence[Sequence[str]], is_all: bool, probabilities: bool, /
) -> list[Reading]: ...
def choose_reading(
    readings: Sequence[Reading], objections: Sequence[str], all_agree: bool, /
) -> int: ...
def grid_graph(
    affinities: NDArray[Any],
    mask: NDArray[np.bool_] | None,
    offsets: Sequence[Sequence[int]],
    strides: Sequence[int],
    origin: Sequence[int],
    bias: float,
    one_is_boundary: bool,
    lifted: bool,
    threads: int,
    /,
) -> GridGraph: ...
def watershed(
    u: _Nodes, v: _Nodes, strengths: _Costs, is_seed: NDArray[np.bool_], threads: int, /
) -> _Nodes: ...
def solve(
    graph: Graph, options: Options, initial: _Nodes, progress: _Callback | None, /
) -> Result: ...
def solve_on_device(
    u: Any,
    v: Any,
    costs: Any,
    labels: Any,
    options: Options,
    initial: _Nodes,
    progress: _Callback | None,
    /,
) -> Result: ...
def contract(graph: Graph, labels: _Nodes, options: Options, /) -> Contraction: ...
def matching(graph: Graph, options: Options, /) -> list[int]: ...
def conflict_free_forest(graph: Graph, options: Options, /) -> list[int]: ...
def conflicted_walks(graph: Graph, hops: int, options: Options, /) -> Graph: ...
def conflicted_cycles(graph: Graph, wants_all: bool, options: Options, /) -> list[list[int]]: ...
def pass_messages(graph: Graph, corners: _Nodes, options: Options, /) -> Reparametrisation: ...
def hierarchy(graph: Graph, options: Options, progress: _Callback | None, /) -> list[list[int]]: ...
def copy_from_device(to: NDArray[np.uint8], address: int, device: int, /) -> None: ...
def copy_to_device(address: int, data: NDArray[np.uint8], device: int, /) -> None: ...
def backends() -> list[BackendInfo]: ...
def version() -> str: ...
