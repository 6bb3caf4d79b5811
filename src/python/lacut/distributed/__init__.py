"""Solving on Dask, for graphs larger than one machine."""

try:
    from lacut.distributed._hierarchy import Result, TooLargeError
    from lacut.distributed._table import solve
    from lacut.distributed._volume import segment
except ModuleNotFoundError as missing:
    raise ModuleNotFoundError(
        f"lacut.distributed needs {missing.name}: pip install 'lacut[distributed]'"
    ) from missing

__all__ = ["Result", "TooLargeError", "segment", "solve"]
