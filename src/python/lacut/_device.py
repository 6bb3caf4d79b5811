"""Tensors on a CUDA device. Their own library converts them there, and owns the labels."""

from typing import Any

import array_api_compat

from lacut._arrays import INDEX_LIMIT, Nodes, check_edge_shapes, is_on_cuda
from lacut._inputs import checked_node_count, initial_labels


class DeviceInput:
    def __init__(self, edges: Any, costs: Any, num_nodes: int | None) -> None:
        if not (is_on_cuda(edges) and is_on_cuda(costs)):
            raise ValueError("edges and costs must both be on the CUDA device, or both on the host")
        check_edge_shapes(tuple(edges.shape), tuple(costs.shape))
        xp = array_api_compat.array_namespace(edges, costs)
        if not xp.isdtype(edges.dtype, "integral"):
            raise TypeError(f"edges must hold integers, not {edges.dtype}")
        if not xp.isdtype(costs.dtype, ("integral", "real floating")):
            raise TypeError(f"costs must hold real numbers, not {costs.dtype}")
        least = int(xp.max(edges)) + 1 if edges.shape[0] else 0
        self.nodes = checked_node_count(num_nodes, least)
        if self.nodes >= INDEX_LIMIT or (least and int(xp.min(edges)) < 0):
            raise ValueError("edges must hold indices from 0 to 2**31 - 1")
        device = array_api_compat.device(costs)

        def packed(values: Any, dtype: Any) -> Any:
            copy = xp.empty(values.shape, dtype=dtype, device=device)
            copy[...] = values.detach() if hasattr(values, "detach") else values
            return copy

        self.u = packed(edges[:, 0], xp.int32)
        self.v = packed(edges[:, 1], xp.int32)
        self.costs = packed(costs, xp.float64)
        self.found = xp.empty((self.nodes,), dtype=xp.int32, device=device)

    def initial(self, labels: Any) -> Nodes:
        return initial_labels(labels, self.nodes)

    def labels(self, found: Any) -> Any:
        return found

    def cut(self, found: Any) -> Any:
        return found[self.u] != found[self.v]
