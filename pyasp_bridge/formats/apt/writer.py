"""Write APT's transition systems and nets."""

from collections.abc import Iterable, Iterator

from pyasp_bridge.formats.edge_text import edge_lines, state_names
from pyasp_bridge.formats.names import encoded, identifiers
from pyasp_bridge.formats.net_builder import arcs_by_transition
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net

_IDENTIFIER = r"[A-Za-z_][A-Za-z0-9_]*|[0-9]+"


def lts_text(lts: LTS) -> Iterator[str]:
    names = state_names(lts)
    states, labels = identifiers(names, _IDENTIFIER), identifiers(lts.labels, _IDENTIFIER)
    declarations = list(map(_declaration, states, names))
    declarations[lts.initial] = _declaration(states[lts.initial], names[lts.initial], "initial")
    yield ".type LTS\n\n.states\n" + "".join(declarations)
    yield "\n.labels\n"
    for identifier, label in zip(labels, lts.labels, strict=True):
        yield _declaration(identifier, label, *_location_options(lts.locations.get(label)))
    yield "\n.arcs\n"
    yield from edge_lines(lts, states, [f" {label} " for label in labels], [f"{state}\n" for state in states])


def net_text(net: Net) -> Iterator[str]:
    # APT keeps places and transitions in one namespace.
    transitions = identifiers(net.transitions, _IDENTIFIER)
    names = [place.name for place in net.places]
    places = identifiers(names, _IDENTIFIER, transitions)
    # Labels get the stand-ins that they have in the net's LTS, so that APT finds the two isomorphic.
    alphabet = net.alphabet
    stand_ins = dict(zip(alphabet, identifiers(alphabet, _IDENTIFIER), strict=True))

    def multiset(entries: Iterable[tuple[int, int]]) -> str:
        return "{" + ", ".join(places[i] if n == 1 else f"{n}*{places[i]}" for i, n in entries if n) + "}"

    yield ".type LPN\n\n.places\n" + "".join(map(_declaration, places, names))
    yield "\n.transitions\n"
    for identifier, name in zip(transitions, net.transitions, strict=True):
        label = net.label_of(name)
        options = [] if (label, stand_ins[label]) == (name, identifier) else [f'label="{stand_ins[label]}"']
        if options and (stand_ins[label] != label or identifier != name):
            options.append(f'petrasp_label="{encoded(label)}"')
        yield _declaration(identifier, name, *options)
    yield "\n.flows\n"
    takes, puts = arcs_by_transition(net)
    for identifier, name in zip(transitions, net.transitions, strict=True):
        yield f"{identifier}: {multiset(takes[name])} -> {multiset(puts[name])}\n"
    yield f"\n.initial_marking {multiset(enumerate(place.tokens for place in net.places))}\n"
    for marking in net.final_markings or ():
        yield f".final_markings {multiset(enumerate(marking.get(name, 0) for name in names))}\n"


def _location_options(location: str | None) -> list[str]:
    if location is None:
        return []
    # APT's strings have no escapes. The encoding keeps different locations apart for APT too.
    if location.isprintable() and not {'"', "%"} & set(location):
        return [f'location="{location}"']
    return [f'{option}="{encoded(location)}"' for option in ("location", "petrasp_location")]


def _declaration(identifier: str, name: str, *options: str) -> str:
    if identifier != name:
        options += (f'petrasp_name="{encoded(name)}"',)
    return f"{identifier}[{', '.join(options)}]\n" if options else f"{identifier}\n"
