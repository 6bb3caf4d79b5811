"""Plot objective and bound over time: python convergence.py [OUT.png]"""

import sys

import matplotlib.pyplot as plt
import numpy as np

import lacut

SIDE = 120
nodes = np.arange(SIDE * SIDE).reshape(SIDE, SIDE)
across = np.stack([nodes[:, :-1].ravel(), nodes[:, 1:].ravel()], axis=1)
down = np.stack([nodes[:-1].ravel(), nodes[1:].ravel()], axis=1)
edges = np.concatenate([across, down])
costs = np.random.default_rng(0).normal(0.2, 1, len(edges))

steps: list[lacut.Progress] = []
result = lacut.solve(edges, costs, mode="best", time_limit=2, progress=steps.append)
print(f"objective {result.objective:.1f}, lower bound {result.lower_bound:.1f}")

seconds = [step.seconds for step in steps]
plt.step(seconds, [step.objective for step in steps], where="post", label="objective")
plt.step(seconds, [step.lower_bound for step in steps], where="post", label="lower bound")
plt.xscale("log")
plt.minorticks_off()
plt.xlabel("seconds")
plt.ylabel("cost of the cut")
plt.title("The optimum lies between the two lines")
plt.legend()
plt.savefig(sys.argv[1] if len(sys.argv) > 1 else "convergence.png", bbox_inches="tight")
