"""Edges from Parquet files, a few rows at a time, and labels to them. Ids keep their values."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.dataset
import pyarrow.parquet as pq
from numpy.typing import NDArray

from lacut.distributed._cluster import Cluster
from lacut.distributed._part import Ids

EDGE = np.dtype([("u", np.int64), ("v", np.int64), ("cost", np.float64)])
Edges = NDArray[Any]

_LARGEST_COST = 1e290
_TOP_BIT = np.int64(-(2**63))  # flipping it turns uint64 into int64, and keeps the order


@dataclass(frozen=True)
class _Stretch:
    """The `batch`-th `rows` rows of a row group."""

    path: str
    group: int
    batch: int
    batch_rows: int
    first_row: int
    rows: int

    def read(self, columns: Sequence[str], id_type: Any) -> Any:
        with pq.ParquetFile(self.path) as file:
            batches = file.iter_batches(
                self.batch_rows, [self.group], list(columns), use_threads=False
            )
            table = pa.Table.from_batches(list(self._own(batches)))
        types = (id_type, id_type, pa.float64())
        u, v, costs = (self._cast(table, *column) for column in zip(columns, types, strict=True))
        size = np.abs(costs.to_numpy())
        self._refuse(~((size <= _LARGEST_COST) | np.isinf(size)), "the cost is NaN or beyond 1e290")
        return pa.table({"u": u, "v": v, "cost": costs})

    def _own(self, batches: Iterator[Any]) -> Iterator[Any]:
        start = self.batch * self.batch_rows
        end = start + self.rows
        for batch in batches:
            if start < len(batch):
                yield batch.slice(max(start, 0), end - max(start, 0))
            start, end = start - len(batch), end - len(batch)
            if end <= 0:
                return

    def _cast(self, table: Any, name: str, wanted: Any) -> Any:
        self._refuse(table[name].is_null().to_numpy(), f"{name} is missing")
        try:
            return table[name].cast(wanted, safe=wanted != pa.float64())
        except (pa.ArrowInvalid, pa.ArrowNotImplementedError) as error:
            raise ValueError(f"{self.path}: the column {name} is no {wanted}: {error}") from None

    def _refuse(self, is_bad: NDArray[Any], cause: str) -> None:
        if is_bad.any():
            raise ValueError(f"{self.path}: row {self.first_row + is_bad.argmax()}: {cause}")


class Piece:
    """The rows that one task reads."""

    def __init__(self, columns: Sequence[str], id_type: Any) -> None:
        self._columns = columns
        self._id_type = id_type
        self.stretches: list[_Stretch] = []
        self.rows = 0

    def table(self) -> Any:
        return pa.concat_tables(one.read(self._columns, self._id_type) for one in self.stretches)

    def edges(self, names: Any) -> Edges:
        """A node is its place in `names`, or without those an int64 in the order of its id."""
        table = self.table()
        ids = pa.chunked_array(table["u"].chunks + table["v"].chunks)
        nodes = (ids if names is None else pc.index_in(ids, names)).to_numpy()
        if nodes.dtype == np.uint64:
            nodes = nodes.view(np.int64) ^ _TOP_BIT
        edges = np.empty(self.rows, EDGE)
        edges["u"], edges["v"] = nodes[: self.rows], nodes[self.rows :]
        edges["cost"] = table["cost"].to_numpy()
        return edges


class EdgeTable:
    def __init__(self, source: Path, columns: Sequence[str]) -> None:
        if len(set(columns)) != 3:
            raise ValueError(f"columns must be three different names, not {tuple(columns)}")
        self.files = sorted(pyarrow.dataset.dataset(source, format="parquet").files)
        if not self.files:
            raise ValueError(f"{source} holds no Parquet files")
        self._columns = tuple(columns)
        self._metadata = [pq.read_metadata(path) for path in self.files]
        self.rows = sum(metadata.num_rows for metadata in self._metadata)
        self.id_type = self._common_id_type()
        self.has_numbers = pa.types.is_integer(self.id_type)

    def pieces(self, most_rows: int) -> list[Piece]:
        pieces: list[Piece] = []
        for stretch in self._stretches(most_rows):
            if not pieces or pieces[-1].rows + stretch.rows > most_rows:
                pieces.append(Piece(self._columns, self.id_type))
            pieces[-1].stretches.append(stretch)
            pieces[-1].rows += stretch.rows
        return pieces

    def _stretches(self, most_rows: int) -> Iterator[_Stretch]:
        for path, metadata in zip(self.files, self._metadata, strict=True):
            first_row = 0
            for group in range(metadata.num_row_groups):
                rows = metadata.row_group(group).num_rows
                for batch, start in enumerate(range(0, rows, most_rows)):
                    count = min(most_rows, rows - start)
                    yield _Stretch(path, group, batch, most_rows, first_row + start, count)
                first_row += rows

    def _common_id_type(self) -> Any:
        types = set()
        for path, metadata in zip(self.files, self._metadata, strict=True):
            schema = metadata.schema.to_arrow_schema()
            if not set(self._columns) <= set(schema.names):
                raise ValueError(
                    f"{path} has the columns {schema.names}, not {self._columns}; see `columns`"
                )
            if metadata.num_rows:
                types |= {_id_type(schema.field(name).type) for name in self._columns[:2]}
        if types == {pa.int64(), pa.uint64()}:
            return pa.uint64() if self._has_huge_ids() else pa.int64()
        if len(types) > 1:
            raise ValueError(f"the ids must be of one kind, but are {sorted(map(str, types))}")
        return types.pop() if types else pa.int64()

    def _has_huge_ids(self) -> bool:
        groups = [one.row_group(at) for one in self._metadata for at in range(one.num_row_groups)]
        chunks = [group.column(at) for group in groups for at in range(group.num_columns)]
        return any(
            chunk.path_in_schema in self._columns[:2]
            and chunk.is_stats_set
            and (chunk.statistics.max or 0) >= 2**63
            for chunk in chunks
        )


def _id_type(stored: Any) -> Any:
    """The widest type of the same kind."""
    if pa.types.is_dictionary(stored):
        return _id_type(stored.value_type)
    if "string" in str(stored):
        return pa.large_string()
    if "binary" in str(stored):
        return pa.large_binary()
    return pa.uint64() if stored == pa.uint64() else pa.int64()


def sorted_names(cluster: Cluster, pieces: Sequence[Piece]) -> Any:
    """A future of all ids, each once."""
    return cluster.submit(_sorted, cluster.fold(_distinct, cluster.each(_ids_in, pieces)))


def _ids_in(piece: Piece) -> Any:
    table = piece.table()
    return _distinct(table["u"].chunks + table["v"].chunks)


def _distinct(arrays: list[Any]) -> Any:
    return pc.unique(pa.chunked_array(arrays))


def _sorted(names: Any) -> Any:
    return names.take(pc.sort_indices(names))


def write_labels(
    folder: Path, number: int, nodes: Ids, labels: Ids, names: Any, id_type: Any
) -> None:
    """`nodes` and `names` are as in `Piece.edges`."""
    if names is not None:
        ids = names.take(nodes)
    else:
        ids = (nodes ^ _TOP_BIT).view(np.uint64) if id_type == pa.uint64() else nodes
    table = pa.table({"node": ids, "cluster": labels.astype(np.int64)})
    pq.write_table(table, folder / f"labels-{number:06}.parquet")
