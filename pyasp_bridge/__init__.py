"""Petri net synthesis: a verified net for a labelled transition system, or the reason why none exists.

The names in `__all__` are the public interface. Submodules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

# Loaded on first use, because start-up time is most of a small run.
_HOMES = {
    "InputError": "errors",
    "LTS": "models.lts",
    "Net": "models.net",
    "Place": "models.net",
}

__all__ = ["LTS", "InputError", "Net", "Place"]

if TYPE_CHECKING:
    from .errors import InputError
    from .models.lts import LTS
    from .models.net import Net, Place
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
