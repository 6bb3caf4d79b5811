"""Solvers that elf's workflows accept in place of their own: `from lacut.compat import elf`.

The graph needs `number_of_nodes` and `uv_ids()`, as bioimage-cpp's has them, or nifty's
`numberOfNodes` and `uvIds()`. Other keywords go to `lacut.solve`, such as `mode`.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lacut._solve import solve

__all__ = ["lifted_multicut", "multicut"]


def multicut(
    graph: Any,
    costs: Any,
    time_limit: float | None = None,
    n_threads: int | None = None,
    **kwargs: Any,
) -> NDArray[np.uint64]:
    """The label of each node."""
    if hasattr(graph, "uv_ids"):
        nodes, edges = graph.number_of_nodes, graph.uv_ids()
    else:
        nodes, edges = graph.numberOfNodes, graph.uvIds()
    kwargs.pop("segmentation", None)  # which elf's workflows pass for their blockwise solvers
    if kwargs.get("mode") == "D":
        raise ValueError('mode "D" gives a bound alone, and no labels')
    result = solve(
        edges, costs, num_nodes=nodes, time_limit=time_limit, threads=n_threads, **kwargs
    )
    return np.asarray(result.labels, np.uint64)


def lifted_multicut(
    graph: Any,
    costs: Any,
    lifted_uv_ids: Any,
    lifted_costs: Any,
    time_limit: float | None = None,
    n_threads: int | None = None,
    **kwargs: Any,
) -> NDArray[np.uint64]:
    """The label of each node. The graph's own edges connect every cluster."""
    lifted = {"lifted_edges": lifted_uv_ids, "lifted_costs": lifted_costs}
    return multicut(graph, costs, time_limit, n_threads, **lifted, **kwargs)
