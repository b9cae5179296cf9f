"""Which class of nets contains which, as their files state it, and how one search then settles many."""

from collections.abc import Callable, Collection, Mapping
from functools import cache
from typing import NamedTuple

from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.models.net import Net
from pyasp_bridge.models.target import ALL_CLASSES, CLASSES, WIDEST_CLASS, Target
from pyasp_bridge.verifier.structure import class_fault


class ClassVerdict(NamedTuple):
    solves: bool | None
    """None if a limit was reached."""
    reason: str = ""


@cache
def subclasses(name: str) -> frozenset[str]:
    """The shipped classes whose nets all lie in this one, itself aside."""
    return frozenset(other for other in ALL_CLASSES if other != name and name in Target(other).within)


def class_verdicts(
    names: Collection[str], search: Callable[[str], Net | str], known: Mapping[str, ClassVerdict] = {}
) -> dict[str, ClassVerdict]:
    """A net settles every class that it is in, and a failure all that lie within its class.

    `search` gives a verified net or the reason why there is none, or raises UndecidedError.
    """
    settled = {name: verdict for name, verdict in known.items() if verdict.solves is not None}
    undecided = {}
    for name in sorted(names, key=_search_order):
        if name in settled:
            continue
        try:
            outcome = search(name)
        except UndecidedError as limit:
            undecided[name] = ClassVerdict(None, str(limit))
            continue
        if isinstance(outcome, Net):
            found = {
                other: ClassVerdict(True) for other in set(names) - set(settled) if not class_fault(outcome, other)
            }
        else:
            found = dict.fromkeys(subclasses(name), ClassVerdict(False, f"lies within {name}"))
            found[name] = ClassVerdict(False, outcome)
        settled = found | settled
    return {name: settled.get(name) or undecided[name] for name in names}


def is_searched_blindly(name: str) -> bool:
    """Whether the class limits the arcs in a way that no rule about presets helps with, which makes it dear."""
    return name != WIDEST_CLASS and not Target(name).has("comparable_presets")


def _search_order(name: str) -> tuple[bool, bool, bool, bool, int]:
    """Cheap searches first. Plain classes mostly fail, so they go from wide to narrow, and the others the other way."""
    is_plain, width = Target(name).is_plain, ALL_CLASSES.index(name)
    return (
        name != WIDEST_CLASS,
        name not in CLASSES,
        is_searched_blindly(name),
        not is_plain,
        -width if is_plain else width,
    )
