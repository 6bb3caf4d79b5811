"""What the commands `check`, `eval` and `generate` do."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any

from lacut import _core
from lacut._clusterings import is_list_of_sets
from lacut._files import EdgeList, edge_list_of
from lacut._options import make_options
from lacut._pixels import pixels_of
from lacut._problem import Problem, numbered_labels
from lacut._segment import task_of
from lacut._steps import Steps, set_steps


@dataclass(frozen=True)
class CheckedOperation:
    """One step on one level, with its size, its time and that of the reference."""

    name: str
    level: int
    nodes: int
    entries: int
    seconds: float
    reference_seconds: float


@dataclass(frozen=True)
class CheckReport:
    """`mismatch` names the first operation and entry that differ, and is empty if none does.
    `incomplete` tells why the check proves nothing, such as a time limit, or is empty."""

    backend: str
    mismatch: str
    operations: list[CheckedOperation] = field(repr=False)
    unchecked: list[str] = field(repr=False)
    files: list[Path] = field(repr=False)
    incomplete: str = ""

    @property
    def agrees(self) -> bool:
        return not self.mismatch and not self.incomplete


@dataclass(frozen=True)
class Evaluation:
    """`objective` is the summed finite cost of the cut edges."""

    objective: float
    clusters: int
    cut_edges: int
    broken_constraints: int
    disconnected_clusters: int
    quality: float | None


def check(
    edges: Any,
    costs: Any = None,
    *,
    mode: str = "PD",
    offsets: Any = None,
    steps: Steps | None = None,
    operands: str | os.PathLike[str] = "",
    tuning: Mapping[str, float] | None = None,
    **options: Any,
) -> CheckReport:
    """Solve, and compare each step of the back end with the reference.

    Args:
        edges: With `costs`, any graph that `solve` takes.
        offsets: With these, `edges` are affinities, and `options` may be any of `segment`.
        steps: As in `solve`. The steps "contract" and "conflicted_walks" are compared in place of
            the back end.
        operands: A folder for the operands and results of a mismatch, as Matrix Market files.
        options: `backend`, `threads`, `device`, `min_device_edges`, `seed` and `time_limit`, as in
            `solve`, and all its keywords that state the problem.
    """
    if offsets is not None and costs is not None:
        raise TypeError("affinities with offsets take no costs")
    task, images = (None, {}) if offsets is None else task_of(offsets, options)
    problem = Problem.taken_from(options if task is None else {})
    settings = make_options(tuning, mode=mode, **options)
    set_steps(settings, steps or {})
    if task is None:
        raw = _core.check(problem.on_host(edges, costs).graph, settings, operands)
    else:
        place = pixels_of(edges)
        with place.selected():
            image = task.image(place, place.array(edges, task.name), **images)
            place.prepare(image, settings)
            raw = _core.check_image(image, settings, operands)
    operations = [CheckedOperation(*_values_of(row, CheckedOperation)) for row in raw.operations]
    return CheckReport(
        raw.backend, raw.mismatch, operations, raw.unchecked, raw.files, raw.incomplete
    )


def evaluate(
    edges: Any,
    *costs_and_labels: Any,
    labels: Any = None,
    **keywords: Any,
) -> Evaluation:
    """Score any clustering: `evaluate(graph, labels)` or `evaluate(edges, costs, labels)`.

    The graph and the keywords are those of `solve`, and the labels have the form of its result's.
    """
    arguments = [*costs_and_labels] if labels is None else [*costs_and_labels, labels]
    if len(arguments) not in (1, 2):
        raise TypeError("evaluate takes a graph and labels, or edges, costs and labels")
    costs, clustering = arguments[0] if len(arguments) == 2 else None, arguments[-1]
    problem = Problem(**keywords)
    if costs is not None and problem.num_nodes is None:
        nodes = sum(map(len, clustering)) if is_list_of_sets(clustering) else len(clustering)
        problem = replace(problem, num_nodes=nodes)
    given = problem.on_host(edges, costs)
    numbers = numbered_labels(given, clustering)
    return Evaluation(*_values_of(_core.evaluate(given.graph, numbers), Evaluation))


def generate(kind: str, *, edges: int = 100_000, noise: float = 0.6, seed: int = 0) -> EdgeList:
    """A seeded random graph of about so many edges: "grid2d", "grid3d", "planted" or "powerlaw"."""
    return edge_list_of(_core.generate(kind, int(edges), noise, seed))


def _values_of(raw: Any, kind: Any) -> list[Any]:
    return [getattr(raw, member.name) for member in fields(kind)]
