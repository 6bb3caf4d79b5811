"""How a DataFrame is read. The library lists the readings and chooses, as it does for a file."""

import sys
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lacut import _core
from lacut._meaning import Meaning
from lacut._warn import warn

_SAMPLED_CELLS = 1 << 16
_FEWEST_ROWS, _MOST_ROWS = 8, 1000


@dataclass(frozen=True)
class FrameReading:
    """`columns` are the places of the two nodes and any cost in `table`, or None for a matrix."""

    table: Any
    columns: list[int] | None


class _Cells:
    """What the library asks about all the rows of a table."""

    def __init__(self, table: Any) -> None:
        self.table = table
        self.has_text_header = all(isinstance(name, str) for name in table.columns)

    def numbers(self, place: int) -> NDArray[np.float64]:
        column = self.table.iloc[:, place]
        return np.array(column.dropna() if holds_numbers(column.dtype) else [], np.float64)

    def codes(self, first: int, second: int) -> NDArray[np.int64]:
        cells = self.table.iloc[:, [first, second]].astype(str).to_numpy().ravel()
        return np.array(sys.modules["pandas"].factorize(cells, use_na_sentinel=False)[0], np.int64)


def read_frame(frame: Any, meaning: Meaning, *, holds_pairs: bool) -> FrameReading:
    """Warn of any doubt, and of any guess beyond the usual names or three plain columns."""
    is_square = frame.shape[0] == frame.shape[1] and all(map(holds_numbers, frame.dtypes))
    is_square = is_square and not holds_pairs
    if is_square and len(frame) < 2:
        return FrameReading(frame, None)
    table = _with_row_names(frame) if is_square else _with_nodes_of_index(frame, meaning)
    reading = _reading_of(table, meaning)
    for doubt in reading.doubts:
        warn(f"the DataFrame is read as {reading.description}: {_worded(doubt, table)}")
    is_labelled_matrix = reading.is_matrix and is_square and has_same_labels(frame)
    if reading.is_guess and not reading.doubts and not is_labelled_matrix:
        warn(f"the DataFrame is read as {reading.description}")
    if not reading.is_matrix:
        return FrameReading(table, list(dict.fromkeys(reading.columns)))
    return FrameReading(frame if is_square else frame.set_index(frame.columns[0]), None)


def holds_numbers(dtype: Any) -> bool:
    return getattr(dtype, "kind", "O") in "biuf"


def has_same_labels(frame: Any) -> bool:
    return set(map(str, frame.index)) == set(map(str, frame.columns))


def names_nodes(table: Any) -> bool:
    return _core.names_nodes(_header_of(table))


def _header_of(table: Any) -> list[str]:
    return [str(name) for name in table.columns]


def _with_row_names(frame: Any) -> Any:
    table = frame.set_axis(_header_of(frame), axis=1).reset_index(drop=True)
    table.insert(0, "", [str(name) for name in frame.index], allow_duplicates=True)
    return table


def _with_nodes_of_index(frame: Any, meaning: Meaning) -> Any:
    """The index only counts where the columns do not hold the nodes."""
    needed = 2 if meaning.takes_pairs else 3
    is_numbered = frame.index.nlevels == 1 and frame.index.name is None
    if frame.shape[1] >= needed and (is_numbered or names_nodes(frame)):
        return frame
    table = frame.reset_index(allow_duplicates=True)
    if table.shape[1] < needed or (is_numbered and holds_numbers(frame.index.dtype)):
        raise ValueError(
            f"edges need two nodes and a cost, but there are {list(frame.columns)}; for pairs"
            " without a cost, see `objective` or weight=None"
        )
    if frame.shape[1] < 3 or (None not in frame.index.names and names_nodes(table)):
        return table
    pairs = frame.iloc[:, :2]
    is_idle = pairs.duplicated() | (pairs.iloc[:, 0].astype(str) == pairs.iloc[:, 1].astype(str))
    if frame.index.nlevels > 1 and (frame.shape[1] > 3 or 2 * is_idle.sum() > len(frame)):
        raise ValueError(
            "the nodes could be in the index or in the columns; name them and"
            f" {meaning.weight!r} with `columns`, after reset_index() if they are in the index"
        )
    return frame


def _reading_of(table: Any, meaning: Meaning) -> _core.Reading:
    header, weight = _header_of(table), meaning.weight
    is_chosen = weight not in ("weight", None)
    if is_chosen and weight in header:
        header = ["cost" if name == weight else name.replace("cost", "") for name in header]
    count = min(max(_SAMPLED_CELLS // len(header), _FEWEST_ROWS), _MOST_ROWS)
    rows = [[_spelled(cell) for cell in row] for row in table.head(count).astype(object).to_numpy()]
    found = _core.read_frame(
        header,
        rows,
        len(table),
        _Cells(table),
        meaning.bias is not None,
        meaning.takes_pairs,
        weight is None,
    )
    is_matrix = isinstance(found, _core.Reading) and found.is_matrix
    if is_chosen and weight not in _header_of(table) and not is_matrix:
        raise ValueError(f"there is no column {weight!r}; see `weight`")
    if isinstance(found, _core.Objection):
        raise ValueError(_worded(found, table))  # noqa: TRY004
    return found


def _spelled(cell: Any) -> str:
    return str(int(cell)) if isinstance(cell, bool | np.bool_) else str(cell)


def _worded(objection: _core.Objection, table: Any) -> str:
    ways = [
        (f"for {choice.reading} " if choice.reading else "") + _way_to(choice, list(table.columns))
        for choice in objection.choices
    ]
    return "; ".join([objection.cause, ", or ".join(ways)]) if ways else objection.cause


def _way_to(choice: _core.Choice, names: list[Any]) -> str:
    if choice.is_matrix:
        return "pass its to_numpy()"
    if choice.header is False and not choice.columns:
        return "read the file with header=None"
    if not choice.columns or max(choice.columns) >= len(names):
        return "name the `columns`"
    return f"use columns={[names[place] for place in choice.columns]}"
