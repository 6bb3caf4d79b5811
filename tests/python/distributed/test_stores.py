"""No store is harmed or misread."""

import os
import shutil

import dask
import dask.array as da
import h5py
import numpy as np
import pytest
import zarr

import lacut.distributed

IS_ZARR_2 = zarr.__version__.startswith("2.")


@pytest.fixture
def small(affinities):
    return affinities[:, :30, :40]


def stored(values, path, **options):
    array = zarr.open_array(
        str(path), mode="w", shape=values.shape, chunks=(5, 20, 20), dtype="f8", **options
    )
    array[:] = values
    return array


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_group_or_an_array_with_other_files_is_never_replaced(segment, small, tmp_path):
    zarr.open_group(str(tmp_path / "data.zarr"), mode="w")
    stored(small, tmp_path / "data.zarr/raw")
    zarr.consolidate_metadata(str(tmp_path / "data.zarr"))
    (tmp_path / "data.zarr/raw/notes.txt").write_text("mine")
    before = files_in(tmp_path)
    for output in ("data.zarr", "data.zarr/raw"):
        with pytest.raises(FileExistsError, match="not replaced"):
            segment(small, tmp_path / output, overwrite=True)
    assert files_in(tmp_path) == before


def opened_lazily(array, path=None):
    path = path or str(lacut.distributed._zarr.folder_of(array))
    values = dask.delayed(lambda: zarr.open_array(path, mode="r")[:])()
    return da.from_delayed(values, array.shape, array.dtype)


@pytest.mark.parametrize("form", [lambda z: z, lambda z: 1 - da.from_zarr(z), opened_lazily])
def test_the_input_is_never_replaced(segment, small, tmp_path, form):
    array = stored(small, tmp_path / "in.zarr")
    (tmp_path / "link").symlink_to("in.zarr")
    before = files_in(tmp_path)
    for output in ("in.zarr", "link", "in.zarr/labels", "."):
        with pytest.raises(ValueError, match="must not be the input"):
            segment(form(array), tmp_path / output, overwrite=True)
    assert files_in(tmp_path) == before


@pytest.mark.parametrize("form", [str, zarr.open_array, lambda path: 1 * da.from_zarr(path)])
def test_a_relative_path_means_the_callers_folder(segment, small, tmp_path, monkeypatch, form):
    stored(small, tmp_path / "in.zarr")
    expected = segment(tmp_path / "in.zarr", tmp_path / "expected")
    monkeypatch.chdir(tmp_path)
    assert segment(form("in.zarr"), "new/folder/out.zarr").objective == expected.objective
    assert (tmp_path / "new/folder/out.zarr").is_dir()


@pytest.mark.parametrize("is_stale", [False, True])
def test_workers_must_see_the_same_input(segment, client, small, tmp_path, monkeypatch, is_stale):
    """A path that a task opens by itself stays relative, so workers look in their own folder."""
    (tmp_path / "workers").mkdir()
    if is_stale:
        stored(1 - small, tmp_path / "workers/in.zarr")
    monkeypatch.chdir(tmp_path)
    lazy = opened_lazily(stored(small, "in.zarr"), "in.zarr")
    home = min(client.run(os.getcwd).values())
    client.run(os.chdir, tmp_path / "workers")
    try:
        with pytest.raises(OSError, match="sees other data" if is_stale else "cannot see"):
            segment(lazy, "out.zarr")
    finally:
        client.run(os.chdir, home)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in.zarr", "workers"]


def test_workers_must_see_the_output_folder(client, tmp_path):
    with (
        lacut.distributed._cluster.connected(client, None, False) as cluster,
        pytest.raises(OSError, match="cannot see or write"),
    ):
        lacut.distributed._visibility.check_shared(cluster, [], tmp_path / "unseen")


def test_an_input_that_vanishes_is_not_read_as_zeros(small, tmp_path):
    source = lacut.distributed._sources.source_of(stored(small, tmp_path / "in.zarr"))
    shutil.rmtree(tmp_path / "in.zarr")
    with pytest.raises((OSError, ValueError)):
        source.array[:]


@pytest.mark.parametrize("version", [2] if IS_ZARR_2 else [2, 3])
def test_labels_follow_their_group(segment, small, tmp_path, version):
    path = tmp_path / "data.zarr"
    zarr_format = {} if IS_ZARR_2 else {"zarr_format": version}
    zarr.open_group(str(path), mode="w", **zarr_format)
    stored(small, path / "affinities", **zarr_format)
    zarr.consolidate_metadata(str(path))
    segment(path / "affinities", path / "runs/labels")
    result = segment(path / "affinities", path / "runs/labels", block_shape=(9, 40), overwrite=True)
    labels = zarr.open_consolidated(str(path), mode="r")["runs"]["labels"][:]
    assert (labels.min(), labels.max()) == (1, result.clusters)


@pytest.mark.parametrize("form", [lambda dataset: dataset, da.from_array])
def test_hdf5_without_chunks(segment, small, tmp_path, monkeypatch, form):
    expected = segment(small, tmp_path / "expected", block_shape=(30, 40))
    monkeypatch.chdir(tmp_path)
    with h5py.File("in.h5", "w") as file:
        result = segment(form(file.create_dataset("affinities", data=small)), "out.zarr")
    assert result.objective == expected.objective


def test_a_virtual_hdf5_dataset(segment, affinities, tmp_path):
    small = np.asarray(affinities[:, :60, :80])
    expected = segment(small, tmp_path / "expected", block_shape=(30, 40))
    with h5py.File(tmp_path / "part.h5", "w") as file:
        file["values"] = small
    layout = h5py.VirtualLayout(small.shape, small.dtype)
    layout[...] = h5py.VirtualSource("part.h5", "values", small.shape)
    with h5py.File(tmp_path / "whole.h5", "w") as file:
        file.create_virtual_dataset("affinities", layout)
    with h5py.File(tmp_path / "whole.h5") as file:
        result = segment(file["affinities"], tmp_path / "out.zarr", block_shape=(30, 40))
        assert result.objective == expected.objective
        held_open = file["affinities"]
        held_open[:]
        (tmp_path / "part.h5").unlink()
        with pytest.raises(OSError, match="reads other values"):
            segment(held_open, tmp_path / "lost.zarr", block_shape=(30, 40))


def test_an_interrupted_run_keeps_the_old_output(segment, affinities, tmp_path, monkeypatch):
    old = segment(affinities, tmp_path / "labels.zarr")
    with pytest.raises(FileExistsError):
        segment(affinities, old.output)
    gather = lacut.distributed._cluster.Cluster.gather

    def interrupt(cluster, futures, title):
        if title == "writing labels":
            gather(cluster, futures[:3], title)
            raise KeyboardInterrupt
        return gather(cluster, futures, title)

    monkeypatch.setattr(lacut.distributed._cluster.Cluster, "gather", interrupt)
    with pytest.raises(KeyboardInterrupt):
        segment(1 - affinities, old.output, overwrite=True)
    assert zarr.open_array(str(old.output), mode="r")[:].max() == old.clusters
    assert [path.name for path in tmp_path.glob("[!.]*")] == ["labels.zarr"]
