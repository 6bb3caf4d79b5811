"""The back ends, and the packages that bring their libraries."""

import importlib.util
from pathlib import Path

from lacut import _core


def backends() -> list[str]:
    """The names of the back ends that are usable here."""
    return [info.name for info in _core.backends() if info.usable]


def point_to_packages() -> None:
    """They need not be in the same folder as lacut. None of them is imported."""
    for package in ("nvidia", "suitesparse_graphblas"):
        try:
            spec = importlib.util.find_spec(package)
        except (ImportError, ValueError):
            continue
        for folder in (spec and spec.submodule_search_locations) or ():
            _core.add_site_folder(Path(folder).absolute().parent)


point_to_packages()
