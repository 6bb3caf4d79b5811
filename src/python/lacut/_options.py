"""The solver's options, from keyword arguments."""

from collections.abc import Mapping
from typing import Any

from lacut import _core
from lacut._warn import warn


def make_options(tuning: Mapping[str, float] | None = None, **values: Any) -> _core.Options:
    """A value of None keeps the default."""
    options = _core.Options()
    for target, settings in ((options, values), (options.tuning, tuning or {})):
        for name, value in settings.items():
            if name.startswith("_") or not hasattr(target, name):
                known = ", ".join(key for key in dir(target) if not key.startswith("_"))
                raise TypeError(f"there is no option {name!r}; there are {known}")
            try:
                if value is not None:
                    setattr(target, name, value)
            except TypeError:
                raise TypeError(f"{name} cannot be {value!r}") from None
    ignored = [
        name for name in tuning or {} if "mode" in values and _core.ignores_setting(options, name)
    ]
    if ignored:
        warn(f'mode "{options.mode}" ignores the tuning of {", ".join(ignored)}')
    return options
