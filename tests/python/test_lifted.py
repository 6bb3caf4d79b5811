import bioimage_cpp
import numpy as np
import pytest

import lacut
from lacut.compat import elf, rama_py

PATH, COSTS = [(0, 1), (1, 2)], [-1.0, -1.0]


def test_lifted_edges_pay_but_never_connect():
    result = lacut.solve(PATH, COSTS, lifted_edges=[(0, 2)], lifted_costs=[5])
    assert (result.objective, result.clusters) == (0, 1)
    assert result.cut.tolist() == [False, False]
    assert lacut.solve([*PATH, (0, 2)], [*COSTS, 5]).objective == -2


@pytest.mark.parametrize("costs", [None, [1, 2]])
def test_wrong_lifted_arguments_are_named(costs):
    with pytest.raises(ValueError, match="lifted_costs"):
        lacut.solve(PATH, COSTS, lifted_edges=[(0, 2)], lifted_costs=costs)


def test_a_file_keeps_its_lifted_edges(root):
    path = root / "tests/inputs/lifted-path.txt"
    assert lacut.solve(lacut.read_graph(path)).objective == 0
    assert rama_py.read_multicut_file(path, lifted=True) == ([0, 1], [1, 2], COSTS, [0], [2], [5])
    with pytest.raises(ValueError, match="lifted=True"):
        rama_py.read_multicut_file(path)


def test_solvers_for_elf():
    graph = bioimage_cpp.graph.UndirectedGraph.from_edges(4, np.array(PATH, np.uint64))
    assert elf.multicut(graph, np.array([1.0, -1]), n_threads=1).tolist() == [0, 0, 1, 2]
    lifted = np.array([(0, 2), (0, 3)], np.uint64)
    labels = elf.lifted_multicut(graph, COSTS, lifted, [5, 5], time_limit=None, mode="fast")
    assert labels.tolist() == [0, 0, 0, 1]
