"""The arrays of an image, on the host or on a CUDA device, in the types that the library reads."""

from contextlib import AbstractContextManager, nullcontext
from typing import Any

import array_api_compat
import numpy as np
from numpy.typing import NDArray

from lacut import _core
from lacut._arrays import as_numbers, is_on_cuda, on_host
from lacut._device import current_stream, on_device_of
from lacut._warn import warn

# Pixels that are numbered at a time, so that the temporary arrays stay small.
_SLAB = 1 << 18


def _run_starts(values: NDArray[Any]) -> NDArray[np.intp]:
    return np.flatnonzero(np.r_[True, values[1:] != values[:-1]])


class HostPixels:
    is_on_device = False
    xp: Any = array_api_compat.array_namespace(np.empty(0))

    def selected(self) -> AbstractContextManager[Any]:
        """Within which the arrays are worked on."""
        return nullcontext()

    def array(self, value: Any, name: str) -> Any:
        return as_numbers(value, name)

    def packed(self, array: Any, dtype: Any = None) -> Any:
        """In C order, and without a copy where it is that already."""
        return np.ascontiguousarray(array, dtype or array.dtype.newbyteorder("="))

    def empty(self, shape: tuple[int, ...], dtype: Any) -> Any:
        return np.empty(shape, dtype)

    def prepare(self, image: _core.Image, options: _core.Options) -> None:
        """Last before a call."""

    def numbered(self, image: Any, room: Any = None) -> tuple[Any, Any]:
        """Its distinct values in ascending order, and the place of each pixel's among them.

        The places may be written to `room`. Each run of equal values is looked up once.
        """
        flat = image.reshape(-1)
        slabs = [slice(start, start + _SLAB) for start in range(0, len(flat), _SLAB)]
        found = [np.unique(flat[slab][_run_starts(flat[slab])]) for slab in slabs]
        ids = np.unique(np.concatenate([flat[:0], *found]))
        places = np.empty(image.shape, np.int32) if room is None else room
        for slab in slabs:
            values = flat[slab]
            starts = _run_starts(values)
            lengths = np.diff(starts, append=len(values))
            places.reshape(-1)[slab] = np.repeat(np.searchsorted(ids, values[starts]), lengths)
        return ids, places

    def image(self, value: Any, name: str, shape: tuple[int, ...]) -> Any:
        image = self.array(value, name)
        if tuple(image.shape) != shape:
            raise ValueError(
                f"{name} must have the image's shape {shape}, not {tuple(image.shape)}"
            )
        return image

    def flags(self, value: Any, name: str, shape: tuple[int, ...]) -> Any:
        image = self.image(value, name, shape)
        return self.packed(image if image.dtype == self.xp.bool else image != 0)

    def stored(self, values: Any, name: str, are_logits: bool = False) -> Any:
        """Floats, bool, uint8 or uint16."""
        xp = self.xp
        if xp.isdtype(values.dtype, "real floating"):
            is_read = values.dtype.itemsize <= 8 and "bfloat" not in str(values.dtype)
            wider = xp.float32 if values.dtype.itemsize < 4 else xp.float64
            return self.packed(values, None if is_read else wider)
        if are_logits:
            raise TypeError(f"logits must be floats, but {name} holds {values.dtype}")
        is_shade = xp.isdtype(values.dtype, "unsigned integer") and values.dtype.itemsize <= 2
        if not is_shade and values.dtype != xp.bool:
            raise TypeError(f"{name} must be floats, bool, uint8 or uint16, not {values.dtype}")
        return self.packed(values)

    def flags_as_bool(self, values: Any, name: str) -> Any:
        """For a whole image: integers that are all 0 or 1 are flags, not the darkest shades."""
        is_shade = self.xp.isdtype(values.dtype, "unsigned integer") and values.dtype.itemsize <= 2
        if not is_shade or 0 in values.shape or self._largest(values) != 1:
            return values
        warn(
            f"{name} holds only 0 and 1 as {values.dtype}, so 1 is read as certain and not as a"
            " dark shade; pass bool for flags, or floats for probabilities",
        )
        return values != 0

    def _largest(self, shades: Any) -> int:
        return int(shades.max())


class DevicePixels(HostPixels):
    """The tensor's own library converts the arrays there, and owns the labels."""

    is_on_device = True

    def __init__(self, tensor: Any) -> None:
        self.xp = array_api_compat.array_namespace(tensor)
        self._tensor = tensor
        self._device = array_api_compat.device(tensor)

    def selected(self) -> AbstractContextManager[Any]:
        selection: AbstractContextManager[Any] = on_device_of(self._tensor)
        return selection

    def array(self, value: Any, name: str) -> Any:
        if not is_on_cuda(value):
            return self.xp.asarray(as_numbers(value, name), device=self._device)
        if array_api_compat.device(value) != self._device:
            raise ValueError(f"{name} must be on the same CUDA device as the image")
        return value.detach() if hasattr(value, "detach") else value

    def packed(self, array: Any, dtype: Any = None) -> Any:
        array = array if dtype is None else self.xp.astype(array, dtype, copy=False)
        return (
            array.contiguous() if hasattr(array, "contiguous") else self.xp.ascontiguousarray(array)
        )

    def empty(self, shape: tuple[int, ...], dtype: Any) -> Any:
        return self.xp.empty(shape, dtype=dtype, device=self._device)

    def prepare(self, image: _core.Image, options: _core.Options) -> None:
        options.device = image.device
        if (stream := current_stream(self._tensor)) is not None:
            image.set_stream(stream)

    def numbered(self, image: Any, room: Any = None) -> tuple[Any, Any]:
        ids, places = self.xp.unique_inverse(image)
        if room is None:
            room = self.empty(image.shape, self.xp.int32)
        room[...] = places.reshape(image.shape)
        return np.asarray(on_host(ids)), room

    def _largest(self, shades: Any) -> int:
        # PyTorch has no maximum of uint16.
        wide = shades if shades.dtype.itemsize == 1 else self.xp.astype(shades, self.xp.int32)
        return int(self.xp.max(wide))


def pixels_of(value: Any) -> HostPixels:
    return DevicePixels(value) if is_on_cuda(value) else HostPixels()


def nonzero_on_host(place: HostPixels, image: Any) -> tuple[NDArray[Any], NDArray[Any]]:
    """The pixels that are not 0, and their values."""
    flat = image.reshape(-1)
    pixels = place.xp.nonzero(flat)[0]
    return np.asarray(on_host(pixels)), np.asarray(on_host(flat[pixels]))
