"""Seeds as constraints: equal ones must link, and different ones cannot."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lacut import _core
from lacut._arrays import Nodes
from lacut._regions import Contacts, Regions


class Seeds:
    def __init__(self, image: NDArray[Any], regions: Regions, threads: int) -> None:
        self._regions = regions
        self._threads = threads
        pixels = np.flatnonzero(image)
        names, firsts, numbers = np.unique(
            image.ravel()[pixels], return_index=True, return_inverse=True
        )
        nodes = regions.on_pixels(np.arange(regions.graph.nodes, dtype=np.int32))[pixels]
        self._leaders = nodes[firsts]  # one node of each seed
        self._seed_of = np.full(regions.graph.nodes, -1, np.int32)
        self._seed_of[nodes] = numbers
        clashes = np.flatnonzero(self._seed_of[nodes] != numbers)
        if len(clashes):
            one, other = names[numbers[clashes[0]]], names[self._seed_of[nodes[clashes[0]]]]
            raise ValueError(f"the seeds {one} and {other} lie in one superpixel")
        self.is_seed = self._seed_of >= 0

    def constrained(self) -> _core.Graph:
        graph = self._regions.graph
        base = len(graph.costs) - graph.lifted_edges
        members = np.flatnonzero(self.is_seed).astype(np.int32)
        apart = self._leaders[self._rivals()]
        plain = _core.from_edges(
            np.concatenate([graph.u[:base], members, apart[0]]),
            np.concatenate([graph.v[:base], self._leaders[self._seed_of[members]], apart[1]]),
            np.r_[
                graph.costs[:base], np.full(len(members), np.inf), np.full(apart.shape[1], -np.inf)
            ],
            graph.nodes,
        )
        if not graph.lifted_edges:
            return plain
        return plain.with_lifted_edges(
            _core.from_edges(graph.u[base:], graph.v[base:], graph.costs[base:], graph.nodes)
        )

    def parted(self, labels: Nodes) -> Nodes:
        """Splits each cluster that holds several seeds by their watershed."""
        if len(np.unique(labels[self._leaders])) == len(self._leaders):
            return labels
        graph = self._regions.graph
        edges = Contacts.first_of(graph, len(graph.costs) - graph.lifted_edges)
        inner = edges.where(labels[edges.u] == labels[edges.v])
        basins = self._seed_of[inner.watershed(self.is_seed, self._threads)]
        return np.where(basins >= 0, labels.max() + 1 + basins, labels)

    def _rivals(self) -> NDArray[Any]:
        """Two rows of seeds: all pairs, or if those are too many, those whose basins touch."""
        count = len(self._leaders)
        if count * (count - 1) // 2 <= len(self._seed_of):
            return np.array(np.triu_indices(count, 1))
        contacts = self._regions.contacts
        basins = self._seed_of[contacts.watershed(self.is_seed, self._threads)]
        pairs = np.array([basins[contacts.u], basins[contacts.v]])
        return np.unique(pairs[:, pairs[0] != pairs[1]], axis=1)
