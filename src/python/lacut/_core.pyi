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
    warnings: list[str]
    had_diagonal: bool
    read_as: str
    is_guessed: bool
    hint: str
    unlisted_cost: float | None
    shows_all_pairs: bool
    lifted_edges: int
    def with_absent_cost(self, cost: float, /) -> Graph: ...
    def with_modularity(self, resolution: float, /) -> Graph: ...
    def with_cpm(self, resolution: float, sizes: _Costs, /) -> Graph: ...
    def with_lifted_edges(self, lifted: Graph, /) -> Graph: ...
    def name(self, node: int, /) -> str: ...

class EdgeView:
    nodes: int

NO_REPULSION: str
IGNORED_DIAGONAL: str

class Choice:
    reading: str
    columns: list[int]
    header: bool | None
    is_matrix: bool

class Objection:
    cause: str
    choices: list[Choice]

class Reading:
    is_matrix: bool
    columns: list[int]
    is_guess: bool
    doubts: list[Objection]
    description: str

class Offset:
    def __init__(self, step: Sequence[int], stride: Sequence[int], bias: float, /) -> None: ...

class PixelMeaning:
    PROBABILITIES: PixelMeaning
    LOGITS: PixelMeaning
    BOUNDARY_MAP: PixelMeaning

class Image:
    device: int
    def __init__(
        self,
        values: Any,
        shape: Sequence[int],
        origin: Sequence[int],
        offsets: Sequence[Offset],
        meaning: PixelMeaning,
        one_is_boundary: bool,
        lifted: bool,
        on_device: bool,
        /,
    ) -> None: ...
    def set_mask(self, mask: Any, /) -> None: ...
    def set_min_size(self, pixels: int, /) -> None: ...
    def skip_objective(self) -> None: ...
    def set_stream(self, stream: int, /) -> None: ...
    def set_regions(self, regions: Any, count: int, takes_means: bool, /) -> None: ...
    def set_seeds(self, pixels: _Nodes, names: NDArray[np.uint64], /) -> None: ...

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
    certificate: bool

class Certificate:
    graph: Graph
    lower_bound: float
    reparametrised_costs: _Costs
    decided: NDArray[np.uint8]
    def write(self, path: str | os.PathLike[str], /) -> None: ...

class Verification:
    lower_bound: float
    objective: float | None
    gap: float | None
    is_optimal: bool

class Result:
    certificate: Certificate | None
    labels: _Nodes
    status: str
    backend: str
    seconds: dict[str, float]
    clusters: int
    objective: float
    lower_bound: float
    quality: float | None
    quality_bound: float | None
    threads: int
    notes: list[str]

class BackendInfo:
    name: str
    usable: bool
    detail: str

class Matrix:
    nodes: int
    entries: int
    backend: str
    notes: list[str]
    def __init__(self, graph: Graph, options: Options, /) -> None: ...
    def arrays(self) -> tuple[_Costs, _Nodes, _Nodes]: ...

def from_edges(u: _Nodes, v: _Nodes, costs: _Costs, nodes: int | None, /) -> Graph: ...
def from_csr(offsets: _Nodes, columns: _Nodes, values: _Costs, threads: int, /) -> Graph: ...
def from_dense(values: _Costs, nodes: int, threads: int, /) -> Graph: ...
def matrix_from_csr(
    offsets: _Nodes, columns: _Nodes, values: _Costs, options: Options, /
) -> Matrix: ...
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
    takes_pairs: bool,
    separator: str,
    /,
) -> Graph: ...
def log_odds(values: _Costs, bias: float, /) -> _Costs: ...
def read_frame(
    header: Sequence[str],
    sample: Sequence[Sequence[str]],
    rows: int,
    cells: Any,
    probabilities: bool,
    takes_pairs: bool,
    ignores_weights: bool,
    /,
) -> Reading | Objection: ...
def names_nodes(header: Sequence[str], /) -> bool: ...
def segment(
    image: Image,
    labels: Any,
    options: Options,
    progress: _Callback | None,
    poll: Callable[[], None] | None,
    /,
) -> Result: ...
def check_image(image: Image, options: Options, folder: str | os.PathLike[str], /) -> Any: ...
def region_sums(image: Image, options: Options, /) -> tuple[_Nodes, _Nodes, _Costs, _Costs]: ...
def boundary_affinities(boundaries: Image, affinities: NDArray[np.float32], /) -> None: ...
def costs_along(image: Image, offset: int, costs: _Costs, /) -> None: ...
def connected_parts(image: Image, labels: _Nodes, threads: int, /) -> None: ...
def verify(graph: Graph, certificate: Certificate, labels: _Nodes, /) -> Verification: ...
def verify_file(graph: Graph, path: str | os.PathLike[str], labels: _Nodes, /) -> Verification: ...
def default_threads() -> int: ...
def watershed(
    u: _Nodes, v: _Nodes, strengths: _Costs, is_anchor: NDArray[np.uint8], threads: int, /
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
    stream: int | None = None,
    /,
) -> Result: ...
def contract(a: Matrix, labels: _Nodes, clusters: int, /) -> tuple[Matrix, _Costs]: ...
def contracted_graph(graph: Graph, labels: _Nodes, options: Options, /) -> Graph: ...
def matching(a: Matrix, options: Options, /) -> _Nodes: ...
def conflict_free_forest(a: Matrix, options: Options, /) -> _Nodes: ...
def conflicted_walks(a: Matrix, hops: int, options: Options, /) -> Matrix: ...
def conflicted_cycles(a: Matrix, wants_all: bool, options: Options, /) -> _Nodes: ...
def pass_messages(
    a: Matrix, corners: _Nodes, start: _Costs, options: Options, /
) -> tuple[Matrix, float, _Costs]: ...
def set_steps(options: Options, methods: object, names: Sequence[str], /) -> None: ...
def view_of_columns(u: _Nodes, v: _Nodes, costs: NDArray[Any], nodes: int, /) -> EdgeView: ...
def view_of_pairs(ends: _Nodes, costs: NDArray[Any], nodes: int, /) -> EdgeView: ...
def cut_of(edges: EdgeView, labels: _Nodes, /) -> NDArray[np.uint8]: ...
def solve_view(
    edges: EdgeView, options: Options, initial: _Nodes, progress: _Callback | None, /
) -> Result: ...
def ignores_setting(options: Options, name: str, /) -> bool: ...
def check_options(options: Options, /) -> None: ...
def check(graph: Graph, options: Options, folder: str | os.PathLike[str], /) -> Any: ...
def evaluate(graph: Graph, labels: _Nodes, /) -> Any: ...
def generate(kind: str, edges: int, noise: float, seed: int, /) -> Graph: ...
def hierarchy(graph: Graph, options: Options, progress: _Callback | None, /) -> list[list[int]]: ...
def copy_from_device(to: NDArray[np.uint8], address: int, device: int, /) -> None: ...
def copy_to_device(address: int, data: NDArray[np.uint8], device: int, /) -> None: ...
def add_site_folder(folder: os.PathLike[str], /) -> None: ...
def backends() -> list[BackendInfo]: ...
def version() -> str: ...
