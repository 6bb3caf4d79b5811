"""The keywords by which `solve`, `check`, `evaluate` and `verify` all state a problem."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

from lacut._absent import AbsentPairs
from lacut._arrays import Nodes, as_log_odds, is_on_cuda, on_host
from lacut._device import DeviceInput
from lacut._forms import as_input, with_lifted_edges
from lacut._inputs import EdgeInput
from lacut._meaning import Meaning


@dataclass(frozen=True)
class Problem:
    num_nodes: int | None = None
    weight: str | None = "weight"
    columns: Sequence[Any] | None = None
    lifted_edges: Any = None
    lifted_costs: Any = None
    probabilities: bool = False
    bias: float = 0.5
    absent_cost: float | None = None
    objective: str | None = None
    resolution: float | None = None
    node_sizes: Any = None

    def __post_init__(self) -> None:
        if self.bias != 0.5 and not self.probabilities:
            raise ValueError("bias needs probabilities=True")
        if self.probabilities and (
            self.weight is None or (self.columns is not None and len(self.columns) == 2)
        ):
            raise ValueError("unweighted pairs have no probabilities")

    @classmethod
    def taken_from(cls, options: dict[str, Any]) -> "Problem":
        """Leaves the other keywords in `options`."""
        names = options.keys() & {member.name for member in fields(cls)}
        return cls(**{name: options.pop(name) for name in names})

    @property
    def absent(self) -> AbsentPairs:
        return AbsentPairs(self.absent_cost, self.objective, self.resolution, self.node_sizes)

    @property
    def is_lifted(self) -> bool:
        return self.lifted_edges is not None or self.lifted_costs is not None

    @property
    def is_plain(self) -> bool:
        """Whether arrays of edges and costs are all there is to it."""
        is_recast = self.probabilities or self.weight is None or self.columns is not None
        return not (self.is_lifted or self.absent or is_recast)

    def on_host(self, edges: Any, costs: Any, threads: int = 0) -> EdgeInput:
        bias = self.bias if self.probabilities else None
        meaning = Meaning(self.num_nodes, self.weight, self.columns, bias, threads, self.absent)
        edges, costs = (on_host(value) if is_on_cuda(value) else value for value in (edges, costs))
        given = as_input(edges, costs, meaning)
        if not self.is_lifted:
            return given
        return with_lifted_edges(given, self.lifted_edges, as_log_odds(self.lifted_costs, bias))

    def on_device(self, edges: Any, costs: Any) -> DeviceInput:
        if self.is_lifted or self.absent or self.weight is None:
            raise ValueError(
                "lifted_edges, absent_cost, objective and weight=None need a graph on the host"
            )
        return DeviceInput(edges, costs, self.num_nodes, self.bias if self.probabilities else None)


def numbered_labels(given: EdgeInput, labels: Any) -> Nodes:
    """From the form of a result's labels."""
    try:
        return given.initial(labels)
    except ValueError as error:
        raise ValueError(str(error).replace("init", "labels", 1)) from None
