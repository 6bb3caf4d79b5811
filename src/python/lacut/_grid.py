"""The graph of an image or a volume."""

import numbers
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lacut import _core
from lacut._arrays import as_numbers


@dataclass(frozen=True, eq=False)
class PixelRule:
    """Which edges there are, and how values become their costs. Each offset has a row."""

    offsets: NDArray[np.int64]
    strides: NDArray[np.int64]
    biases: NDArray[np.float64]
    one_is_boundary: bool = False
    lifted: bool = False
    are_logits: bool = False
    is_boundary_map: bool = False

    @staticmethod
    def checked(
        shape: Sequence[int],
        offsets: Any,
        strides: Any = None,
        bias: Any = 0.5,
        one_means: str = "together",
        **flags: bool,
    ) -> "PixelRule":
        """`shape` is that of the values."""
        if flags.get("is_boundary_map"):
            if len(shape) not in (2, 3):
                raise ValueError(f"boundaries must have 2 or 3 axes, not the shape {tuple(shape)}")
            steps = checked_offsets(offsets, len(shape))
        else:
            steps = _offsets_of_channels(offsets, tuple(shape))
        if one_means not in ("together", "boundary"):
            raise ValueError(f'one_means must be "together" or "boundary", not {one_means!r}')
        if flags.get("lifted") and not (np.abs(steps).max(axis=1) == 1).any():
            raise ValueError("lifted=True needs offsets of one step, which connect the segments")
        return PixelRule(
            steps,
            _checked_strides(strides, steps),
            _checked_biases(bias, len(steps)),
            one_means == "boundary",
            **{name: bool(flag) for name, flag in flags.items()},
        )

    def image(
        self, values: Any, origin: Sequence[int] = (), is_on_device: bool = False
    ) -> _core.Image:
        """Of stored values that start at `origin` in the whole volume."""
        meanings = _core.PixelMeaning
        meaning = meanings.LOGITS if self.are_logits else meanings.PROBABILITIES
        rows = zip(self.offsets.tolist(), self.strides.tolist(), self.biases.tolist(), strict=True)
        return _core.Image(
            values,
            _in_three_axes(values.shape[0 if self.is_boundary_map else 1 :], 1),
            _in_three_axes(origin, 0),
            [
                _core.Offset(_in_three_axes(step, 0), _in_three_axes(stride, 1), bias)
                for step, stride, bias in rows
            ],
            meanings.BOUNDARY_MAP if self.is_boundary_map else meaning,
            self.one_is_boundary,
            self.lifted,
            is_on_device,
        )


def _in_three_axes(values: Sequence[int], first: int) -> list[int]:
    return [first] * (3 - len(values)) + list(values)


def _offsets_of_channels(offsets: Any, shape: tuple[int, ...]) -> NDArray[np.int64]:
    steps = as_numbers(offsets, "offsets")
    if steps.ndim == 2 and len(shape) == steps.shape[1] + 2 and shape[1] == len(steps):
        raise ValueError(
            f"affinities have the shape {shape}, whose first axis seems to be a batch axis:"
            " segment one sample at a time, such as affinities[0], or pass batch=True"
        )
    if len(shape) not in (3, 4):
        raise ValueError(f"affinities must have the shape (offsets, [z,] y, x), not {shape}")
    steps = checked_offsets(offsets, len(shape) - 1)
    if len(steps) != shape[0]:
        raise ValueError(f"there are {len(steps)} offsets for {shape[0]} channels of affinities")
    return steps


def _checked_strides(strides: Any, offsets: NDArray[np.int64]) -> NDArray[np.int64]:
    every = as_numbers(1 if strides is None else strides, "strides")
    axes = offsets.shape[1]
    if (
        every.shape not in ((), (axes,), offsets.shape)
        or every.dtype.kind not in "iu"
        or (every < 1).any()
    ):
        raise ValueError(
            f"strides must be one or {axes} positive integers, or such a row for each offset,"
            f" not {strides!r}"
        )
    applies = every.ndim == 2 or np.abs(offsets).max(axis=1, keepdims=True) > 1
    return np.broadcast_to(np.where(applies, every, 1), offsets.shape).astype(np.int64)


def _checked_biases(bias: Any, count: int) -> NDArray[np.float64]:
    biases = as_numbers(bias, "bias") if np.ndim(bias) else np.asarray(float(bias))
    if biases.shape not in ((), (1,), (count,)):
        raise ValueError(
            f"bias must be one number, or one for each of the {count} offsets, not {bias!r}"
        )
    if not ((biases > 0) & (biases < 1)).all():
        raise ValueError(f"bias must lie strictly between 0 and 1, but is {bias}")
    return np.broadcast_to(biases, count).astype(np.float64)


def checked_offsets(offsets: Any, axes: int) -> NDArray[np.int64]:
    steps = as_numbers(offsets, "offsets")
    if steps.ndim != 2 or steps.shape[1] != axes or steps.dtype.kind not in "iu":
        raise ValueError(f"offsets must be rows of {axes} integers, one for each axis")
    if not steps.any(axis=1).all():
        raise ValueError("offsets must not hold a row of zeros")
    return steps.astype(np.int64)


def checked_min_size(min_size: Any) -> int:
    if not isinstance(min_size, numbers.Integral) or min_size < 0:
        raise ValueError(f"min_size must be a number of pixels, not {min_size!r}")
    return int(min_size)
