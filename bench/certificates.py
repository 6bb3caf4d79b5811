"""What a certificate costs and decides, and how `balanced` compares with `PD` on easy proofs.

PYTHONPATH=build/python python bench/certificates.py GRAPH...
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import lacut

OBJECTS, FRAMES, NOISE, GRAPHS = 15, 39, 0.6, 40


def print_certificate(path: Path, mode: str, proof: Path) -> None:
    graph = lacut.read_graph(path)
    plain = lacut.solve(graph, mode=mode).seconds["solve"]
    result = lacut.solve(graph, mode=mode, certificate=True)
    assert result.certificate is not None
    result.certificate.write(proof)
    start = time.perf_counter()
    lacut.verify(graph, proof)
    verifying = time.perf_counter() - start
    print(
        f"| {path.name.split('.')[0]} | `{mode}` | {result.seconds['solve'] / plain:.2f}"
        f" | {verifying / plain:.2f} | {proof.stat().st_size / len(graph.costs):.0f}"
        f" | {100 * result.certificate.decided.mean():.0f} % |"
    )


def tracking_graph(seed: int) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    """Each object attracts itself in the next three frames, and repels its two neighbours there."""
    frame, one, ahead, side = np.mgrid[:FRAMES, :OBJECTS, 1:4, -1:2].reshape(4, -1)
    edges = np.c_[frame * OBJECTS + one, (frame + ahead) * OBJECTS + (one + side) % OBJECTS]
    costs = np.where(side == 0, 1, -1) + np.random.default_rng(seed).normal(0, NOISE, len(side))
    return edges[frame + ahead < FRAMES], costs[frame + ahead < FRAMES]


def main(paths: list[str]) -> None:
    print("| graph | mode | solve with it | `verify` | bytes an edge | decided |")
    print("| --- | --- | ---: | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as folder:
        for path in paths:
            for mode in ("balanced", "PD"):
                print_certificate(Path(path), mode, Path(folder) / "proof")
    print()
    for mode in ("PD", "balanced"):
        results = [lacut.solve(*tracking_graph(seed), mode=mode) for seed in range(GRAPHS)]
        proofs = sum(result.status == "optimal" for result in results)
        each = 1e3 * np.mean([result.seconds["solve"] for result in results])
        print(f"`{mode}` proves {proofs} of {GRAPHS} tracking graphs, in {each:.1f} ms each.")


if __name__ == "__main__":
    main(sys.argv[1:])
