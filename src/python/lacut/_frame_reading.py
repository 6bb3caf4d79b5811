"""How a DataFrame is read. The library lists the readings and chooses, as it does for a file."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from lacut import _core
from lacut._files import as_keywords
from lacut._warn import warn

_SAMPLED_CELLS = 1 << 16
_FEWEST_ROWS, _MOST_ROWS = 8, 1000


@dataclass(frozen=True)
class FrameReading:
    """`columns` are the places of the two nodes and the cost in `table`, or None for a matrix."""

    table: Any
    columns: list[int] | None


def read_frame(frame: Any, weight: str, probabilities: bool) -> FrameReading:
    """Warn of any guess beyond the usual names or three plain columns."""
    is_square = frame.shape[0] == frame.shape[1] and all(map(_holds_numbers, frame.dtypes))
    if is_square and len(frame) < 2:
        return FrameReading(frame, None)
    try:
        table = _with_row_names(frame) if is_square else _with_nodes_of_index(frame, weight)
        readings = _readings_of(table, weight, probabilities)
        objections = [_objection(table, reading) for reading in readings]
        reading = readings[_core.choose_reading(readings, objections, False)]
    except ValueError as error:
        raise ValueError(_for_frames(str(error))) from None
    has_same_labels = is_square and set(map(str, frame.index)) == set(map(str, frame.columns))
    if reading.is_guess and not (reading.is_matrix and has_same_labels):
        warn(f"the DataFrame is read as {reading.description}")
    if not reading.is_matrix:
        return FrameReading(table, reading.columns)
    return FrameReading(frame if is_square else frame.set_index(frame.columns[0]), None)


def _holds_numbers(dtype: Any) -> bool:
    return getattr(dtype, "kind", "O") in "biuf"


def _with_row_names(frame: Any) -> Any:
    table = frame.set_axis([str(name) for name in frame.columns], axis=1).reset_index(drop=True)
    table.insert(0, "", [str(name) for name in frame.index], allow_duplicates=True)
    return table


def _with_nodes_of_index(frame: Any, weight: str) -> Any:
    """The index only counts where the columns do not hold the nodes."""
    is_numbered = frame.index.nlevels == 1 and frame.index.name is None
    if is_numbered and frame.shape[1] >= 3:
        return frame
    if frame.shape[1] >= 3 and _has_usual_names(frame):
        return frame
    table = frame.reset_index(allow_duplicates=True)
    if table.shape[1] < 3 or (is_numbered and _holds_numbers(frame.index.dtype)):
        raise ValueError(f"edges need two nodes and a cost, but there are {list(frame.columns)}")
    if frame.shape[1] < 3 or (None not in frame.index.names and _has_usual_names(table)):
        return table
    pairs = frame.iloc[:, :2]
    is_idle = pairs.duplicated() | (pairs.iloc[:, 0].astype(str) == pairs.iloc[:, 1].astype(str))
    if frame.index.nlevels > 1 and (frame.shape[1] > 3 or 2 * is_idle.sum() > len(frame)):
        raise ValueError(
            "the nodes could be in the index or in the columns; name them and"
            f" {weight!r} with `columns`, after reset_index() if they are in the index"
        )
    return frame


def _has_usual_names(table: Any) -> bool:
    return _core.list_readings(_header_of(table), [], False, True)[0].has_usual_names


def _header_of(table: Any) -> list[str]:
    return [str(name) for name in table.columns]


def _readings_of(table: Any, weight: str, probabilities: bool) -> list[_core.Reading]:
    header = _header_of(table)
    if weight != "weight" and weight in header:
        header = ["cost" if name == weight else name.replace("cost", "") for name in header]
    count = min(max(_SAMPLED_CELLS // len(header), _FEWEST_ROWS), _MOST_ROWS)
    rows = [[_spelled(cell) for cell in row] for row in table.head(count).astype(object).to_numpy()]
    readings = _core.list_readings(header, rows, len(table) <= count, probabilities)
    if weight != "weight" and weight not in _header_of(table) and not readings[0].is_matrix:
        raise ValueError(f"there is no column {weight!r}; see `weight`")
    return readings


def _spelled(cell: Any) -> str:
    return str(int(cell)) if isinstance(cell, bool | np.bool_) else str(cell)


def _is_an_edge(header: list[str], cost: Any) -> bool:
    """pandas itself calls columns 0, 1, 2, and that of a Series 0."""
    is_number = isinstance(cost, str) and re.fullmatch(r"-?\d+(\.\d*)?(e[-+]?\d+)?", cost)
    return bool(is_number) and cost != "0" and header != [str(i) for i in range(len(header))]


def _objection(table: Any, reading: _core.Reading) -> str:
    if reading.is_matrix:
        fits = len(table) == reading.order and reading.index_columns == 1
        return "" if fits else f"a matrix of {reading.order} columns has {len(table)} rows"
    if max(reading.columns) >= table.shape[1]:
        return f"edges need two nodes and a cost, but there are {list(table.columns)}"
    columns = [table.iloc[:, place] for place in range(table.shape[1])]
    signed = [i for i, c in enumerate(columns) if _holds_numbers(c.dtype) and (c < 0).any()]
    ends = [columns[place] for place in reading.columns[:2]]
    fault = ""
    if _is_an_edge(_header_of(table)[reading.index_columns :], table.columns[reading.columns[2]]):
        fault = "the column names look like an edge: read with header=None, or see --columns"
    for end in ends if reading.order > 3 and not reading.has_usual_names else ():
        if getattr(end.dtype, "kind", "O") == "f" and (end.dropna().to_numpy(float) % 1).any():
            fault = f"the nodes in {end.name!r} are no whole numbers; see --columns"
    is_shared = False
    if reading.data_sets is not None:
        sets = [
            np.full(len(table), str(place)) if place == own else columns[place].astype(str)
            for place, own in zip(reading.data_sets, reading.columns, strict=False)
        ]
        ids = np.concatenate([end.astype(str) for end in ends])
        is_shared = len(set(zip(ids, np.concatenate(sets), strict=True))) > len(set(ids))
    return reading.objection(fault, signed, is_shared)


def _for_frames(message: str) -> str:
    message = re.sub(r"--format matrix[^)]*", "pass its to_numpy()", message)
    return as_keywords(re.sub(r"--columns \d[^)]*", "name the --columns", message))
