"""Chunked arrays in a form that means the same on every worker, and the files behind them."""

import io
import os
import pickle
import sys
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

        # The caller may hold the file open for writing, and with it a lock.
        with self.path.open("rb") as raw, h5py.File(raw, "r") as file:
            return np.asarray(file[self.dataset][box])


@dataclass(frozen=True, eq=False)
class Source:
    array: Any
    files: list[Path]  # as the workers will open them

    def delayed(self, box: Box) -> Any:
        if dask.is_dask_collection(self.array):
            # Optimised one by one, neighbouring blocks would each compute their common chunks.
            return self.array[box].rechunk(-1).to_delayed(optimize_graph=False).item()
        if isinstance(self.array, np.ndarray):
            return dask.delayed(np.array(self.array[box]))
        return dask.delayed(_read)(_Opaque(self.array), box)


def source_of(value: Any) -> Source:
    """From an array or its path. A relative path means the caller's folder."""
    if isinstance(value, str | os.PathLike):
        value = zarr.open_array(str(value), mode="r")
    stored = _as_stored(value)
    if stored is not None:
        return Source(stored, [stored.path])
    search = _Search()
    search.dump(value)
    return Source(search.rebuilt() if search.has_replaced else value, sorted(search.files))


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

    def persistent_id(self, value: Any) -> int | None:
        stored = _as_stored(value)
        if stored is not None:
            self.files.add(stored.path)
            if stored.dataset is not None:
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
