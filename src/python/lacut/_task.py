"""One image to segment, with all that belongs to it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lacut import _core
from lacut._arrays import on_host
from lacut._boundaries import stored_map
from lacut._grid import PixelRule, checked_min_size
from lacut._pixels import HostPixels, nonzero_on_host
from lacut._regions import stored_affinities, warn_of_background


@dataclass(frozen=True)
class Task:
    """The arguments of `segment` that all samples share."""

    offsets: Any
    strides: Any = None
    superpixel_costs: str = "sum"
    min_size: int = 0
    lifted: bool = False
    one_means: str = "together"
    bias: Any = 0.5
    logits: bool = False
    is_boundary_map: bool = False

    def __post_init__(self) -> None:
        if self.superpixel_costs not in ("sum", "mean"):
            raise ValueError(
                f'superpixel_costs must be "sum" or "mean", not {self.superpixel_costs!r}'
            )
        checked_min_size(self.min_size)

    @property
    def name(self) -> str:
        return "boundaries" if self.is_boundary_map else "affinities"

    def shape_of(self, values: Any) -> tuple[int, ...]:
        return tuple(values.shape[0 if self.is_boundary_map else 1 :])

    def image(
        self,
        place: HostPixels,
        values: Any,
        mask: Any = None,
        superpixels: Any = None,
        seeds: Any = None,
        scratch: Any = None,
    ) -> _core.Image:
        """`scratch` is an int32 image, which the library may read until it writes the labels."""
        rule = PixelRule.checked(
            values.shape,
            self.offsets,
            self.strides,
            self.bias,
            self.one_means,
            lifted=self.lifted,
            are_logits=self.logits,
            is_boundary_map=self.is_boundary_map,
        )
        shape = self.shape_of(values)
        stored = (
            stored_map(place, values)
            if self.is_boundary_map
            else stored_affinities(place, values, self.logits)
        )
        image = rule.image(stored, is_on_device=place.is_on_device)
        image.set_min_size(min(int(self.min_size), 2**62))
        inside = None if mask is None else place.flags(mask, "mask", shape)
        if inside is not None:
            image.set_mask(inside)
        if superpixels is not None:
            superpixels = place.image(superpixels, "superpixels", shape)
            if not place.is_on_device:
                warn_of_background(superpixels, inside)
            ids, places = place.numbered(superpixels, scratch)
            image.set_regions(places, len(ids), self.superpixel_costs == "mean")
        if seeds is not None:
            _set_seeds(image, place, place.image(seeds, "seeds", shape), inside)
        return image


def _set_seeds(image: _core.Image, place: HostPixels, seeds: Any, inside: Any) -> None:
    pixels, names = nonzero_on_host(place, seeds)
    if names.dtype.kind == "f" or names.min(initial=0) < 0:
        raise ValueError("seeds must hold positive integers, and 0 where there is no seed")
    if inside is not None:
        is_inside = np.asarray(on_host(inside.reshape(-1)[place.array(pixels, "seeds")]))
        if not is_inside.all():
            raise ValueError(f"seeds has {names[~is_inside].max()} outside the mask")
    image.set_seeds(pixels.astype(np.int32), names.astype(np.uint64))
