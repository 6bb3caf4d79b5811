"""Square matrices of any library, as SciPy's compressed rows or as a dense array."""

import sys
from typing import Any

import numpy as np
from scipy import sparse

from lacut._arrays import Costs, Nodes, as_costs, as_indices, as_numbers


def as_scipy(value: Any) -> Any:
    """The sparse matrices of python-graphblas and PyTorch become SciPy's. Others are unchanged."""
    if hasattr(value, "to_scipy"):
        return value.to_scipy()
    if type(value).__module__.startswith("graphblas.") and hasattr(value, "nrows"):
        rows, columns, values = (value.new() if hasattr(value, "new") else value).to_coo()
        ends = (rows.astype(np.int64), columns.astype(np.int64))
        return sparse.coo_array((values, ends), shape=(value.nrows, value.ncols))
    torch = sys.modules.get("torch")
    if torch and isinstance(value, torch.Tensor) and value.layout != torch.strided:
        entries = value.detach().cpu().to_sparse_coo().coalesce()
        ends = tuple(entries.indices().numpy())
        return sparse.coo_array(
            (as_numbers(entries.values(), "a tensor"), ends), tuple(value.shape)
        )
    return value


def as_square(value: Any, name: str) -> Any:
    matrix = as_scipy(value)
    if not sparse.issparse(matrix):
        matrix = as_costs(matrix, name)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"{name} must be a square matrix, not of the shape {matrix.shape}")
    return matrix


def pattern_of(value: Any, name: str) -> Any:
    """A 1 for each entry that is not 0. A NaN is kept, to be refused by its place."""
    matrix = as_square(value, name)
    return abs(sparse.csr_array(matrix, dtype=np.float64)).sign()


def compressed_rows(matrix: Any, name: str) -> tuple[Nodes, Nodes, Costs]:
    """Offsets, columns and values, without a copy where that is possible."""
    rows = matrix if getattr(matrix, "format", "") == "csr" else sparse.csr_array(matrix)
    offsets, columns = (
        np.ascontiguousarray(indices) if indices.dtype == np.int32 else as_indices(indices, name)
        for indices in (rows.indptr, rows.indices)
    )
    return offsets, columns, as_costs(rows.data, name)


def scipy_of(arrays: tuple[Costs, Nodes, Nodes]) -> sparse.csr_array:
    order = len(arrays[2]) - 1
    return sparse.csr_array(arrays, shape=(order, order))


def k_of(labels: Any) -> sparse.csr_array:
    labels = np.asarray(labels, np.int32)
    rows = np.arange(len(labels) + 1, dtype=np.int32)
    shape = (len(labels), labels.max(initial=-1) + 1)
    return sparse.csr_array((np.ones(len(labels)), labels, rows), shape)


def labels_of(k: Any, name: str) -> Nodes:
    """From K as a 0/1 matrix of any kind, or as each node's label."""
    k = as_scipy(k)
    if not sparse.issparse(k) and np.ndim(k) != 2:
        return as_indices(k, name)
    rows = sparse.csr_array(k if sparse.issparse(k) else as_numbers(k, name))
    if not rows.data.all():
        rows = sparse.csr_array(rows != 0).multiply(rows).tocsr()
    if (np.diff(rows.indptr) != 1).any() or (rows.data != 1).any():
        raise ValueError(f"{name} must have a single 1 in each row")
    return np.ascontiguousarray(rows.indices, np.int32)
