"""Minimum-cost multicut (correlation clustering) by sparse linear algebra.

>>> import lacut
>>> lacut.solve([(0, 1), (1, 2), (0, 2)], [2.0, 1.0, -3.0]).labels.tolist()
[0, 0, 1]
"""

import importlib
from types import ModuleType

from lacut import _core
from lacut._backends import backends
from lacut._blocks import (
    Contraction,
    Reparametrisation,
    conflict_free_forest,
    conflicted_cycles,
    conflicted_walks,
    contract,
    hierarchy,
    matching,
    pass_messages,
)
from lacut._boundaries import boundary_affinities
from lacut._certificate import Certificate, Verification, verify
from lacut._files import EdgeList, read_graph
from lacut._matrix import Matrix
from lacut._regions import RegionGraph, region_graph
from lacut._segment import Segmentation, segment, segment_boundaries
from lacut._solve import Progress, Result, solve
from lacut._steps import StepContext
from lacut._tools import CheckedOperation, CheckReport, Evaluation, check, evaluate, generate

__version__ = _core.version()
__all__ = [
    "Certificate",
    "CheckReport",
    "CheckedOperation",
    "Contraction",
    "EdgeList",
    "Evaluation",
    "Matrix",
    "Progress",
    "RegionGraph",
    "Reparametrisation",
    "Result",
    "Segmentation",
    "StepContext",
    "Verification",
    "backends",
    "boundary_affinities",
    "check",
    "conflict_free_forest",
    "conflicted_cycles",
    "conflicted_walks",
    "contract",
    "evaluate",
    "generate",
    "hierarchy",
    "matching",
    "pass_messages",
    "read_graph",
    "region_graph",
    "segment",
    "segment_boundaries",
    "solve",
    "verify",
]


def __getattr__(name: str) -> ModuleType:
    # Dask is optional and slow to import, so `lacut.distributed` loads on first use.
    if name == "distributed":
        return importlib.import_module("lacut.distributed")
    raise AttributeError(f"module 'lacut' has no attribute {name!r}")
