"""The graph of an image or a volume."""

import numbers
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lacut import _core
from lacut._arrays import as_numbers
from lacut._probabilities import as_probabilities


@dataclass(frozen=True, eq=False)
class PixelRule:
    """Which edges there are, and how affinities become their costs."""

    offsets: NDArray[np.int64]
    strides: NDArray[np.int64]
    bias: float
    one_is_boundary: bool
    lifted: bool

    @staticmethod
    def checked(
        shape: Sequence[int],
        offsets: Any,
        strides: Any,
        bias: float,
        one_means: str,
        lifted: bool = False,
    ) -> "PixelRule":
        """`shape` is that of the affinities."""
        steps = as_numbers(offsets, "offsets")
        if steps.ndim == 2 and len(shape) == steps.shape[1] + 2 and shape[1] == len(steps):
            raise ValueError(
                f"affinities have the shape {tuple(shape)}, whose first axis seems to be a batch"
                " axis: segment one sample at a time, such as affinities[0]"
            )
        if len(shape) not in (3, 4):
            raise ValueError(
                f"affinities must have the shape (offsets, [z,] y, x), not {tuple(shape)}"
            )
        axes = len(shape) - 1
        steps = checked_offsets(offsets, axes)
        if len(steps) != shape[0]:
            raise ValueError(
                f"there are {len(steps)} offsets for {shape[0]} channels of affinities"
            )
        every = as_numbers(1 if strides is None else strides, "strides")
        if every.shape not in ((), (axes,)) or every.dtype.kind not in "iu" or (every < 1).any():
            raise ValueError(f"strides must be one or {axes} positive integers, not {strides!r}")
        if not 0 < bias < 1:
            raise ValueError(f"bias must lie strictly between 0 and 1, but is {bias}")
        if one_means not in ("together", "boundary"):
            raise ValueError(f'one_means must be "together" or "boundary", not {one_means!r}')
        if lifted and not (np.abs(steps).max(axis=1) == 1).any():
            raise ValueError("lifted=True needs offsets of one step, which connect the segments")
        every = np.broadcast_to(every, axes).astype(np.int64)
        return PixelRule(steps, every, bias, one_means == "boundary", bool(lifted))

    def graph(
        self,
        affinities: NDArray[Any],
        mask: NDArray[Any] | None,
        origin: Sequence[int],
        threads: int = 1,
    ) -> _core.GridGraph:
        """Of an array that starts at `origin` in the whole volume."""
        affinities = as_probabilities(affinities, "affinities")
        volume = np.ascontiguousarray(
            affinities, np.float32 if affinities.itemsize <= 4 else np.float64
        )
        plane = [0] * (4 - volume.ndim)
        return _core.grid_graph(
            volume[:, np.newaxis] if plane else volume,
            None if mask is None else (mask != 0).ravel(),
            [plane + offset for offset in self.offsets.tolist()],
            [1] * len(plane) + self.strides.tolist(),
            plane + list(origin),
            self.bias,
            self.one_is_boundary,
            self.lifted,
            threads,
        )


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
