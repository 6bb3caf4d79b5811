"""Chunked arrays in a form that means the same on every worker, and the files behind them."""

import io
import os
import pickle
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cloudpickle
import dask
import distributed
import numpy as np
import zarr
from numpy.typing import NDArray

from lacut.distributed import _zarr

Box = tuple[slice, ...]

_PROBE_SIDE = 8


@dataclass(frozen=True, eq=False)
class StoredArray:
    """A Zarr folder, or a dataset in an HDF5 file. Each read opens it, and fails if it is gone."""

    path: Path
    dataset: str | None
    shape: tuple[int, ...]
    dtype: np.dtype[Any]
    chunks: tuple[int, ...] | None

    @property
    def ndim(self) -> int:
        return len(self.shape)

    def __getitem__(self, box: Any) -> NDArray[Any]:
        if self.dataset is None:
            return np.asarray(zarr.open_array(str(self.path), mode="r")[box])
        import h5py

        # The caller may hold the file open for writing, and with it a lock, which a file object
        # avoids. But only by its name does a file find the others that it refers to.
        with self.path.open("rb") as raw, h5py.File(raw, "r") as file:
            dataset = file[self.dataset]
            if not dataset.is_virtual and not dataset.external:
                return np.asarray(dataset[box])
        try:
            file = h5py.File(self.path, "r", locking=False)
        except OSError:  # it is open in this process, with locks
            file = h5py.File(self.path, "r")
        with file:
            return np.asarray(file[self.dataset][box])


@dataclass(frozen=True, eq=False)
class Source:
    array: Any
    files: list[Path]  # as the workers will open them
    original: Any = None  # the stored array as the caller gave it
    stored: Sequence["Source"] = ()  # the HDF5 data sets inside a Dask array

    def delayed(self, box: Box) -> Any:
        if dask.is_dask_collection(self.array):
            # Optimised one by one, neighbouring blocks would each compute their common chunks.
            return self.array[box].rechunk(-1).to_delayed(optimize_graph=False).item()
        if isinstance(self.array, np.ndarray):
            return dask.delayed(np.array(self.array[box]))
        return dask.delayed(_read)(_Opaque(self.array), box)

    def probes(self) -> list[Box]:
        """Small boxes along the diagonal, and one in each source file of a virtual data set."""
        shape = np.shape(self.array)
        corners = [[int(share * (size - 1)) for size in shape] for share in (0, 0.5, 1)]
        if getattr(self.original, "is_virtual", False):
            corners += _virtual_corners(self.original)
        return [tuple(slice(at, at + _PROBE_SIDE) for at in corner) for corner in corners]


def _virtual_corners(dataset: Any) -> list[list[int]]:
    return [list(source.vspace.get_select_bounds()[0]) for source in dataset.virtual_sources()]


def source_of(value: Any) -> Source:
    """From an array or its path. A relative path means the caller's folder."""
    if isinstance(value, str | os.PathLike):
        value = zarr.open_array(str(value), mode="r")
    stored = _as_stored(value)
    if stored is not None:
        return Source(stored, [stored.path], value)
    search = _Search()
    search.dump(value)
    if not search.has_replaced:
        return Source(value, sorted(search.files))
    return Source(search.rebuilt(), sorted(search.files), stored=search.replaced)


def _as_stored(array: Any) -> StoredArray | None:
    if isinstance(array, zarr.Array) and (folder := _zarr.folder_of(array)):
        return StoredArray(folder.resolve(), None, array.shape, array.dtype, array.chunks)
    if "h5py" in sys.modules and isinstance(array, sys.modules["h5py"].Dataset):
        array.file.flush()
        path = Path(array.file.filename).resolve()
        return StoredArray(path, array.name, array.shape, array.dtype, array.chunks)
    return None


class _Search(cloudpickle.Pickler):  # type: ignore[misc]
    """Meets every object that the workers would get, however deep in a task graph it lies."""

    def __init__(self) -> None:
        self._buffer = io.BytesIO()
        super().__init__(self._buffer)
        self._set_aside: list[Any] = []
        self.files: set[Path] = set()
        self.has_replaced = False
        self.replaced: list[Source] = []

    def persistent_id(self, value: Any) -> int | None:
        stored = _as_stored(value)
        if stored is not None:
            self.files.add(stored.path)
            if stored.dataset is not None:
                self.replaced.append(Source(stored, [stored.path], value))
                value, self.has_replaced = stored, True
            elif _zarr.folder_of(value) != stored.path:
                value, self.has_replaced = zarr.open_array(str(stored.path), mode="r"), True
        elif not isinstance(value, np.ndarray | distributed.Future):
            if isinstance(value, str | Path) and _names_zarr(value):
                self.files.add(Path(value))
            return None
        self._set_aside.append(value)
        return len(self._set_aside) - 1

    def rebuilt(self) -> Any:
        """The same, with arrays that any worker can open."""
        set_aside = self._set_aside

        class Reader(pickle.Unpickler):
            def persistent_load(self, pid: int) -> Any:
                return set_aside[pid]

        return Reader(io.BytesIO(self._buffer.getvalue())).load()


def _names_zarr(text: str | Path) -> bool:
    try:
        return str(text) not in ("", ".") and _zarr.kind_of(Path(text)) is not None
    except OSError:  # too long for a name
        return False


class _Opaque:
    """Keeps Dask from taking an array apart, or from hashing it."""

    def __init__(self, array: Any) -> None:
        self.array = array


def _read(held: _Opaque, box: Box) -> NDArray[Any]:
    return np.asarray(held.array[box])
