"""What every installed wheel can do, on any system. It needs nothing but the wheel."""

import json
import subprocess
import sys
import sysconfig
import tempfile
import threading
from pathlib import Path

import numpy as np

import lacut

WHEEL = [(0, rim) for rim in range(1, 6)] + [(rim, rim % 5 + 1) for rim in range(1, 6)]
COSTS = [1.0] * 5 + [-1.0] * 5

proven = lacut.solve(WHEEL, COSTS, mode="exact")
assert (proven.objective, proven.lower_bound) == (-2, -2)
assert lacut.check(WHEEL, COSTS, backend="cpu").agrees
assert len(np.unique(lacut.segment_boundaries(np.eye(64), min_size=150))) == 2

# A thread that has had helpers must be able to end.
results = []
graph = lacut.generate("grid2d", edges=100_000)
thread = threading.Thread(target=lambda: results.append(lacut.solve(graph, mode="fast", threads=3)))
thread.start()
thread.join()
assert results[0].objective == lacut.solve(graph, mode="fast", threads=2).objective

with tempfile.TemporaryDirectory() as folder:
    file = Path(folder) / "граф.csv"
    file.write_bytes("ж,b,2\nb,c,1\nж,c,-3\n".encode("cp1251"))
    assert lacut.solve(lacut.read_graph(file, encoding="cp1251")).objective == -2
    command = Path(sysconfig.get_path("scripts")) / "lacut"
    arguments = [command, "solve", file, "--encoding", "cp1251", "--mode", "exact", "--json"]
    assert json.loads(subprocess.check_output(arguments))["objective"] == -2

print(f"lacut {lacut.__version__} works on {sys.platform}")
