"""A caller's clustering in any form, as a number for each node."""

from collections.abc import Hashable, Sequence, Set
from typing import Any

import numpy as np

from lacut._arrays import Nodes, as_numbers, on_host


def is_list_of_sets(value: Any) -> bool:
    """As the community functions of NetworkX return it."""
    return isinstance(value, list | tuple) and len(value) > 0 and isinstance(value[0], Set)


def is_categorical(value: Any) -> bool:
    return getattr(getattr(value, "dtype", None), "name", None) == "category"


def is_by_place(value: Any) -> bool:
    """Whether it is in the order of the nodes, even where they have names."""
    return is_categorical(value) and not hasattr(value, "index")


def labels_of_sets(clusters: Sequence[Any], nodes: Sequence[Hashable]) -> list[int]:
    cluster_of: dict[Any, int] = {}
    for number, members in enumerate(clusters):
        for node in members:
            if cluster_of.setdefault(node, number) != number:
                raise ValueError(f"init has the node {node!r} in two sets")
    if strangers := cluster_of.keys() - set(nodes):
        raise ValueError(f"init has {min(strangers, key=str)!r}, which is no node of the graph")
    for node in nodes:
        if node not in cluster_of:
            raise ValueError(f"init has the node {node!r} in no set")
    return [cluster_of[node] for node in nodes]


def initial_labels(labels: Any, nodes: int, names: Sequence[Hashable] | None = None) -> Nodes:
    """Sets hold the indices of nodes, or else their `names`."""
    if is_list_of_sets(labels):
        is_by_name = names is not None and set(names) == set().union(*labels)
        labels = labels_of_sets(labels, names if names and is_by_name else range(nodes))
    elif is_categorical(labels):
        labels = np.asarray(getattr(labels, "cat", labels).codes)
        if (labels < 0).any():
            raise ValueError(f"init has no cluster at place {labels.argmin()}")
    array = as_numbers(on_host(labels), "init")
    if array.shape != (nodes,):
        raise ValueError(
            f"init must have the shape ({nodes},), one label for each node, not {array.shape}"
        )
    return np.unique(array, return_inverse=True)[1].astype(np.int32)
