"""Seeded graphs, and the ways in which common libraries save them."""

from dataclasses import dataclass, replace
from functools import partial

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars
import pyarrow.csv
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

    def pair_frame(self, columns=("source", "target")):
        return self.frame((*columns, "weight"))[list(columns)]

    def unweighted(self):
        return replace(self, costs=np.ones(len(self.costs)))

    def spelled(self, pattern):
        return replace(self, ids=[pattern.format(i) for i in range(len(self.ids))])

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


# Names with blanks and punctuation, for the writers that quote them or separate them otherwise.
SPELLINGS = (
    "Site {}",
    "Q{0}|{0}00",
    "Smith, J{}.",
    "O'Neil-{} (b)",
    "#tag{}",
    "a;b {}",
    "{} Elm St",
    "http://x.org/{}",
)


def save_separated(separator, write, graph, path):
    """With decimal commas wherever they need no quotes."""
    table = write(graph)
    table.to_csv(
        path,
        sep=separator,
        decimal="." if separator == "," else ",",
        index=table.index.name is not None or table.index.equals(table.columns),
        header=table.columns[0] != 0,
    )


SEPARATED = {
    f"{name} by {separator!r}": partial(save_separated, separator, write)
    for name, write in {
        "usual names": lambda g: g.frame(),
        "other names": lambda g: g.frame(GENES),
        "no header": lambda g: g.frame(range(3)),
        "an index": lambda g: g.frame().rename_axis("index"),
        "a matrix with gaps": lambda g: g.square(np.nan),
    }.items()
    for separator in ",;\t|"
}

PEOPLE = ("person_a", "person_b")
PAIRS = {
    "csv": lambda g, p: g.pair_frame().to_csv(p, index=False),
    "csv with index": lambda g, p: g.pair_frame().to_csv(p),
    "tabs": lambda g, p: g.pair_frame().to_csv(p, sep="\t", index=False),
    "other names": lambda g, p: g.pair_frame(PEOPLE).to_csv(p, sep=";", index=False),
    "other names with index": lambda g, p: g.pair_frame(PEOPLE).to_csv(p),
    "no header": lambda g, p: g.pair_frame().to_csv(p, index=False, header=False),
    "tabs and no header": lambda g, p: g.pair_frame().to_csv(
        p, sep="\t", index=False, header=False
    ),
    "index alone": lambda g, p: g.pair_frame().to_csv(p, header=False),
    "polars": lambda g, p: polars.from_pandas(g.pair_frame(("from", "to"))).write_csv(p),
    "arrow": lambda g, p: pyarrow.csv.write_csv(pyarrow.table(g.pair_frame().to_dict("list")), p),
    "titled": lambda g, p: p.write_text("Ties\n\n" + g.pair_frame().to_csv(index=False)),
    "edgelist with tabs": lambda g, p: nx.write_edgelist(g.networkx(), p, "#", "\t", data=False),
}
PLAIN_PAIRS = {
    "edgelist": lambda g, p: nx.write_edgelist(g.networkx(), p, data=False),
    "edgelist with braces": lambda g, p: nx.write_edgelist(nx.Graph(g.networkx().edges), p),
    "ncol": lambda g, p: g.igraph().write_ncol(str(p), weights=None),
}
PAIRS_BY_NUMBER = {
    "savetxt": lambda g, p: np.savetxt(p, g.pair_frame().to_numpy()),
    "savetxt short": lambda g, p: np.savetxt(p, g.pair_frame().to_numpy(), "%d", header="u v"),
    "save": lambda g, p: save_array(p, g.pair_frame().to_numpy()),
}

# Columns that are neither a node nor a weight, for m rows.
FURTHER = {
    "id": lambda m, random: np.arange(m) + 1,
    "interaction_id": lambda m, random: 9000 + np.cumsum(random.integers(1, 99, m)),
    "key": lambda m, random: np.zeros(m, int),
    "timestamp": lambda m, random: 1_500_000_000 + np.cumsum(random.integers(1, 9999, m)),
    "date": lambda m, random: [f"2019-03-{day:02}" for day in random.integers(1, 29, m)],
    "Type": lambda m, random: ["Undirected"] * m,
    "relation": lambda m, random: random.choice(["knows", "works with", "likes"], m),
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
        graph = graph.spelled(SPELLINGS[seed % len(SPELLINGS)])
        for name, write in SEPARATED.items():
            write(graph, path)
            yield f"{name}, seed {seed}", graph.edges(graph.ids)


def written_pairs(seeds, path):
    for seed in seeds:
        graph = draw(seed).unweighted()
        writers = PAIRS | PLAIN_PAIRS | (PAIRS_BY_NUMBER if graph.is_numbered else {})
        spelled = graph.spelled(SPELLINGS[seed % len(SPELLINGS)])
        for drawn, ways in ((graph, writers), (spelled, PAIRS)):
            for name, write in ways.items():
                write(drawn, path)
                yield f"{name}, {drawn.ids[0]}, seed {seed}", drawn.edges(drawn.ids)


def written_with_further_columns(seeds, path):
    """Before, between and after the nodes, with and without a weight and a header."""
    for seed in seeds:
        random = np.random.default_rng(seed)
        for column, values in FURTHER.items():
            for place in range(3):
                graph = draw(seed)
                graph.costs = np.abs(graph.costs)
                if random.random() < 0.25:
                    graph = graph.spelled(random.choice(SPELLINGS))
                nodes = [("source", "target"), PEOPLE, PEOPLE][kind := random.integers(3)]
                if random.random() < 0.5:
                    table = graph.frame((*nodes, random.choice(["weight", "count"])))
                else:
                    table = (graph := graph.unweighted()).pair_frame(nodes)
                table.insert(place, column, values(len(table), random))
                # Nothing tells a few ids from a few weights, unless they have a name.
                has_header = kind < 2 or len(table) < 8
                table.to_csv(path, sep=random.choice([",", "\t"]), index=False, header=has_header)
                yield f"{column} at {place}, seed {seed}", graph.edges(graph.ids)
