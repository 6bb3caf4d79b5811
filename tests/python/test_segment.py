import numpy as np
import pytest
from scipy import ndimage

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


@pytest.fixture
def noise():
    return np.random.default_rng(0).random((4, 30, 40)) ** 0.9


NOISE_OFFSETS = [(3, 0), (1, 0), (0, 3), (0, 1)]


def pieces_of(labels):
    return sum(ndimage.label(labels == label)[1] for label in range(1, labels.max() + 1))


@pytest.mark.parametrize("superpixels", [None, np.arange(1200).reshape(30, 40) // 2])
def test_lifted_segments_are_one_piece(noise, superpixels):
    plain = lacut.segment(noise, NOISE_OFFSETS, superpixels=superpixels)
    assert pieces_of(plain) > plain.max()
    for min_size in (0, 9):
        labels = lacut.segment(
            noise, NOISE_OFFSETS, superpixels=superpixels, lifted=True, min_size=min_size
        )
        assert pieces_of(labels) == labels.max() > 1


def test_a_small_segment_follows_the_strongest_affinity():
    row = np.array([[[0.9, 0.9, 0.1, 0.3, 0.2, 0.9, 0.9, 0]]])
    assert lacut.segment(row, [(0, 1)]).tolist() == [[1, 1, 1, 2, 3, 4, 4, 4]]
    result = lacut.segment(row, [(0, 1)], min_size=3, return_result=True)
    assert result.labels.tolist() == [[1, 1, 1, 2, 2, 2, 2, 2]]
    assert result.objective == pytest.approx(np.log(0.1 / 0.9))
    assert result.lower_bound < result.objective
    assert result.status == "finished"
    assert lacut.segment(row, [(0, 1)], return_result=True).status == "optimal"


def test_min_size_keeps_large_segments_and_the_mask(noise):
    mask = np.ones((30, 40), bool)
    mask[2], mask[:2, 3:] = False, False
    rough = lacut.segment(noise, NOISE_OFFSETS, mask=mask, strides=99)
    labels = lacut.segment(noise, NOISE_OFFSETS, mask=mask, strides=99, min_size=12, threads=3)
    assert np.array_equal(labels > 0, mask)
    assert np.bincount(labels[3:].ravel(), minlength=2)[np.unique(labels[3:])].min() >= 12
    assert len(np.unique(labels[:2, :3])) == 1
    is_large = mask & (np.bincount(rough.ravel())[rough] >= 12)
    pairs = np.unique([rough[is_large], labels[is_large]], axis=1)
    assert len(set(pairs[0])) == len(set(pairs[1])) == pairs.shape[1]


@pytest.mark.parametrize("count", [5, 300])
@pytest.mark.parametrize("options", [{}, {"lifted": True}, {"min_size": 50}])
def test_equal_seeds_link_and_different_ones_do_not(noise, count, options):
    seeds = np.zeros(1200, int)
    seeds[np.random.default_rng(1).permutation(1200)[: 2 * count]] = np.arange(2 * count) // 2 + 7
    seeds = seeds.reshape(30, 40)
    labels = lacut.segment(noise**0.3, NOISE_OFFSETS, seeds=seeds, **options)
    pairs = np.unique([seeds[seeds > 0], labels[seeds > 0]], axis=1)
    assert pairs.shape[1] == len(set(pairs[1])) == count


def test_seeds_that_cannot_hold_are_refused(quadrants):
    arguments = (np.ones((1, *quadrants.shape)), [(0, 1)])
    with pytest.raises(ValueError, match="1 and 3 lie in one superpixel"):
        lacut.segment(*arguments, seeds=quadrants, superpixels=quadrants % 2 + 1)
    with pytest.raises(ValueError, match="4 outside the mask"):
        lacut.segment(*arguments, seeds=quadrants, mask=quadrants < 4)


def test_mean_costs_are_not_swayed_by_one_saturated_contact():
    affinities = np.full((1, 5, 2), 0.8)
    affinities[0, 0] = 0
    arguments = {"offsets": [(0, 1)], "superpixels": np.tile([1, 2], (5, 1))}
    assert lacut.segment(affinities, **arguments).max() == 2
    result = lacut.segment(affinities, **arguments, superpixel_costs="mean", return_result=True)
    assert result.labels.max() == 1
    result = lacut.segment(
        affinities, **arguments, superpixel_costs="mean", bias=0.7, return_result=True
    )
    assert result.objective == pytest.approx(0.64 - 0.7, abs=1e-5)


def test_one_may_mean_a_boundary(quadrants):
    offsets = [(1, 0), (0, 1)]
    boundaries = 1 - affinities_of(quadrants, offsets)
    assert np.array_equal(lacut.segment(boundaries, offsets, one_means="boundary"), quadrants)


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
        {"min_size": 0.5},
        {"one_means": "apart"},
        {"seeds": np.full((2, 2), -1)},
        {"superpixel_costs": "median"},
        {"lifted": True, "offsets": [(0, 2)]},
    ],
)
def test_errors_name_the_argument(wrong):
    with pytest.raises(ValueError, match=next(iter(wrong))):
        lacut.segment(**{"affinities": np.zeros((1, 2, 2)), "offsets": [(0, 1)], **wrong})


@pytest.mark.parametrize(
    ("dtype", "full"),
    [
        ("u1", 1),
        ("u1", 255),
        ("u2", 65535),
        ("f2", 1),
        (">f4", 1),
        ("f4", 1.0000001),
        (np.longdouble, 1),
        ("?", 1),
    ],
)
@pytest.mark.filterwarnings("ignore:.*holds only 0 and 1")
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
