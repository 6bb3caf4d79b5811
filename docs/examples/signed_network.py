"""Find the camps of a signed network, and draw them: python signed_network.py [OUT.png]"""

import random
import sys

import matplotlib.pyplot as plt
import networkx as nx

import lacut

# Four camps of different sizes, whose number the solver is not told. One opinion in ten is amiss.
rng = random.Random(1)
network = nx.random_partition_graph([30, 22, 16, 12], p_in=0.5, p_out=0.06, seed=1)
for u, v, edge in network.edges(data=True):
    are_allies = network.nodes[u]["block"] == network.nodes[v]["block"]
    edge["weight"] = 1 if are_allies == (rng.random() > 0.1) else -1

result = lacut.solve(network)
print(f"{result.clusters} camps, objective {result.objective:g}, {result.status}")

cut = set(result.cut)
inside = nx.restricted_view(network, [], cut)
centres = nx.circular_layout(range(result.clusters))
places = {}
for camp in nx.connected_components(inside):
    centre = centres[result.labels[min(camp)]]
    places |= nx.spring_layout(inside.subgraph(camp), weight=None, center=centre, scale=0.5, seed=1)
plt.figure(figsize=(7, 6))
colours = ["tab:blue" if weight > 0 else "tab:red" for _, _, weight in network.edges(data="weight")]
nx.draw_networkx_edges(network, places, edge_color=colours, alpha=0.35)
camps = [result.labels[node] for node in network]
nx.draw_networkx_nodes(
    network, places, node_color=camps, cmap="Set2", vmax=8, node_size=90, edgecolors="k"
)
plt.title("Camps of a signed network: friends in blue, foes in red")
plt.axis("off")
plt.savefig(sys.argv[1] if len(sys.argv) > 1 else "camps.png", bbox_inches="tight", dpi=70)
