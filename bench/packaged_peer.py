"""packaged_peer.py NAME FILE: runs a solver from PyPI, and prints JSON.

The file is an .npy table of edges, or for the lifted solvers RAMA's text.
The time leaves out building the solver's own graph structure.
"""

import json
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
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


def leiden(upper: sparse.coo_array) -> Solver:
    import igraph
    import leidenalg

    # The constant Potts model at resolution 0 is the multicut objective.
    network = igraph.Graph(upper.shape[0], np.column_stack(upper.coords))
    model = leidenalg.CPMVertexPartition
    settings = {"weights": upper.data.tolist(), "resolution_parameter": 0, "seed": 0}
    return lambda: np.array(leidenalg.find_partition(network, model, **settings).membership)


def mutex_watershed(upper: sparse.coo_array) -> Solver:
    from bioimage_cpp import graph

    ends, attracts = np.column_stack(upper.coords).astype(np.uint64), upper.data > 0
    attraction = graph.UndirectedGraph.from_edges(upper.shape[0], ends[attracts])
    arguments = (upper.data[attracts], ends[~attracts], -upper.data[~attracts])
    return partial(graph.mutex_watershed.mutex_watershed_clustering, attraction, *arguments)


PLAIN: dict[str, Callable[[sparse.coo_array], Solver]] = {
    **{name: partial(from_bioimage, name) for name in ("gaec", "gef", "klj")},
    "scc": from_kahip,
    "leiden": leiden,
    "mws": mutex_watershed,
}


def run_plain(name: str, path: Path) -> None:
    table = np.load(path)
    ends = np.sort(table[:, :2].astype(np.int32), axis=1)
    nodes = ends.max() + 1
    upper = sparse.triu(sparse.csr_array((table[:, 2], ends.T), (nodes, nodes)), 1, format="coo")
    del table, ends
    report(PLAIN[name](upper), upper.row, upper.col, upper.data)


def run_lifted(name: str, path: Path) -> None:
    from bioimage_cpp import graph

    sections = path.read_text().split("\n", 1)[1].split("LIFTED\n")
    base, lifted = (np.loadtxt(section.splitlines()) for section in sections)
    ends = base[:, :2].astype(np.uint64)
    solvers = graph.lifted_multicut
    objective = solvers.LiftedMulticutObjective(
        graph.UndirectedGraph.from_edges(int(ends.max()) + 1, ends),
        base[:, 2].copy(),
        lifted_uvs=lifted[:, :2].astype(np.uint64),
        lifted_costs=lifted[:, 2].copy(),
    )
    chain = [solvers.LiftedGreedyAdditiveMulticut()]
    if name == "lifted-klj":
        chain.append(solvers.LiftedKernighanLinMulticut())
    u, v, costs = np.vstack([base, lifted]).T
    solver = partial(solvers.LiftedChainedSolvers(chain).optimize, objective)
    report(solver, u.astype(int), v.astype(int), costs)


def report(solver: Solver, u: Any, v: Any, costs: Any) -> None:
    start = time.perf_counter()
    labels = solver()
    seconds = time.perf_counter() - start
    objective = costs[labels[u] != labels[v]].sum()
    print(json.dumps({"objective": objective, "seconds": {"solve": seconds}}))


if __name__ == "__main__":
    (run_plain if sys.argv[1] in PLAIN else run_lifted)(sys.argv[1], Path(sys.argv[2]))
