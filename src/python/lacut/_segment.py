"""Images and volumes to label images."""

import warnings
from dataclasses import dataclass, field
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import NDArray

from lacut import _core
from lacut._arrays import Nodes, as_numbers
from lacut._boundaries import boundary_affinities
from lacut._grid import PixelRule, checked_min_size
from lacut._inputs import EdgeInput
from lacut._options import make_options
from lacut._probabilities import flags_as_bool
from lacut._regions import Regions, pixel_regions, superpixel_regions, warn_of_background
from lacut._seeds import Seeds
from lacut._solve import solve_input


@dataclass(frozen=True, eq=False)
class Segmentation:
    """A label image with its objective, after any clean-up. The rest is as in `Result`."""

    labels: Nodes = field(repr=False)
    objective: float
    lower_bound: float
    status: str


@overload
def segment(
    affinities: Any, offsets: Any, *, return_result: Literal[False] = False, **options: Any
) -> Nodes: ...
@overload
def segment(
    affinities: Any, offsets: Any, *, return_result: Literal[True], **options: Any
) -> Segmentation: ...
def segment(
    affinities: Any,
    offsets: Any,
    *,
    strides: Any = None,
    mask: Any = None,
    superpixels: Any = None,
    superpixel_costs: str = "sum",
    seeds: Any = None,
    min_size: int = 0,
    lifted: bool = False,
    one_means: str = "together",
    bias: float = 0.5,
    mode: str = "fast",
    return_result: bool = False,
    **options: Any,
) -> Nodes | Segmentation:
    """Turn 2-D or 3-D affinities into a label image, with segments from 1.

    Args:
        affinities: affinities[k][x] is the probability that x and x + offsets[k] belong together.
            Its log-odds is the cost of that edge. uint8 and uint16 stand for 0 to 1 over their
            whole range, unless they hold only 0 and 1.
        offsets: One row of 2 or 3 integers for each channel.
        strides: Edges longer than one step start only at multiples of these.
        mask: Where it is False there are no edges, and the label is 0.
        superpixels: A label image whose regions stay whole. Their adjacency graph is solved.
            0 is a region like any other; `mask` leaves a background out.
        superpixel_costs: "sum" adds the costs of all edges between two superpixels. "mean" takes
            the mean affinity where they touch, less the bias, and suits boundary maps better.
        seeds: A partial label image, with 0 elsewhere. Equal seeds end in one segment, and
            different ones never do.
        min_size: Segments of fewer pixels, unless they hold a seed, are absorbed by their
            neighbours along the strongest affinities.
        lifted: Whether edges longer than one step are lifted, so that every segment is one piece.
        one_means: "together", or "boundary" for arrays that hold 1 - affinity, as those of elf and
            torch-em do.
        bias: The probability of belonging together that costs 0. A higher one gives more segments.
        mode: As for `solve`, but not "D".
        return_result: Whether to return a `Segmentation`, and not the labels alone.
        **options: `backend`, `threads`, `time_limit`, `seed`, `device`, `tuning` and `progress`.
    """
    progress = options.pop("progress", None)
    settings = make_options(mode=mode, **options)
    if settings.mode == "D":
        raise ValueError('mode "D" gives a bound alone, and no labels')
    if superpixel_costs not in ("sum", "mean"):
        raise ValueError(f'superpixel_costs must be "sum" or "mean", not {superpixel_costs!r}')
    min_size = checked_min_size(min_size)
    values = flags_as_bool(as_numbers(affinities, "affinities"))
    grid = PixelRule.checked(values.shape, offsets, strides, bias, one_means, lifted)
    shape = values.shape[1:]
    inside = None if mask is None else _image(mask, "mask", shape) != 0
    pixels = grid.graph(values, inside, [0] * len(shape), settings.threads)

    if superpixels is None:
        regions = pixel_regions(pixels)
    else:
        superpixels = _image(superpixels, "superpixels", shape)
        warn_of_background(superpixels, inside)
        regions = superpixel_regions(pixels, superpixels, superpixel_costs, bias, settings)
    planted = (
        None
        if seeds is None
        else Seeds(_seed_image(seeds, shape, inside), regions, settings.threads)
    )

    graph = regions.graph if planted is None else planted.constrained()
    result = solve_input(EdgeInput(graph), settings, progress=progress)
    if result.status == "time_limit":
        warnings.warn("time_limit ended the solve, so segments may be unfinished", stacklevel=2)
    labels = result.labels if planted is None else planted.parted(result.labels)
    if min_size > 1:
        labels = _without_small(labels, regions, inside, planted, min_size, settings)

    image = _numbered(regions.on_pixels(labels).reshape(shape), inside)
    if not return_result:
        return image
    objective = result.objective if labels is result.labels else regions.graph.objective(labels)
    is_spoilt = result.status == "optimal" and objective > result.objective
    return Segmentation(
        image, objective, result.lower_bound, "finished" if is_spoilt else result.status
    )


@overload
def segment_boundaries(
    boundaries: Any, offsets: Any = None, *, return_result: Literal[False] = False, **options: Any
) -> Nodes: ...
@overload
def segment_boundaries(
    boundaries: Any, offsets: Any = None, *, return_result: Literal[True], **options: Any
) -> Segmentation: ...
def segment_boundaries(boundaries: Any, offsets: Any = None, **options: Any) -> Any:
    """`segment` for a 2-D or 3-D map of boundary probabilities.

    By default, edges have the lengths 1, 3 and 9 along each axis.
    """
    if "one_means" in options:
        raise TypeError("one_means is for affinities; in a boundary map, 1 is always a boundary")
    values = as_numbers(boundaries, "boundaries")
    if offsets is None:
        offsets = np.concatenate([length * np.eye(values.ndim, dtype=int) for length in (1, 3, 9)])
    return segment(boundary_affinities(values, offsets), offsets, **options)


def _without_small(
    labels: Nodes,
    regions: Regions,
    inside: NDArray[Any] | None,
    seeds: Seeds | None,
    min_size: int,
    options: _core.Options,
) -> Nodes:
    on_pixels = regions.on_pixels(labels)
    counted = on_pixels if inside is None else on_pixels[inside.ravel()]
    stays = np.bincount(counted, minlength=labels.max(initial=0) + 1) >= min_size
    if seeds is not None:
        stays[labels[seeds.is_seed]] = True
    return labels[regions.contacts.watershed(stays[labels], options.threads)]


def _numbered(labels: Nodes, inside: NDArray[Any] | None) -> Nodes:
    """From 1 without gaps, and 0 outside."""
    is_used = np.zeros(labels.max(initial=0) + 1, bool)
    is_used[labels if inside is None else labels[inside]] = True
    image = np.cumsum(is_used, dtype=np.int32)[labels]
    if inside is not None:
        image[~inside] = 0
    return image


def _seed_image(value: Any, shape: tuple[int, ...], inside: NDArray[Any] | None) -> NDArray[Any]:
    seeds = _image(value, "seeds", shape)
    if seeds.dtype.kind == "f" or seeds.min(initial=0) < 0:
        raise ValueError("seeds must hold positive integers, and 0 where there is no seed")
    if inside is not None and seeds[~inside].any():
        raise ValueError(f"seeds has {seeds[~inside].max()} outside the mask")
    return seeds


def _image(value: Any, name: str, shape: tuple[int, ...]) -> NDArray[Any]:
    image = as_numbers(value, name)
    if image.shape != shape:
        raise ValueError(f"{name} must have the image's shape {shape}, not {image.shape}")
    return image
