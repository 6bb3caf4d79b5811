"""A cost for the pairs that are not listed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from lacut._arrays import as_costs
from lacut._frames import NamedEdges
from lacut._inputs import EdgeInput
from lacut._networks import KeyedInput


@dataclass(frozen=True)
class AbsentPairs:
    absent_cost: float | None = None
    objective: str | None = None
    resolution: float | None = None
    node_sizes: Any = None

    def __post_init__(self) -> None:
        if self.objective not in (None, "cpm", "modularity"):
            raise ValueError(f'objective must be "cpm" or "modularity", not {self.objective!r}')
        if self.objective and self.absent_cost is not None:
            raise ValueError("absent_cost and objective exclude each other")
        if self.resolution is not None and not self.objective:
            raise ValueError("resolution needs an objective")
        if self.objective == "cpm" and self.resolution is None:
            raise ValueError('objective="cpm" needs a resolution')
        if self.node_sizes is not None and self.objective != "cpm":
            raise ValueError('node_sizes needs objective="cpm"')

    def __bool__(self) -> bool:
        return self.absent_cost is not None or self.objective is not None

    def apply_to(self, given: EdgeInput) -> None:
        resolution = 1.0 if self.resolution is None else self.resolution
        if self.absent_cost is not None:
            given.graph = given.graph.with_absent_cost(self.absent_cost)
        elif self.objective == "cpm":
            given.graph = given.graph.with_cpm(resolution, self._sizes_in(given))
        elif self.objective:
            given.graph = given.graph.with_modularity(resolution)

    def _sizes_in(self, given: EdgeInput) -> Any:
        sizes, names = self.node_sizes, given.names
        if sizes is None:
            return np.empty(0)
        is_by_name = isinstance(sizes, Mapping) or hasattr(sizes, "reindex")
        if is_by_name and isinstance(given, KeyedInput | NamedEdges):
            sizes = _by_name(sizes, given.nodes if isinstance(given, KeyedInput) else given.index)
        elif is_by_name and names is not None:
            # As text, since a file's names are. A Series without an index of its own is in order.
            by_text = {str(name): size for name, size in sizes.items()}
            is_unnamed = not isinstance(sizes, Mapping) and list(sizes.index) == [
                *range(len(sizes))
            ]
            if not is_unnamed or all(str(name) in by_text for name in names):
                sizes = _by_name(by_text, [str(name) for name in names])
        values = as_costs(sizes, "node_sizes")
        if values.shape != (given.graph.nodes,):
            raise ValueError(
                f"node_sizes must have the shape ({given.graph.nodes},), not {values.shape}"
            )
        return values


def _by_name(sizes: Any, names: Sequence[Any]) -> list[Any]:
    if any(name not in sizes for name in names):
        raise ValueError("node_sizes must map every node to a size")
    return [sizes[name] for name in names]
