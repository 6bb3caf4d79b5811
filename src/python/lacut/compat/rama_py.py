"""A drop-in for the binding of the RAMA paper: `from lacut.compat import rama_py`.

It runs on any back end, with or without a GPU.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lacut import _core
from lacut._arrays import as_numbers
from lacut._inputs import EdgeInput, graph_from_edges
from lacut._options import make_options
from lacut._solve import solve_input

_SHORTEST_CYCLE = 3


@dataclass(init=False)
class multicut_solver_options:
    """The settings of "P", "PD", "PD+" or "D", under that binding's names."""

    max_cycle_length_lb: int = 5
    num_dual_itr_lb: int = 10
    max_cycle_length_primal: int = 3
    num_dual_itr_primal: int = 5
    num_outer_itr_dual: int = 1
    mean_multiplier_mm: float = 0.05
    matching_thresh_crossover_ratio: float = 0.1
    tri_memory_factor: float = 2.0
    only_compute_lb: bool = False
    max_time_sec: float = -1
    dump_timeline: bool = False
    verbose: bool = False  # accepted; nothing is printed
    sanitize_graph: bool = False  # accepted; any graph is taken as it is

    def __init__(self, solver_type: str = "PD") -> None:
        if solver_type == "P":
            self.max_cycle_length_lb = self.num_dual_itr_lb = 0
            self.max_cycle_length_primal = self.num_dual_itr_primal = 0
        elif solver_type == "PD+":
            self.max_cycle_length_primal, self.num_dual_itr_primal = 5, 10
        elif solver_type == "D":
            self.only_compute_lb, self.num_outer_itr_dual = True, 5
        elif solver_type != "PD":
            raise ValueError(f'solver_type must be "P", "PD", "PD+" or "D", not {solver_type!r}')


def rama_cuda(
    i: Any, j: Any, costs: Any, opts: multicut_solver_options
) -> tuple[list[int], float, int, list[list[int]]]:
    """Returns the labels, the lower bound, the milliseconds, and, with `opts.dump_timeline`, the
    labels after each contraction. The labels are empty if only the bound was asked for."""
    u, v = as_numbers(i, "i"), as_numbers(j, "j")
    if u.shape != v.shape:
        raise ValueError(
            f"i and j must have one length, but have the shapes {u.shape} and {v.shape}"
        )
    graph = graph_from_edges(np.stack([u, v], axis=-1), costs, None)
    options = _translated(opts)
    result = solve_input(EdgeInput(graph), options)
    if opts.only_compute_lb:
        return [], result.lower_bound, round(1000 * result.seconds["solve"]), []
    timeline = _core.hierarchy(graph, options) if opts.dump_timeline else []
    return (
        result.labels.tolist(),
        result.lower_bound,
        round(1000 * result.seconds["solve"]),
        timeline,
    )


def _translated(opts: multicut_solver_options) -> _core.Options:
    on_input = opts.num_dual_itr_lb if opts.max_cycle_length_lb >= _SHORTEST_CYCLE else 0
    later = opts.num_dual_itr_primal if opts.max_cycle_length_primal >= _SHORTEST_CYCLE else 0
    tuning = {
        "cycle_length": max(opts.max_cycle_length_lb, _SHORTEST_CYCLE),
        "iterations": on_input,
        "sweeps": opts.num_outer_itr_dual,
        "contracted_cycle_length": max(opts.max_cycle_length_primal, _SHORTEST_CYCLE),
        "contracted_iterations": later,
        "matching_floor": min(opts.mean_multiplier_mm, 1),
        "matching_share": min(opts.matching_thresh_crossover_ratio, 1),
        "triangles_per_repulsive_edge": opts.tri_memory_factor,
    }
    if opts.only_compute_lb:
        mode = "D"
    elif on_input or later:
        mode = "PD+" if opts.max_cycle_length_primal > _SHORTEST_CYCLE else "PD"
    else:
        mode = "P"
    return make_options(
        tuning, mode=mode, time_limit=opts.max_time_sec if opts.max_time_sec >= 0 else None
    )
