"""Arrays of edges that a solve reads where they lie."""

from typing import Any

import numpy as np

from lacut import _core
from lacut._arrays import Nodes, as_indices, as_numbers, as_pairs
from lacut._clusterings import initial_labels
from lacut._inputs import checked_node_count


class BorrowedInput:
    """Those of other types than int32, float32 and float64 are converted first."""

    def __init__(self, edges: Any, costs: Any, num_nodes: int | None) -> None:
        pairs = as_numbers(edges, "edges")
        values = as_numbers(costs, "costs")
        precision = np.float32 if values.dtype == np.float32 else np.float64
        values = np.require(values, precision, ["C_CONTIGUOUS", "ALIGNED"])
        pairs = as_pairs(pairs.reshape(0, 2) if pairs.size == 0 else pairs, values.shape)
        is_by_column = pairs.strides[0] == pairs.itemsize
        ids = [as_indices(part, "edges") for part in (pairs.T if is_by_column else [pairs])]
        nodes = checked_node_count(num_nodes, 1 + max(int(part.max(initial=-1)) for part in ids))
        self._arrays = [np.require(part.reshape(-1), requirements="A") for part in ids]
        self._costs = values
        if is_by_column:
            self._view = _core.view_of_columns(self._arrays[0], self._arrays[1], values, nodes)
        else:
            self._view = _core.view_of_pairs(self._arrays[0], values, nodes)
        self.hint = _core.NO_REPULSION if len(values) and values.min() >= 0 else ""

    def solve(self, options: _core.Options, initial: Nodes, callback: Any) -> _core.Result:
        """Leaves the labels in `found`. The caller may change the arrays afterwards, so it finds
        the cut at once."""
        raw = _core.solve_view(self._view, options, initial, callback)
        self.found = raw.labels.copy()
        self._cut = _core.cut_of(self._view, self.found) if options.mode != "D" else None
        del self._view, self._arrays, self._costs
        return raw

    def initial(self, labels: Any) -> Nodes:
        return initial_labels(labels, self._view.nodes)

    def labels(self, found: Nodes) -> Any:
        return found

    def cut(self, found: Nodes) -> Any:
        return None if self._cut is None else self._cut.view(np.bool_)
