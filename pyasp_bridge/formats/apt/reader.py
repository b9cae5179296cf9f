"""Read APT's transition systems and nets."""

from itertools import repeat

import numpy as np
from numpy.typing import NDArray

from pyasp_bridge.formats.context import Context, shown
from pyasp_bridge.formats.names import decoded
from pyasp_bridge.formats.net_builder import PlaceDraft, assemble, final_marking, refuse_special_arc
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net

from .syntax import Document, Multiset, Parser

_LTS_SECTIONS = (".states", ".labels", ".arcs")
_NET_SECTIONS = (".places", ".transitions", ".flows", ".initial_marking", ".final_markings")


def read(data: bytes, context: Context) -> LTS | Net:
    document = Parser(data.decode(), context).document()
    if document.type is None:
        raise InputError("no .type says whether this is an LTS or a PN")
    for section in _NET_SECTIONS if document.type == "LTS" else _LTS_SECTIONS:
        if section in document.sections:
            line = document.line(document.sections[section])
            raise InputError(f"{section} does not belong in a file of .type {document.type}", line=line)
    return _lts(document, context) if document.type == "LTS" else _net(document, context)


def _names(document: Document, section: str) -> dict[str, str]:
    """Each identifier of a section with the name that it stands for."""
    declared = document.declared[section]
    names = dict(zip(declared, declared, strict=True))
    for identifier, options in document.options[section].items():
        if "petrasp_name" in options:
            names[identifier] = decoded(options["petrasp_name"])
    if len(set(names.values())) < len(declared):
        seen = set()
        for identifier in declared:
            if names[identifier] in seen:
                line = document.line_of(identifier, section, 2)
                raise InputError(f"{shown(names[identifier])} is declared twice under {section}", line=line)
            seen.add(names[identifier])
    return names


def _lts(document: Document, context: Context) -> LTS:
    states, labels = _names(document, ".states"), _names(document, ".labels")
    arcs = np.concatenate([np.empty(0, dtype=np.int32), *document.arcs]).reshape(-1, 3)
    ends = _indices(document, arcs[:, ::2], ".states")
    label = _indices(document, arcs[:, 1], ".labels")
    marked = [
        state for state, options in document.options[".states"].items() if options.get("initial", "false") != "false"
    ]
    if context.initial is None and len(marked) != 1:
        if marked:
            cause = f"both {shown(marked[0])} and {shown(marked[1])} are marked [initial]; choose with --initial"
            raise InputError(cause, line=document.line_of(marked[1], ".states"))
        raise InputError("no state is marked [initial]; name one with --initial")
    locations = {
        labels[identifier]: decoded(options["petrasp_location"])
        if "petrasp_location" in options
        else options["location"]
        for identifier, options in document.options[".labels"].items()
        if "location" in options
    }
    if locations and not context.uses_locations:
        context.warn(
            "the locations of labels are ignored without --locations: "
            "a net may share a place among them, unlike one from APT"
        )
    initial = document.declared[".states"].index(marked[0]) if marked else 0
    return LTS(list(states.values()), labels.values(), ends[:, 0], label, ends[:, 1], initial, locations=locations)


def _indices(document: Document, symbols: NDArray[np.int32], section: str) -> NDArray[np.int32]:
    declared = document.declared[section]
    # The last entry takes the names that no arc has.
    index_of = np.full(len(document.symbols) + 1, -1, dtype=np.int32)
    index_of[np.fromiter(map(document.symbols.get, declared, repeat(-1)), np.intp)] = np.arange(len(declared))
    indices = index_of[symbols]
    if (indices < 0).any():
        name = list(document.symbols)[symbols[indices < 0][0]]
        raise InputError(f"{shown(name)} is not declared under {section}", line=document.line_of(name, ".arcs"))
    return indices


def _net(document: Document, context: Context) -> Net:
    transitions = _names(document, ".transitions")
    places = {identifier: PlaceDraft(name) for identifier, name in _names(document, ".places").items()}
    labels = {name: name for name in transitions.values()}
    for identifier, options in document.options[".transitions"].items():
        _refuse_special_arcs(document, " ".join(options), identifier, ".transitions")
        if "petrasp_label" in options:
            labels[transitions[identifier]] = decoded(options["petrasp_label"])
        elif options.get("label", identifier) != identifier:
            labels[transitions[identifier]] = options["label"]
    for identifier, options in document.options[".places"].items():
        _refuse_special_arcs(document, " ".join(options), identifier, ".places")
        for key, value in options.items():
            if key.lower() in ("capacity", "cap"):
                places[identifier].capacity = context.number(value, f"the capacity of {shown(identifier)}") or None

    def entries(multiset: Multiset, section: str) -> list[tuple[PlaceDraft, int]]:
        for name, _ in multiset:
            if name not in places:
                raise InputError(f"{shown(name)} is not declared under .places", line=document.line_of(name, section))
        return [(places[name], weight) for name, weight in multiset]

    flows: dict[str, tuple[Multiset, Multiset]] = {}
    for flow in document.flows:
        if flow.transition not in transitions:
            cause = f"{shown(flow.transition)} is not declared under .transitions"
            raise InputError(cause, line=document.line(flow.position))
        _refuse_special_arcs(document, str(flow.options), flow.transition, ".flows")
        if flow.transition in flows:
            if flows[flow.transition] == (flow.takes, flow.puts):
                continue
            cause = f"{shown(flow.transition)} has two different flows; join them in one"
            raise InputError(cause, line=document.line(flow.position))
        flows[flow.transition] = flow.takes, flow.puts
        for multiset, consumes in ((flow.takes, True), (flow.puts, False)):
            for place, weight in entries(multiset, ".flows"):
                place.connect(transitions[flow.transition], weight, consumes=consumes)
    for place, tokens in entries(document.marking, ".initial_marking"):
        place.tokens += tokens
    if places and ".initial_marking" not in document.sections:
        context.warn("there is no .initial_marking, so every place starts empty; the file may be cut short")
    finals = [final_marking(tokens, places, context) for tokens in document.final_markings]
    return assemble(labels, list(places.values()), context, final_markings=finals or None)


def _refuse_special_arcs(document: Document, description: str, name: str, section: str) -> None:
    try:
        refuse_special_arc(description, None)
    except InputError as error:
        raise InputError(error.cause, line=document.line_of(name, section)) from None
