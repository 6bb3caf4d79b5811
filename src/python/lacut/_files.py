"""Graphs in files."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

import numpy as np

from lacut import _core
from lacut._arrays import Costs, Nodes
from lacut._warn import warn

_MOST_THREADS = 1024


@dataclass(frozen=True, eq=False)
class EdgeList:
    """The edges of a file, between nodes from 0. Node i is called `names[i]` there.

    `warnings` name other readings of the file. `had_diagonal` tells of a matrix whose diagonal
    was not 0, and was left out.
    """

    edges: Nodes
    costs: Costs
    names: list[str]
    notes: list[str]
    lifted_edges: Nodes = field(default_factory=lambda: np.empty((0, 2), np.int32))
    lifted_costs: Costs = field(default_factory=lambda: np.empty(0))
    read_as: str = ""
    absent_cost: float | None = None
    warnings: list[str] = field(default_factory=list)
    had_diagonal: bool = False


class AllPairsList(EdgeList):
    """A problem of cluster editing, whose pairs are only formed if someone looks at them."""

    _graph: _core.Graph

    @classmethod
    def of(cls, graph: _core.Graph, names: list[str], notes: list[str]) -> "AllPairsList":
        pairs = cls(np.empty((0, 2), np.int32), np.empty(0), names, notes, read_as=graph.read_as)
        del vars(pairs)["edges"], vars(pairs)["costs"]
        vars(pairs)["_graph"] = graph
        return pairs

    @cached_property
    def edges(self) -> Nodes:
        return np.stack([self._graph.u, self._graph.v], axis=1)

    @cached_property
    def costs(self) -> Costs:
        return self._graph.costs.copy()

    def unformed(self) -> _core.Graph | None:
        """None once the arrays exist, since they may have been changed."""
        return None if {"edges", "costs"} & vars(self).keys() else self._graph

    def __reduce__(self) -> tuple[Any, ...]:
        return EdgeList, tuple(getattr(self, part.name) for part in fields(self))


def read_graph(
    path: str | os.PathLike[str],
    *,
    format: str = "auto",
    columns: Sequence[str | int] = (),
    encoding: str | None = None,
    decimal: str | None = None,
    probabilities: bool = False,
    bias: float = 0.5,
    threads: int | None = None,
    header: bool | None = None,
    unweighted: bool = False,
    separator: str | None = None,
) -> EdgeList:
    """Read any file that the `lacut` command reads. The options are those of its flags.

    Args:
        format: By default found from the content, as `encoding` and the `decimal` mark are.
        columns: The two nodes and any cost, as header names or numbers from 1.
        probabilities: The values are probabilities p, and cost logit(p) - logit(bias).
        header: Whether a table has one. By default it is found from the content.
        unweighted: Whether edges without a weight cost 1, and are no error.
        separator: One character, where " " stands for any blanks.

    A reading in doubt gives a warning, as does a guess beyond the usual names or three plain
    columns.
    """
    if decimal not in (None, ".", ","):
        raise ValueError(f'decimal must be "." or ",", not {decimal!r}')
    if not 0 <= (threads or 0) <= _MOST_THREADS:
        raise ValueError(f"threads must lie between 0 and {_MOST_THREADS}, but is {threads}")
    if separator is not None and len(separator.encode()) != 1:
        raise ValueError(f"separator must be one ASCII character, not {separator!r}")
    chosen = [str(column) for column in columns]
    try:
        graph = _core.read_graph(
            path,
            format,
            chosen,
            encoding or "",
            decimal or "",
            probabilities,
            bias,
            threads or 0,
            header,
            unweighted,
            separator or "",
        )
    except ValueError as error:
        message = str(error).replace("see --objective or", "see `unweighted` or")
        raise ValueError(as_keywords(message)) from None
    found = edge_list_of(graph)
    for warning in found.warnings:
        warn(f"{path}: {warning}")
    if graph.is_guessed and not found.warnings:
        warn(f"{path} is read as {graph.read_as}")
    return found


def edge_list_of(graph: _core.Graph) -> EdgeList:
    names = [graph.name(node) for node in range(graph.nodes)]
    notes = [as_keywords(note) for note in graph.notes]
    if graph.shows_all_pairs:
        return AllPairsList.of(graph, names, notes)
    edges, costs = np.stack([graph.u, graph.v], axis=1), graph.costs.copy()
    base = len(costs) - graph.lifted_edges
    return EdgeList(
        edges[:base],
        costs[:base],
        names,
        notes,
        edges[base:],
        costs[base:],
        graph.read_as,
        graph.unlisted_cost,
        [as_keywords(warning) for warning in graph.warnings],
        graph.had_diagonal,
    )


def as_keywords(message: str) -> str:
    """The library's advice names the command's flags."""
    message = message.replace("--absent-cost", "`absent_cost`")
    message = re.sub(r"--(format|decimal) (edges|matrix|triangle|,)", r'\1="\2"', message)
    message = re.sub(
        r"--columns ([\d,]+\d)", lambda m: f"columns=[{m[1].replace(',', ', ')}]", message
    )
    message = message.replace("--header yes", "header=True").replace("--header no", "header=False")
    return re.sub(
        r"--(columns|decimal|encoding|format|probabilities|objective|separator)\b", r"`\1`", message
    )
