"""The seeded watershed of `min_size`, part by part. The label 0 marks a voxel that is still free.

Free nodes with crossing edges act as seeds too. Each edge of that forest also belongs to the forest
of the whole volume, so its trees can be contracted, and up to ties the result is the same.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lacut import _core
from lacut._arrays import Costs, Nodes
from lacut.distributed._blocking import Block
from lacut.distributed._part import LabelMap, Part, Reduction, Summary, places_of


@dataclass(frozen=True, eq=False)
class Contacts:
    """Pairs of nodes, and how strongly each belongs together."""

    u: Nodes
    v: Nodes
    strengths: Costs

    def where(self, is_kept: NDArray[np.bool_]) -> "Contacts":
        return Contacts(self.u[is_kept], self.v[is_kept], self.strengths[is_kept])


def contacts_part(block: Block, labels: NDArray[Any]) -> Part:
    """The contacts of a block's free voxels. Labelled voxels around it become its last nodes."""
    labels = labels.ravel().astype(np.int64)
    is_free = labels == 0
    matters = is_free & block.is_own
    contacts = [
        one.edges(matters[one.here] | matters[one.there]) for one in block.touching_channels()
    ]
    guests = np.flatnonzero(~is_free & ~block.is_own)
    node_at = block.own_nodes()
    node_at[guests] = node_at.max() + 1 + np.arange(len(guests))
    part = block.part(contacts, node_at)
    return replace(part, marks=np.concatenate([labels[block.is_own], labels[guests]]))


def absorb(part: Part) -> Reduction:
    assert part.marks is not None
    waits = np.zeros(part.nodes, bool)
    waits[part.crossing["node"]] = True
    tree = _core.watershed(part.u, part.v, part.costs, (waits | (part.marks > 0)).view(np.uint8), 1)
    between = Contacts(tree[part.u], tree[part.v], part.costs)
    between = _strongest(
        between.where((between.u != between.v) & (waits[between.u] | waits[between.v]))
    )

    is_open = waits.copy()
    is_open[between.u] = is_open[between.v] = True
    is_root = (tree == np.arange(part.nodes)) & ~is_open
    is_island = is_root & (part.marks == 0)  # no segment that stays can be reached from it
    is_given = is_root & ~is_island
    given, number = np.unique(part.marks[is_given], return_inverse=True)
    place = places_of(is_open, is_island)
    place[is_given] += number.astype(np.int32)

    rest = Part(
        int(is_open.sum()),
        place[between.u],
        place[between.v],
        between.strengths,
        part.crossing_at(place),
        part.marks[is_open],
    )
    summary = Summary(rest.nodes, rest.edges, int(is_island.sum()), 0, 0)
    return Reduction(rest, summary, LabelMap(place[tree], summary.finished, given))


def _strongest(contacts: Contacts) -> Contacts:
    """One for each pair of nodes."""
    order = np.argsort(-contacts.strengths, kind="stable")
    pairs = np.minimum(contacts.u, contacts.v).astype(np.int64) << 32 | np.maximum(
        contacts.u, contacts.v
    )
    kept = order[np.unique(pairs[order], return_index=True)[1]]
    return Contacts(contacts.u[kept], contacts.v[kept], contacts.strengths[kept])
