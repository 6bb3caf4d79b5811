"""A volume in boxes, and the part of its graph that belongs to each."""

import itertools
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lacut import _core
from lacut._arrays import Costs, Nodes
from lacut._grid import PixelRule
from lacut._pixels import HostPixels
from lacut.distributed._hierarchy import Position
from lacut.distributed._part import Ids, Part, crossing_edges
from lacut.distributed._sources import Box


@dataclass(frozen=True, eq=False)
class Blocking:
    shape: tuple[int, ...]
    block_shape: tuple[int, ...]
    grid: PixelRule

    @staticmethod
    def halved_to_fit(shape: tuple[int, ...], grid: PixelRule, max_edges: int) -> "Blocking":
        sides = list(shape)
        while max(sides) > 1 and Blocking(shape, tuple(sides), grid).edges_in_block() > max_edges:
            sides[sides.index(max(sides))] = math.ceil(max(sides) / 2)
        return Blocking(shape, tuple(sides), grid)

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
        return int((1 / self.grid.strides.prod(axis=1)).sum() * math.prod(self.block_shape))


@dataclass(frozen=True, eq=False)
class Channel:
    """The edges of one offset, from the voxels `here` to those `there`. NaN stands for no edge."""

    here: slice
    there: slice
    costs: Costs
    is_short: bool

    def edges(self, is_wanted: NDArray[np.bool_]) -> tuple[Nodes, Nodes, Costs]:
        places = np.flatnonzero(is_wanted & ~np.isnan(self.costs)).astype(np.int32)
        return places + self.here.start, places + self.there.start, self.costs[places]


class Block:
    """A core and its surroundings. A voxel is its index in the surroundings."""

    def __init__(self, blocking: Blocking, position: Position, affinities: Any, mask: Any) -> None:
        self._blocking = blocking
        self._affinities = HostPixels().stored(
            np.asarray(affinities), "affinities", blocking.grid.are_logits
        )
        self._shape = affinities.shape[1:]
        self._origin = [axis.start for axis in blocking.surroundings(position)]
        self._inside = (
            np.ones(self._shape, bool)
            if mask is None
            else np.ascontiguousarray(np.asarray(mask) != 0)
        )

        axes = zip(blocking.core(position), self._origin, strict=True)
        is_own = np.zeros(self._shape, bool)
        is_own[tuple(slice(axis.start - at, axis.stop - at) for axis, at in axes)] = True
        self.is_own: NDArray[np.bool_] = (is_own & self._inside).ravel()

    def image(self, mask: NDArray[np.bool_]) -> _core.Image:
        image = self._blocking.grid.image(self._affinities, self._origin)
        image.set_mask(mask)
        return image

    def channels(self) -> Iterator[Channel]:
        """One at a time, so that the edges never take memory together."""
        image, voxels = self.image(self._inside), len(self.is_own)
        sides = np.cumprod((1, *self._shape[:0:-1]))[::-1]
        for number, offset in enumerate(self._blocking.grid.offsets):
            if (np.abs(offset) >= self._shape).any():
                continue
            costs, distance = np.empty(voxels), int(offset @ sides)
            _core.costs_along(image, number, costs)
            here = slice(max(-distance, 0), voxels - max(distance, 0))
            there = slice(here.start + distance, here.stop + distance)
            yield Channel(here, there, costs[here], np.abs(offset).max() == 1)

    def touching_channels(self) -> Iterator[Channel]:
        has_short = (np.abs(self._blocking.grid.offsets).max(axis=1) == 1).any()
        return (channel for channel in self.channels() if channel.is_short or not has_short)

    def part(self, edges: Iterable[tuple[Nodes, Nodes, Costs]], node_at: Nodes) -> Part:
        """Of these edges between voxels. `node_at` is -1 at the voxels of other parts."""
        none = np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0)
        u, v, costs = map(np.concatenate, zip(none, *edges, strict=True))
        first, second = node_at[u], node_at[v]
        crosses = np.flatnonzero((first < 0) != (second < 0))
        leaves = first[crosses] >= 0
        inside = np.where(leaves, u[crosses], v[crosses])
        outside = np.where(leaves, v[crosses], u[crosses])
        crossing = crossing_edges(
            self._ids(inside), self._ids(outside), costs[crosses], node_at[inside]
        )
        is_inner = (first >= 0) & (second >= 0)
        return Part(
            int(node_at.max()) + 1, first[is_inner], second[is_inner], costs[is_inner], crossing
        )

    def own_nodes(self) -> Nodes:
        """Numbers the voxels of the core that the mask keeps. The others get -1."""
        return np.where(self.is_own, np.cumsum(self.is_own, dtype=np.int32) - 1, np.int32(-1))

    def _ids(self, voxels: Any) -> Ids:
        points = np.add(np.unravel_index(voxels, self._shape), np.c_[self._origin])
        return np.asarray(np.ravel_multi_index(tuple(points), self._blocking.shape), np.int64)
