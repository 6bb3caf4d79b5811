"""From similarities to clusters, by a nearest-neighbour graph and a resolution."""

import numpy as np
from scipy.spatial import KDTree

import lacut

rng = np.random.default_rng(0)
centres = 6 * rng.normal(size=(20, 8))
points = np.repeat(centres, 50, axis=0) + rng.normal(size=(1000, 8))

distances, neighbours = KDTree(points).query(points, k=16)
edges = np.stack([np.repeat(np.arange(len(points)), 16), neighbours.ravel()], axis=1)
similarities = np.exp(-distances.ravel() / np.median(distances))

# A group stays together while its pairs have a mean similarity above the resolution.
result = lacut.solve(edges, similarities, objective="cpm", resolution=0.02)
print(f"{result.clusters} clusters")
