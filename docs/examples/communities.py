"""The communities of Zachary's karate club, with a proof that no modularity is higher."""

import sys

import matplotlib.pyplot as plt
import networkx as nx

import lacut

club = nx.Graph(nx.karate_club_graph().edges())  # without its weights
result = lacut.solve(club, objective="modularity")
print(f"{result.clusters} communities, modularity {result.quality:.4f}, {result.status}")

plt.figure(figsize=(5, 3.5))
colours = [f"C{result.labels[node]}" for node in club]
nx.draw(club, nx.spring_layout(club, seed=1), node_color=colours, node_size=120, edge_color="0.7")
plt.savefig(sys.argv[1] if len(sys.argv) > 1 else "communities.png", dpi=100)
