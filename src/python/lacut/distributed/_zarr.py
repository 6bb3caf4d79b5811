"""Zarr's folders, in both of its formats and with both major versions of its library."""

import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import zarr

IS_LIBRARY_2 = zarr.__version__.startswith("2.")
_PART_OF_AN_ARRAY = re.compile(r"zarr\.json|\.zarray|\.zattrs|(c|\d+)(\.\d+)*")


def kind_of(folder: Path) -> str | None:
    """Whether a folder is an "array", a "group" or neither."""
    if (folder / ".zgroup").is_file():
        return "group"
    if (folder / "zarr.json").is_file():
        return _metadata(folder).get("node_type")
    return "array" if (folder / ".zarray").is_file() else None


def is_array_alone(folder: Path) -> bool:
    """Whether a folder is an array, and holds nothing but its metadata and chunks."""
    return kind_of(folder) == "array" and all(
        _PART_OF_AN_ARRAY.fullmatch(path.name) and (path.parent == folder or "z" not in path.name)
        for path in folder.rglob("*")
    )


def folder_of(array: Any) -> Path | None:
    """Where an array lies, if that is a plain folder. It may be relative."""
    store = array.store
    if type(store).__name__ == "LocalStore":
        return Path(store.root, array.path)
    is_folder = type(store).__name__ in ("DirectoryStore", "NestedDirectoryStore")
    return Path(store.path, array.path) if is_folder else None


def enclosing_group(target: Path) -> Path | None:
    """The group in which a new array would lie, directly or below folders still missing."""
    parent = next(folder for folder in target.parents if folder.exists())
    return parent if kind_of(parent) == "group" else None


def format_for(target: Path) -> dict[str, int]:
    """The arguments that give a new array the format of its group."""
    group = enclosing_group(target)
    if group is None:
        return {}
    version = 3 if (group / "zarr.json").is_file() else 2
    if IS_LIBRARY_2 and version == 3:
        raise ValueError(
            f"{group} is a Zarr 3 group, which zarr {zarr.__version__} cannot write to"
        )
    return {} if IS_LIBRARY_2 else {"zarr_format": version}


def create_labels(
    folder: Path, shape: Sequence[int], chunks: Sequence[int], zarr_format: dict[str, int]
) -> None:
    zarr.open_array(
        str(folder), mode="w", shape=shape, chunks=chunks, dtype="u8", fill_value=0, **zarr_format
    )


def enter_in_group(target: Path, group: Path, zarr_format: dict[str, int]) -> None:
    """Makes groups of the new folders between the two, and renews consolidated metadata, without
    which a group would describe the old array or none."""
    for folder in target.parents:
        if folder.is_relative_to(group) and folder != group:
            zarr.open_group(str(folder), mode="a", **zarr_format)
        elif kind_of(folder) != "group":
            return
        elif (folder / ".zmetadata").is_file() or _metadata(folder).get("consolidated_metadata"):
            zarr.consolidate_metadata(str(folder))


def _metadata(folder: Path) -> dict[str, Any]:
    try:
        metadata = json.loads((folder / "zarr.json").read_bytes())
    except (OSError, ValueError):
        return {}
    return metadata if isinstance(metadata, dict) else {}
