"""Assemble a net from the declarations of a file, and gather a net's arcs by transition for writing one."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.net import Net, Place

from .context import Context, shown

# Parts of the words by which tools mark arcs that a place/transition net does not have.
_SPECIAL_ARCS = {"inhib": "inhibitor", "(?<!p)reset|flush|clear": "reset", "transport": "transport"}


@dataclass
class PlaceDraft:
    name: str
    line: int | None = None
    tokens: int = 0
    capacity: int | None = None
    consume: dict[str, int] = field(default_factory=dict)
    produce: dict[str, int] = field(default_factory=dict)

    def connect(self, transition: str, weight: int, *, consumes: bool) -> None:
        """Parallel arcs add up."""
        arcs = self.consume if consumes else self.produce
        if weight:
            arcs[transition] = arcs.get(transition, 0) + weight


def refuse_special_arc(description: str, line: int | None) -> None:
    for part, kind in _SPECIAL_ARCS.items():
        if re.search(part, description.lower()):
            raise special_arc(kind, line)


def special_arc(kind: str, line: int | None) -> InputError:
    return InputError(f"{kind} arcs are not supported: only place/transition nets are read", line=line)


def assemble(
    labels: Mapping[str, str],
    drafts: list[PlaceDraft],
    context: Context,
    *,
    capacity_bounds_markings: bool = False,
    final_markings: list[Counter[str]] | None = None,
) -> Net:
    """The net whose transitions are the keys of `labels`. A capacity becomes a complementary place.

    Some tools apply a capacity to the marking after a step, others before tokens are taken. A net on which that
    matters is refused, unless its format means the first.
    """
    places = [Place(draft.name, draft.tokens, draft.consume, draft.produce) for draft in drafts]
    names: set[str] = set()
    for draft in drafts:
        if draft.name in names:
            raise InputError(f"two places are named {shown(draft.name)}", line=draft.line)
        names.add(draft.name)
    for draft in drafts:
        if draft.capacity is None:
            continue
        has = f"the place {shown(draft.name)} has capacity {draft.capacity}"
        if draft.tokens > draft.capacity:
            raise InputError(f"{has}, but starts with {draft.tokens} tokens", line=draft.line)
        loops = [name for name in draft.consume if name in draft.produce]
        if loops and not capacity_bounds_markings:
            raise InputError(
                f"{has}, and {shown(loops[0])} both takes from it and puts on it. Tools differ on when that may fire: "
                "model the capacity by a complementary place",
                line=draft.line,
            )
        name = f"{draft.name}_free"
        while name in names:
            name += "_"
        names.add(name)
        takes, puts = Counter(draft.consume), Counter(draft.produce)
        places.append(Place(name, draft.capacity - draft.tokens, dict(puts - takes), dict(takes - puts)))
        for marking in final_markings or ():
            marking[name] = draft.capacity - marking[draft.name]
        context.warn(f"{has}, which the added place {shown(name)} enforces", draft.line)
    finals = None if final_markings is None else tuple(dict(+marking) for marking in final_markings)
    shared = {name: label for name, label in labels.items() if label != name}
    return Net(tuple(labels), tuple(places), shared, final_markings=finals)


def final_marking(
    tokens: Iterable[tuple[str, int]], places: Mapping[str, PlaceDraft], context: Context
) -> Counter[str]:
    """From the ids of the places to their names. It has no bearing on behaviour, so a fault in it refuses no net."""
    marking: Counter[str] = Counter()
    for key, count in tokens:
        if key in places:
            marking[places[key].name] += count
        else:
            context.warn(f"left {shown(key)} out of a final marking: it is no place")
    return marking


Arcs = dict[str, list[tuple[int, int]]]


def arcs_by_transition(net: Net) -> tuple[Arcs, Arcs]:
    """For each transition the (place index, weight) that it takes, and those that it puts."""
    takes: Arcs = {name: [] for name in net.transitions}
    puts: Arcs = {name: [] for name in net.transitions}
    for index, place in enumerate(net.places):
        for arcs, weights in ((takes, place.consume), (puts, place.produce)):
            for name, weight in weights.items():
                if weight:
                    arcs[name].append((index, weight))
    return takes, puts
