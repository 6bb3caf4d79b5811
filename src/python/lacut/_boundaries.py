"""Affinities from a map of boundary probabilities."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lacut._arrays import as_numbers
from lacut._grid import checked_offsets
from lacut._probabilities import as_probabilities, flags_as_bool


def boundary_affinities(boundaries: Any, offsets: Any) -> NDArray[np.float32]:
    """Affinities from boundary probabilities: 1 less the mean of two neighbours, or the largest
    value on the line between two points that lie further apart."""
    values = flags_as_bool(as_numbers(boundaries, "boundaries"))
    is_wide_integer = values.dtype.kind == "i" or (values.dtype.kind == "u" and values.itemsize > 2)
    values = values if is_wide_integer else as_probabilities(values, "boundaries")
    values = values.astype(np.float32)
    if values.ndim not in (2, 3):
        raise ValueError(f"boundaries must have 2 or 3 axes, not the shape {values.shape}")
    if not ((values >= 0) & (values <= 1)).all():
        raise ValueError("boundaries must hold probabilities from 0 to 1")
    steps = checked_offsets(offsets, values.ndim)
    axes = tuple(range(values.ndim))
    affinities = np.empty((len(steps), *values.shape), np.float32)
    for channel, offset in zip(affinities, steps, strict=True):
        length = np.abs(offset).max()
        boundary = values.copy()
        for step in range(1, length + 1):
            # What rolls in from the far side only reaches edges that leave the image.
            ahead = np.roll(values, -np.rint(offset * step / length).astype(int), axes)
            boundary = (boundary + ahead) / 2 if length == 1 else np.maximum(boundary, ahead)
        channel[...] = 1 - boundary
    return affinities
