"""On a local cluster, over loopback."""

import os
import signal

import dask.array as da
import distributed
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import zarr

import lacut
from lacut._grid import Grid

OFFSETS = [(1, 0), (0, -1), (3, 0), (0, 3), (-4, 4)]
SHAPE = (61, 83)


@pytest.fixture(scope="module")
def client():
    with distributed.Client(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        set_as_default=False,  # or it would stand in wherever the code forgets its own client
    ) as local:
        yield local


@pytest.fixture(scope="module")
def affinities():
    rng = np.random.default_rng(0)
    points = np.indices(SHAPE).reshape(2, -1, 1)
    truth = (
        ((points - rng.uniform(0, 80, (2, 1, 14))) ** 2).sum(axis=0).argmin(axis=1).reshape(SHAPE)
    )
    same = [truth == np.roll(truth, np.negative(offset), (0, 1)) for offset in OFFSETS]
    return 1 / (1 + np.exp(np.where(same, -1, 1) + rng.normal(0, 0.9, np.shape(same))))


@pytest.fixture(scope="module")
def graph(affinities):
    return Grid.checked(affinities.shape, OFFSETS, 2, 0.5).graph(affinities, None, [0, 0])


def check_against_one_machine(result, labels, u, v, costs):
    is_cut = labels[u] != labels[v]
    assert not is_cut[costs == np.inf].any()
    assert is_cut[costs == -np.inf].all()
    assert result.objective == pytest.approx(costs[is_cut & np.isfinite(costs)].sum())
    assert result.clusters == len(np.unique(labels)) == np.ptp(labels) + 1
    whole = lacut.solve(np.c_[u, v], costs, mode="fast")
    assert result.lower_bound <= whole.objective
    assert result.objective == pytest.approx(whole.objective, rel=0.02)


def segment(affinities, output, client, **options):
    chunked = (
        da.from_array(affinities, (-1, 20, 25))
        if isinstance(affinities, np.ndarray)
        else affinities
    )
    return lacut.distributed.segment(chunked, OFFSETS, output, strides=2, client=client, **options)


@pytest.mark.parametrize(("max_edges", "mode"), [(None, "fast"), (2000, "PD")])
def test_segment(affinities, graph, client, tmp_path, capsys, max_edges, mode):
    result = segment(affinities, tmp_path / "labels.zarr", client, max_edges=max_edges, mode=mode)
    assert result.blocks == 16
    assert (result.levels > 2) == (max_edges is not None)
    assert "parts solved 16/16" in capsys.readouterr().err
    labels = zarr.open_array(str(result.output), mode="r")[:]
    assert labels.min() == 1
    check_against_one_machine(result, labels.ravel(), graph.u, graph.v, graph.costs)


def test_a_lazy_chunk_is_computed_once(affinities, client, tmp_path):
    log = tmp_path / "calls"

    def counted(chunk):
        with log.open("a") as file:
            file.write(".")
        return chunk

    chunked = da.from_array(affinities, (-1, 20, 25))
    segment(chunked.map_blocks(counted, meta=affinities), tmp_path / "labels.zarr", client)
    assert len(log.read_text()) == chunked.npartitions


def test_zarr_input_on_a_cluster_of_its_own(affinities, tmp_path):
    stored = zarr.open_array(
        str(tmp_path / "in.zarr"), mode="w", shape=affinities.shape, chunks=(1, 16, 16), dtype="f8"
    )
    stored[:] = affinities
    result = segment(tmp_path / "in.zarr", tmp_path / "out.zarr", None, block_shape=(99, 99))
    assert np.array_equal(
        zarr.open_array(str(result.output), mode="r")[:],
        lacut.segment(affinities, OFFSETS, strides=2),
    )


def test_table_with_gaps_and_constraints(graph, client, tmp_path):
    u, v, costs = graph.u, graph.v, graph.costs.copy()
    costs[costs > 3.5], costs[costs < -3.5] = np.inf, -np.inf
    ids = np.arange(graph.nodes) * 10**10 - 5
    pq.write_table(
        pa.table({"u": ids[u], "v": ids[v], "cost": costs}),
        tmp_path / "edges.parquet",
        row_group_size=3000,
    )
    result = lacut.distributed.solve(
        tmp_path / "edges.parquet", tmp_path / "labels.parquet", client=client, blocks=5
    )
    table = pq.read_table(result.output)
    assert np.array_equal(table["node"], ids)
    check_against_one_machine(result, table["cluster"].to_numpy(), u, v, costs)


def test_a_graph_that_never_fits_names_the_setting(client, tmp_path):
    rng = np.random.default_rng(0)
    u, v = rng.integers(0, 500, (2, 5000))
    pq.write_table(
        pa.table({"u": u, "v": v, "cost": rng.normal(size=5000)}), tmp_path / "edges.parquet"
    )
    with pytest.raises(lacut.distributed.TooLargeError, match="raise max_edges"):
        lacut.distributed.solve(
            tmp_path / "edges.parquet", tmp_path / "out", client=client, max_edges=2500
        )
    assert [path.name for path in tmp_path.iterdir()] == ["edges.parquet"]


def test_bad_rows_are_named(client, tmp_path):
    pq.write_table(
        pa.table({"u": [0, 1], "v": [1, None], "cost": [1, 2]}), tmp_path / "edges.parquet"
    )
    with pytest.raises(ValueError, match="row 1: v is missing"):
        lacut.distributed.solve(tmp_path / "edges.parquet", tmp_path / "out", client=client)


def test_an_interrupted_run_keeps_the_old_output(affinities, client, tmp_path, monkeypatch):
    old = segment(affinities, tmp_path / "labels.zarr", client)
    with pytest.raises(FileExistsError):
        segment(affinities, old.output, client)
    gather = lacut.distributed._cluster.Cluster.gather

    def interrupt(cluster, futures, title):
        if title == "writing labels":
            gather(cluster, futures[:3], title)
            raise KeyboardInterrupt
        return gather(cluster, futures, title)

    monkeypatch.setattr(lacut.distributed._cluster.Cluster, "gather", interrupt)
    with pytest.raises(KeyboardInterrupt):
        segment(1 - affinities, old.output, client, overwrite=True)
    assert zarr.open_array(str(old.output), mode="r")[:].max() == old.clusters
    assert [path.name for path in tmp_path.glob("[!.]*")] == ["labels.zarr"]


def test_a_killed_worker_changes_nothing(affinities, client, tmp_path, monkeypatch):
    calm = segment(affinities, tmp_path / "calm.zarr", client, max_edges=2000)
    gather = lacut.distributed._cluster.Cluster.gather
    killed = []

    def kill_after_level_1(cluster, futures, title):
        results = gather(cluster, futures, title)
        if title.startswith("level 1"):
            killed.append(min(client.run(os.getpid).values()))
            os.kill(killed[0], signal.SIGKILL)
        return results

    monkeypatch.setattr(lacut.distributed._cluster.Cluster, "gather", kill_after_level_1)
    shaken = segment(affinities, tmp_path / "shaken.zarr", client, max_edges=2000)
    assert killed
    assert shaken.objective == calm.objective
    assert np.array_equal(
        *(zarr.open_array(str(run.output), mode="r")[:] for run in (calm, shaken))
    )
