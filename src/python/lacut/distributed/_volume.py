"""Chunked affinities to a Zarr array of labels."""

import math
import os
import shutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import dask
import numpy as np
import zarr

from lacut._grid import PixelRule, checked_min_size
from lacut._options import make_options
from lacut.distributed import _zarr
from lacut.distributed._absorb import absorb, contacts_part
from lacut.distributed._block_solver import BlockSolver
from lacut.distributed._blocking import Block, Blocking
from lacut.distributed._cluster import Cluster, connected
from lacut.distributed._hierarchy import Hierarchy, Position, Result, TooLargeError, solver_options
from lacut.distributed._output import checked_target, staged
from lacut.distributed._part import Ids
from lacut.distributed._sources import Box, Source, source_of
from lacut.distributed._visibility import check_shared, check_values


def segment(
    affinities: Any,
    offsets: Any,
    output: str | os.PathLike[str],
    *,
    strides: Any = None,
    mask: Any = None,
    min_size: int = 0,
    one_means: str = "together",
    bias: Any = 0.5,
    mode: str = "fast",
    block_shape: Sequence[int] | None = None,
    client: Any = None,
    max_edges: int | None = None,
    overwrite: bool = False,
    progress: bool = True,
    logits: bool = False,
    **options: Any,
) -> Result:
    """`lacut.segment` block by block. Writes uint64 labels from 1 to the Zarr array `output`.

    Args:
        affinities: A Dask, Zarr or HDF5 array, or the path of a Zarr array, of the shape
            (offsets, [z,] y, x).
        offsets, strides, min_size, one_means, bias, logits, mode: As for `lacut.segment`.
        output: A path on a file system that all workers share.
        mask: An array of any such kind, or of NumPy. Where it is 0 the label is 0, and blocks in
            which it is 0 throughout are never solved.
        block_shape: By default that of the chunks, or without chunks one that fits a worker.
        client: A `distributed.Client`. Without one, a local cluster is started.
        max_edges: The most edges in one task. By default what the workers' memory allows.
        overwrite: Whether an earlier output may be replaced.
        progress: Whether to show progress on standard error.
        **options: `backend`, `threads` (1 for each task), `seed`, `device` and `tuning`.
    """
    settings = solver_options(mode, options)
    min_size = checked_min_size(min_size)
    values = source_of(affinities)
    if not hasattr(values.array, "chunks"):
        raise TypeError(
            "affinities must be a Dask, Zarr or HDF5 array; lacut.segment takes those in memory"
        )
    grid = PixelRule.checked(
        values.array.shape, offsets, strides, bias, one_means, are_logits=logits
    )
    shape = tuple(values.array.shape[1:])
    inside = None if mask is None else source_of(mask)
    if inside is not None and np.shape(inside.array) != shape:
        raise ValueError(f"mask must have the image's shape {shape}, not {np.shape(inside.array)}")
    files = values.files + (inside.files if inside else [])
    target = checked_target(output, overwrite, [file.resolve() for file in files])
    group, zarr_format = _zarr.enclosing_group(target), _zarr.format_for(target)

    with staged(target) as stage, connected(client, max_edges, progress) as cluster:
        check_shared(cluster, files, stage)
        for source in filter(None, (values, inside)):
            check_values(cluster, source)
        blocking = _blocking(
            values.array, grid, block_shape, cluster.max_edges, _room_factor(settings, min_size)
        )
        _zarr.create_labels(stage, shape, blocking.block_shape, zarr_format)
        result = _Volume(cluster, blocking, values, inside).segment(settings, min_size, stage)
    if group is not None:
        _zarr.enter_in_group(target, group, zarr_format)
    return replace(result, output=Path(output))


def _room_factor(settings: Mapping[str, Any], min_size: int) -> int:
    """By so much a block may exceed `max_edges`, since `fast` forms few of its edges."""
    if make_options(**settings).mode != "fast":
        return 1
    return 4 if min_size <= 1 else 3


def _blocking(
    affinities: Any, grid: PixelRule, given: Sequence[int] | None, max_edges: int, factor: int
) -> Blocking:
    shape = tuple(affinities.shape[1:])
    if 0 in shape:
        raise ValueError(f"affinities of the shape {affinities.shape} are empty")
    if given is None and affinities.chunks is None:
        return Blocking.halved_to_fit(shape, grid, factor * max_edges)
    if given is None:
        given = getattr(affinities, "chunksize", affinities.chunks)[1:]
    if len(given) != len(shape) or min(given) < 1:
        raise ValueError(f"block_shape must be {len(shape)} positive integers, not {given!r}")
    blocking = Blocking(shape, tuple(np.minimum(given, shape).astype(int).tolist()), grid)
    if blocking.edges_in_block() > factor * max_edges:
        raise TooLargeError(
            f"a block has {blocking.edges_in_block()} edges, but a worker takes"
            f" {factor * max_edges} with max_edges={max_edges}: pass a smaller block_shape"
        )
    return blocking


class _Volume:
    def __init__(
        self, cluster: Cluster, blocking: Blocking, affinities: Source, mask: Source | None
    ) -> None:
        self._cluster = cluster
        self._blocking = blocking
        self._affinities = affinities
        self._mask = mask
        self._positions = blocking.positions()
        if mask is not None:
            tests = [
                dask.delayed(np.any)(mask.delayed(blocking.core(at))) for at in self._positions
            ]
            is_used = cluster.gather(cluster.client.compute(tests), "reading the mask")
            self._positions = [
                at for at, used in zip(self._positions, is_used, strict=True) if used
            ]

    def segment(self, options: Mapping[str, Any], min_size: int, stage: Path) -> Result:
        if not self._positions:
            return Result(stage, 0, 0.0, 0.0, 0, 0)
        if min_size <= 1:
            return self._run(BlockSolver(options), self._on_blocks(_itself), stage, 1)
        rough = stage / "rough"
        _zarr.create_labels(rough, self._blocking.shape, self._blocking.block_shape, {})
        solved = self._run(BlockSolver(options, min_size), self._on_blocks(_itself), rough, 1)
        islands = self._run(
            absorb, self._on_blocks(contacts_part, rough), stage, solved.clusters + 1
        )
        shutil.rmtree(rough)
        costs = self._cluster.client.compute(list(self._on_blocks(_cut_cost, stage).values()))
        objective = math.fsum(self._cluster.gather(costs, "adding up"))
        return replace(solved, clusters=solved.clusters + islands.clusters, objective=objective)

    def _run(
        self, reduce: Any, parts: Mapping[Position, Any], folder: Path, first_label: int
    ) -> Result:
        def write(position: Position, labels: Any) -> Any:
            core = self._blocking.core(position)
            mask = (
                None
                if self._mask is None
                else self._cluster.client.compute(self._mask.delayed(core))
            )
            return self._cluster.submit(_write, folder, core, labels, mask)

        return Hierarchy(self._cluster, reduce, "block_shape").solve(
            parts, folder, write, first_label
        )

    def _on_blocks(
        self, function: Callable[..., Any], labels: Path | None = None
    ) -> dict[Position, Any]:
        """Delayed calls with each block, and with the labels around it if those are given."""
        stored = None if labels is None else source_of(labels)
        calls = {}
        for at in self._positions:
            box = self._blocking.surroundings(at)
            values = self._affinities.delayed((slice(None), *box))
            mask = None if self._mask is None else self._mask.delayed(box)
            more = [] if stored is None else [stored.delayed(box)]
            calls[at] = dask.delayed(_on_block)(function, self._blocking, at, values, mask, *more)
        return calls


def _on_block(
    function: Callable[..., Any],
    blocking: Blocking,
    at: Position,
    affinities: Any,
    mask: Any,
    *more: Any,
) -> Any:
    return function(Block(blocking, at, affinities, mask), *more)


def _itself(block: Block) -> Block:
    return block


def _cut_cost(block: Block, labels: Any) -> float:
    flat = labels.ravel()
    return math.fsum(
        np.nansum(one.costs[block.is_own[one.here] & (flat[one.here] != flat[one.there])])
        for one in block.channels()
    )


def _write(folder: Path, core: Box, labels: Ids, mask: Any) -> None:
    image = np.zeros([axis.stop - axis.start for axis in core], np.uint64)
    is_own = np.ones(image.shape, bool) if mask is None else np.asarray(mask) != 0
    image[is_own] = labels[: np.count_nonzero(is_own)]
    zarr.open_array(str(folder), mode="r+")[core] = image
