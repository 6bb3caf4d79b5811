"""What the caller has said about a graph, beside its edges."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from lacut._absent import AbsentPairs


@dataclass(frozen=True)
class Meaning:
    """With a `bias`, the values are probabilities. Without a `weight`, each edge costs 1."""

    num_nodes: int | None = None
    weight: str | None = "weight"
    columns: Sequence[Any] | None = None
    bias: float | None = None
    threads: int = 0
    absent: AbsentPairs = field(default_factory=AbsentPairs)

    @property
    def takes_pairs(self) -> bool:
        """Whether edges without a weight cost 1, and are no error."""
        return bool(self.absent) or self.weight is None
