"""A drop-in for the binding of the RAMA paper: `from lacut.compat import rama_py`.

It runs with or without a GPU. For code that says `import rama_py`, such as elf's, set
`sys.modules["rama_py"]` to this module first.
"""

import math
import os
from dataclasses import dataclass, field
from typing import Any

import array_api_compat
import numpy as np

from lacut import _core
from lacut._arrays import Nodes, as_costs, as_indices, check_edge_shapes, on_host
from lacut._files import read_graph
from lacut._inputs import graph_from_edges
from lacut.compat._rama_options import multicut_solver_options, translated

__all__ = [
    "multicut_solver_options",
    "rama",
    "rama_cpu",
    "rama_cuda",
    "rama_cuda_gpu_pointers",
    "rama_torch",
    "read_multicut_file",
]

Timeline = list[list[int]]
Answer = tuple[list[int], float, int, Timeline]
_Settings = multicut_solver_options | None


def rama_cuda(
    i: Any, j: Any, edge_costs: Any = None, opts: _Settings = None, *, costs: Any = None
) -> Answer:
    """Returns the labels, the lower bound, the milliseconds, and, with `opts.dump_timeline`, the
    labels after each contraction. The labels are empty if only the bound was asked for. `costs` is
    another name for `edge_costs`."""
    return _solve(_graph_of(i, j, _either(edge_costs, costs), opts), opts).answer()


def rama(
    i: Any,
    j: Any,
    edge_costs: Any = None,
    opts: _Settings = None,
    device: str = "auto",
    *,
    costs: Any = None,
) -> Answer:
    """As `rama_cuda`, on the `device` "auto", "cpu" or "cuda"."""
    if device not in ("auto", "cpu", "cuda"):
        raise ValueError(f'device must be "auto", "cpu" or "cuda", not {device!r}')
    return _solve(_graph_of(i, j, _either(edge_costs, costs), opts), opts, device).answer()


def rama_cpu(
    i: Any, j: Any, edge_costs: Any = None, opts: _Settings = None, *, costs: Any = None
) -> Answer:
    """As `rama_cuda`, but never on a GPU."""
    return _solve(_graph_of(i, j, _either(edge_costs, costs), opts), opts, "cpu").answer()


def rama_torch(i: Any, j: Any, costs: Any, opts: _Settings = None) -> tuple[Any, float]:
    """From tensors to the labels, as a tensor on their device, and the lower bound, which is a
    float that also has `item()`."""
    if opts is not None and opts.dump_timeline:
        raise ValueError("rama_torch returns no timeline; rama_cuda does")
    solved = _solve(_graph_of(on_host(i), on_host(j), on_host(costs), opts), opts)
    xp = array_api_compat.array_namespace(i)
    labels = xp.asarray(solved.labels.copy(), device=array_api_compat.device(i))
    return labels, np.float64(solved.bound)


def rama_cuda_gpu_pointers(
    i: int,
    j: int,
    costs: int,
    labels: int,
    num_nodes: int,
    num_edges: int,
    device: int,
    opts: _Settings = None,
) -> Timeline:
    """From the addresses of int32 and float32 arrays on a CUDA device. Writes the labels there."""
    if opts is not None and opts.only_compute_lb:
        raise ValueError("rama_cuda_gpu_pointers returns no bound; rama_cuda does")
    arrays = [np.empty(num_edges, dtype) for dtype in (np.int32, np.int32, np.float32)]
    for array, address in zip(arrays, (i, j, costs), strict=True):
        _core.copy_from_device(array.view(np.uint8), address, device)
    graph = _graph_of(arrays[0], arrays[1], arrays[2], opts, num_nodes)
    solved = _solve(graph, opts, device=device)
    _core.copy_to_device(labels, solved.labels.view(np.uint8), device)
    return solved.timeline


def read_multicut_file(path: str | os.PathLike[str], *, lifted: bool = False) -> tuple[Any, ...]:
    """The lists i, j and costs, with the file's own ids. The binding's newest version also returns
    three lists of lifted edges, as `lifted=True` does; without it, such a file is refused."""
    graph = read_graph(path, format="multicut")
    if len(graph.lifted_costs) and not lifted:
        raise ValueError(f"{path} has lifted edges; lifted=True returns them too")
    ids = np.array(graph.names, dtype=np.int64)
    plain = (*ids[graph.edges].T.tolist(), graph.costs.tolist())
    more = (*ids[graph.lifted_edges].T.tolist(), graph.lifted_costs.tolist())
    return plain + more if lifted else plain


class _Labels(list[int]):
    """A list, as RAMA returns, that also has the attributes of an array, as elf expects."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(np.array(self, np.int64), name)


@dataclass
class _Solved:
    labels: Nodes = field(default_factory=lambda: np.empty(0, np.int32))
    bound: float = -math.inf
    seconds: float = 0
    timeline: Timeline = field(default_factory=list)

    def answer(self) -> Answer:
        return _Labels(self.labels.tolist()), self.bound, round(1000 * self.seconds), self.timeline


def _either(edge_costs: Any, costs: Any) -> Any:
    if (edge_costs is None) == (costs is None):
        raise TypeError("give the costs once, as edge_costs or as costs")
    return costs if edge_costs is None else edge_costs


def _graph_of(i: Any, j: Any, costs: Any, opts: _Settings, nodes: int | None = None) -> _core.Graph:
    u, v, values = as_indices(i, "i"), as_indices(j, "j"), as_costs(costs, "costs")
    if u.shape != v.shape:
        raise ValueError(
            f"i and j must have one length, but have the shapes {u.shape} and {v.shape}"
        )
    edges = np.stack([u, v], axis=-1)
    check_edge_shapes(edges.shape, values.shape)
    if opts is not None and opts.sanitize_graph:
        firsts = np.unique(np.sort(edges, axis=1), axis=0, return_index=True)[1]
        edges, values = edges[firsts], values[firsts]
    return graph_from_edges(edges, values, nodes)


def _solve(graph: _core.Graph, opts: _Settings, backend: str = "auto", device: int = 0) -> _Solved:
    settings = opts or multicut_solver_options()
    options = translated(settings, backend, device)
    solved = _Solved()

    def goes_on(phase: str, _level: int, _objective: float, bound: float, seconds: float) -> bool:
        solved.bound, solved.seconds = bound, seconds
        may_stop = phase == "contract" or settings.only_compute_lb
        return not (may_stop and 0 <= settings.max_time_sec < math.floor(seconds))

    if settings.dump_timeline and not settings.only_compute_lb:
        levels = [np.array(k, np.int32) for k in _core.hierarchy(graph, options, goes_on)]
        solved.labels = levels[-1] if levels else np.arange(graph.nodes, dtype=np.int32)
    else:
        callback = goes_on if settings.max_time_sec >= 0 else None
        result = _core.solve(graph, options, np.empty(0, np.int32), callback)
        solved, levels = _Solved(result.labels, result.lower_bound, result.seconds["solve"]), []
    if settings.sanitize_graph and not settings.only_compute_lb:
        solved.labels = _without_isolated(solved.labels, graph)
        levels = [_without_isolated(labels, graph) for labels in levels]
    solved.timeline = [labels.tolist() for labels in levels]
    return solved


def _without_isolated(labels: Nodes, graph: _core.Graph) -> Nodes:
    """Nodes without edges get -1, and the other clusters are numbered without gaps."""
    has_edge = np.zeros(graph.nodes, bool)
    has_edge[graph.u] = has_edge[graph.v] = True
    marked = np.full(graph.nodes, -1, np.int32)
    marked[has_edge] = np.unique(labels[has_edge], return_inverse=True)[1]
    return marked
