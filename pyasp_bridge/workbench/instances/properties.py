"""The properties of `--where`: the notions without arguments of asp/workbench/vocabulary.lp, which defines them.

They are restated here so that a table can be dropped while it is being filled. Each test gets the first slots of a
table, its width and its most rows. It is false only if no way to go on has the property, and exact on a whole table.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import combinations

from pyasp_bridge.models.errors import InputError

from .instance import NO_EDGE, Instance

_Slots = Sequence[int]


@dataclass(frozen=True)
class Where:
    """Instances have all the `wanted` properties, and none of the `unwanted`."""

    wanted: tuple[str, ...] = ()
    unwanted: tuple[str, ...] = ()

    @classmethod
    def of(cls, given: str | Iterable[str]) -> "Where":
        """From texts such as "persistent, not deadlock". Their order does not matter."""
        chosen: dict[bool, set[str]] = {False: set(), True: set()}
        for text in ",".join([given] if isinstance(given, str) else given).split(",") if given else ():
            name, negations = re.subn(r"^not[ _]+", "", text.strip().replace("-", "_"))
            if name not in PROPERTIES:
                raise InputError(f"unknown property {text.strip()!r}; choose from {', '.join(PROPERTIES)}")
            chosen[bool(negations)].add(name)
        if both := chosen[False] & chosen[True]:
            raise InputError(f"no instance is both {min(both)} and not {min(both)}")
        return cls(tuple(sorted(chosen[False])), tuple(sorted(chosen[True])))

    def may_hold(self, slots: _Slots, width: int, height: int) -> bool:
        return all(test(slots, width, height) for name, test in PROPERTIES.items() if name in self.wanted)

    def holds(self, instance: Instance) -> bool:
        whole = instance.table, instance.labels, instance.states
        return self.may_hold(*whole) and not any(PROPERTIES[name](*whole) for name in self.unwanted)

    def __bool__(self) -> bool:
        return bool(self.wanted or self.unwanted)

    def __str__(self) -> str:
        """To follow the name of some instances."""
        names = (*self.wanted, *(f"not {name}" for name in self.unwanted))
        return f" (only {', '.join(names)})" if names else ""


def _persistent(slots: _Slots, width: int, height: int) -> bool:
    for a, b in combinations(range(width), 2):
        for after_a, after_b in zip(slots[a::width], slots[b::width], strict=False):
            if after_a != NO_EDGE != after_b:
                ends = [slots[slot] for slot in (after_a * width + b, after_b * width + a) if slot < len(slots)]
                if ends and not ends[0] == ends[-1] != NO_EDGE:
                    return False
    return True


def _backward_persistent(slots: _Slots, width: int, height: int) -> bool:
    """Where a and b enter one state, a row must lead by a to the source of b, and by b to that of a."""
    for a, b in combinations(range(width), 2):
        by_a, by_b = slots[a::width], slots[b::width]
        entering = _sources(by_b, 1)
        needed = {(before_b, before_a) for before_a, end in enumerate(by_a) for before_b in entering[end]}
        if len(needed.difference(zip(by_a, by_b, strict=False))) > height - len(by_b):
            return False
    return True


def _backward_deterministic(slots: _Slots, width: int, height: int) -> bool:
    entries = [(slot % width, target) for slot, target in enumerate(slots) if target != NO_EDGE]
    return len(set(entries)) == len(entries)


def _reversible(slots: _Slots, width: int, height: int) -> bool:
    return _all_may_reach({0}, slots, width, height)


def _live(slots: _Slots, width: int, height: int) -> bool:
    enabling = ({state for state, end in enumerate(slots[label::width]) if end != NO_EDGE} for label in range(width))
    return all(_all_may_reach(states, slots, width, height) for states in enabling)


def _acyclic(slots: _Slots, width: int, height: int) -> bool:
    try:
        TopologicalSorter(_sources(slots, width)).prepare()
    except CycleError:
        return False
    return True


def _deadlock(slots: _Slots, width: int, height: int) -> bool:
    return any(not _successors(slots, width, state) for state in range(height))


def _word(slots: _Slots, width: int, height: int) -> bool:
    return all(_successors(slots, width, state) in ([], [state + 1]) for state in range(height))


def _cyclic_word(slots: _Slots, width: int, height: int) -> bool:
    may_return = 0 in slots or len(slots) < width * height
    return may_return and all(_successors(slots, width, state) in ([], [0], [state + 1]) for state in range(height))


def _successors(slots: _Slots, width: int, state: int) -> list[int]:
    return [target for target in slots[state * width : (state + 1) * width] if target != NO_EDGE]


def _sources(slots: _Slots, width: int) -> dict[int, list[int]]:
    """For each state, those with an edge to it."""
    sources = defaultdict(list)
    for slot, target in enumerate(slots):
        if target != NO_EDGE:
            sources[target].append(slot // width)
    return sources


def _all_may_reach(goals: set[int], slots: _Slots, width: int, height: int) -> bool:
    """A state whose row is not full yet may still get an edge to anywhere."""
    reaching = goals.union(state for state in range(height) if (state + 1) * width > len(slots))
    sources, waiting = _sources(slots, width), list(reaching)
    for state in waiting:
        waiting += set(sources[state]) - reaching
        reaching.update(sources[state])
    return len(reaching) == height


# Those that rule out the most for their cost come first.
PROPERTIES: dict[str, Callable[[_Slots, int, int], bool]] = {
    "persistent": _persistent,
    "backward_deterministic": _backward_deterministic,
    "word": _word,
    "cyclic_word": _cyclic_word,
    "backward_persistent": _backward_persistent,
    "acyclic": _acyclic,
    "reversible": _reversible,
    "live": _live,
    "deadlock": _deadlock,
}

ANYWHERE = Where()
