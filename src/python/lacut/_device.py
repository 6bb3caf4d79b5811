"""Tensors on a CUDA device. Their own library converts them there, and owns the labels."""

import sys
from contextlib import nullcontext
from typing import Any

import array_api_compat

from lacut import _core
from lacut._arrays import INDEX_LIMIT, Nodes, as_log_odds, as_pairs, is_on_cuda, on_host
from lacut._clusterings import initial_labels
from lacut._inputs import checked_node_count


class DeviceInput:
    """With a bias, the costs are probabilities."""

    def __init__(self, edges: Any, costs: Any, num_nodes: int | None, bias: float | None) -> None:
        if not (is_on_cuda(edges) and is_on_cuda(costs)):
            raise ValueError("edges and costs must both be on the CUDA device, or both on the host")
        self._xp = array_api_compat.array_namespace(edges, costs)
        self._device = array_api_compat.device(costs)
        if array_api_compat.device(edges) != self._device:
            raise ValueError("edges and costs must be on the same CUDA device")
        with on_device_of(costs):
            self._convert(as_pairs(edges, tuple(costs.shape)), costs, num_nodes, bias)

    def solve(self, options: _core.Options, initial: Nodes, callback: Any) -> _core.Result:
        """Leaves the labels in `found`."""
        with on_device_of(self.costs):
            arrays = (self.u, self.v, self.costs, self.found)
            if (stream := current_stream(self.costs)) is None:
                return _core.solve_on_device(*arrays, options, initial, callback)
            return _core.solve_on_device(*arrays, options, initial, callback, stream)

    def initial(self, labels: Any) -> Nodes:
        return initial_labels(labels, self.nodes)

    def labels(self, found: Any) -> Any:
        return found

    def cut(self, found: Any) -> Any:
        with on_device_of(self.costs):
            return found[self.u] != found[self.v]

    def _convert(self, edges: Any, costs: Any, num_nodes: int | None, bias: float | None) -> None:
        xp = self._xp
        if not xp.isdtype(edges.dtype, "integral"):
            raise TypeError(f"edges must hold integers, not {edges.dtype}")
        if not xp.isdtype(costs.dtype, ("bool", "integral", "real floating")):
            raise TypeError(f"costs must hold real numbers, not {costs.dtype}")
        least = int(xp.max(edges)) + 1 if edges.shape[0] else 0
        self.nodes = checked_node_count(num_nodes, least)
        if self.nodes >= INDEX_LIMIT or (least and int(xp.min(edges)) < 0):
            raise ValueError("edges must hold indices from 0 to 2**31 - 1")
        self.u = self._packed(edges[:, 0], xp.int32)
        self.v = self._packed(edges[:, 1], xp.int32)
        self.costs = self._packed(costs, xp.float64)
        if bias is not None:
            # A device's logarithm differs from the host's in the last bit, and so might the labels.
            self.costs = xp.asarray(as_log_odds(on_host(self.costs), bias), device=self._device)
        self.found = xp.empty((self.nodes,), dtype=xp.int32, device=self._device)

    def _packed(self, values: Any, dtype: Any) -> Any:
        copy = self._xp.empty(values.shape, dtype=dtype, device=self._device)
        copy[...] = values.detach() if hasattr(values, "detach") else values
        return copy


def on_device_of(tensor: Any) -> Any:
    """CuPy works on the current device wherever the operands lie, and PyTorch exports no tensor of
    another."""
    if array_api_compat.is_torch_array(tensor):
        return sys.modules["torch"].cuda.device(tensor.device)
    if array_api_compat.is_cupy_array(tensor):
        return sys.modules["cupy"].cuda.Device(tensor.device.id)
    return nullcontext()


def current_stream(tensor: Any) -> int | None:
    """The one on which the tensor's library works now, or None if that is not known."""
    if array_api_compat.is_torch_array(tensor):
        return int(sys.modules["torch"].cuda.current_stream(tensor.device).cuda_stream)
    if array_api_compat.is_cupy_array(tensor):
        return int(sys.modules["cupy"].cuda.get_current_stream().ptr)
    return None
