"""Seeded graphs, and the ways in which common libraries save them."""

from dataclasses import dataclass

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import scipy.io
from scipy import sparse


@dataclass
class Drawn:
    ids: list
    pairs: np.ndarray
    costs: np.ndarray
    is_sorted: bool

    @property
    def is_numbered(self):
        return not isinstance(self.ids[0], str)

    def frame(self, columns=("source", "target", "weight")):
        ids = np.array(self.ids)
        table = pd.DataFrame({0: ids[self.pairs[:, 0]], 1: ids[self.pairs[:, 1]], 2: self.costs})
        table = table.sort_values(2, ascending=False) if self.is_sorted else table
        return table.set_axis(list(columns), axis=1)

    def matrix(self, diagonal=0):
        values = np.zeros((len(self.ids),) * 2, self.costs.dtype if diagonal == 0 else float)
        values[tuple(self.pairs.T)] = values[tuple(self.pairs.T[::-1])] = self.costs
        np.fill_diagonal(values, diagonal)
        return values

    def square(self, diagonal=0):
        return pd.DataFrame(self.matrix(diagonal), self.ids, self.ids)

    def networkx(self):
        return nx.from_pandas_edgelist(self.frame(), edge_attr="weight")

    def igraph(self):
        return igraph.Graph(
            len(self.ids),
            self.pairs.tolist(),
            vertex_attrs={"name": [str(i) for i in self.ids]},
            edge_attrs={"weight": self.costs.tolist()},
        )

    def edges(self, names):
        return {
            frozenset((str(names[u]), str(names[v]))): float(cost)
            for (u, v), cost in zip(self.pairs, self.costs, strict=True)
        }


def draw(seed):
    random = np.random.default_rng(seed)
    nodes = 130 if seed % 40 == 39 else int(random.choice([3, 3, 4, 4, 5, 6, 8, 13, 30, 60]))
    pairs = np.array(np.triu_indices(nodes, 1)).T
    is_path = pairs[:, 1] == pairs[:, 0] + 1
    pairs = pairs[is_path | (random.random(len(pairs)) < random.choice([0.3, 0.6, 1]))]
    costs = random.integers(1, 6, len(pairs)) * random.choice([-1, 1, 1], len(pairs))
    if random.random() < 0.5:
        costs = np.round(costs * random.uniform(0.1, 1, len(pairs)), 4)
    ids = [
        list(range(nodes)),
        list(range(1, nodes + 1)),
        (1000 + random.choice(90_000, nodes, replace=False)).tolist(),
        [f"n{i}" for i in random.permutation(nodes)],
    ][seed % 4]
    return Drawn(ids, pairs, costs, random.random() < 0.5)


def save_array(path, array):
    with path.open("wb") as file:
        np.save(file, array)


def save_market(path, matrix):
    with path.open("wb") as file:
        scipy.io.mmwrite(file, matrix)


GENES = ("gene1", "gene2", "rho")
# Each writer's nodes are called by their ids, or by their places from 0 or from 1.
BY_ID = {
    "csv": lambda g, p: g.frame().to_csv(p, index=False),
    "csv with index": lambda g, p: g.frame().to_csv(p),
    "other names": lambda g, p: g.frame(GENES).to_csv(p, index=False),
    "other names with index": lambda g, p: g.frame(GENES).to_csv(p, sep="\t"),
    "named index": lambda g, p: g.frame(GENES).to_csv(p, index_label="pair"),
    "numbered": lambda g, p: g.frame(range(3)).to_csv(p, index=False),
    "numbered with index": lambda g, p: g.frame(range(3)).to_csv(p),
    "no header": lambda g, p: g.frame().to_csv(p, index=False, header=False),
    "index alone": lambda g, p: g.frame().to_csv(p, header=False),
    "blanks": lambda g, p: g.frame().to_csv(p, sep=" ", index=False, header=False),
    "decimal commas": lambda g, p: g.frame().to_csv(p, sep=";", decimal=",", index=False),
    "stacked": lambda g, p: (
        g.frame((0, 1, 2)).set_index([0, 1])[2].rename(None).rename_axis([None, None]).to_csv(p)
    ),
    "levels": lambda g, p: g.frame(("level_0", "level_1", 0)).to_csv(p, index=False),
    "more columns": lambda g, p: g.frame(GENES).assign(n=30, year=1990).to_csv(p, index=False),
    "matrix": lambda g, p: g.square().to_csv(p),
    "matrix with a corner": lambda g, p: g.square(1).to_csv(p, sep="\t", index_label="id"),
    "matrix as in R": lambda g, p: g.square().to_csv(p, index_label=False),
    "matrix with gaps": lambda g, p: g.square(np.nan).to_csv(p),
    "matrix with a header": lambda g, p: g.square().to_csv(p, index=False),
    "matrix with an index": lambda g, p: g.square(1).to_csv(p, header=False),
    "triangle": lambda g, p: pd.DataFrame(np.triu(g.matrix()), g.ids, g.ids).to_csv(p),
    "edgelist": lambda g, p: nx.write_edgelist(g.networkx(), p),
    "weighted edgelist": lambda g, p: nx.write_weighted_edgelist(g.networkx(), p),
    "pajek": lambda g, p: nx.write_pajek(g.networkx(), p),
    "ncol": lambda g, p: g.igraph().write_ncol(str(p)),
}
BY_NUMBER = {
    "savetxt": lambda g, p: np.savetxt(p, g.frame().to_numpy()),
    "savetxt short": lambda g, p: np.savetxt(p, g.frame().to_numpy(), "%g", ",", header="u,v,w"),
    "save": lambda g, p: save_array(p, g.frame().to_numpy()),
}
FROM_0 = {
    "savetxt matrix": lambda g, p: np.savetxt(p, g.matrix()),
    "savetxt short matrix": lambda g, p: np.savetxt(p, g.matrix(1), "%g", ","),
    "save matrix": lambda g, p: save_array(p, g.matrix()),
    "bare matrix": lambda g, p: g.square(np.nan).to_csv(p, index=False, header=False),
    "adjacency": lambda g, p: g.igraph().write_adjacency(str(p), attribute="weight"),
    "edge frame": lambda g, p: g.igraph().get_edge_dataframe().to_csv(p),
}
FROM_1 = {
    "sparse market": lambda g, p: save_market(p, sparse.coo_array(g.matrix())),
    "dense market": lambda g, p: save_market(p, g.matrix()),
    "igraph pajek": lambda g, p: igraph.Graph(
        g.pairs.tolist(), edge_attrs={"weight": g.costs.tolist()}
    ).write_pajek(str(p)),
}


def written_files(seeds, path):
    """Write each graph in each way, and yield the writer's name and the file's edges."""
    for seed in seeds:
        graph = draw(seed)
        places = range(len(graph.ids) + 1)
        by_id = BY_ID | BY_NUMBER if graph.is_numbered else BY_ID
        for writers, names in ((by_id, graph.ids), (FROM_0, places), (FROM_1, places[1:])):
            for name, write in writers.items():
                write(graph, path)
                yield f"{name}, seed {seed}", graph.edges(names)
