"""Times `lacut.segment` on a boundary map that is tiled up to the paper's largest size.

Edges have the lengths 1, 3 and 9 along each axis, and `min_size` is 100.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage, spatial, special

import lacut
import report
from measure import peak_bytes

OFFSETS = np.concatenate([length * np.eye(3, dtype=int) for length in (1, 3, 9)])
SHAPE = (50, 100, 200)
CELLS = 60
SIZES = ("9e6:float32", "7e8:float32", "1.4e9:uint8")
SIMULATED_EDGES = 1e8
BYTES_PER_EDGE = 16  # with which a size is tried


def generated_map() -> NDArray[np.float32]:
    """Voronoi cells with noisy membranes."""
    rng = np.random.default_rng(0)
    centres = spatial.KDTree(rng.random((CELLS, 3)) * SHAPE)
    nearest, second = centres.query(np.indices(SHAPE).reshape(3, -1).T, 2)[0].T
    noise = ndimage.gaussian_filter(rng.normal(size=SHAPE), 1.5)
    logits = 6 - 1.5 * np.minimum(second - nearest, 8).reshape(SHAPE) + noise / noise.std()
    return np.asarray(special.expit(logits), np.float32)


def tiled(boundaries: NDArray[Any], edges: float, dtype: str) -> NDArray[Any]:
    """The affinities of mirrored copies, of which the last along z may be cut."""
    copies = edges / len(OFFSETS) / boundaries.size
    across = max(1, round(copies ** (1 / 3)))
    depth = round(boundaries.shape[0] * copies / across**2) + (across > 1)
    shape = (depth, across * boundaries.shape[1], across * boundaries.shape[2])
    more = [(0, max(0, side - own)) for side, own in zip(shape, boundaries.shape, strict=True)]
    whole = np.pad(boundaries, more, "symmetric")[:depth]
    affinities = np.empty((len(OFFSETS), *shape), dtype)
    for channel, offset in zip(affinities, OFFSETS, strict=True):
        plane = lacut.boundary_affinities(whole, [offset])[0]
        channel[...] = np.rint(255 * plane) if dtype == "uint8" else plane
    return affinities


def edges_of(affinities: NDArray[Any]) -> int:
    return int(np.prod(affinities.shape[1:] - OFFSETS, axis=1).sum())


def measure(boundaries: NDArray[Any], size: str) -> list[str]:
    wanted, dtype = size.split(":")
    affinities = tiled(boundaries, float(wanted), dtype)
    edges = edges_of(affinities)
    Path("/proc/self/clear_refs").write_text("5")
    before, start = peak_bytes(), time.perf_counter()
    lacut.segment(affinities, OFFSETS, min_size=100)
    seconds, peak = time.perf_counter() - start, peak_bytes()
    cells = (seconds, 1e9 * seconds / edges, (peak - before) / edges, peak / 1e9)
    return [f"{edges:,}", dtype, *(f"{cell:.3g}" for cell in cells)]


def simulated(boundaries: NDArray[Any], build: Path) -> str:
    affinities = tiled(boundaries, SIMULATED_EDGES, "uint8")
    with tempfile.NamedTemporaryFile() as file:
        affinities.tofile(file.name)
        program = build / "bench/lacut_simulated_volume"
        command = [str(program), file.name, *map(str, affinities.shape[1:])]
        one, many = map(float, subprocess.check_output(command).split())
    return f"On {edges_of(affinities):,} edges, 16 simulated threads gain {one / many:.1f} times."


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--boundaries", type=Path, help="a .npy volume; default: a generated one")
    parser.add_argument("--sizes", nargs="+", default=SIZES, help="EDGES:DTYPE")
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument("--only", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    boundaries = np.load(arguments.boundaries) if arguments.boundaries else generated_map()
    if arguments.only:
        print(json.dumps(measure(boundaries, arguments.only)))
        return
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGESIZE")
    rows = [
        json.loads(subprocess.check_output([sys.executable, *sys.argv, "--only", size]))
        for size in arguments.sizes
        if BYTES_PER_EDGE * float(size.split(":")[0]) < memory
    ]
    heads = ["edges", "type", "seconds", "ns an edge", "bytes an edge beyond the input", "peak GB"]
    print(report.table(heads, rows))
    print(simulated(boundaries, arguments.build))


if __name__ == "__main__":
    main()
