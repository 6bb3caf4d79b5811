"""Matrices in Python: `solve` beside the same graph as edges, and `contract` beside SciPy.

PYTHONPATH=build/python python bench/matrices.py GRAPH
"""

import sys
import time
from collections.abc import Callable

import numpy as np
from scipy import sparse

import lacut
from measure import peak_bytes

ROUNDS = 5
DENSE_NODES = 3000


def best_seconds(calls: dict[str, Callable[[], object]]) -> dict[str, float]:
    """The calls take turns, so that all meet the same noise."""
    best = dict.fromkeys(calls, float("inf"))
    for _ in range(ROUNDS):
        for name, call in calls.items():
            start = time.perf_counter()
            call()
            best[name] = min(best[name], time.perf_counter() - start)
    return best


def bytes_per_dense_pair() -> float:
    """Beyond the matrix itself. It runs first, since the peak of a process never falls."""
    values = np.random.default_rng(0).normal(size=(DENSE_NODES, DENSE_NODES))
    for row in range(DENSE_NODES):
        values[row, :row] = values[:row, row]
    before = peak_bytes()
    lacut.solve(values, mode="fast")
    growth = peak_bytes() - before
    return growth / (DENSE_NODES * (DENSE_NODES - 1) / 2)


def main(path: str) -> None:
    print(f"A dense matrix takes {bytes_per_dense_pair():.0f} bytes a pair in `fast`.\n")
    graph = lacut.read_graph(path)
    half = sparse.coo_array((graph.costs, tuple(graph.edges.T)), (len(graph.names),) * 2)
    a = (half + half.T).tocsr()
    k, held = lacut.matching(a), lacut.Matrix(a)
    on_edges = []
    seconds = best_seconds(
        {
            "edges": lambda: on_edges.append(lacut.solve(graph, mode="fast").seconds["solve"]),
            "matrix": lambda: lacut.solve(a, mode="fast"),
            "SciPy": lambda: k.T @ a @ k,
            "contract": lambda: lacut.contract(a, k),
            "held": lambda: lacut.contract(held, k),
        }
    )
    print("| ratio | |\n| --- | ---: |")
    print(f"| `solve(A)`, over the solve of its edges | {seconds['matrix'] / min(on_edges):.2f} |")
    print(f"| SciPy's Kᵀ A K, over `contract` | {seconds['SciPy'] / seconds['contract']:.2f} |")
    print(f"| the same, on a `Matrix` | {seconds['SciPy'] / seconds['held']:.2f} |")


if __name__ == "__main__":
    main(sys.argv[1])
