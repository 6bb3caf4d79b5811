"""A researcher's own steps, between SciPy's matrices and the library's arrays."""

from collections.abc import Callable, Mapping
from typing import Any

from lacut import _core
from lacut._arrays import as_triangles
from lacut._squares import as_square, compressed_rows, k_of, labels_of, scipy_of

Steps = Mapping[str, Callable[..., Any]]

_NAMES = ("select", "cycles", "contract")


def set_steps(options: _core.Options, steps: Steps) -> None:
    for name, step in steps.items():
        if name not in _NAMES:
            raise ValueError(f"there is no step {name!r}; there are {', '.join(_NAMES)}")
        if not callable(step):
            raise TypeError(f"the step {name!r} must be a function, not {step!r}")

    def select(a: Any) -> Any:
        return labels_of(steps["select"](scipy_of(a)), _result_of("select"))

    def cycles(a: Any) -> Any:
        return as_triangles(steps["cycles"](scipy_of(a)), _result_of("cycles")).ravel()

    def contract(a: Any, labels: Any) -> Any:
        name = _result_of("contract")
        return compressed_rows(as_square(steps["contract"](scipy_of(a), k_of(labels)), name), name)

    _core.set_steps(
        options,
        select if "select" in steps else None,
        cycles if "cycles" in steps else None,
        contract if "contract" in steps else None,
    )


def _result_of(step: str) -> str:
    return f'the result of the step "{step}"'
