"""Images of probabilities, in the types in which they are stored."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

# A sigmoid or an interpolation in half precision can miss [0, 1] by about this much.
_ROUNDING = 2e-3


def flags_as_bool(values: NDArray[Any]) -> NDArray[Any]:
    """For a whole image: integers that are all 0 or 1 are flags, not the darkest shades."""
    is_binary = values.dtype in (np.uint8, np.uint16) and values.max(initial=0) <= 1
    return values != 0 if is_binary else values


def as_probabilities(values: NDArray[Any], name: str) -> NDArray[Any]:
    """Floats. Values that are further from [0, 1] than rounding explains stay as they are."""
    if values.dtype.kind == "u" and values.itemsize <= 2:
        return np.asarray(values / np.float32(np.iinfo(values.dtype).max))
    if values.dtype.kind in "iu":
        raise TypeError(f"{name} must be floats, bool, uint8 or uint16, not {values.dtype}")
    if values.dtype.kind == "b":
        return values.astype(np.float32)
    if 1 < values.max(initial=0) <= 1 + _ROUNDING:
        values = np.minimum(values, 1)
    return np.maximum(values, 0) if -_ROUNDING <= values.min(initial=0) < 0 else values
