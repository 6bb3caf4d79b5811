"""Draw a small graph through cycles, messages and contraction: python one_round.py [OUT.png]"""

import sys

import matplotlib.pyplot as plt
import numpy as np
from scipy import sparse

import lacut

PLACES = np.array([(0, 1), (1, 1), (1, 0), (0, 0), (1.8, 0.5)])
EDGES = {(0, 1): 4, (1, 2): 2, (2, 3): 5, (0, 3): -3, (1, 4): 3, (2, 4): -1}


def draw(axes, title, a, places, names, triangles=()):
    for triangle in triangles:
        axes.fill(*places[triangle].T, facecolor="#ffe9a8", edgecolor="grey", linestyle=":")
    upper = sparse.triu(a, format="coo")
    for u, v, cost in zip(upper.row, upper.col, upper.data.round(1) + 0.0, strict=True):
        colour = "tab:green" if cost > 0 else "tab:red" if cost < 0 else "grey"
        axes.plot(*places[[u, v]].T, color=colour, linewidth=1 + abs(cost) / 2)
        box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
        axes.text(*places[[u, v]].mean(axis=0), f"{cost:g}", ha="center", va="center", bbox=box)
    for place, name in zip(places, names, strict=True):
        box = {"boxstyle": "circle", "facecolor": "white"}
        axes.text(*place, name, ha="center", va="center", bbox=box)
    axes.set(title=title, xlim=(-0.2, 2), ylim=(-0.2, 1.2), aspect="equal")
    axes.set_axis_off()


if __name__ == "__main__":
    names = np.array(list("abcde"))
    a = sparse.csr_array((list(EDGES.values()), np.transpose(list(EDGES))), shape=(5, 5))
    a = a + a.T
    triangles = lacut.conflicted_cycles(a, cycles="all")
    dual = lacut.pass_messages(a, triangles, iterations=100)
    k = lacut.conflict_free_forest(dual.matrix)
    members = k.T.toarray() > 0

    figure, panels = plt.subplots(1, 3, figsize=(11, 2.9), layout="constrained")
    draw(panels[0], "1. Conflicted cycles, as triangles", a, PLACES, names, triangles)
    draw(panels[1], f"2. After messages: bound {dual.lower_bound:.1f}", dual.matrix, PLACES, names)
    centres = np.array([PLACES[inside].mean(axis=0) for inside in members])
    joined = ["".join(names[inside]) for inside in members]
    draw(panels[2], "3. KᵀAK", lacut.contract(a, k).matrix, centres, joined)
    figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "one_round.png", dpi=80)
    print(f"{len(triangles)} triangles, {len(joined)} clusters")
