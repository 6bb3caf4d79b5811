"""A contraction rule of our own beside lacut's: join each node to its strongest neighbour."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

import lacut


def strongest_neighbours(a):
    """K, as each node's label. Only a node that attracts more than anything repels it joins."""
    nodes = np.flatnonzero(a.max(axis=1).toarray().ravel() > -a.min(axis=1).toarray().ravel())
    partners = np.ravel(a.argmax(axis=1))[nodes]
    chosen = sparse.coo_array((np.ones(len(nodes)), (nodes, partners)), shape=a.shape)
    return connected_components(chosen, directed=False)[1]


graph = lacut.generate("grid2d", edges=20_000)
for name, steps in (("lacut's", {}), ("ours", {"select": strongest_neighbours})):
    result = lacut.solve(graph, mode="PD", steps=steps)
    print(f"{name:8} objective {result.objective:9.1f}, lower bound {result.lower_bound:9.1f}")
