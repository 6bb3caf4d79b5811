"""Segments a generated volume on a local cluster, and prints time and peak memory as JSON.

The volume is noisy cells, made chunk by chunk, with edges of length 1, 3 and 9 along each axis.
"""

import argparse
import json
import tempfile
import time
from pathlib import Path
from typing import Any

import dask.array as da
import distributed
import numpy as np
from numpy.typing import NDArray

import lacut.distributed
from measure import peak_bytes

OFFSETS = np.concatenate([length * np.eye(3, dtype=int) for length in (1, 3, 9)])
CELL = 40
NOISE = 0.6


def cells(points: NDArray[Any]) -> NDArray[Any]:
    """A cubic lattice with waves in it."""
    waved = points + 6 * np.sin(np.roll(points, 1, axis=0) / 11)
    return np.asarray(np.tensordot([1, 1e3, 1e6], waved // CELL, axes=1))


def affinities(block_info: Any) -> NDArray[np.uint8]:
    box = block_info[None]["array-location"][1:]
    around = cells(np.mgrid[tuple(slice(start, stop + OFFSETS.max()) for start, stop in box)])
    shape = [stop - start for start, stop in box]
    rng = np.random.default_rng([start for start, _ in box])

    def shifted(offset: Any) -> NDArray[Any]:
        return around[
            tuple(slice(step, step + size) for step, size in zip(offset, shape, strict=True))
        ]

    same = np.array([shifted(offset) == shifted((0, 0, 0)) for offset in OFFSETS])
    costs = np.where(same, 1, -1) + NOISE * rng.standard_normal(same.shape, np.float32)
    return np.asarray(255 / (1 + np.exp(-costs)), np.uint8)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--side", type=int, default=324, help="324 gives 300 million edges")
    parser.add_argument("--block", type=int, default=108)
    parser.add_argument("--mode", default="fast")
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--memory", default="4GB", help="of each worker")
    arguments = parser.parse_args()

    side = arguments.side
    chunks = da.core.normalize_chunks(
        (-1, *[arguments.block] * 3), (len(OFFSETS), side, side, side)
    )
    volume = da.map_blocks(
        affinities, chunks=chunks, dtype=np.uint8, meta=np.empty((0,) * 4, np.uint8)
    )
    settings = {
        "threads_per_worker": 1,
        "memory_limit": arguments.memory,
        "dashboard_address": None,
    }
    with (
        distributed.Client(n_workers=arguments.workers, **settings) as client,
        tempfile.TemporaryDirectory() as folder,
    ):
        idle = max(client.run(peak_bytes).values())
        start = time.perf_counter()
        result = lacut.distributed.segment(
            volume, OFFSETS, Path(folder) / "labels.zarr", client=client, mode=arguments.mode
        )
        figures = {
            "edges": int(np.prod(side - OFFSETS, axis=1).sum()),
            "seconds": time.perf_counter() - start,
            "edges_in_block": len(OFFSETS) * arguments.block**3,
            "worker_idle_bytes": idle,
            "worker_peak_bytes": list(client.run(peak_bytes).values()),
            **{key: value for key, value in vars(result).items() if key != "output"},
        }
    print(json.dumps(figures))


if __name__ == "__main__":
    main()
