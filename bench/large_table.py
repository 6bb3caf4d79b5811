"""Solves a generated power-law graph with hashed ids on a local cluster, and prints JSON.

Nodes belong to planted groups. Most edges stay inside one, and their ends are drawn by a power law.
"""

import argparse
import json
import os
import signal
import tempfile
import threading
import time
from pathlib import Path

import distributed
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

import lacut.distributed
from measure import peak_bytes

EDGES_PER_NODE = 20
GROUPS = 1000
SHARE_INSIDE = 0.7
SKEW = 2.5  # a node is drawn at u ** SKEW of all, so that degrees have the exponent 2.7
NOISE = 0.8
ROWS_PER_FILE = 2_000_000


def write_table(folder: Path, edges: int) -> float:
    """Returns the objective of the planted groups."""
    rng = np.random.default_rng(0)
    nodes = edges // EDGES_PER_NODE
    ids = rng.integers(0, 2**64, nodes + GROUPS, np.uint64)
    planted = 0.0
    for start in range(0, edges, ROWS_PER_FILE):
        rows = min(ROWS_PER_FILE, edges - start)
        u, v = (nodes * rng.random((2, rows)) ** SKEW).astype(np.int64)
        v = np.where(rng.random(rows) < SHARE_INSIDE, v - v % GROUPS + u % GROUPS, v)
        is_inside = u % GROUPS == v % GROUPS
        costs = np.where(is_inside, 1, -1) + NOISE * rng.standard_normal(rows)
        planted += costs[~is_inside].sum()
        table = pa.table({"u": ids[u], "v": ids[v], "cost": costs})
        pq.write_table(table, folder / f"{start:012}.parquet")
    return planted


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=float, default=1e8)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--memory", default="4GB", help="of each worker")
    parser.add_argument("--kill-after", type=float, help="seconds after which a worker is killed")
    arguments = parser.parse_args()

    settings = {
        "threads_per_worker": 1,
        "memory_limit": arguments.memory,
        "dashboard_address": None,
    }
    with (
        distributed.Client(n_workers=arguments.workers, **settings) as client,
        tempfile.TemporaryDirectory() as folder,
    ):
        table = Path(folder) / "edges"
        table.mkdir()
        planted = write_table(table, int(arguments.edges))
        first_workers = set(client.run(os.getpid).values())
        if arguments.kill_after is not None:
            killer = threading.Timer(
                arguments.kill_after, os.kill, (min(first_workers), signal.SIGKILL)
            )
            killer.daemon = True
            killer.start()
        start = time.perf_counter()
        result = lacut.distributed.solve(table, Path(folder) / "labels", client=client)
        figures = {
            "seconds": time.perf_counter() - start,
            "planted_objective": planted,
            "workers_lost": len(first_workers - set(client.run(os.getpid).values())),
            "worker_peak_bytes": list(client.run(peak_bytes).values()),
            **{key: value for key, value in vars(result).items() if key != "output"},
        }
    print(json.dumps(figures))


if __name__ == "__main__":
    main()
