"""Modularity beside igraph's Leiden and NetworKit's PLM, on the attractive edges of a graph.

PYTHONPATH=build/python python bench/communities.py GRAPH
"""

import random
import sys
import time
from collections.abc import Callable
from typing import Any

import igraph
import networkit
import numpy as np

import lacut


def plm(network: Any) -> Any:
    return networkit.community.PLM(network, refine=True).run().getPartition().getVector()


def main(path: str) -> None:
    graph = lacut.read_graph(path)
    edges = np.unique(np.sort(graph.edges[graph.costs > 0], axis=1), axis=0)
    nodes, weights = len(graph.names), np.ones(len(edges))
    of_igraph = igraph.Graph(nodes, edges.tolist())
    of_networkit = networkit.Graph(nodes)
    for u, v in edges.tolist():
        of_networkit.addEdge(u, v)

    def own(mode: str) -> Any:
        return lacut.solve(
            edges, weights, num_nodes=nodes, objective="modularity", mode=mode
        ).labels

    def leiden(iterations: int) -> Any:
        random.seed(0)
        return of_igraph.community_leiden("modularity", n_iterations=iterations).membership

    solvers: dict[str, Callable[[], Any]] = {
        "lacut `fast`": lambda: own("fast"),
        "lacut `balanced`": lambda: own("balanced"),
        "Leiden, two iterations": lambda: leiden(2),
        "Leiden, until stable": lambda: leiden(-1),
        "PLM": lambda: plm(of_networkit),
    }
    print("| solver | modularity | seconds |\n| --- | ---: | ---: |")
    for name, solver in solvers.items():
        start = time.perf_counter()
        labels = solver()
        seconds = time.perf_counter() - start
        modularity = of_igraph.modularity(np.unique(labels, return_inverse=True)[1].tolist())
        print(f"| {name} | {modularity:.4f} | {seconds:.3g} |")


if __name__ == "__main__":
    main(sys.argv[1])
