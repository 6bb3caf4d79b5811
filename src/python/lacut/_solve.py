"""`solve` and its result."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from lacut import _core
from lacut._arrays import is_on_cuda
from lacut._borrowed import BorrowedInput
from lacut._certificate import Certificate
from lacut._device import DeviceInput
from lacut._files import EdgeList, as_keywords
from lacut._inputs import EdgeInput
from lacut._options import make_options
from lacut._problem import Problem
from lacut._steps import Steps, set_steps


@dataclass(frozen=True)
class Progress:
    """Where a solve stands. The objective is NaN until there is a clustering."""

    phase: str
    level: int
    objective: float
    lower_bound: float
    seconds: float


@dataclass(frozen=True, eq=False)
class Result:
    """A clustering, and a bound on how much better any other can be.

    Attributes:
        labels: The cluster of each node, numbered from 0 by first node: an array, a dict for a
            NetworkX graph, a Series by name for a DataFrame of edges, or a tensor on the device for
            CUDA input. None in mode "D".
        objective: The summed finite cost of the cut edges. NaN in mode "D".
        lower_bound: No clustering has a lower objective.
        status: "optimal", "finished", "time_limit" or "interrupted".
        seconds: The time of the whole "solve", and of each phase.
        quality: With an objective: the modularity, or for CPM the cost inside the clusters.
        quality_bound: No clustering has a higher quality.
        threads: How many the solve used.
        certificate: Evidence for the bound, if it was asked for.
    """

    labels: Any = field(repr=False)
    clusters: int
    objective: float
    lower_bound: float
    status: str
    backend: str
    seconds: dict[str, float] = field(repr=False)
    notes: list[str]
    _find_cut: Callable[[], Any] = field(repr=False)
    quality: float | None = None
    quality_bound: float | None = None
    threads: int = 1
    certificate: Certificate | None = field(default=None, repr=False)

    @property
    def gap(self) -> float:
        """No clustering is better by more than this."""
        return self.objective - self.lower_bound

    @cached_property
    def cut(self) -> Any:
        """The cut edges: a flag for each row of `edges`, a sparse boolean matrix for a matrix, or a
        list of node pairs for a NetworkX graph. None in mode "D"."""
        return None if self.labels is None else self._find_cut()

    def __getstate__(self) -> dict[str, Any]:
        # The graph does not pickle, so the cut is computed before it is left behind.
        return {**self.__dict__, "cut": self.cut, "_find_cut": None}


def solve(
    edges: Any,
    costs: Any = None,
    *,
    mode: str = "balanced",
    num_nodes: int | None = None,
    init: Any = None,
    weight: str | None = "weight",
    backend: str = "auto",
    threads: int | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    device: int = 0,
    tuning: Mapping[str, float] | None = None,
    progress: Callable[[Progress], bool | None] | None = None,
    min_device_edges: int | None = None,
    columns: Sequence[Any] | None = None,
    lifted_edges: Any = None,
    lifted_costs: Any = None,
    probabilities: bool = False,
    bias: float = 0.5,
    steps: Steps | None = None,
    absent_cost: float | None = None,
    objective: str | None = None,
    resolution: float | None = None,
    node_sizes: Any = None,
    certificate: bool = False,
) -> Result:
    """Cluster a graph so that the summed cost of the cut edges is as low as possible.

    A positive cost attracts and a negative one repels; inf must link and -inf cannot. Parallel and
    reverse edges add up. The GIL is released, and Ctrl-C raises KeyboardInterrupt.

    Args:
        edges: An (m, 2) array or tensor of node indices. Without `costs`: a square sparse or dense
            matrix (a symmetric one gives each edge once, any other A + A.T), a pandas, polars or
            Arrow table of such a matrix or of edges, a NetworkX or igraph graph, or what
            `read_graph` gives.
        costs: One for each edge. CUDA tensors stay on their device, and so do the labels.
        mode: "fast", "balanced", "best", "exact", or the paper's "P", "PD", "PD+" and "D".
        num_nodes: By default, one more than the largest index.
        init: Labels to refine, in the form of `Result.labels`, or a Categorical or a list of sets.
        weight: The edge attribute or the column that holds the costs. With None, each edge costs 1.
        backend: "auto", "cpu", "cuda", "graphblas" or "reference". All give the same result.
        threads: By default, one for each core. The result does not depend on it.
        time_limit: Seconds, after which the best clustering and bound so far are returned.
        seed: Settles ties.
        device: The CUDA device, for input on the host.
        tuning: Settings of the paper's modes, such as {"cycle_length": 4}.
        progress: Called after each level. Returning False ends the solve with the best so far.
        min_device_edges: With "auto", smaller graphs and levels go to the CPU. By default those of
            about 100,000 edges do, and graphs of a few million until the process uses the GPU.
        columns: The two nodes and any cost in a DataFrame of edges. By default they are guessed.
        lifted_edges: A (k, 2) array of more edges, which pay like any but never connect a cluster.
        lifted_costs: One for each lifted edge.
        probabilities: The values are probabilities p of belonging together, and cost
            logit(p) - logit(bias).
        steps: Your own functions for the paper's modes, on SciPy matrices in whole-number costs:
            "select" from A to K, "cycles" from A to triangles, "contract" from A and K to
            K.T @ A @ K, "conflicted_walks" from A and the hops to their counts, "messages" from A
            and triangles to multipliers. One with a parameter `context` gets a `StepContext`.
        absent_cost: The cost of each pair that is not listed, at most 0.
        objective: "modularity" or "cpm", on a graph of weights. With this or `absent_cost`, edges
            without a weight have the weight 1.
        resolution: Of the objective. A higher one gives more clusters.
        node_sizes: For "cpm": one for each node, or a mapping by name.
        certificate: Whether the result holds evidence for its bound, which `verify` can check.
    """
    options = make_options(
        tuning,
        mode=mode,
        backend=backend,
        threads=threads,
        time_limit=time_limit,
        seed=seed,
        device=device,
        min_device_edges=min_device_edges,
        certificate=certificate,
    )
    set_steps(options, steps or {})
    problem = Problem(
        num_nodes,
        weight,
        columns,
        lifted_edges,
        lifted_costs,
        probabilities,
        bias,
        absent_cost,
        objective,
        resolution,
        node_sizes,
    )
    if is_on_cuda(edges) or is_on_cuda(costs):
        return solve_input(problem.on_device(edges, costs), options, init, progress)
    _core.check_options(options)
    given = (
        BorrowedInput(edges, costs, num_nodes)
        if costs is not None and problem.is_plain
        else problem.on_host(edges, costs, options.threads)
    )
    result = solve_input(given, options, init, progress)
    if problem.absent and hasattr(edges, "is_directed") and edges.is_directed():
        result.notes.append("the directed graph is taken as undirected")
    if objective == "modularity" and isinstance(edges, EdgeList) and edges.had_diagonal:
        result.notes.append(_core.IGNORED_DIAGONAL)
    if hint := given.hint:
        result.notes.append(as_keywords(hint))
    return result


def progress_callback(
    progress: Callable[[Progress], bool | None] | None,
) -> Callable[..., bool] | None:
    if not progress:
        return None

    def goes_on(*state: Any) -> bool:
        answer = progress(Progress(*state))
        return answer is None or bool(answer)

    return goes_on


def solve_input(
    given: EdgeInput | DeviceInput | BorrowedInput,
    options: _core.Options,
    init: Any = None,
    progress: Callable[[Progress], bool | None] | None = None,
) -> Result:
    initial = np.empty(0, np.int32) if init is None else given.initial(init)
    callback = progress_callback(progress)
    raw = given.solve(options, initial, callback)
    found = given.found
    return Result(
        labels=None if options.mode == "D" else given.labels(found),
        clusters=raw.clusters,
        objective=raw.objective,
        lower_bound=raw.lower_bound,
        status=raw.status,
        backend=raw.backend,
        seconds=raw.seconds,
        notes=raw.notes,
        _find_cut=lambda: given.cut(found),
        quality=raw.quality,
        quality_bound=raw.quality_bound,
        threads=raw.threads,
        certificate=None if raw.certificate is None else Certificate(raw.certificate),
    )
