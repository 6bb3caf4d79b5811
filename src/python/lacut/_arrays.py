"""From whatever a caller has to the arrays that the library takes."""

from typing import Any

import array_api_compat
import numpy as np
from numpy.typing import NDArray

from lacut import _core

Nodes = NDArray[np.int32]
Costs = NDArray[np.float64]

INDEX_LIMIT = 2**31
_DLPACK_CUDA_DEVICES = (2, 13)  # device memory, and managed memory


def is_on_cuda(value: Any) -> bool:
    device = getattr(value, "__dlpack_device__", None)
    return (
        device is not None
        and not isinstance(value, np.ndarray)
        and device()[0] in _DLPACK_CUDA_DEVICES
    )


def on_host(value: Any) -> Any:
    """A tensor on a CUDA device is copied by its own library."""
    return array_api_compat.to_device(value, "cpu") if is_on_cuda(value) else value


def as_numbers(value: Any, name: str) -> NDArray[Any]:
    """A NumPy array of real numbers, without a copy where that is possible."""
    if is_on_cuda(value):
        raise ValueError(f"{name} is on a CUDA device, but is needed on the host")
    if np.ma.is_masked(value):
        raise ValueError(f"{name} has masked entries; fill or remove them")
    try:
        if hasattr(value, "isna") and hasattr(value, "to_numpy"):
            array = _from_pandas(value)
        elif hasattr(value, "__dlpack__") and not isinstance(value, np.ndarray):
            array = np.from_dlpack(_exportable(value))
        else:
            array = np.asarray(value)
    except (TypeError, ValueError, BufferError, RuntimeError) as error:
        raise TypeError(f"{name} is no array of numbers: {error}") from error
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
    return array


def as_indices(value: Any, name: str) -> Nodes:
    array = as_numbers(value, name)
    if array.dtype.kind == "f" and not np.array_equal(array, np.trunc(array)):
        raise ValueError(f"{name} must hold whole numbers")
    if array.size and not 0 <= array.min().item() <= array.max().item() < INDEX_LIMIT:
        raise ValueError(
            f"{name} must hold indices from 0 to 2**31 - 1, not from {array.min()} to"
            f" {array.max()}; numpy.unique(..., return_inverse=True) renumbers ids"
        )
    return np.ascontiguousarray(array, dtype=np.int32)


def as_triangles(value: Any, name: str) -> Nodes:
    corners = as_indices(value, name)
    if corners.size and corners.shape[1:] != (3,):
        raise ValueError(f"{name} must have the shape (t, 3), not {corners.shape}")
    return corners.reshape(-1, 3)


def as_costs(value: Any, name: str) -> Costs:
    return np.ascontiguousarray(as_numbers(value, name), dtype=np.float64)


def as_log_odds(values: Any, bias: float | None) -> Any:
    """Without a bias, the values are costs already."""
    if bias is None or values is None:
        return values
    probabilities = as_costs(values, "costs")
    return _core.log_odds(probabilities.ravel(), bias).reshape(probabilities.shape)


def as_pairs(edges: Any, costs: tuple[int, ...]) -> Any:
    """An (m, 2) array for costs of this shape, also from an edge_index of PyTorch Geometric."""
    if tuple(edges.shape) == (2, *costs) and costs != (2,):
        edges = edges.T
    check_edge_shapes(tuple(edges.shape), costs)
    return edges


def check_edge_shapes(edges: tuple[int, ...], costs: tuple[int, ...]) -> None:
    if len(edges) != 2 or edges[1] != 2:
        raise ValueError(f"edges must have the shape (m, 2), not {edges}")
    if costs != edges[:1]:
        raise ValueError(f"costs must have the shape ({edges[0]},), one for each edge, not {costs}")


def _from_pandas(value: Any) -> NDArray[Any]:
    """Nullable and Arrow columns would come out as objects."""
    array = np.asarray(value)
    if array.dtype != object:
        return array
    if np.asarray(value.isna()).any():
        raise ValueError("some values are missing")
    kinds = value.dtypes if value.ndim == 2 else [value.dtype]
    return array.astype(np.result_type(*(getattr(kind, "numpy_dtype", kind) for kind in kinds)))


def _exportable(tensor: Any) -> Any:
    """PyTorch exports no tensor that records gradients, and NumPy has no bfloat16."""
    if not hasattr(tensor, "detach"):
        return tensor
    return tensor.detach().float() if "bfloat" in str(tensor.dtype) else tensor.detach()
