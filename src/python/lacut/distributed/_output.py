"""An output folder that appears whole or not at all."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def staged(output: str | os.PathLike[str], overwrite: bool) -> Iterator[Path]:
    """A hidden folder beside the output, which takes its name when the block ends without error."""
    if "://" in str(output):
        raise ValueError("output must be a path on a file system that all workers share, not a URL")
    target = Path(output).resolve()
    if target.exists() and not overwrite:
        raise FileExistsError(f"output {target} exists; pass overwrite=True to replace it")
    if target.exists() and not _holds_labels(target):
        raise FileExistsError(
            f"output {target} is no Zarr array or folder of labels, so it is not replaced"
        )
    stage = target.with_name(f".{target.name}.{uuid.uuid4().hex[:8]}.partial")
    replaced = stage.with_suffix(".replaced")
    stage.mkdir()
    try:
        yield stage
        if target.exists():
            target.rename(replaced)
        stage.rename(target)
        shutil.rmtree(replaced, ignore_errors=True)
    finally:
        shutil.rmtree(stage, ignore_errors=True)


def _holds_labels(folder: Path) -> bool:
    if not folder.is_dir():
        return False
    metadata = folder / "zarr.json"
    is_array = (folder / ".zarray").exists() or (
        metadata.exists() and '"shape"' in metadata.read_text()
    )
    return is_array or all(file.match("labels-*.parquet") for file in folder.iterdir())
