"""pandas tables of edges, and square ones, without importing pandas."""

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

from lacut import _core
from lacut._arrays import Costs, Nodes
from lacut._clusterings import is_by_place, is_list_of_sets, labels_of_sets
from lacut._inputs import EdgeInput, graph_from_edges


def is_frame(value: Any) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame)


def as_pandas(value: Any) -> Any:
    """The tables of polars and Arrow become DataFrames. Others are unchanged."""
    library, kind = type(value).__module__.partition(".")[0], type(value).__name__
    if (library, kind) == ("polars", "LazyFrame"):
        raise TypeError("a polars LazyFrame must be collected first")
    if library not in ("polars", "pyarrow") or kind not in ("DataFrame", "Table", "RecordBatch"):
        return value
    try:
        return value.to_pandas()
    except ImportError as error:
        raise TypeError(f"a {library} {kind} is read through pandas and pyarrow: {error}") from None


class NamedEdges(EdgeInput):
    """Its labels are a Series, with the nodes' names as the index."""

    def __init__(self, graph: _core.Graph, names: Any) -> None:
        super().__init__(graph)
        self.index = names

    def initial(self, labels: Any) -> Nodes:
        if is_list_of_sets(labels):
            return super().initial(labels_of_sets(labels, list(self.index)))
        if is_by_place(labels):
            return super().initial(labels)
        by_name = sys.modules["pandas"].Series(labels).reindex(self.index)
        if by_name.isna().any():
            raise ValueError("init must map every node's name to a cluster")
        return super().initial(by_name.factorize()[0])

    def labels(self, found: Nodes) -> Any:
        return sys.modules["pandas"].Series(found, self.index, name="cluster")


def places_of(frame: Any, columns: Sequence[Any]) -> list[int]:
    names = list(frame.columns)
    if len(columns) not in (2, 3) or any(names.count(name) != 1 for name in columns):
        raise ValueError(f"columns must name two nodes and any cost among {names}")
    return [names.index(name) for name in columns]


def frame_input(frame: Any, places: Sequence[int]) -> EdgeInput:
    """Without a third place, each edge costs 1."""
    u, v, *weights = (frame.iloc[:, place] for place in places)
    for column in (u, v, *weights):
        if column.isna().any():
            raise ValueError(f"row {column.isna().idxmax()!r}: {column.name!r} is missing")
    # As objects, since int64 and uint64 have no common type but float. Beside names, as text.
    is_numeric = [getattr(end.dtype, "kind", "O") in "iuf" for end in (u, v)]
    ends = [end.astype(object) for end in (u, v)]
    if any(is_numeric) and any(isinstance(end.iloc[0], str) for end in ends if len(end)):
        ends = [end.map(str) for end in ends]
    codes, names = sys.modules["pandas"].concat(ends, ignore_index=True).factorize(sort=True)
    costs = _costs_of(weights[0]) if weights else np.ones(len(frame))
    graph = graph_from_edges(codes.reshape(2, -1).T, costs, len(names))
    return NamedEdges(graph, names.infer_objects())


def aligned_values(frame: Any) -> Costs:
    """With the columns in the order of the rows, if both axes have the same labels."""
    # As text, since read_csv makes numbers of the index and leaves the header as it is.
    index = sys.modules["pandas"].Index
    rows, columns = (index([str(label) for label in axis]) for axis in frame.axes)
    if columns.isin(rows).any() and not columns.equals(rows):
        if not (rows.is_unique and sorted(rows) == sorted(columns)):
            raise ValueError("a square DataFrame must have the same labels on both axes, each once")
        frame = frame.iloc[:, columns.get_indexer(rows)]
    values = _costs_of(frame)
    missing = np.argwhere(np.isnan(values) & ~np.eye(len(values), dtype=np.bool_))
    if len(missing):
        row, column = frame.index[missing[0][0]], frame.columns[missing[0][1]]
        raise ValueError(f"row {row!r}, column {column!r} is NaN, which is no cost")
    return values


def _costs_of(values: Any) -> Costs:
    try:
        return np.asarray(values.astype("float64").to_numpy(), np.float64)
    except (TypeError, ValueError) as error:
        raise TypeError(f"the costs must be numbers: {error}") from error
