"""Chunked affinities to a Zarr array of labels."""

import itertools
import math
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import dask
import numpy as np
import zarr

from lacut._grid import Grid
from lacut.distributed._cluster import connected
from lacut.distributed._hierarchy import Hierarchy, Position, Result, TooLargeError, solver_options
from lacut.distributed._output import staged
from lacut.distributed._part import Ids, Part, crossing_edges

Box = tuple[slice, ...]


@dataclass(frozen=True, eq=False)
class _Blocking:
    shape: tuple[int, ...]
    block_shape: tuple[int, ...]
    grid: Grid

    def positions(self) -> list[Position]:
        counts = (
            math.ceil(size / block)
            for size, block in zip(self.shape, self.block_shape, strict=True)
        )
        return list(itertools.product(*map(range, counts)))

    def core(self, position: Position) -> Box:
        axes = zip(position, self.block_shape, self.shape, strict=True)
        return tuple(slice(at * block, min((at + 1) * block, size)) for at, block, size in axes)

    def surroundings(self, position: Position) -> Box:
        """The core, and all that an edge of it reaches."""
        reach = np.abs(self.grid.offsets).max(axis=0).tolist()
        axes = zip(self.core(position), reach, self.shape, strict=True)
        return tuple(
            slice(max(core.start - far, 0), min(core.stop + far, size)) for core, far, size in axes
        )

    def edges_in_block(self) -> int:
        is_long = np.abs(self.grid.offsets).max(axis=1) > 1
        per_voxel = np.where(is_long, 1 / self.grid.strides.prod(), 1).sum()
        return int(per_voxel * math.prod(self.block_shape))


def segment(
    affinities: Any,
    offsets: Any,
    output: str | os.PathLike[str],
    *,
    strides: Any = None,
    bias: float = 0.5,
    mode: str = "fast",
    block_shape: Sequence[int] | None = None,
    client: Any = None,
    max_edges: int | None = None,
    overwrite: bool = False,
    progress: bool = True,
    **options: Any,
) -> Result:
    """`lacut.segment` block by block. Writes uint64 labels from 1 to the Zarr array `output`.

    Args:
        affinities: A Dask or Zarr array, or the path of one, of the shape (offsets, [z,] y, x).
        offsets, strides, bias, mode: As for `lacut.segment`.
        output: A path on a file system that all workers share.
        block_shape: By default that of the chunks.
        client: A `distributed.Client`. Without one, a local cluster is started.
        max_edges: The most edges in one task. By default what the workers' memory allows.
        overwrite: Whether an earlier output may be replaced.
        progress: Whether to show progress on standard error.
        **options: `backend`, `threads` (1 for each task), `seed`, `device` and `tuning`.
    """
    settings = solver_options(mode, options)
    if isinstance(affinities, str | os.PathLike):
        if Path(affinities).resolve() == Path(output).resolve():
            raise ValueError("output must not be the input")
        affinities = zarr.open_array(str(affinities), mode="r")
    if not hasattr(affinities, "chunks"):
        raise TypeError(
            "affinities must be a Dask or Zarr array; lacut.segment takes those in memory"
        )
    grid = Grid.checked(affinities.shape, offsets, strides, bias)
    blocking = _Blocking(tuple(affinities.shape[1:]), _block_shape(affinities, block_shape), grid)

    with staged(output, overwrite) as stage, connected(client, max_edges, progress) as cluster:
        if blocking.edges_in_block() > cluster.max_edges:
            raise TooLargeError(
                f"a block has {blocking.edges_in_block()} edges, but a worker takes"
                f" max_edges={cluster.max_edges}: pass a smaller block_shape"
            )
        zarr.open_array(
            str(stage), mode="w", shape=blocking.shape, chunks=blocking.block_shape, dtype="u8"
        )
        blocks = {at: _delayed_block(affinities, blocking, at) for at in blocking.positions()}

        def write(position: Position, labels: Any) -> Any:
            return cluster.submit(_write, stage, blocking, position, labels)

        return Hierarchy(cluster, settings, "block_shape").solve(blocks, Path(output), write, 1)


def _block_shape(affinities: Any, given: Sequence[int] | None) -> tuple[int, ...]:
    shape = affinities.shape[1:]
    if 0 in shape:
        raise ValueError(f"affinities of the shape {affinities.shape} are empty")
    if given is None:
        given = getattr(affinities, "chunksize", affinities.chunks)[1:]
    if len(given) != len(shape) or min(given) < 1:
        raise ValueError(f"block_shape must be {len(shape)} positive integers, not {given!r}")
    return tuple(min(int(block), size) for block, size in zip(given, shape, strict=True))


def _delayed_block(affinities: Any, blocking: _Blocking, position: Position) -> Any:
    box = (slice(None), *blocking.surroundings(position))
    if dask.is_dask_collection(affinities):
        # Optimised one by one, neighbouring blocks would each compute the chunks that they share.
        values = affinities[box].rechunk(-1).to_delayed(optimize_graph=False).item()
    else:
        values = dask.delayed(affinities.__getitem__)(box)
    return dask.delayed(_block)(values, blocking, position)


def _block(affinities: Any, blocking: _Blocking, position: Position) -> Part:
    core, around = blocking.core(position), blocking.surroundings(position)
    origin = [axis.start for axis in around]
    graph = blocking.grid.graph(np.asarray(affinities), None, origin)

    shape = affinities.shape[1:]
    node_at = np.full(shape, -1, np.int32)
    own = node_at[
        tuple(slice(axis.start - at, axis.stop - at) for axis, at in zip(core, origin, strict=True))
    ]
    own[...] = np.arange(own.size).reshape(own.shape)
    u, v = node_at.ravel()[graph.u], node_at.ravel()[graph.v]

    def ids(voxels: Any) -> Ids:
        points = np.add(np.unravel_index(voxels, shape), np.c_[origin])
        return np.asarray(np.ravel_multi_index(tuple(points), blocking.shape), np.int64)

    crosses = np.flatnonzero((u < 0) != (v < 0))
    leaves = u[crosses] >= 0
    inside = np.where(leaves, graph.u[crosses], graph.v[crosses])
    outside = np.where(leaves, graph.v[crosses], graph.u[crosses])
    crossing = crossing_edges(
        ids(inside), ids(outside), graph.costs[crosses], node_at.ravel()[inside]
    )
    is_inner = (u >= 0) & (v >= 0)
    return Part(own.size, u[is_inner], v[is_inner], graph.costs[is_inner], crossing)


def _write(path: Path, blocking: _Blocking, position: Position, labels: Ids) -> None:
    box = blocking.core(position)
    array = zarr.open_array(str(path), mode="r+")
    array[box] = labels.reshape([axis.stop - axis.start for axis in box]).astype(np.uint64)
