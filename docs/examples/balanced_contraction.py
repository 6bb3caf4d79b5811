"""Balanced edge contraction: an edge counts for less the larger its two clusters already are."""

import numpy as np
from scipy import sparse

import lacut


def balanced_pairs(a, context):
    """K, for the nodes that choose each other by their cost over their summed sizes."""
    sizes = np.bincount(context.labels[context.labels >= 0], minlength=a.shape[0])
    a = a.tocoo()
    weights = np.maximum(a.data, 0) / (sizes[a.row] + sizes[a.col])
    weighted = sparse.csr_array((weights, (a.row, a.col)), shape=a.shape)
    nodes, choices = np.arange(a.shape[0]), np.ravel(weighted.argmax(axis=1))
    is_attracted = weighted.max(axis=1).toarray().ravel() > 0
    is_paired = (choices[choices] == nodes) & is_attracted & is_attracted[choices]
    return np.where(is_paired, np.minimum(nodes, choices), nodes)


graph = lacut.generate("grid2d", edges=20_000)
for name, steps in (("lacut's", {}), ("balanced", {"select": balanced_pairs})):
    result = lacut.solve(graph, mode="P", steps=steps)
    print(f"{name:8} objective {result.objective:9.1f}, {result.clusters} clusters")
