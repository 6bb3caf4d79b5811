"""Graphs in files."""

import os
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lacut import _core
from lacut._arrays import Costs, Nodes


@dataclass(frozen=True, eq=False)
class EdgeList:
    """The edges of a file, between nodes from 0. Node i is called `names[i]` there."""

    edges: Nodes
    costs: Costs
    names: list[str]
    notes: list[str]


def read_graph(
    path: str | os.PathLike[str], *, format: str = "auto", columns: Sequence[str] = ()
) -> EdgeList:
    """Read any file that the `lacut` command reads; see its --format and --columns."""
    graph = _core.read_graph(path, format, [str(column) for column in columns])
    names = [graph.name(node) for node in range(graph.nodes)]
    return EdgeList(np.stack([graph.u, graph.v], axis=1), graph.costs.copy(), names, graph.notes)
