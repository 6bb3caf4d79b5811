"""Makes sure that every worker sees what the caller sees. Zarr reads a missing chunk as zeros."""

import hashlib
import itertools
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from lacut.distributed._cluster import Cluster
from lacut.distributed._sources import Box, Source

_FILES_COMPARED = 64
_BYTES_COMPARED = 1 << 16


def check_shared(cluster: Cluster, inputs: Sequence[Path], stage: Path) -> None:
    cluster.client.wait_for_workers(1)
    expected = _fingerprints(inputs)
    for worker, seen in cluster.client.run(_fingerprints, list(inputs)).items():
        for path, ours, theirs in zip(inputs, expected, seen, strict=True):
            if theirs != ours:
                what = "cannot see" if theirs is None else "sees other data in"
                raise OSError(
                    f"the worker {worker} {what} the input {path}: give its absolute path on a"
                    " file system that all workers share"
                )
    for worker, can_write in cluster.client.run(os.access, stage, os.W_OK).items():
        if not can_write:
            raise OSError(
                f"the worker {worker} cannot see or write to {stage.parent}: the output must lie on"
                " a file system that all workers share"
            )


def check_values(cluster: Cluster, source: Source) -> None:
    """A file can be the same for all, and still refer to others that are not."""
    for stored in source.stored:
        check_values(cluster, stored)
    if source.original is None:
        return
    boxes = source.probes()
    expected = _values(source.original, boxes)
    for worker, seen in cluster.client.run(_values, source.array, boxes).items():
        if seen != expected:
            raise OSError(
                f"the worker {worker} reads other values from {source.files[0]} than the caller"
                " does: it must be able to open every file that this one refers to, and none may"
                " be open for writing"
            )


def _values(array: Any, boxes: Sequence[Box]) -> list[bytes]:
    return [np.asarray(array[box]).tobytes() for box in boxes]


def _fingerprints(paths: Sequence[Path]) -> list[str | None]:
    return [_fingerprint(path) if os.access(path, os.R_OK) else None for path in paths]


def _fingerprint(path: Path) -> str:
    """Of the names, the sizes and both ends of the first files."""
    digest = hashlib.sha256()
    for file in itertools.islice(_files_in(path), _FILES_COMPARED):
        size = file.stat().st_size
        digest.update(f"{file.relative_to(path)} {size}".encode())
        with file.open("rb") as opened:
            for start in (0, max(size - _BYTES_COMPARED, 0)):
                opened.seek(start)
                digest.update(opened.read(_BYTES_COMPARED))
    return digest.hexdigest()


def _files_in(path: Path) -> Iterator[Path]:
    if not path.is_dir():
        yield path
        return
    for child in sorted(path.iterdir(), key=lambda child: (child.name[0] not in ".z", child.name)):
        if child.suffix != ".partial":
            yield from _files_in(child)
