"""A researcher's own steps, between SciPy's matrices and the library's arrays."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from lacut import _core
from lacut._arrays import Nodes, as_costs, as_triangles
from lacut._squares import as_square, compressed_rows, k_of, labels_of, scipy_of

Steps = Mapping[str, Callable[..., Any]]

_NAMES = ("select", "cycles", "contract", "conflicted_walks", "messages")


@dataclass(frozen=True, eq=False)
class StepContext:
    """What a step gets if it has a parameter `context`.

    Attributes:
        level: The contractions that have led to A.
        scale: A holds the costs times this, rounded.
        labels: The row of A for each node of the input, or -1 for one that is finished.
    """

    level: int
    scale: float
    labels: Nodes = field(repr=False)


class _Translator:
    """Each method is a step as the library calls it."""

    def __init__(self, steps: Steps) -> None:
        self._steps = steps
        self.with_context = {name for name, step in steps.items() if _has_context(step)}
        self._context: StepContext | None = None

    def context(self, level: int, scale: float, labels: Nodes) -> None:
        self._context = StepContext(level, scale, labels)

    def select(self, a: Any) -> Any:
        return labels_of(self._call("select", scipy_of(a)), _result_of("select"))

    def cycles(self, a: Any) -> Any:
        return as_triangles(self._call("cycles", scipy_of(a)), _result_of("cycles")).ravel()

    def contract(self, a: Any, labels: Nodes) -> Any:
        return self._product("contract", scipy_of(a), k_of(labels))

    def conflicted_walks(self, a: Any, hops: int) -> Any:
        return self._product("conflicted_walks", scipy_of(a), hops)

    def messages(self, a: Any, corners: Nodes) -> Any:
        triangles, name = corners.reshape(-1, 3), _result_of("messages")
        multipliers = as_costs(self._call("messages", scipy_of(a), triangles), name)
        if multipliers.shape != triangles.shape:
            raise ValueError(
                f"{name} must have the shape {triangles.shape}, not {multipliers.shape}"
            )
        return multipliers.ravel()

    def _product(self, step: str, *operands: Any) -> Any:
        name = _result_of(step)
        return compressed_rows(as_square(self._call(step, *operands), name), name)

    def _call(self, step: str, *operands: Any) -> Any:
        keywords = {"context": self._context} if step in self.with_context else {}
        return self._steps[step](*operands, **keywords)


def set_steps(options: _core.Options, steps: Steps) -> None:
    for name, step in steps.items():
        if name not in _NAMES:
            raise ValueError(f"there is no step {name!r}; there are {', '.join(_NAMES)}")
        if not callable(step):
            raise TypeError(f"the step {name!r} must be a function, not {step!r}")
    translator = _Translator(steps)
    _core.set_steps(
        options, translator, [*steps, *(["context"] if translator.with_context else [])]
    )


def _has_context(step: Callable[..., Any]) -> bool:
    try:
        return "context" in inspect.signature(step).parameters
    except ValueError:  # a compiled function may have no signature
        return False


def _result_of(step: str) -> str:
    return f'the result of the step "{step}"'
