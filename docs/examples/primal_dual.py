"""Algorithm 3 of the RAMA paper, written from lacut's building blocks."""

import numpy as np
from scipy import sparse

import lacut


def primal_dual(a):
    """Returns K, which sends the nodes to their clusters, and a lower bound."""
    k, bound, longest = sparse.eye(a.shape[0], format="csr"), None, 5
    while True:
        triangles = lacut.conflicted_cycles(a, max_length=longest, cycles="all")
        dual = lacut.pass_messages(a, triangles, iterations=30)
        if bound is None:  # only the uncontracted graph gives a valid bound
            bound, longest = dual.lower_bound, 3
        step = lacut.matching(dual.matrix)
        if step.shape[1] > 0.9 * step.shape[0]:
            step = lacut.conflict_free_forest(dual.matrix)
        if step.shape[1] == step.shape[0]:
            return k, bound
        a, k = lacut.contract(dual.matrix, step).matrix, k @ step


if __name__ == "__main__":
    # Four groups of ten, with noise that gives some costs the wrong sign.
    rng = np.random.default_rng(0)
    group = np.arange(40) // 10
    costs = np.triu(np.where(group[:, None] == group, 1, -1) + rng.normal(0, 0.7, (40, 40)), 1)
    k, bound = primal_dual(sparse.csr_array(costs + costs.T))
    objective = costs.sum() - np.trace(k.T @ costs @ k)
    print(f"{k.shape[1]} clusters, objective {objective:.2f}, lower bound {bound:.2f}")
