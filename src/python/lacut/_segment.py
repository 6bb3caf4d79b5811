"""Images and volumes to label images."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lacut import _core
from lacut._arrays import Nodes, as_numbers
from lacut._grid import Grid, checked_offsets
from lacut._inputs import EdgeInput
from lacut._options import make_options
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
            Its log-odds is the cost of that edge. uint8 stands for 0 to 1.
        offsets: One row of 2 or 3 integers for each channel.
        strides: Edges longer than one step start only at multiples of these.
        mask: Where it is False there are no edges, and the label is 0.
        superpixels: A label image whose regions stay whole. Their adjacency graph is solved.
        bias: The probability that costs 0. A higher one gives more segments.
        mode: As for `solve`, but not "D".
        **options: `backend`, `threads`, `time_limit`, `seed`, `device`, `tuning` and `progress`.
    """
    progress = options.pop("progress", None)
    settings = make_options(mode=mode, **options)
    if settings.mode == "D":
        raise ValueError('mode "D" gives a bound alone, and no labels')
    values = as_numbers(affinities, "affinities")
    grid = Grid.checked(values.shape, offsets, strides, bias)
    shape = values.shape[1:]
    inside = None if mask is None else _image(mask, "mask", shape) != 0
    graph = grid.graph(values, inside, [0] * len(shape))

    if superpixels is None:
        labels = solve_input(EdgeInput(graph), settings, progress=progress).labels
    else:
        regions = np.unique(_image(superpixels, "superpixels", shape), return_inverse=True)[1]
        k = regions.astype(np.int32).ravel()
        adjacency = _core.contract(graph, k, settings).graph
        labels = solve_input(EdgeInput(adjacency), settings, progress=progress).labels[k]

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
    values = as_numbers(boundaries, "boundaries")
    values = (values / 255 if values.dtype == np.uint8 else values).astype(np.float32)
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


def _image(value: Any, name: str, shape: tuple[int, ...]) -> NDArray[Any]:
    image = as_numbers(value, name)
    if image.shape != shape:
        raise ValueError(f"{name} must have the image's shape {shape}, not {image.shape}")
    return image
