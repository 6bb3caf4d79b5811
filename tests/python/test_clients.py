"""The packages that the manual says lacut works with."""

import graphblas as gb
import numpy as np
import pytest
from elf.segmentation import features, multicut, workflows

import lacut
from lacut.compat import elf, rama_py


@pytest.fixture
def halves():
    """A boundary between two halves, each of which has eight superpixels."""
    boundaries = np.full((32, 32), 0.1, np.float32)
    boundaries[:, 15:17] = 0.9
    return boundaries, (np.arange(32)[:, None] // 8 * 4 + np.arange(32) // 8 + 1).astype(np.uint32)


def assert_halves(segments):
    assert len(np.unique(segments[:, :16])) == len(np.unique(segments[:, 16:])) == 1
    assert segments[0, 0] != segments[0, -1]


@pytest.mark.parametrize("solver", [elf.multicut, "rama"])
def test_elfs_workflow(halves, solver, monkeypatch):
    monkeypatch.setattr(multicut, "rama_py", rama_py)
    boundaries, superpixels = halves
    assert_halves(
        workflows.simple_multicut_workflow(
            boundaries, False, solver, watershed=superpixels, n_threads=1
        )
    )


def test_the_lifted_solver_takes_what_elf_passes(halves):
    superpixels = halves[1]
    graph = features.compute_rag(superpixels, n_threads=1)
    sides = (np.asarray(graph.uv_ids()).astype(int) - 1) % 4 // 2
    costs = np.where(sides[:, 0] == sides[:, 1], 2.0, 0.1)
    labels = elf.lifted_multicut(
        graph, costs, [[1, 4]], [-9.0], n_threads=1, segmentation=superpixels
    )
    assert_halves(features.project_node_labels_to_pixels(graph, superpixels, labels, 1))


def test_a_matrix_of_python_graphblas():
    a = gb.Matrix.from_coo([0, 1, 1, 2, 0, 2], [1, 0, 2, 1, 2, 0], [2, 2, 1, 1, -3, -3])
    assert lacut.solve(a).objective == lacut.solve(a.T).objective == -2
    k = gb.Matrix.from_coo([0, 1, 2], [0, 0, 1], 1)
    assert lacut.contract(a, k).matrix[0, 1] == -2


def test_what_callers_of_rama_expect():
    i, j, costs = np.array([0, 1, 0]), np.array([1, 2, 2]), np.array([2.0, 1, -3])
    labels, bound = rama_py.rama_torch(i, j, costs)
    assert labels.flags.writeable
    assert isinstance(bound, float)
    assert bound.item() == -2
    assert rama_py.rama(i, j, costs, device="cpu")[0] == [0, 0, 1]
    with pytest.raises(ValueError, match="device"):
        rama_py.rama(i, j, costs, device="tpu")


@pytest.mark.parametrize("shape", [(1, 2, 8, 8), (2, 2, 8, 8)])
def test_a_batch_axis_is_named(shape):
    with pytest.raises(ValueError, match="batch axis"):
        lacut.segment(np.ones(shape), [(0, 1), (1, 0)])
