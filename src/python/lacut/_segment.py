"""Images and volumes to label images."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from lacut import _core
from lacut._arrays import Nodes, as_numbers
from lacut._grid import Grid, checked_offsets
from lacut._inputs import EdgeInput
from lacut._options import make_options
from lacut._probabilities import as_probabilities, flags_as_bool
from lacut._solve import solve_input


def segment(
    affinities: Any,
    offsets: Any,
    *,
    strides: Any = None,
    mask: Any = None,
    superpixels: Any = None,
    bias: float = 0.5,
    mode: str = "fast",
    **options: Any,
) -> Nodes:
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
        bias: The probability that costs 0. A higher one gives more segments.
        mode: As for `solve`, but not "D".
        **options: `backend`, `threads`, `time_limit`, `seed`, `device`, `tuning` and `progress`.
    """
    progress = options.pop("progress", None)
    settings = make_options(mode=mode, **options)
    if settings.mode == "D":
        raise ValueError('mode "D" gives a bound alone, and no labels')
    values = flags_as_bool(as_numbers(affinities, "affinities"))
    grid = Grid.checked(values.shape, offsets, strides, bias)
    shape = values.shape[1:]
    inside = None if mask is None else _image(mask, "mask", shape) != 0
    graph = grid.graph(values, inside, [0] * len(shape))

    if superpixels is not None:
        regions = _image(superpixels, "superpixels", shape)
        _warn_of_background(regions, inside)
        k = np.unique(regions, return_inverse=True)[1].astype(np.int32).ravel()
        graph = _core.contract(graph, k, settings).graph
    result = solve_input(EdgeInput(graph), settings, progress=progress)
    if result.status == "time_limit":
        warnings.warn("time_limit ended the solve, so segments may be unfinished", stacklevel=2)
    labels = result.labels if superpixels is None else result.labels[k]

    image: Nodes = labels.reshape(shape) + 1
    if inside is not None:
        image[inside] = np.unique(image[inside], return_inverse=True)[1] + 1
        image[~inside] = 0
    return image


def segment_boundaries(boundaries: Any, offsets: Any = None, **options: Any) -> Nodes:
    """`segment` for a 2-D or 3-D map of boundary probabilities.

    By default, edges have the lengths 1, 3 and 9 along each axis.
    """
    values = as_numbers(boundaries, "boundaries")
    if offsets is None:
        offsets = np.concatenate([length * np.eye(values.ndim, dtype=int) for length in (1, 3, 9)])
    return segment(boundary_affinities(values, offsets), offsets, **options)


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


def _warn_of_background(regions: NDArray[Any], inside: NDArray[Any] | None) -> None:
    is_zero = regions == 0 if inside is None else (regions == 0) & inside
    pieces = ndimage.label(is_zero, np.ones((3,) * regions.ndim))[1]
    if pieces > 1:
        warnings.warn(
            f"superpixel 0 is a region like any other, so its {pieces} separate pieces stay"
            " together; if it is background, pass mask=superpixels != 0",
            stacklevel=3,
        )


def _image(value: Any, name: str, shape: tuple[int, ...]) -> NDArray[Any]:
    image = as_numbers(value, name)
    if image.shape != shape:
        raise ValueError(f"{name} must have the image's shape {shape}, not {image.shape}")
    return image
