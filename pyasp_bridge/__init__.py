"""Petri net synthesis: a verified net for a labelled transition system, or the reason why none exists.

The names in `__all__` are the public interface. Submodules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

# Loaded on first use, because start-up time is most of a small run.
_HOMES = {
    "relations": "label_relations",
    "synthesize": "api",
    "explain": "api",
    "Result": "models.result",
    "Explanation": "models.explanation",
    "FormatWarning": "formats.context",
    "InputError": "errors",
    "LTS": "models.lts",
    "Limits": "limits",
    "Net": "models.net",
    "Place": "models.net",
    "UnboundedNetError": "reachability",
    "UndecidedError": "errors",
    "classify": "classification",
    "draw": "drawing",
    "from_networkx": "formats.graphs",
    "reachability_graph": "reachability",
    "read_lts": "formats.reading",
    "read_net": "formats.reading",
    "to_networkx": "formats.graphs",
    "verify": "verification",
    "write": "formats.writing",
}

__all__ = [
    "LTS",
    "Explanation",
    "FormatWarning",
    "InputError",
    "Limits",
    "Net",
    "Place",
    "Result",
    "UnboundedNetError",
    "UndecidedError",
    "classify",
    "draw",
    "explain",
    "from_networkx",
    "reachability_graph",
    "read_lts",
    "read_net",
    "relations",
    "synthesize",
    "to_networkx",
    "verify",
    "write",
]

if TYPE_CHECKING:
    from .api import explain, synthesize
    from .classification import classify
    from .drawing import draw
    from .errors import InputError, UndecidedError
    from .formats.context import FormatWarning
    from .formats.graphs import from_networkx, to_networkx
    from .formats.reading import read_lts, read_net
    from .formats.writing import write
    from .label_relations import relations
    from .limits import Limits
    from .models.explanation import Explanation
    from .models.lts import LTS
    from .models.net import Net, Place
    from .models.result import Result
    from .reachability import UnboundedNetError, reachability_graph
    from .verification import verify
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
