"""The first level of a volume: a block is segmented on its planes, and its pieces get edges."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from lacut import _core
from lacut._arrays import Nodes
from lacut._options import make_options
from lacut.distributed._blocking import Block
from lacut.distributed._part import SAFETY_FACTOR, Part, Reduction, Solver


class BlockSolver(Solver):
    def __call__(self, part: Part | Block) -> Reduction:
        return self._on_block(part) if isinstance(part, Block) else super().__call__(part)

    def _on_block(self, block: Block) -> Reduction:
        settings = make_options(**self._options)
        image, labels = block.image(block.is_own), np.empty(len(block.is_own), np.int32)
        image.skip_objective()
        lower_bound = _core.segment(image, labels, settings, None, None).lower_bound
        border = _Border(block, labels)

        # The pieces are the connected parts of the settled voxels in each segment.
        alone = np.flatnonzero(~border.is_settled)
        labels[alone] = labels.max() + 1 + np.arange(len(alone))
        image.set_regions(labels.copy(), labels.max() + 1, False)
        _core.connected_parts(image, labels, settings.threads)
        is_own = np.zeros(labels.max() + 1, bool)
        is_own[labels[block.is_own]] = True
        piece = np.where(is_own, np.cumsum(is_own, dtype=np.int32) - 1, np.int32(-1))[labels]
        k = piece[block.is_own]
        sizes = np.bincount(k)

        # A piece that nothing attracts or crosses to is finished, and needs no edges.
        matters = np.zeros(len(sizes) + 1, bool)
        matters[piece[border.matters & block.is_own]] = True
        image.set_regions(np.where(matters[piece], piece, np.int32(-1)), len(sizes), False)
        u, v, costs, _ = _core.region_sums(image, settings)
        pieces = replace(block.part(border.crossing, piece), u=u, v=v, costs=costs, marks=sizes)
        return self._reduction(pieces, k, _cut_cost(block, piece), lower_bound)


class _Border:
    """A voxel is settled if it has no crossing edges, or its segment holds it by far more than all
    of them together."""

    def __init__(self, block: Block, labels: Nodes) -> None:
        own = block.is_own
        hold, doubt = np.zeros(len(own), np.float32), np.zeros(len(own), np.float32)
        self.matters: NDArray[np.bool_] = np.zeros(len(own), bool)
        self.crossing = []
        for channel in block.channels():
            here, there = channel.here, channel.there
            u, v, costs = edges = channel.edges(own[here] != own[there])
            self.crossing.append(edges)
            is_inside = (labels[here] == labels[there]) & ~np.isnan(channel.costs)
            attracts = channel.costs > 0
            for voxels, ends in (here, u), (there, v):
                np.add(hold[voxels], channel.costs, out=hold[voxels], where=is_inside)
                doubt[ends] += np.abs(costs)
                self.matters[voxels] |= attracts
                self.matters[ends] = True
        self.is_settled = (doubt == 0) | (hold > SAFETY_FACTOR * doubt) | ~own


def _cut_cost(block: Block, piece: Nodes) -> float:
    """Of the edges inside the core."""
    total = 0.0
    for channel in block.channels():
        here, there = piece[channel.here], piece[channel.there]
        is_cut = (here != there) & (here >= 0) & (there >= 0) & ~np.isnan(channel.costs)
        total += float(channel.costs.sum(where=is_cut))
    return total
