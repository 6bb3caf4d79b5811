"""The library among a program's own arrays, threads and children."""

import subprocess
import sys
import tracemalloc

import numpy as np
import pytest

import lacut

NEEDS_GRAPHBLAS = pytest.mark.skipif(
    "graphblas" not in lacut.backends(),
    reason="no GraphBLAS",
)
SETUP = """
import os, threading, lacut, numpy as np
from scipy import sparse
graph = lacut.generate("grid2d", edges=4000, noise=1)
half = sparse.coo_array((graph.costs, tuple(graph.edges.T)), (len(graph.names),) * 2)
a = (half + half.T).tocsr()
"""


def run(program):
    subprocess.run([sys.executable, "-c", SETUP + program], check=True, timeout=120)


@pytest.mark.parametrize("cost_type", [np.float32, np.float64])
@pytest.mark.parametrize("order", ["C", "F"])
def test_int32_edges_are_read_where_they_lie(order, cost_type):
    graph = lacut.generate("grid2d", edges=200_000)
    edges, costs = np.array(graph.edges, np.int32, order=order), graph.costs.astype(cost_type)
    edges.flags.writeable = costs.flags.writeable = False
    tracemalloc.start()
    result = lacut.solve(edges, costs, mode="P")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < result.labels.nbytes + len(costs)
    copied = lacut.solve(lacut.EdgeList(edges, costs, graph.names, []), mode="P")
    assert (result.labels == copied.labels).all()
    assert result.lower_bound == copied.lower_bound


def test_the_cut_outlives_a_change_of_the_arrays():
    edges, costs = np.array([(0, 1), (1, 2), (0, 2)], np.int32), np.array([2.0, 1, -3])
    result = lacut.solve(edges, costs)
    edges[:] = 0
    assert result.cut.tolist() == [False, True, True]


def test_threads_share_a_matrix_in_every_block():
    run("""
held = lacut.Matrix(a)
triangles, k = lacut.conflicted_cycles(held), lacut.matching(held)
def work():
    for _ in range(30):
        lacut.pass_messages(held, triangles)
        lacut.contract(held, k).matrix.to_scipy()
        lacut.conflicted_walks(held, 2)
        lacut.conflicted_cycles(held), lacut.matching(held), lacut.conflict_free_forest(held)
from concurrent.futures import ThreadPoolExecutor
with ThreadPoolExecutor(4) as pool:
    [job.result() for job in [pool.submit(work) for _ in range(4)]]
""")


@NEEDS_GRAPHBLAS
def test_a_matrix_on_graphblas_holds_no_thread_and_serves_a_forked_child():
    run("""
first = lacut.Matrix(a, backend="graphblas")
entries = lacut.conflicted_walks(first, 2).nnz
threads = len(os.listdir("/proc/self/task"))
many = [lacut.conflicted_walks(lacut.Matrix(a, backend="graphblas"), 2) for _ in range(50)]
assert len(os.listdir("/proc/self/task")) < threads + 10
if (child := os.fork()) == 0:
    del many
    os._exit(int(lacut.conflicted_walks(first, 2).nnz != entries))
assert os.waitpid(child, 0)[1] == 0
""")
