"""Algorithm 3 of the RAMA paper, written from lacut's building blocks."""

import numpy as np
from scipy import sparse

import lacut


def dual(a, lengths):
    """Messages with the cycles of each length in turn. The shorter ones keep their multipliers."""
    triangles, multipliers, costs = np.empty((0, 3), int), np.empty((0, 3)), a
    for length in lengths:
        found = lacut.conflicted_cycles(costs, max_length=length, cycles="all")
        triangles, first = np.unique(np.vstack([triangles, found]), axis=0, return_index=True)
        multipliers = np.vstack([multipliers, np.zeros(found.shape)])[first]
        messages = lacut.pass_messages(a, triangles, multipliers=multipliers, iterations=20)
        multipliers, costs = messages.multipliers, messages.matrix
    return messages


def primal_dual(a):
    """Returns K, which sends the nodes to their clusters, and a lower bound."""
    a = lacut.Matrix(a)
    k = sparse.eye_array(a.shape[0], format="csr")
    messages = dual(a, [3, 4, 5])
    bound = messages.lower_bound  # only the uncontracted graph gives a valid one
    while True:
        step = lacut.matching(messages.matrix)
        if step.shape[1] > 0.9 * step.shape[0]:
            step = lacut.conflict_free_forest(messages.matrix)
        if step.shape[1] == step.shape[0]:
            return k, bound
        a, k = lacut.contract(messages.matrix, step).matrix, k @ step
        messages = dual(a, [3])


if __name__ == "__main__":
    # Four groups of ten, with noise that gives some costs the wrong sign.
    rng = np.random.default_rng(0)
    group = np.arange(40) // 10
    costs = np.triu(np.where(group[:, None] == group, 1, -1) + rng.normal(0, 0.7, (40, 40)), 1)
    k, bound = primal_dual(sparse.csr_array(costs + costs.T))
    objective = costs.sum() - np.trace(k.T @ costs @ k)
    print(f"{k.shape[1]} clusters, objective {objective:.2f}, lower bound {bound:.2f}")
