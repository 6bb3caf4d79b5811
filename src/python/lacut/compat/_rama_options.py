"""The settings of the RAMA paper's binding, and ours that do the same."""

from dataclasses import dataclass, fields
from typing import Any

from lacut import _core
from lacut._options import make_options

_SHORTEST_CYCLE = 3
_POSITIONAL_VALUES = 11
_MODES: dict[str, dict[str, int]] = {
    "P": {
        "max_cycle_length_lb": 0,
        "num_dual_itr_lb": 0,
        "max_cycle_length_primal": 0,
        "num_dual_itr_primal": 0,
    },
    "PD": {},
    "PD+": {"max_cycle_length_primal": 5, "num_dual_itr_primal": 10},
    "D": {"only_compute_lb": True, "num_outer_itr_dual": 5},
}


@dataclass(init=False)
class multicut_solver_options:
    """From nothing, from "P", "PD", "PD+" or "D", or from the values of the first 11 fields."""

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
    verbose: bool = False  # nothing is printed either way
    sanitize_graph: bool = False

    def __init__(self, solver_type: Any = "PD", *more: float) -> None:
        values: dict[str, Any]
        if len(more) + 1 == _POSITIONAL_VALUES:
            names = (field.name for field in fields(self))
            values = dict(zip(names, (solver_type, *more), strict=False))
        elif more:
            raise TypeError(f"expected a mode or {_POSITIONAL_VALUES} values, not {len(more) + 1}")
        elif solver_type in _MODES:
            values = _MODES[solver_type]
        else:
            raise ValueError(f'solver_type must be "P", "PD", "PD+" or "D", not {solver_type!r}')
        for name, value in values.items():
            setattr(self, name, value)


def translated(opts: multicut_solver_options, backend: str, device: int) -> _core.Options:
    unknown = sorted(vars(opts).keys() - {field.name for field in fields(opts)})
    if unknown:
        raise AttributeError(f"multicut_solver_options has no option {unknown[0]!r}")

    def iterations(count: int, cycle_length: int) -> int:
        return count if cycle_length >= _SHORTEST_CYCLE and opts.tri_memory_factor != 0 else 0

    on_input = iterations(opts.num_dual_itr_lb, opts.max_cycle_length_lb)
    later = iterations(opts.num_dual_itr_primal, opts.max_cycle_length_primal)
    tuning = {
        "cycle_length": max(opts.max_cycle_length_lb, _SHORTEST_CYCLE),
        "iterations": on_input,
        "sweeps": opts.num_outer_itr_dual,
        "contracted_cycle_length": max(opts.max_cycle_length_primal, _SHORTEST_CYCLE),
        "contracted_iterations": later,
        "matching_floor": opts.mean_multiplier_mm,
        "matching_share": min(opts.matching_thresh_crossover_ratio, 1),
        "triangles_per_repulsive_edge": opts.tri_memory_factor,
    }
    if opts.only_compute_lb:
        mode = "D"
    elif on_input or later:
        mode = "PD+" if opts.max_cycle_length_primal > _SHORTEST_CYCLE else "PD"
    else:
        mode = "P"
    # RAMA's options always hold every setting, so one that the mode ignores is no mistake.
    options = make_options(tuning, backend=backend, device=device)
    options.mode = mode
    return options
