"""The drop-in for the binding of the RAMA paper."""

import ctypes

import numpy as np
import pytest

import lacut
from lacut import _core
from lacut.compat import rama_py

PATH = ([0, 1, 0], [1, 2, 2], [2.0, 1.0, -3.0])


def options(mode="PD", **values):
    opts = rama_py.multicut_solver_options(mode)
    for name, value in values.items():
        setattr(opts, name, value)
    return opts


@pytest.mark.parametrize("mode", ["P", "PD", "PD+", "D"])
@pytest.mark.parametrize("dump_timeline", [False, True])
def test_each_mode_is_ours(random_graph, mode, dump_timeline):
    edges, costs = random_graph
    opts = options(mode, dump_timeline=dump_timeline)
    labels, bound, milliseconds, timeline = rama_py.rama_cuda(*edges.T.tolist(), list(costs), opts)
    expected = lacut.solve(edges, costs, mode=mode)
    assert bound == expected.lower_bound
    assert isinstance(milliseconds, int)
    assert labels == ([] if mode == "D" else expected.labels.tolist())
    assert timeline[-1:] == ([labels] if dump_timeline and mode != "D" else [])


@pytest.mark.parametrize("solve", [rama_py.rama, rama_py.rama_cpu, rama_py.rama_cuda])
def test_each_spelling_of_the_call(solve):
    i, j, costs = PATH
    assert solve(i, j, costs)[0] == [0, 0, 1]
    assert solve(i=i, j=j, edge_costs=costs, opts=options())[0] == [0, 0, 1]
    assert solve(i, j, costs=costs, opts=options())[0] == [0, 0, 1]
    with pytest.raises(TypeError, match="costs"):
        solve(i, j)


def test_options_from_eleven_values():
    opts = rama_py.multicut_solver_options(5, 10, 5, 10, 1, 0.05, 0.1, 2.0, False, -1, False)
    assert opts == options("PD+")
    with pytest.raises(TypeError, match="11 values"):
        rama_py.multicut_solver_options(5, 10)


def test_no_option_is_ignored(random_graph):
    edges, costs = random_graph

    def outcome(**values):
        labels, bound, _, timeline = rama_py.rama(
            *edges.T, costs, options(**{"dump_timeline": True, **values})
        )
        return labels, bound, timeline

    for name, value in {
        "max_cycle_length_lb": 3,
        "num_dual_itr_lb": 1,
        "max_cycle_length_primal": 0,
        "num_dual_itr_primal": 0,
        "num_outer_itr_dual": 3,
        "mean_multiplier_mm": 1.5,
        "matching_thresh_crossover_ratio": 0.9,
        "tri_memory_factor": 0,
        "only_compute_lb": True,
        "dump_timeline": False,
        "sanitize_graph": True,
    }.items():
        assert outcome(**{name: value}) != outcome(), name
    with pytest.raises(AttributeError, match="max_time"):
        outcome(max_time=3)


def test_sanitizing_drops_repeated_edges_and_marks_lone_nodes():
    repeated = ([0, 3, 3], [3, 0, 4], [1.0, -5.0, -1.0])
    assert rama_py.rama(*repeated)[0] == [0, 1, 2, 3, 4]
    assert rama_py.rama(*repeated, options(sanitize_graph=True))[0] == [0, -1, -1, 0, 1]


def test_time_is_checked_in_whole_seconds_after_a_contraction(random_graph, monkeypatch):
    edges, costs = random_graph
    opts = options(max_time_sec=0, dump_timeline=True)
    assert len(rama_py.rama(*edges.T, costs, opts)[3]) > 1

    def a_second_later(graph, settings, goes_on, hierarchy=_core.hierarchy):
        return hierarchy(graph, settings, lambda *state: goes_on(*state[:-1], state[-1] + 1))

    monkeypatch.setattr(_core, "hierarchy", a_second_later)
    labels, _, _, timeline = rama_py.rama(*edges.T, costs, opts)
    assert timeline == [labels]
    assert max(labels) < len(labels) - 1


def test_tensors_give_a_tensor_and_a_bound():
    labels, bound = rama_py.rama_torch(*map(np.array, PATH), options())
    assert (labels.dtype, labels.tolist(), bound) == (np.int32, [0, 0, 1], -2)


def test_addresses(monkeypatch):
    arrays = [np.array(x, dtype) for x, dtype in zip(PATH, ("i4", "i4", "f4"), strict=True)]
    labels = np.zeros(4, np.int32)
    arguments = (*(array.ctypes.data for array in (*arrays, labels)), 4, 3, 0)
    with pytest.raises((RuntimeError, ValueError), match="cannot be used|does not lie"):
        rama_py.rama_cuda_gpu_pointers(*arguments)

    # Host memory stands in for the device's.
    monkeypatch.setattr(
        _core, "copy_from_device", lambda to, at, _: ctypes.memmove(to.ctypes.data, at, to.size)
    )
    monkeypatch.setattr(
        _core, "copy_to_device", lambda at, data, _: ctypes.memmove(at, data.ctypes.data, data.size)
    )
    timeline = rama_py.rama_cuda_gpu_pointers(*arguments, options(dump_timeline=True))
    assert labels.tolist() == timeline[-1] == [0, 0, 1, 2]


def test_a_file_keeps_its_ids(tmp_path):
    (tmp_path / "graph").write_text("MULTICUT\n7 2 0.5\n2 9 -1\n")
    assert rama_py.read_multicut_file(tmp_path / "graph") == ([7, 2], [2, 9], [0.5, -1])
    assert rama_py.read_multicut_file(tmp_path / "graph", lifted=True)[3:] == ([], [], [])
