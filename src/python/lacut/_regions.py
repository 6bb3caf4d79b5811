"""Superpixels, and the graph of those that touch."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from lacut import _core
from lacut._arrays import Costs, Nodes
from lacut._boundaries import axis_offsets, stored_map
from lacut._grid import PixelRule
from lacut._options import make_options
from lacut._pixels import HostPixels, pixels_of
from lacut._warn import warn


@dataclass(frozen=True, eq=False)
class RegionGraph:
    """The superpixels of an image, and the pairs of them that touch.

    Attributes:
        ids: The value of each superpixel in the label image, in ascending order.
        edges: An (m, 2) array of places in `ids`, the smaller first.
        means: For each edge, the mean probability of belonging together where the two touch.
        contacts: For each edge, at how many pairs of pixels they do.
    """

    ids: NDArray[Any] = field(repr=False)
    edges: Nodes = field(repr=False)
    means: Costs = field(repr=False)
    contacts: NDArray[np.int64] = field(repr=False)
    _places: Any = field(repr=False)

    def on_pixels(self, labels: Any) -> Any:
        """The image in which each superpixel has its label. It lies where the input did."""
        place = pixels_of(self._places)
        with place.selected():
            values = place.array(labels, "labels")
            if tuple(values.shape[:1]) != self.ids.shape:
                raise ValueError(
                    f"labels must have one value for each of the {len(self.ids)} superpixels,"
                    f" not the shape {tuple(values.shape)}"
                )
            return values[self._places]


def region_graph(
    superpixels: Any,
    affinities: Any = None,
    offsets: Any = None,
    *,
    boundaries: Any = None,
    mask: Any = None,
    logits: bool = False,
    one_means: str = "together",
    **options: Any,
) -> RegionGraph:
    """The graph that `segment` solves for `superpixel_costs="mean"`, with the costs `means - bias`.

    Args:
        superpixels: A label image. 0 is a region like any other.
        affinities: As for `segment`. Only the offsets of one step count, if there are any.
        boundaries: In their place, a map of boundary probabilities.
        offsets, mask, logits, one_means: As for `segment`.
        **options: `backend`, `threads` and `device`.
    """
    if (affinities is None) == (boundaries is None):
        raise TypeError("give either affinities with their offsets, or boundaries")
    if boundaries is not None and (logits or one_means != "together"):
        raise TypeError("logits and one_means are for affinities, and not for boundaries")
    settings = make_options(mode="fast", **options)
    place = pixels_of(affinities if boundaries is None else boundaries)
    with place.selected():
        if boundaries is None:
            values = stored_affinities(place, place.array(affinities, "affinities"), logits)
            rule = PixelRule.checked(values.shape, offsets, one_means=one_means, are_logits=logits)
        else:
            values = stored_map(place, place.array(boundaries, "boundaries"))
            steps = axis_offsets(values.ndim, (1,)) if offsets is None else offsets
            rule = PixelRule.checked(values.shape, steps, is_boundary_map=True)
        shape = tuple(values.shape[-rule.offsets.shape[1] :])
        image = rule.image(values, is_on_device=place.is_on_device)
        if mask is not None:
            image.set_mask(place.flags(mask, "mask", shape))
        ids, places = place.numbered(place.image(superpixels, "superpixels", shape))
        image.set_regions(places, len(ids), True)
        place.prepare(image, settings)
        u, v, margins, counts = _core.region_sums(image, settings)
    means = margins / counts + rule.biases[:1]
    return RegionGraph(ids, np.stack([u, v], axis=1), means, counts.astype(np.int64), places)


def stored_affinities(place: HostPixels, values: Any, are_logits: bool) -> Any:
    flagged = values if are_logits else place.flags_as_bool(values, "affinities")
    return place.stored(flagged, "affinities", are_logits)


def warn_of_background(superpixels: NDArray[Any], inside: NDArray[Any] | None) -> None:
    is_zero = superpixels == 0 if inside is None else (superpixels == 0) & inside
    if not is_zero.any():
        return
    box = ndimage.find_objects(is_zero.view(np.uint8))[0]
    pieces = ndimage.label(is_zero[box], np.ones((3,) * superpixels.ndim))[1]
    if pieces > 1:
        warn(
            f"superpixel 0 is a region like any other, so its {pieces} separate pieces stay"
            " together; if it is background, pass mask=superpixels != 0",
        )
