"""Write petrify's state graphs and nets."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import count, filterfalse

from pyasp_bridge.formats.context import warn
from pyasp_bridge.formats.edge_text import edge_lines, state_names, unconnected_states, unused_labels
from pyasp_bridge.formats.names import encoded, identifiers
from pyasp_bridge.formats.net_builder import arcs_by_transition
from pyasp_bridge.formats.writing import warn_of_lost_marks
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net

_IDENTIFIER = r"[A-Za-z_][A-Za-z0-9_]*"
# Marks capacities that are never exceeded, and so need no enforcing.
BOUNDS_COMMENT = "# petrasp-bounds"
# Marks a place that is there only because petrify refuses an empty marking.
FILLER_COMMENT = "# petrasp-filler"
# Any label that is no signal's edge must be declared as a dummy. This name of a model says that they are not silent.
VISIBLE_DUMMIES = "petrasp"
_DIRECTIVES = {"input": ".inputs", "output": ".outputs", "internal": ".internal"}


def lts_text(lts: LTS) -> Iterator[str]:
    names = state_names(lts)
    alphabet = _Alphabet(lts.labels, lts.signals, unused={lts.labels[index] for index in unused_labels(lts)})
    events = [f" {event} " for event in alphabet.events.values()]
    states = identifiers(names, _IDENTIFIER, prefix="s")
    yield alphabet.declarations(lts)
    # Only its comment tells of a state that no edge has.
    yield _comments("state", states, names, always=set(unconnected_states(lts)))
    yield ".state graph\n"
    yield from edge_lines(lts, states, events, [f"{state}\n" for state in states])
    yield f".marking {{{states[lts.initial]}}}\n.end\n"


def net_text(net: Net) -> Iterator[str]:
    alphabet = _Alphabet(net.alphabet, net.signals)
    transitions = _instances(net, alphabet.events)
    names = [place.name for place in net.places]
    events = [*alphabet.signals.values(), *alphabet.dummies.values()]
    places = identifiers(names, _IDENTIFIER, events, prefix="p")
    yield alphabet.declarations(net)
    yield _comments("transition", transitions, net.transitions) + _comments("place", places, names)
    yield ".graph\n"
    _, puts = arcs_by_transition(net)
    identifier_of = dict(zip(net.transitions, transitions, strict=True))
    for name, identifier in identifier_of.items():
        yield _row(identifier, [(places[place], weight) for place, weight in puts[name]])
    for identifier, place in zip(places, net.places, strict=True):
        yield _row(identifier, [(identifier_of[name], weight) for name, weight in place.consume.items() if weight])
    marked = [(identifier, place.tokens) for identifier, place in zip(places, net.places, strict=True) if place.tokens]
    if not marked:
        [filler] = identifiers(["idle"], _IDENTIFIER, events + places)
        marked.append((filler, 1))
        yield f"{filler} {FILLER_COMMENT}\n"
    yield _capacities(net, places)
    yield f".marking {{{' '.join(name if tokens == 1 else f'{name}={tokens}' for name, tokens in marked)}}}\n.end\n"


class _Alphabet:
    """The event that stands for each label, and the signals whose edges those events are."""

    def __init__(self, labels: Sequence[str], kinds: Mapping[str, str], unused: Collection[str] = ()) -> None:
        # A label that no edge has must be declared by itself, which only a dummy is.
        used, every = [label for label in labels if label not in unused], set(labels)
        edges = (x for x in used if re.fullmatch(f"{_IDENTIFIER}[+-]", x) and x[:-1] not in every)
        self._kinds = dict(kinds) | {edge[:-1]: "output" for edge in edges if edge[:-1] not in kinds}
        self.signals = dict(zip(self._kinds, identifiers(list(self._kinds), _IDENTIFIER), strict=True))
        events = {
            x: self.signals[x[:-1]] + x[-1] for x in used if x.endswith(("+", "-", "~")) and x[:-1] in self.signals
        }
        events |= {label: self.signals[label] for label in used if label in self.signals}
        others = [label for label in labels if label not in events]
        self.dummies = dict(zip(others, identifiers(others, _IDENTIFIER, self.signals.values()), strict=True))
        events |= self.dummies
        self.events = {label: events[label] for label in labels}

    def _dummies_are_silent(self, model: LTS | Net) -> bool:
        """Whether reading the dummies as silent gives just the marks of the model."""
        if isinstance(model, Net):
            dummies = {name for name in model.transitions if model.label_of(name) in self.dummies}
        else:
            dummies = set() if model.with_silent_apart else set(self.dummies)
        return bool(self.signals and dummies) and dummies == model.silent

    def declarations(self, model: LTS | Net) -> str:
        if not (are_silent := self._dummies_are_silent(model)):
            warn_of_lost_marks(model, "petrify")
        lists = {
            directive: [stand_in for name, stand_in in self.signals.items() if self._kinds[name] == kind]
            for kind, directive in _DIRECTIVES.items()
        } | {".dummy": list(self.dummies.values())}
        return (
            f".model {'petrasp_stg' if are_silent else VISIBLE_DUMMIES}\n"
            + "".join(f"{directive} {' '.join(names)}\n" for directive, names in lists.items() if names)
            + _comments("signal", list(self.signals.values()), list(self.signals))
            + _comments("event", list(self.events.values()), list(self.events))
        )


def _instances(net: Net, events: Mapping[str, str]) -> list[str]:
    """A transition named `a/2` after its label keeps that number, and the others take the free ones.

    One of each label goes without a number, if need be the last: APT makes a transition of every declared event.
    """
    by_label: defaultdict[str, list[str]] = defaultdict(list)
    for name in net.transitions:
        by_label[net.label_of(name)].append(name)
    instances: dict[str, str] = {}
    for label, names in by_label.items():
        own = re.compile(re.escape(label) + r"(?:/([1-9][0-9]{0,5}))?").fullmatch
        numbers = {name: int(found[1] or 0) for name in names if (found := own(name))}
        free = filterfalse(set(numbers.values()).__contains__, count())
        numbers |= {name: next(free) for name in names if name not in numbers}
        if 0 not in numbers.values():
            numbers[max(numbers, key=numbers.__getitem__)] = 0
        instances |= {name: events[label] + (f"/{number}" if number else "") for name, number in numbers.items()}
    return [instances[name] for name in net.transitions]


def _capacities(net: Net, places: list[str]) -> str:
    from .bounds import bounds_of, largest_count

    if (bounds := bounds_of(net)) is None:
        if largest_count(net.places) > 1:
            warn("no bounds were found for the places; petrify needs a .capacity for each that can hold two tokens")
        return ""
    # petrify refuses an arc that is heavier than the capacity, even if its transition never fires.
    capacities = [max(bound, largest_count([place])) for place, bound in zip(net.places, bounds, strict=True)]
    listed = " ".join(f"{place}={most}" for place, most in zip(places, capacities, strict=True) if most > 1)
    return listed and f".capacity {listed} {BOUNDS_COMMENT}\n"


def _comments(kind: str, stand_ins: list[str], names: Sequence[str], always: Collection[int] = ()) -> str:
    return "".join(
        f"# petrasp-name {kind} {stand_in} ={encoded(name)}\n"
        for index, (stand_in, name) in enumerate(zip(stand_ins, names, strict=True))
        if stand_in != name or index in always
    )


def _row(node: str, successors: list[tuple[str, int]]) -> str:
    return " ".join([node, *(name if weight == 1 else f"{name}({weight})" for name, weight in successors)]) + "\n"
