"""pandas tables, without importing pandas: a square one is a matrix, and any other holds edges."""

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

from lacut import _core
from lacut._arrays import Costs, Nodes
from lacut._files import as_keywords
from lacut._inputs import EdgeInput, graph_from_edges


def is_frame(value: Any) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame)


class NamedEdges(EdgeInput):
    """Its labels are a Series, with the nodes' names as the index."""

    def __init__(self, graph: _core.Graph, names: Any) -> None:
        super().__init__(graph)
        self.names = names

    def initial(self, labels: Any) -> Nodes:
        by_name = sys.modules["pandas"].Series(labels).reindex(self.names)
        if by_name.isna().any():
            raise ValueError("init must map every node's name to a cluster")
        return super().initial(by_name.factorize()[0])

    def labels(self, found: Nodes) -> Any:
        return sys.modules["pandas"].Series(found, self.names, name="cluster")


def frame_input(frame: Any, columns: Sequence[Any] | None, weight: str) -> EdgeInput:
    if columns is None:
        columns = _guessed_columns(frame, weight)
    if len(columns) != 3 or any(name not in frame.columns for name in columns):
        raise ValueError(f"columns must name two nodes and a cost among {list(frame.columns)}")
    for name in columns:
        if frame[name].isna().any():
            raise ValueError(f"row {frame[name].isna().idxmax()!r}: {name!r} is missing")
    ends = sys.modules["pandas"].concat([frame[name] for name in columns[:2]], ignore_index=True)
    codes, names = ends.astype(object).factorize(sort=True)
    graph = graph_from_edges(codes.reshape(2, -1).T, _costs_of(frame[columns[2]]), len(names))
    return NamedEdges(graph, names.infer_objects())


def aligned_values(frame: Any) -> Costs:
    """With the columns in the order of the rows, if both axes have the same labels."""
    # As text, since read_csv makes numbers of the index and leaves the header as it is.
    rows, columns = frame.index.map(str), frame.columns.map(str)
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


def is_matrix(frame: Any) -> bool:
    """A square table of numbers is one, unless its columns are called as those of edges are."""
    is_numeric = all(getattr(kind, "kind", "O") in "biuf" for kind in frame.dtypes)
    if frame.shape[0] != frame.shape[1] or not is_numeric:
        return False
    has_row_labels = frame.columns.map(str).isin(frame.index.map(str)).any()
    return bool(has_row_labels) or not _core.names_the_nodes([str(name) for name in frame.columns])


def _guessed_columns(frame: Any, weight: str) -> list[Any]:
    """As in a file."""
    sample = [[str(cell) for cell in row] for row in frame.head(1000).itertuples(index=False)]
    header = [str(name) for name in frame.columns]
    if weight != "weight":
        if weight not in header:
            raise ValueError(f"there is no column {weight!r}; see `weight`")
        header = ["cost" if name == weight else name.replace("cost", "") for name in header]
    try:
        places = _core.guess_columns(header, sample)
    except ValueError as error:
        raise ValueError(as_keywords(str(error))) from None
    if max(places) >= len(header):
        raise ValueError(f"a DataFrame of edges needs two nodes and a cost, but has {header}")
    return [frame.columns[place] for place in places]
