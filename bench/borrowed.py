"""The peak memory and the time of `fast` on a caller's int32 edges.

PYTHONPATH=build/python python bench/borrowed.py GRAPH
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import lacut
from measure import peak_bytes


def measure(folder: Path) -> None:
    """In a process of its own, since a peak never falls."""
    edges, costs = np.load(folder / "edges.npy"), np.load(folder / "costs.npy")
    before, start = peak_bytes(), time.perf_counter()
    lacut.solve(edges, costs, mode="fast")
    seconds, growth = time.perf_counter() - start, (peak_bytes() - before) / len(costs)
    print(
        f"With {costs.dtype} costs: {growth:.1f} bytes an edge beyond the arrays, {seconds:.2f} s."
    )


def main(path: Path) -> None:
    graph = lacut.read_graph(path)
    with tempfile.TemporaryDirectory() as folder:
        np.save(Path(folder) / "edges.npy", graph.edges)
        for dtype in (np.float64, np.float32):
            np.save(Path(folder) / "costs.npy", graph.costs.astype(dtype))
            subprocess.run([sys.executable, __file__, folder], check=True)


if __name__ == "__main__":
    given = Path(sys.argv[1])
    measure(given) if given.is_dir() else main(given)
