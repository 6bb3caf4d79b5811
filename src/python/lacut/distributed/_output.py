"""An output folder that appears whole or not at all, and never in place of other data."""

import os
import shutil
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from lacut.distributed import _zarr


def checked_target(output: str | os.PathLike[str], overwrite: bool, inputs: Iterable[Path]) -> Path:
    """The absolute path of an output that may be written."""
    if "://" in str(output):
        raise ValueError("output must be a path on a file system that all workers share, not a URL")
    target = Path(output).resolve()
    for source in inputs:
        # A group that was only named may be read anywhere, but not where nothing is yet.
        has_room = _zarr.kind_of(source) == "group" and not target.exists()
        if source.is_relative_to(target) or (target.is_relative_to(source) and not has_room):
            raise ValueError(f"output must not be the input {source}, hold it or lie inside it")
    for folder in target.parents:
        if _zarr.kind_of(folder) == "array":
            raise ValueError(f"output must not lie inside the Zarr array {folder}")
    if target.exists() and not overwrite:
        raise FileExistsError(f"output {target} exists; pass overwrite=True to replace it")
    if target.exists() and not _holds_labels_alone(target):
        raise FileExistsError(
            f"output {target} is no Zarr array or folder of labels, or holds other data too,"
            " so it is not replaced"
        )
    return target


@contextmanager
def staged(target: Path) -> Iterator[Path]:
    """A hidden folder beside the target, which takes its name when the block ends without error."""
    missing = [folder for folder in target.parents if not folder.exists()]
    stage = target.with_name(f".{target.name}.{uuid.uuid4().hex[:8]}.partial")
    replaced = stage.with_suffix(".replaced")
    stage.mkdir(parents=True)
    try:
        yield stage
        if target.exists():
            target.rename(replaced)
        stage.rename(target)
        shutil.rmtree(replaced, ignore_errors=True)
    finally:
        shutil.rmtree(stage, ignore_errors=True)
        for folder in missing:
            with suppress(OSError):  # it holds the output, or what others have put there
                folder.rmdir()


def _holds_labels_alone(folder: Path) -> bool:
    return folder.is_dir() and (
        _zarr.is_array_alone(folder)
        or all(file.is_file() and file.match("labels-*.parquet") for file in folder.iterdir())
    )
