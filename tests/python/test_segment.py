import numpy as np
import pytest

import lacut


def affinities_of(truth, offsets):
    axes = tuple(range(truth.ndim))
    same = [truth == np.roll(truth, np.negative(offset), axes) for offset in offsets]
    return np.where(same, 0.9, 0.1)


@pytest.fixture
def quadrants():
    return np.kron([[1, 2], [3, 4]], np.ones((6, 8), int))


def test_images_and_volumes(quadrants):
    offsets = [(-1, 0), (0, 1), (3, -3)]
    affinities = affinities_of(quadrants, offsets)
    assert np.array_equal(lacut.segment(affinities, offsets, strides=2), quadrants)
    assert np.array_equal(lacut.segment((255 * affinities).astype(np.uint8), offsets), quadrants)
    volume = np.stack([quadrants, quadrants, quadrants + 4])
    steps = np.eye(3, dtype=int)
    assert np.array_equal(lacut.segment(affinities_of(volume, steps).astype("f4"), steps), volume)


def test_strides_thin_out_only_the_long_edges():
    affinities = np.full((2, 1, 6), 0.6)
    affinities[1, 0, 1] = 0.001
    offsets = [(0, 1), (0, 2)]
    assert lacut.segment(affinities, offsets).max() == 2
    assert lacut.segment(affinities, offsets, strides=(1, 2)).max() == 1


def test_mask_and_superpixels(quadrants):
    offsets = [(1, 0), (0, 1)]
    affinities = affinities_of(quadrants, offsets)
    affinities[:, :6, :8] = np.nan
    assert np.array_equal(lacut.segment(affinities, offsets, mask=quadrants > 1), quadrants - 1)

    halves = np.where(quadrants % 2 == 1, 70, -5)
    labels = lacut.segment(affinities_of(quadrants, offsets), offsets, superpixels=halves)
    assert np.array_equal(labels == labels[0, 0], halves == 70)


def test_boundary_maps():
    boundaries = np.full((20, 21), 0.1)
    boundaries[:, 10] = 0.95
    labels = lacut.segment_boundaries(boundaries)
    assert len(np.unique(labels[:, :10])) == len(np.unique(labels[:, 11:])) == 1
    assert labels[0, 0] != labels[0, -1]


@pytest.mark.parametrize(
    "wrong",
    [
        {"affinities": np.full((1, 2, 2), 1.5)},
        {"affinities": np.zeros((2, 2))},
        {"offsets": [(0, 0)]},
        {"offsets": [(0, 1), (1, 0)]},
        {"strides": 0},
        {"mask": np.ones(3)},
        {"bias": 1},
        {"mode": "D"},
    ],
)
def test_errors_name_the_argument(wrong):
    with pytest.raises(ValueError, match=next(iter(wrong))):
        lacut.segment(**{"affinities": np.zeros((1, 2, 2)), "offsets": [(0, 1)], **wrong})


@pytest.mark.parametrize(
    ("dtype", "full"), [("u1", 1), ("u1", 255), ("u2", 65535), ("f4", 1.0000001), ("?", 1)]
)
def test_each_way_to_store_probabilities(dtype, full):
    joined = np.ones((2, 4, 6))
    joined[1, :, 2] = 0
    assert lacut.segment((joined * full).astype(dtype), [(1, 0), (0, 1)]).max() == 2
    boundaries = ((1 - joined[1]) * full).astype(dtype)
    assert np.array_equal(
        lacut.boundary_affinities(boundaries, [(0, 1)]),
        lacut.boundary_affinities(1 - joined[1], [(0, 1)]),
    )


def test_warnings_of_a_cut_short_solve_and_of_a_glued_background():
    affinities = np.random.default_rng(0).random((2, 8, 8))
    with pytest.warns(UserWarning, match="time_limit"):
        lacut.segment(affinities, [(1, 0), (0, 1)], time_limit=0)
    stripes = np.tile([0, 1, 2, 3], (8, 2))
    with pytest.warns(UserWarning, match="2 separate pieces"):
        lacut.segment(affinities, [(1, 0), (0, 1)], superpixels=stripes)
