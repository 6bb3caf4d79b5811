"""Logits, batches and region graphs, and images that are large enough for cells."""

import os
import signal
import subprocess
import sys
import time

import numpy as np
import pytest
from scipy import special

import lacut

OFFSETS = [(1, 0), (0, 1), (4, 0), (0, -4)]


def noisy_logits(shape, seed=0):
    truth = np.add.outer(np.arange(shape[0]) // 13 * 100, np.arange(shape[1]) // 17)
    same = [truth == np.roll(truth, np.negative(offset), (0, 1)) for offset in OFFSETS]
    return np.where(same, 2, -2) + np.random.default_rng(seed).normal(0, 1.5, (4, *shape))


@pytest.mark.parametrize(("shape", "mode"), [((30, 40), "PD"), ((200, 210), "fast")])
def test_logits_with_a_bias_and_a_stride_for_each_offset(edges_of_image, shape, mode):
    logits = noisy_logits(shape)
    rule = {"bias": [0.3, 0.4, 0.7, 0.6], "strides": [(1, 1), (1, 1), (2, 3), (1, 2)]}
    u, v, costs = edges_of_image(special.expit(logits), OFFSETS, **rule)
    whole = lacut.solve(np.c_[u, v], costs, mode=mode)
    for values, options in (
        (logits, {"logits": True}),
        (-logits, {"logits": True, "one_means": "boundary"}),
        (special.expit(logits), {}),
    ):
        result = lacut.segment(values, OFFSETS, mode=mode, return_result=True, **rule, **options)
        labels = result.labels.ravel()
        assert result.objective == pytest.approx(costs[labels[u] != labels[v]].sum(), rel=1e-9)
        assert result.objective < 0.99 * whole.objective
        assert result.lower_bound == pytest.approx(whole.lower_bound, rel=1e-4)


def test_logits_do_not_saturate():
    row = np.array([[[30, 20, 0]], [[-25, 0, 0]]], np.float16)
    assert lacut.segment(row, [(0, 1), (0, 2)], logits=True).tolist() == [[1, 1, 2]]
    row[0, 0, 1] = np.inf
    with pytest.raises(ValueError, match=r"affinities\[0\] holds inf at .* \(0, 0, 1\).* no logit"):
        lacut.segment(row, [(0, 1), (0, 2)], logits=True)
    with pytest.raises(TypeError, match="logits must be floats"):
        lacut.segment(row.view(np.uint16), [(0, 1), (0, 2)], logits=True)


@pytest.mark.parametrize("count", [4, 400])
def test_seeds_hold_where_there_are_cells(count):
    affinities = special.expit(noisy_logits((150, 150)) + 1)
    seeds = np.zeros(150 * 150, np.uint64)
    seeds[np.random.default_rng(1).permutation(len(seeds))[: 2 * count]] = (
        np.arange(2 * count) // 2 + 7
    )
    seeds = seeds.reshape(150, 150)
    labels = lacut.segment(affinities, OFFSETS, seeds=seeds, min_size=9)
    pairs = np.unique([seeds[seeds > 0], labels[seeds > 0]], axis=1)
    assert pairs.shape[1] == len(set(pairs[1])) == count
    report = lacut.check(affinities, offsets=OFFSETS, mode="fast", seeds=seeds, min_size=9)
    assert report.agrees
    assert {"cells", "pixel moves", "watershed"} <= {one.name for one in report.operations}


@pytest.mark.parametrize("threads", [1, 3])
def test_each_sample_of_a_batch_is_as_in_a_call_of_its_own(threads):
    samples = special.expit([noisy_logits((30, 40), seed) for seed in range(9)])
    masks = np.random.default_rng(0).random((9, 30, 40)) < 0.9
    options = {"min_size": 3, "threads": threads}
    results = lacut.segment(samples, OFFSETS, mask=masks, batch=True, return_result=True, **options)
    labels = lacut.segment(samples, OFFSETS, mask=masks, batch=True, **options)
    for sample, mask, result, image in zip(samples, masks, results, labels, strict=True):
        alone = lacut.segment(sample, OFFSETS, mask=mask, return_result=True, **options)
        assert np.array_equal(alone.labels, image)
        assert np.array_equal(alone.labels, result.labels)
        assert alone.objective == result.objective
    maps = lacut.segment_boundaries(samples[:, 0], batch=True, threads=threads)
    assert np.array_equal(maps[4], lacut.segment_boundaries(samples[4, 0]))
    assert lacut.segment(samples[:0], OFFSETS, batch=True).shape == (0, 30, 40)
    samples[7, 2, 3, 4] = 5
    with pytest.raises(ValueError, match=r"sample 7: affinities\[2\] holds 5"):
        lacut.segment(samples, OFFSETS, batch=True, threads=threads)


@pytest.mark.parametrize("ids", [np.arange(200, dtype="u2") * 3, np.arange(200) * 2**40 - 5])
def test_the_region_graph(edges_of_image, ids):
    affinities = special.expit(noisy_logits((40, 70)))
    places = np.add.outer(np.arange(40) // 4 * 14, np.arange(70) // 5)
    regions = lacut.region_graph(ids[places], affinities, OFFSETS)
    assert np.array_equal(regions.ids, ids[:140])

    u, v, costs = edges_of_image(affinities[:2], OFFSETS[:2])
    ends = np.sort(places.ravel()[np.c_[u, v]], axis=1)
    is_between = ends[:, 0] != ends[:, 1]
    edges, pair, counts = np.unique(
        ends[is_between], axis=0, return_inverse=True, return_counts=True
    )
    assert np.array_equal(regions.edges, edges)
    assert np.array_equal(regions.contacts, counts)
    assert regions.means == pytest.approx(
        np.bincount(pair, special.expit(costs[is_between])) / counts
    )
    of_logits = lacut.region_graph(ids[places], special.logit(affinities), OFFSETS, logits=True)
    assert of_logits.means == pytest.approx(regions.means)

    solved = lacut.solve(regions.edges, regions.means - 0.72, num_nodes=140, mode="fast")
    labels = lacut.segment(
        affinities, OFFSETS, superpixels=ids[places], superpixel_costs="mean", bias=0.72
    )
    assert 1 < labels.max() < 140
    assert np.array_equal(regions.on_pixels(solved.labels) + 1, labels)
    with pytest.raises(ValueError, match="140 superpixels"):
        regions.on_pixels(solved.labels[1:])


def test_the_region_graph_of_a_boundary_map():
    regions = lacut.region_graph([[5, 5, 2], [5, 9, 9]], boundaries=[[0, 0.5, 1], [0.25, 0.25, 0]])
    assert regions.ids.tolist() == [2, 5, 9]
    assert regions.edges.tolist() == [[0, 1], [0, 2], [1, 2]]
    assert regions.means.tolist() == [0.25, 0.5, (0.625 + 0.75) / 2]
    assert regions.contacts.tolist() == [1, 1, 2]


@pytest.mark.parametrize("dtype", [np.uint8, np.float16, np.float32, np.float64])
@pytest.mark.parametrize("backend", ["cpu", "reference"])
def test_a_map_gives_what_its_affinities_give(dtype, backend):
    values = np.random.default_rng(0).random((9, 70))
    values = (255 * values if dtype == np.uint8 else values).astype(dtype)
    offsets = [(0, 4), (-1, 1), (0, -1), (1, 0)]
    options = {"strides": [(1, 2), (2, 3), (1, 1), (1, 1)], "min_size": 3, "backend": backend}
    affinities = lacut.boundary_affinities(values, offsets)
    expected = lacut.segment(affinities, offsets, return_result=True, **options)
    found = lacut.segment_boundaries(values, offsets, return_result=True, **options)
    assert expected.labels.max() > 5
    assert np.array_equal(found.labels, expected.labels)
    assert (found.objective, found.lower_bound) == (expected.objective, expected.lower_bound)


@pytest.mark.parametrize("scale", [1, -(10**12), 0.5])
def test_superpixels_keep_their_ids_across_a_large_image(scale):
    superpixels = scale * (np.arange(600 * 1000).reshape(600, 1000) // 777 % 500)
    regions = lacut.region_graph(superpixels, boundaries=np.zeros(superpixels.shape))
    assert np.array_equal(regions.ids, np.unique(superpixels))
    assert np.array_equal(regions.on_pixels(regions.ids), superpixels)


def test_boundary_affinities_by_their_definition():
    values = np.random.default_rng(0).random((5, 70)).astype("f4")
    found = lacut.boundary_affinities(values, [(1, -1), (-1, 3)])
    assert np.array_equal(found[0], 1 - (values + np.roll(values, (-1, 1), (0, 1))) / 2)
    line = [np.roll(values, shift, (0, 1)) for shift in ((0, 0), (0, -1), (1, -2), (1, -3))]
    assert np.array_equal(found[1], 1 - np.max(line, axis=0))
    values[3, 4] = 2
    with pytest.raises(ValueError, match=r"boundaries holds 2 at .* \(0, 3, 4\)"):
        lacut.segment_boundaries(values)


def test_no_edge_jumps_over_a_masked_gap():
    mask = np.tile(np.abs(np.arange(20) - 9.5) > 1, (12, 1))
    labels = lacut.segment_boundaries(np.where(mask, 0.1, np.nan), mask=mask)
    assert labels[5].tolist() == [1] * 9 + [0] * 2 + [2] * 9


def test_shades_that_are_read_as_flags_give_a_warning():
    dark = np.eye(6, dtype=np.uint8)
    with pytest.warns(UserWarning, match="boundaries holds only 0 and 1.*bool.*floats") as caught:
        labels = lacut.segment_boundaries(dark)
    assert caught[0].filename == __file__
    assert np.array_equal(labels, lacut.segment_boundaries(dark != 0))


def test_empty_images_and_offsets_that_leave_them():
    assert lacut.segment(np.zeros((1, 0, 4)), [(0, 1)], min_size=2).shape == (0, 4)
    assert lacut.segment(np.ones((1, 1, 3)), [(2**40, 1)]).tolist() == [[1, 2, 3]]


@pytest.mark.skipif(sys.platform != "linux", reason="it limits the address space")
def test_a_volume_that_does_not_fit():
    program = """
import resource, numpy as np, lacut
boundaries = np.full((200, 500, 500), 9, np.uint8)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**29,) * 2)
try:
    lacut.segment_boundaries(boundaries)
except MemoryError as error:
    print(error)
"""
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    )
    assert "out of memory" in done.stdout


@pytest.mark.skipif(os.name != "posix", reason="it sends a signal")
@pytest.mark.parametrize("batch", [False, True])
def test_ctrl_c(batch):
    logits = noisy_logits((200, 200)) / 9 + np.random.default_rng(0).normal(size=(4, 200, 200))
    sent = []

    def press(_):
        if not sent:
            sent.append(os.kill(os.getpid(), signal.SIGINT))

    with pytest.raises(KeyboardInterrupt):
        lacut.segment(
            [logits] * 3 if batch else logits,
            OFFSETS,
            logits=True,
            mode="best",
            batch=batch,
            threads=2,
            progress=press,
        )


def test_a_time_limit_keeps_min_size_unless_no_segment_is_large_yet():
    logits = noisy_logits((200, 200))

    def sizes(bias=0.5, **options):
        with pytest.warns(UserWarning, match="time_limit"):
            labels = lacut.segment(logits, OFFSETS, logits=True, bias=bias, min_size=30, **options)
        return np.bincount(labels.ravel())[1:]

    assert sizes(bias=0.9, time_limit=1e-9).max() < 30

    def dawdle(progress):
        if progress.phase == "refine":
            time.sleep(1)

    late = sizes(mode="best", time_limit=1, progress=dawdle)
    assert late.min() >= 30
    assert len(late) > 100
