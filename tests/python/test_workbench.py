"""Matrices, blocks and a researcher's own steps."""

import pickle
import runpy
import subprocess
import sys

import numpy as np
import pytest
from scipy import sparse

import lacut

GRAPH = lacut.generate("grid2d", edges=3000, noise=0.9)
UPPER = sparse.coo_array((GRAPH.costs, GRAPH.edges.T), (len(GRAPH.names),) * 2)
A = (UPPER + UPPER.T).tocsr()


def product(a, k):
    return k.T @ a @ k


@pytest.mark.parametrize("backend", lacut.backends())
def test_blocks_give_the_same_on_a_matrix_as_on_scipy(backend):
    held = lacut.Matrix(A + sparse.eye_array(A.shape[0]), backend=backend)
    assert (held.shape, held.nnz, held.backend) == (A.shape, A.nnz, backend)
    triangles = lacut.conflicted_cycles(held)
    assert np.array_equal(triangles, lacut.conflicted_cycles(A))
    messages = lacut.pass_messages(held, triangles)
    assert (messages.matrix.to_scipy() != lacut.pass_messages(A, triangles).matrix).nnz == 0
    k = lacut.matching(held)
    coarse = lacut.contract(held, k)
    whole = coarse.matrix.to_scipy() + sparse.diags_array(2 * coarse.inside)
    assert abs(whole - product(A, k)).max() < 1e-9
    assert (pickle.loads(pickle.dumps(held)).to_scipy() != A).nnz == 0


def test_rows_in_any_order_and_with_repeats():
    k = lacut.matching(A)
    shuffled = product(A.sign(), k).tocsr()
    assert (
        lacut.solve(shuffled, mode="P").objective
        == lacut.solve(shuffled.toarray(), mode="P").objective
    )
    repeated = sparse.csr_array(([1.0, 2, 1, 2], [1, 1, 0, 0], [0, 2, 4]))
    assert lacut.Matrix(repeated).to_scipy().toarray().tolist() == [[0, 3], [3, 0]]
    with pytest.warns(UserWarning, match="not symmetric"):
        assert lacut.Matrix(sparse.csr_array([[0, 1], [2, 0]])).to_scipy()[0, 1] == 3


def test_messages_go_on_from_their_multipliers():
    triangles = lacut.conflicted_cycles(A)[:, [2, 0, 1]]
    first = lacut.pass_messages(A, triangles, iterations=3)
    again = lacut.pass_messages(A, triangles, iterations=0, multipliers=first.multipliers)
    assert again.lower_bound == first.lower_bound
    sides = triangles[:, [[0, 1], [0, 2], [1, 2]]].reshape(-1, 2)
    borrowed = sparse.coo_array((first.multipliers.ravel(), sides.T), A.shape)
    assert abs(A - borrowed - borrowed.T - first.matrix).max() < 1e-9


def test_the_example_reaches_the_bound_of_pd(root):
    _, bound = runpy.run_path(str(root / "docs/examples/primal_dual.py"))["primal_dual"](A)
    assert lacut.solve(A, mode="PD").lower_bound <= bound <= lacut.solve(A).objective


def test_a_right_kernel_changes_nothing_and_agrees():
    steps = {"contract": product}
    assert (
        lacut.solve(GRAPH, mode="PD", steps=steps).lower_bound
        == lacut.solve(GRAPH, mode="PD").lower_bound
    )
    report = lacut.check(GRAPH, mode="P", steps=steps)
    assert report.agrees
    assert [row.level for row in report.operations][:2] == [0, 1]
    assert lacut.check(GRAPH).operations[-1].name == "whole solve"


def test_a_wrong_kernel_is_named_and_spoils_no_figure():
    steps = {"contract": lambda a, k: abs(product(a, k))}
    assert "KtAK" in lacut.check(GRAPH, mode="P", steps=steps).mismatch
    result = lacut.solve(GRAPH, mode="PD", steps=steps)
    assert result.objective == pytest.approx(lacut.evaluate(GRAPH, result.labels).objective)
    assert result.lower_bound <= lacut.solve(GRAPH).objective


def test_any_rule_and_any_triangles_give_true_figures():
    random = np.random.default_rng(0)
    steps = {
        "select": lambda a: np.arange(a.shape[0]) // (2 if a.shape[0] > 50 else 1),
        "cycles": lambda a: [random.choice(a.shape[0], 3, replace=False) for _ in range(200)],
    }
    result = lacut.solve(GRAPH, mode="PD", steps=steps)
    assert result.objective == pytest.approx(
        lacut.evaluate(GRAPH.edges, GRAPH.costs, result.labels).objective
    )
    assert result.lower_bound <= lacut.solve(GRAPH).objective
    idle = {"select": lambda a: sparse.eye_array(a.shape[0])}
    assert lacut.solve(GRAPH, mode="PD", steps=idle).clusters == A.shape[0]


@pytest.mark.parametrize(
    ("name", "step"),
    [
        ("select", lambda a: [0]),
        ("select", lambda a: None),
        ("select", lambda a: np.zeros(a.shape[0])),
        ("cycles", lambda a: [[0, 0, 1]]),
        ("cycles", lambda a: [[0, 1]]),
        ("contract", lambda a, k: a),
        ("contract", lambda a, k: sparse.triu(product(a, k))),
        ("contract", lambda a, k: product(a, k) * np.nan),
        ("contract", lambda a, k: np.ones((k.shape[1],) * 2)),
    ],
)
def test_a_malformed_result_names_its_step(name, step):
    with pytest.raises((ValueError, TypeError), match=f'step "{name}"'):
        lacut.solve([(0, 1), (1, 2), (0, 2)], [2, 1, -np.inf], mode="PD", steps={name: step})


def test_an_exception_passes_through():
    with pytest.raises(ZeroDivisionError):
        lacut.solve(GRAPH, mode="P", steps={"select": lambda a: 1 // 0})
    with pytest.raises(ValueError, match="paper's modes"):
        lacut.solve(GRAPH, steps={"contract": product})


def test_an_edge_index():
    assert lacut.solve([[0, 1, 0], [1, 2, 2]], [2, 1, -3]).objective == -2


@pytest.mark.parametrize(
    ("name", "word"),
    [("own_rule", "ours"), ("balanced_contraction", "balanced"), ("graphblas_kernel", "agrees")],
)
def test_the_worked_examples(root, name, word):
    script = root / f"docs/examples/{name}.py"
    assert (
        subprocess.check_output([sys.executable, script], text=True)
        .splitlines()[-1]
        .startswith(word)
    )
