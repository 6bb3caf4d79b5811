"""Maps of boundary probabilities."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lacut import _core
from lacut._grid import PixelRule
from lacut._pixels import HostPixels


def boundary_affinities(boundaries: Any, offsets: Any) -> NDArray[np.float32]:
    """Affinities from boundary probabilities: 1 less the mean of two neighbours, or the largest
    value on the line between two points that lie further apart."""
    place = HostPixels()
    values = stored_map(place, place.array(boundaries, "boundaries"))
    rule = PixelRule.checked(values.shape, offsets, is_boundary_map=True)
    affinities = np.empty((len(rule.offsets), *values.shape), np.float32)
    _core.boundary_affinities(rule.image(values), affinities)
    return affinities


def stored_map(place: HostPixels, values: Any) -> Any:
    """Signed and wide integers stand for themselves."""
    xp = place.xp
    is_wide = xp.isdtype(values.dtype, "integral") and values.dtype.itemsize > 2
    if is_wide or xp.isdtype(values.dtype, "signed integer"):
        return place.packed(values, xp.float32)
    return place.stored(place.flags_as_bool(values, "boundaries"), "boundaries")


def axis_offsets(axes: int, lengths: tuple[int, ...]) -> NDArray[Any]:
    return np.concatenate([length * np.eye(axes, dtype=int) for length in lengths])
