"""Petri net synthesis: a verified net for a labelled transition system, or the reason why none exists.

The names in `__all__` are the public interface. Submodules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .models.notebook import ShownInNotebooks as _ShownInNotebooks
from .models.version import __version__ as __version__

_ShownInNotebooks.render = lambda subject: import_module(".drawing.report", __name__).cell(subject)

# Loaded on first use, because start-up time is most of a small run.
_HOMES = {
    "Explanation": "models.explanation",
    "FormatWarning": "formats.context",
    "InputError": "models.errors",
    "LTS": "models.lts",
    "Limits": "models.limits",
    "Net": "models.net",
    "Place": "models.net",
    "Result": "models.result",
    "UnboundedNetError": "graphs.reachability",
    "UndecidedError": "models.errors",
    "check": "api.workbench",
    "classify": "api.classification",
    "discover": "api.proofs",
    "draw": "api.pictures",
    "enumerate_lts": "api.workbench",
    "explain": "api.synthesis",
    "from_networkx": "api.graphs",
    "prove": "api.proofs",
    "reachability_graph": "api.graphs",
    "read_lts": "api.files",
    "read_net": "api.files",
    "relations": "api.relations",
    "synthesize": "api.synthesis",
    "to_networkx": "api.graphs",
    "verify": "api.verification",
    "write": "api.files",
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
    "check",
    "classify",
    "discover",
    "draw",
    "enumerate_lts",
    "explain",
    "from_networkx",
    "prove",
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
    from .api.classification import classify
    from .api.files import read_lts, read_net, write
    from .api.graphs import from_networkx, reachability_graph, to_networkx
    from .api.pictures import draw
    from .api.proofs import discover, prove
    from .api.relations import relations
    from .api.synthesis import explain, synthesize
    from .api.verification import verify
    from .api.workbench import check, enumerate_lts
    from .formats.context import FormatWarning
    from .graphs.reachability import UnboundedNetError
    from .models.errors import InputError, UndecidedError
    from .models.explanation import Explanation
    from .models.limits import Limits
    from .models.lts import LTS
    from .models.net import Net, Place
    from .models.result import Result
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
