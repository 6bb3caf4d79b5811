"""Pixel graphs of up to 9 million edges, from photographs that scikit-image ships."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from skimage import data, filters, transform

_SIDE = 512
_PHOTOS = (
    ("astronaut", "coffee", "chelsea", "rocket"),
    ("immunohistochemistry", "hubble_deep_field", "retina", "colorwheel"),
)
_NEIGHBOURS = ((0, 1), (1, 0))
# As in the paper's Cityscapes graphs, long edges start at every second pixel of every second row.
_LONG_OFFSETS = tuple(offset for d in (4, 12) for offset in ((0, d), (d, 0), (d, d), (d, -d))) + (
    (0, 28),
    (28, 0),
)


def mosaic() -> NDArray[np.float64]:
    def tile(name: str) -> NDArray[np.float64]:
        resized = transform.resize(getattr(data, name)(), (_SIDE, _SIDE), preserve_range=True)
        return np.asarray(filters.gaussian(resized, sigma=1, channel_axis=-1))

    return np.vstack([np.hstack([tile(name) for name in row]) for row in _PHOTOS])


def edges_at(image: NDArray[np.float64], offset: tuple[int, int], step: int) -> NDArray[np.float64]:
    """Rows of `u v cost`. Pixels attract up to a difference in colour that grows with distance."""
    height, width = image.shape[:2]
    y, x = np.mgrid[0:height:step, 0:width:step].reshape(2, -1)
    inside = (y + offset[0] < height) & (x + offset[1] >= 0) & (x + offset[1] < width)
    y, x = y[inside], x[inside]
    difference = np.linalg.norm(image[y, x] - image[y + offset[0], x + offset[1]], axis=1)
    tolerated = 7 * np.sqrt(np.hypot(*offset))
    u = y * width + x
    cost = np.maximum(1 - difference / tolerated, -2)
    return np.column_stack([u, u + offset[0] * width + offset[1], cost])


def short_and_long_edges(image: NDArray[np.float64]) -> list[NDArray[np.float64]]:
    kinds = ((_NEIGHBOURS, 1), (_LONG_OFFSETS, 2))
    return [np.vstack([edges_at(image, at, step) for at in offsets]) for offsets, step in kinds]


def write_graph(folder: Path) -> Path:
    path = folder / "photos.npy"
    np.save(path, np.vstack(short_and_long_edges(mosaic())))
    return path


def write_astronaut(folder: Path) -> Path:
    """The first photograph alone."""
    path = folder / "astronaut.npy"
    np.save(path, np.vstack(short_and_long_edges(mosaic()[:_SIDE, :_SIDE])))
    return path


def write_lifted(folder: Path, side: int) -> Path:
    """A corner of the first photograph, with its long edges lifted."""
    path = folder / f"lifted-astronaut-{side}.txt"
    sections = short_and_long_edges(mosaic()[:side, :side])
    with path.open("w") as file:
        for title, edges in zip(("LIFTED MULTICUT", "LIFTED"), sections, strict=True):
            np.savetxt(file, edges, "%d %d %.6f", header=title, comments="")
    return path
