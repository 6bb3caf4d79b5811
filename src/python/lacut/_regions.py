"""The graph that a segmentation solves. Its nodes are pixels or superpixels."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage, special

from lacut import _core
from lacut._arrays import Costs, Nodes


@dataclass(frozen=True, eq=False)
class Contacts:
    """Pairs of nodes, and how strongly each belongs together."""

    u: Nodes
    v: Nodes
    strengths: Costs

    @staticmethod
    def first_of(graph: _core.Graph, count: int) -> "Contacts":
        return Contacts(graph.u[:count], graph.v[:count], graph.costs[:count])

    def where(self, is_kept: NDArray[np.bool_]) -> "Contacts":
        return Contacts(self.u[is_kept], self.v[is_kept], self.strengths[is_kept])

    def watershed(self, is_seed: NDArray[np.bool_], threads: int) -> Nodes:
        """For each node, the seed to which the strongest contacts lead."""
        return _core.watershed(self.u, self.v, self.strengths, is_seed, threads)


@dataclass(frozen=True, eq=False)
class Regions:
    graph: _core.Graph
    contacts: Contacts  # one for each pair of touching pixels
    node_of_pixel: Nodes | None = None  # None if the nodes are the pixels

    def on_pixels(self, labels: Nodes) -> Nodes:
        return labels if self.node_of_pixel is None else labels[self.node_of_pixel]


def pixel_regions(pixels: _core.GridGraph) -> Regions:
    graph = pixels.graph
    return Regions(graph, Contacts.first_of(graph, pixels.short_edges or len(graph.costs)))


def superpixel_regions(
    pixels: _core.GridGraph,
    superpixels: NDArray[Any],
    costs: str,
    bias: float,
    options: _core.Options,
) -> Regions:
    k = np.unique(superpixels, return_inverse=True)[1].astype(np.int32).ravel()
    fine, touching = pixels.graph, pixel_regions(pixels).contacts
    base = len(fine.costs) - fine.lifted_edges

    def total(edges: slice, values: Costs) -> _core.Graph:
        graph = _core.from_edges(fine.u[edges], fine.v[edges], values, fine.nodes)
        return _core.contracted_graph(graph, k, options)

    def contracted(edges: slice) -> _core.Graph:
        if costs == "sum":
            return total(edges, fine.costs[edges])
        affinities = special.expit(fine.costs[edges] + special.logit(bias))
        sums, counts = total(edges, affinities), total(edges, np.ones_like(affinities))
        means = sums.costs / counts.costs - bias
        return _core.from_edges(sums.u, sums.v, means, sums.nodes)

    graph = contracted(slice(base if costs == "sum" else len(touching.strengths)))
    if fine.lifted_edges:
        graph = graph.with_lifted_edges(contracted(slice(base, None)))
    return Regions(graph, Contacts(k[touching.u], k[touching.v], touching.strengths), k)


def warn_of_background(superpixels: NDArray[Any], inside: NDArray[Any] | None) -> None:
    is_zero = superpixels == 0 if inside is None else (superpixels == 0) & inside
    pieces = ndimage.label(is_zero, np.ones((3,) * superpixels.ndim))[1]
    if pieces > 1:
        warnings.warn(
            f"superpixel 0 is a region like any other, so its {pieces} separate pieces stay"
            " together; if it is background, pass mask=superpixels != 0",
            stacklevel=3,
        )
