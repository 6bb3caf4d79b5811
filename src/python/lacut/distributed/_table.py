"""A Parquet table of edges to one of labels. A block is a range of node ids."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import dask
import numpy as np
import pyarrow as pa
import pyarrow.dataset
import pyarrow.parquet
from numpy.typing import NDArray

from lacut.distributed._cluster import Cluster, connected
from lacut.distributed._hierarchy import Hierarchy, Position, Result, TooLargeError, solver_options
from lacut.distributed._output import staged
from lacut.distributed._part import Ids, Part, crossing_edges

_EDGE = np.dtype([("u", np.int64), ("v", np.int64), ("cost", np.float64)])
_SAMPLES_PER_BLOCK = 1000
_LARGEST_COST = 1e290

Edges = NDArray[Any]


@dataclass(frozen=True)
class _Piece:
    """A row group."""

    path: str
    group: int
    first_row: int
    rows: int
    columns: tuple[str, ...]

    def read(self) -> Edges:
        table = pyarrow.parquet.ParquetFile(self.path).read_row_group(
            self.group, list(self.columns)
        )
        edges = np.empty(self.rows, _EDGE)
        for name, column in zip(("u", "v", "cost"), self.columns, strict=True):
            self._refuse(table[column].is_null().to_numpy(), f"{column} is missing")
            try:
                edges[name] = (
                    table[column]
                    .cast(pa.from_numpy_dtype(_EDGE[name]), safe=name != "cost")
                    .to_numpy()
                )
            except (pa.ArrowInvalid, pa.ArrowNotImplementedError) as error:
                raise ValueError(
                    f"{self.path}: the column {column} is no {_EDGE[name]}: {error}"
                ) from None
        size = np.abs(edges["cost"])
        self._refuse(~((size <= _LARGEST_COST) | np.isinf(size)), "the cost is NaN or beyond 1e290")
        return edges

    def _refuse(self, is_bad: NDArray[Any], cause: str) -> None:
        if is_bad.any():
            raise ValueError(f"{self.path}: row {self.first_row + is_bad.argmax()}: {cause}")


def solve(
    edges: str | os.PathLike[str],
    output: str | os.PathLike[str],
    *,
    columns: Sequence[str] = ("u", "v", "cost"),
    mode: str = "fast",
    blocks: int | None = None,
    client: Any = None,
    max_edges: int | None = None,
    overwrite: bool = False,
    progress: bool = True,
    **options: Any,
) -> Result:
    """`lacut.solve` block by block. Writes `node, cluster` rows to the Parquet folder `output`.

    Nodes are any 64-bit integers. A block is a range of them, so nodes that are close in the graph
    should have close ids.

    Args:
        edges: A Parquet file, or a folder of them. One row group is read at a time.
        columns: The names of the two nodes and the cost.
        blocks: By default as few as fit the workers.
        output, mode, client, max_edges, overwrite, progress, **options: As for `segment`.
    """
    settings = solver_options(mode, options)
    if blocks is not None and blocks < 1:
        raise ValueError(f"blocks must be positive, not {blocks}")
    if Path(output).resolve().is_relative_to(Path(edges).resolve()):
        raise ValueError("output must not be the input, or lie inside it")
    pieces = _pieces(Path(edges).resolve(), tuple(columns))

    with staged(output, overwrite) as stage, connected(client, max_edges, progress) as cluster:
        # An edge between two blocks is in both.
        rows = sum(piece.rows for piece in pieces)
        limits = _limits(cluster, pieces, blocks or max(math.ceil(2 * rows / cluster.max_edges), 1))
        count = len(limits) + 1
        dealt = [dask.delayed(_deal, nout=count)(piece, limits) for piece in pieces]
        tables = [
            dask.delayed(_gathered)([hand[at] for hand in dealt], cluster.max_edges)
            for at in range(count)
        ]
        owned = [dask.delayed(_own_ids)(table, limits, at) for at, table in enumerate(tables)]
        parts: dict[Position, Any] = {
            (at,): dask.delayed(_block)(tables[at], owned[at]) for at in range(count)
        }
        ids = cluster.client.compute(owned)

        def write(position: Position, labels: Any) -> Any:
            return cluster.submit(
                _write, stage / f"labels-{position[0]:06}.parquet", ids[position[0]], labels
            )

        setting = "blocks, or number the nodes so that neighbours have close ids"
        return Hierarchy(cluster, settings, setting).solve(parts, Path(output), write, 0)


def _pieces(source: Path, columns: tuple[str, ...]) -> list[_Piece]:
    if len(set(columns)) != 3:
        raise ValueError(f"columns must be three different names, not {columns}")
    paths = sorted(pyarrow.dataset.dataset(source, format="parquet").files)
    if not paths:
        raise ValueError(f"{source} holds no Parquet files")
    pieces = []
    for path in paths:
        metadata = pyarrow.parquet.read_metadata(path)
        if not set(columns) <= set(metadata.schema.names):
            raise ValueError(
                f"{path} has the columns {metadata.schema.names}, not {columns}; see `columns`"
            )
        first_row = 0
        for group in range(metadata.num_row_groups):
            pieces.append(
                _Piece(path, group, first_row, metadata.row_group(group).num_rows, columns)
            )
            first_row += pieces[-1].rows
    return pieces


def _limits(cluster: Cluster, pieces: Sequence[_Piece], blocks: int) -> Ids:
    """The first id of each block after the first, so that they have about as many edges each."""
    rows = sum(piece.rows for piece in pieces)
    if blocks == 1 or rows == 0:
        return np.empty(0, np.int64)
    share = min(_SAMPLES_PER_BLOCK * blocks / rows, 1)
    futures = [cluster.submit(_sample, piece, share) for piece in pieces]
    sample = np.sort(np.concatenate(cluster.gather(futures, "sampling ids")))
    return np.unique(sample[len(sample) * np.arange(1, blocks) // blocks])


def _sample(piece: _Piece, share: float) -> Ids:
    edges = np.random.default_rng(0).choice(
        piece.read(), math.ceil(share * piece.rows), replace=False
    )
    return np.concatenate([edges["u"], edges["v"]])


def _deal(piece: _Piece, limits: Ids) -> list[Edges]:
    """For each block, the edges with an end in it."""
    edges = piece.read()
    first, second = (np.searchsorted(limits, edges[end], side="right") for end in "uv")
    block = np.concatenate([first, second[first != second]])
    order = np.argsort(block, kind="stable")
    copies = np.concatenate([edges, edges[first != second]])
    return [
        copies[rows]
        for rows in np.split(order, np.searchsorted(block[order], range(1, len(limits) + 1)))
    ]


def _gathered(hands: Sequence[Edges], max_edges: int) -> Edges:
    count = sum(map(len, hands))
    if count > max_edges:
        raise TooLargeError(
            f"a block has {count} edges, but a worker takes max_edges={max_edges}: pass more blocks"
        )
    return np.concatenate([np.empty(0, _EDGE), *hands])


def _own_ids(edges: Edges, limits: Ids, block: int) -> Ids:
    ids = np.union1d(edges["u"], edges["v"])
    own: Ids = ids[np.searchsorted(limits, ids, side="right") == block]
    return own


def _block(edges: Edges, ids: Ids) -> Part:
    u, v = (
        np.searchsorted(ids, edges[end]).clip(max=len(ids) - 1).astype(np.int32) for end in "uv"
    )
    has_u, has_v = ids[u] == edges["u"], ids[v] == edges["v"]
    is_inner = has_u & has_v
    outer, leaves = edges[~is_inner], has_u[~is_inner]
    nodes = np.where(leaves, u[~is_inner], v[~is_inner])
    crossing = crossing_edges(
        ids[nodes], np.where(leaves, outer["v"], outer["u"]), outer["cost"], nodes
    )
    return Part(len(ids), u[is_inner], v[is_inner], edges["cost"][is_inner], crossing)


def _write(path: Path, ids: Ids, labels: Ids) -> None:
    pyarrow.parquet.write_table(pa.table({"node": ids, "cluster": labels}), path)
