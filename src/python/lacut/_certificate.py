"""Evidence for a lower bound, and its check."""

import os
from dataclasses import dataclass, replace
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from lacut import _core
from lacut._arrays import Costs
from lacut._problem import Problem, numbered_labels


class Certificate:
    """What `solve` returns with `certificate=True`.

    Its arrays follow the rows of `edges` and then those of `lifted_edges`, the rows of a DataFrame,
    or the edges of a NetworkX or igraph graph. For a matrix, `edges` tells their order.
    """

    def __init__(self, raw: _core.Certificate) -> None:
        self._raw = raw

    @property
    def lower_bound(self) -> float:
        """What it proves. If that is less than the result's bound, a note says so."""
        return self._raw.lower_bound

    @property
    def edges(self) -> NDArray[np.int32]:
        """The indices of the two nodes of each edge."""
        graph = self._raw.graph
        return np.stack([graph.u, graph.v], axis=1)

    @property
    def reparametrised_costs(self) -> Costs:
        """For each edge, the cost that the multipliers leave to its pair of nodes: inf if a
        reduction has joined them, and -inf if they cannot link."""
        return self._raw.reparametrised_costs

    @property
    def decided(self) -> NDArray[np.bool_]:
        """One optimum cuts all these edges whose reparametrised cost is negative, and none of the
        others among them."""
        return self._raw.decided.view(np.bool_)

    def write(self, path: str | os.PathLike[str]) -> None:
        """As text, which a name that ends in ".gz" compresses."""
        self._raw.write(path)

    def __repr__(self) -> str:
        return f"Certificate(lower_bound={self.lower_bound!r})"

    def __reduce__(self) -> NoReturn:
        raise TypeError(
            "a Certificate does not pickle; use its `write`, since `verify` takes files"
        )


@dataclass(frozen=True)
class Verification:
    """The bound is valid for the graph, whatever the certificate held. The rest needs labels, and
    the status is then "optimal" or "feasible"."""

    lower_bound: float
    objective: float | None = None
    gap: float | None = None
    status: str | None = None


def verify(
    edges: Any,
    *costs_and_certificate: Any,
    certificate: Certificate | str | os.PathLike[str] | None = None,
    labels: Any = None,
    **keywords: Any,
) -> Verification:
    """Check a bound: `verify(graph, certificate)` or `verify(edges, costs, certificate)`.

    The graph and the keywords are those of `solve`. The certificate is a result's, or a file. If it
    does not hold, or if the labels break a constraint, a ValueError names the cause.
    """
    arguments = [*costs_and_certificate, *([] if certificate is None else [certificate])]
    if len(arguments) not in (1, 2):
        raise TypeError("verify takes a graph and a certificate, or edges, costs and a certificate")
    costs, proof = arguments[0] if len(arguments) == 2 else None, arguments[-1]
    if not isinstance(proof, Certificate | str | os.PathLike):
        raise TypeError("the certificate must be a file, or come from solve(..., certificate=True)")
    problem = Problem(**keywords)
    if costs is not None and labels is not None and problem.num_nodes is None:
        problem = replace(problem, num_nodes=len(labels))
    given = problem.on_host(edges, costs)
    numbers = np.empty(0, np.int32) if labels is None else numbered_labels(given, labels)
    if isinstance(proof, Certificate):
        raw = _core.verify(given.graph, proof._raw, numbers)
    else:
        raw = _core.verify_file(given.graph, proof, numbers)
    if labels is None:
        return Verification(raw.lower_bound)
    status = "optimal" if raw.is_optimal else "feasible"
    return Verification(raw.lower_bound, raw.objective, raw.gap, status)
