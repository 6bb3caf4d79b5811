import dask.array as da
import numpy as np
import pytest
import zarr

import lacut


def labels_of(result):
    return zarr.open_array(str(result.output), mode="r")[:]


def is_same_clustering(one, other):
    pairs = np.unique([one.ravel(), other.ravel().astype(int)], axis=1)
    return len(set(pairs[0])) == len(set(pairs[1])) == pairs.shape[1]


@pytest.mark.parametrize(("max_edges", "mode"), [(None, "fast"), (2000, "PD")])
def test_segment(
    segment, affinities, graph, check_against_one_machine, tmp_path, capsys, max_edges, mode
):
    result = segment(affinities, tmp_path / "labels.zarr", max_edges=max_edges, mode=mode)
    assert result.blocks == 16
    assert (result.levels > 2) == (max_edges is not None)
    assert "parts solved 16/16" in capsys.readouterr().err
    labels = labels_of(result)
    assert labels.min() == 1
    check_against_one_machine(result, labels.ravel(), graph.u, graph.v, graph.costs)


def test_a_lazy_chunk_is_computed_once(segment, affinities, tmp_path):
    log = tmp_path / "calls"

    def counted(chunk):
        with log.open("a") as file:
            file.write(".")
        return chunk

    chunked = da.from_array(affinities, (-1, 20, 25))
    segment(chunked.map_blocks(counted, meta=affinities), tmp_path / "labels.zarr")
    assert len(log.read_text()) == chunked.npartitions


def test_zarr_input_on_a_cluster_of_its_own(segment, affinities, offsets, tmp_path):
    stored = zarr.open_array(
        str(tmp_path / "in.zarr"), mode="w", shape=affinities.shape, chunks=(1, 16, 16), dtype="f8"
    )
    stored[:] = affinities
    result = segment(tmp_path / "in.zarr", tmp_path / "out.zarr", None, block_shape=(99, 99))
    assert np.array_equal(
        zarr.open_array(str(result.output), mode="r")[:],
        lacut.segment(affinities, offsets, strides=2),
    )


def test_a_mask_skips_empty_blocks(segment, affinities, offsets, tmp_path):
    mask = np.ones(affinities.shape[1:], bool)
    mask[:45, :55] = False
    result = segment(
        np.where(mask, 1 - affinities, np.nan), tmp_path / "a", mask=mask, one_means="boundary"
    )
    assert result.blocks == 12
    assert np.array_equal(labels_of(result) > 0, mask)
    whole = lacut.segment(affinities, offsets, strides=2, mask=mask, return_result=True)
    assert result.objective == pytest.approx(whole.objective, rel=0.02)
    assert not labels_of(segment(affinities, tmp_path / "b", mask=da.zeros(mask.shape))).any()


@pytest.mark.parametrize(("min_size", "max_edges"), [(20, None), (400, 3000), (9999, None)])
def test_min_size_is_the_watershed_of_one_machine(
    segment, affinities, graph, tmp_path, min_size, max_edges
):
    mask = np.ones(affinities.shape[1:], bool)
    mask[15:27, 20:32] = False
    mask[19:22, 24:27] = True  # an island across the corner of four blocks
    options = {"mask": mask, "max_edges": max_edges}
    rough = labels_of(segment(affinities, tmp_path / "rough", **options)).ravel().astype(int)
    result = segment(affinities, tmp_path / "clean", min_size=min_size, **options)
    labels = labels_of(result).ravel()

    is_kept = mask.ravel()[graph.u] & mask.ravel()[graph.v]
    u, v, costs = graph.u[is_kept], graph.v[is_kept], graph.costs[is_kept]
    touches = np.isin(abs(u - v), (1, mask.shape[1]))
    is_seed = (np.bincount(rough)[rough] >= min_size) | (rough == 0)
    sources = lacut._core.watershed(u[touches], v[touches], costs[touches], is_seed.view("u1"), 1)
    assert is_same_clustering(np.where(is_seed[sources], rough[sources], -1 - sources), labels)
    assert result.clusters == labels.max() == len(np.unique(labels)) - 1
    assert result.objective == pytest.approx(costs[labels[u] != labels[v]].sum())


def test_a_killed_worker_changes_nothing(segment, affinities, tmp_path, kill_a_worker_after):
    calm = segment(affinities, tmp_path / "calm.zarr", max_edges=2000)
    killed = kill_a_worker_after("level 1")
    shaken = segment(affinities, tmp_path / "shaken.zarr", max_edges=2000)
    assert killed
    assert shaken.objective == calm.objective
    assert np.array_equal(labels_of(calm), labels_of(shaken))


def test_max_edges_suits_the_smallest_worker(client):
    class Unlisted:
        """As a client that lists only its first workers."""

        run, wait_for_workers = client.run, client.wait_for_workers

    def set_limit(limit, dask_worker):
        before, dask_worker.memory_manager.memory_limit = (
            dask_worker.memory_manager.memory_limit,
            limit,
        )
        return before

    last = max(client.nthreads())
    before = client.run(set_limit, 3 * 10**9, workers=[last])[last]
    with lacut.distributed._cluster.connected(Unlisted(), None, False) as cluster:
        client.run(set_limit, before, workers=[last])
        assert cluster.max_edges <= 10**7
