"""packaged_peer.py gaec|gef|klj|scc EDGES.npy: runs a solver from PyPI, and prints JSON.

The time leaves out building the solver's own graph structure.
"""

import json
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse

Solver = Callable[[], Any]


def from_bioimage(name: str, upper: sparse.coo_array) -> Solver:
    from bioimage_cpp import graph

    multicut = graph.multicut
    chain = {
        "gaec": [multicut.GreedyAdditiveMulticut],
        "gef": [multicut.GreedyFixationMulticut],
        "klj": [multicut.GreedyAdditiveMulticut, multicut.KernighanLinMulticut],
    }[name]
    ends = np.column_stack(upper.coords).astype(np.uint64)
    objective = multicut.MulticutObjective(
        graph.UndirectedGraph.from_edges(upper.shape[0], ends), upper.data
    )
    solver = multicut.ChainedMulticutSolvers([stage() for stage in chain])
    return lambda: solver.optimize(objective)


def from_kahip(upper: sparse.coo_array) -> Solver:
    from chszlablib import Decomposition, Graph

    # It takes 32-bit integers and sums them, so fractions are scaled to a total that fits.
    is_whole = np.array_equal(upper.data, np.rint(upper.data))
    scale = 1 if is_whole else 5e8 / np.abs(upper.data).sum()
    rows = ((upper + upper.T) * scale).rint().astype(int).tocsr()
    rows.eliminate_zeros()
    signed = Graph.from_csr(rows.indptr, rows.indices, edge_weights=rows.data)
    return lambda: Decomposition.correlation_clustering(signed, seed=0).assignment


def main(name: str, path: str) -> None:
    table = np.load(path)
    ends = np.sort(table[:, :2].astype(np.int32), axis=1)
    nodes = ends.max() + 1
    upper = sparse.triu(sparse.csr_array((table[:, 2], ends.T), (nodes, nodes)), 1, format="coo")
    del table, ends
    solver = from_kahip(upper) if name == "scc" else from_bioimage(name, upper)
    start = time.perf_counter()
    labels = solver()
    seconds = time.perf_counter() - start
    objective = upper.data[labels[upper.row] != labels[upper.col]].sum()
    print(json.dumps({"objective": objective, "seconds": {"solve": seconds}}))


if __name__ == "__main__":
    main(*sys.argv[1:])
