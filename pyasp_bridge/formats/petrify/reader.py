"""Read the state graphs and nets of petrify, Workcraft and genet."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import compress, islice

from pyasp_bridge.formats import edge_table
from pyasp_bridge.formats.context import Context, shown
from pyasp_bridge.formats.edge_table import EdgeTable
from pyasp_bridge.formats.names import decoded
from pyasp_bridge.formats.net_builder import PlaceDraft, assemble, refuse_special_arc
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net

from .writer import BOUNDS_COMMENT, FILLER_COMMENT, VISIBLE_DUMMIES

_SIGNALS = {
    ".inputs": "input",
    ".outputs": "output",
    ".internal": "internal",
    ".internals": "internal",
    ".silent": "internal",
}
# Hints for circuit synthesis, and a rare word for the model's name.
_IRRELEVANT = (".name", ".mode", ".initial", ".slow", ".slowenv", ".time", ".coords")
_NAMED = ("signal", "event", "place", "transition")
_NAME_COMMENT = rf"(?m)^[^\S\n]*+# petrasp-name (state|{'|'.join(_NAMED)}) (\S++) =([^\s;]*+)"
_GRAPHS = (".graph", ".state graph")


@dataclass
class _Document:
    edges: EdgeTable
    section: str = ""
    model: str = ""
    is_net: bool | None = None
    signals: dict[str, str] = field(default_factory=dict)
    """The kind of each."""
    dummies: list[str] = field(default_factory=list)
    fillers: list[str] = field(default_factory=list)
    body: list[tuple[int, str]] = field(default_factory=list)
    """The lines of a net, or those of a state graph that have one word, with their numbers."""
    lists: dict[str, tuple[int, list[str]]] = field(default_factory=dict)
    """The line and text of .marking and .capacity."""
    originals: dict[str, dict[str, str]] = field(default_factory=lambda: {kind: {} for kind in _NAMED})
    renamed_states: dict[int, str] = field(default_factory=dict)
    """The original names, by the numbers that `edges` has for their stand-ins."""

    def named(self, kind: str, identifiers: list[str]) -> list[str]:
        names = [self.originals[kind].get(identifier, identifier) for identifier in identifiers]
        if len(set(names)) < len(set(identifiers)):
            raise InputError(f"a petrasp-name comment gives two {kind}s one name")
        return names

    def silent(self, events: list[str]) -> list[bool]:
        """A dummy is silent beside signals. A file without any uses dummies for want of another kind of label."""
        dummies = set(self.dummies) if self.signals and self.model != VISIBLE_DUMMIES else set()
        return [re.sub(r"/\d+$", "", event) in dummies for event in events]

    def kinds(self, signals: list[str]) -> dict[str, str]:
        return dict(zip(self.named("signal", signals), map(self.signals.__getitem__, signals), strict=True))


def read(data: bytes, context: Context) -> LTS | Net:
    document = _Document(EdgeTable(data, context))
    start, line = 0, 1
    while start < len(data):
        end = edge_table.block_end(data, start)
        block = data[start:end]
        if len(block) < edge_table.BULK or not (
            _read_edges_in_bulk(block, start, document) or _read_states_in_bulk(block, start, document)
        ):
            _read_lines(block.decode(), line, document, context)
        start, line = end, line + block.count(b"\n")
    if document.is_net is None:
        raise InputError("there is neither a .state graph nor a .graph")
    if document.section != ".end":
        context.warn("there is no .end; the file may be cut short")
    return _net(document, context) if document.is_net else _lts(document, context)


def _read_edges_in_bulk(block: bytes, start: int, document: _Document) -> bool:
    """A block of a state graph with nothing but an edge a line."""
    if document.section != ".state graph" or b"#" in block or b";" in block:
        return False
    from pyasp_bridge.formats.bulk.cells import three_words_a_line

    text = document.edges.text
    spans = three_words_a_line(text, start, start + len(block))
    return spans is not None and ord(".") not in text.signs[spans[0][:, 0]] and document.edges.add_in_bulk(spans)


def _read_states_in_bulk(block: bytes, start: int, document: _Document) -> bool:
    """A block with nothing but our comments on states. Numbered states have one each."""
    if not re.fullmatch(rb"(?:# petrasp-name state \w++ =[!-:<-~]*+\n)++", block):
        return False
    from pyasp_bridge.formats.bulk.cells import words

    if (spans := words(document.edges.text, start, start + len(block))) is None:
        return False
    numbers = document.edges.state_numbers((spans[0][3::5], spans[1][3::5]))
    names = re.findall(" =(.*)", block.decode())
    document.renamed_states.update(zip(numbers.tolist(), map(decoded, names) if b"%" in block else names, strict=True))
    return True


def _read_lines(text: str, first_line: int, document: _Document, context: Context) -> None:
    if "#" in text:
        _read_names(text, document)
        document.fillers += re.findall(rf"(?m)^(\w++) {FILLER_COMMENT}", text)
        if BOUNDS_COMMENT in text:
            text = re.sub(rf"(?m)^[ \t]*+\.capacity [^#\n]*+{BOUNDS_COMMENT}", "#", text)
        text = re.sub("#.*", "", text)
    edges: list[tuple[str, str, str]] = []
    for line, raw in enumerate(text.replace(";", " ").rstrip().split("\n"), first_line):
        if not (content := raw.strip()):
            continue
        if content[0] == "." or document.section not in _GRAPHS:
            content = _outside_graph(content, line, document, context)
        words = content.split()
        if words and (document.is_net or len(words) == 1):
            document.body.append((line, content))
        elif words:
            if not len(words) % 2:
                raise _no_edge(content, line)
            edges += zip(words[:-1:2], words[1::2], words[2::2], strict=True)
    document.edges.add(edges)


def _no_edge(content: str, line: int) -> InputError:
    return InputError(f"expected state, event, state, not {shown(content)}", line=line)


def _read_names(text: str, document: _Document) -> None:
    for kind, stand_in, name in re.findall(_NAME_COMMENT, text):
        if kind == "state":
            document.renamed_states[document.edges.states[stand_in]] = decoded(name)
        else:
            document.originals[kind][stand_in] = decoded(name)


def _outside_graph(content: str, line: int, document: _Document, context: Context) -> str:
    """Follow a directive, or a line that goes on with one. Returns what of the line belongs to the graph."""
    if document.section == ".end":
        raise InputError(f"{shown(content)} follows .end: one file holds one model", line=line)
    if directive := re.fullmatch(r"(\.state\s+graph|\.\w*)(.*)", content):
        document.section, content = " ".join(directive[1].split()), directive[2].strip()
    section = document.section
    if section in _GRAPHS:
        if document.is_net is not None:
            raise InputError("a second graph: one file holds one model", line=line)
        document.is_net = section == ".graph"
        return content
    if section in _SIGNALS:
        for signal in content.split():
            if (kind := document.signals.setdefault(signal, _SIGNALS[section])) != _SIGNALS[section]:
                context.warn(f"the signal {shown(signal)} keeps the kind that it was first declared with, {kind}", line)
    elif section == ".model" and directive:
        document.model = content
    elif section == ".dummy":
        document.dummies += content.split()
    elif section in (".marking", ".capacity"):
        if directive and section in document.lists:
            raise InputError(f"a second {section}", line=line)
        document.lists.setdefault(section, (line, []))[1].append(content)
    elif not directive or section not in (*_IRRELEVANT, ".end"):
        refuse_special_arc(section, line)
        cause = f"unknown directive {shown(section)}" if directive else f"{shown(content)} stands outside the graph"
        raise InputError(cause, line=line)
    return ""


def _listed(document: _Document, section: str) -> tuple[int | None, str]:
    """The line of .marking or .capacity, and its text without the braces."""
    line, pieces = document.lists.get(section, (None, []))
    text = " ".join(pieces).strip()
    if text.startswith("{") and text.endswith("}"):
        text = text[1:-1]
    if "{" in text or "}" in text:
        raise InputError(f"{section} must be one list in braces", line=line)
    return line, text


def _lts(document: _Document, context: Context) -> LTS:
    edges = document.edges
    line, marking = _listed(document, ".marking")
    marked = marking.split()
    for lone_line, state in document.body:
        # petrify writes the one state of a graph without edges.
        if edges or [state] != marked:
            raise _no_edge(state, lone_line)
    if len(marked) != 1:
        if context.initial is None:
            raise InputError(".marking must name one initial state; or name it with --initial", line=line)
        if not (marked := list(islice(edges.states, 1))):
            raise InputError("the graph has no states")
    numbers = document.renamed_states
    if edges and marked[0] not in edges.states:
        raise InputError(f"the initial state {shown(marked[0])} is not in the graph", line=line)
    lts = edges.lts(marked[0], numbers, document.dummies)
    if numbers:
        lts.states = [*numbers.values(), *lts.states[len(numbers) :]]
        if len(set(lts.states)) < len(lts.states):
            raise InputError("a petrasp-name comment gives two states one name")
    events = list(lts.labels)
    lts.labels = tuple(document.named("event", events))
    lts.silent = frozenset(compress(lts.labels, document.silent(events)))
    lts.signals = document.kinds(list(document.signals))
    return lts


def _net(document: _Document, context: Context) -> Net:
    declared = {*document.signals, *document.dummies}
    events: dict[str, str] = {}
    places: dict[str, PlaceDraft] = {}
    weights: dict[tuple[str, str], int] = {}

    def node(word: str, line: int) -> str:
        if re.search(r"[(){}<>,=]", word):
            raise InputError(f"{shown(word)} is not the name of a place or transition", line=line)
        event = re.sub(r"/\d+$", "", word)
        if event != word or event in declared or event[-1] in "+-~":
            events.setdefault(word := word.removesuffix("/0"), event)
        else:
            places.setdefault(word, PlaceDraft(word, line))
        return word

    for line, content in document.body:
        context.deadline.check()
        first, *successors = re.sub(r"(?<!\s)\s*+\(\s*+(\d++)\s*+\)", r"(\1)", content).split()
        source = node(first, line)
        for word in successors:
            weighted = re.fullmatch(r"(.+)\((\d+)\)", word)
            target = node(weighted[1] if weighted else word, line)
            weight = context.number(weighted[2], "a weight", line) if weighted else 1
            if not weight:
                refuse_special_arc("inhibitor", line)
            if source in places and target in places:
                cause = f"an arc joins the places {shown(source)} and {shown(target)}; declare transitions under .dummy"
                raise InputError(cause, line=line)
            if weights.setdefault((source, target), weight) != weight:
                raise InputError(f"the arc from {shown(source)} to {shown(target)} has two weights", line=line)

    names = dict(zip(events, document.named("transition", list(events)), strict=True))
    for (source, target), weight in weights.items():
        key = source if source in places else target if target in places else f"<{source},{target}>"
        place = places.setdefault(key, PlaceDraft(key))
        if source in events:
            place.connect(names[source], weight, consumes=False)
        if target in events:
            place.connect(names[target], weight, consumes=True)
    _mark(places, {*events, *declared}, document, context)
    for key in document.fillers:
        if key in places and not (places[key].consume or places[key].produce):
            del places[key]
    for place, name in zip(places.values(), document.named("place", list(places)), strict=True):
        place.name = name
    if ".marking" not in document.lists:
        context.warn("there is no .marking, so every place starts empty")
    used = {spelling for event in events.values() for spelling in (event, event[:-1])}
    if unused := sorted(declared - used):
        context.warn(f"declared but not in the graph, so left out: {', '.join(map(shown, unused))}")
    labels = document.named("event", list(events.values()))
    drafts = list(places.values())
    net = assemble(dict(zip(names.values(), labels, strict=True)), drafts, context, capacity_bounds_markings=True)
    signals = document.kinds([signal for signal in document.signals if signal in used])
    return replace(net, signals=signals, silent=frozenset(compress(names.values(), document.silent(list(events)))))


def _mark(places: dict[str, PlaceDraft], events: set[str], document: _Document, context: Context) -> None:
    """A place without arcs shows only in the marking. If no other place is marked, it is more likely misspelt."""
    marking = list(_counts(document, ".marking", context))
    may_add = not places or any(name in places for name, _, _ in marking)
    for name, tokens, line in marking:
        if name not in places:
            if not may_add or name in events or re.search(r"[()<>]|[+~-]$|/\d+$", name):
                raise InputError(f".marking names {shown(name)}, which is not a place", line=line)
            context.warn(f".marking names {shown(name)}, which is not in the graph: read as a place without arcs", line)
        places.setdefault(name, PlaceDraft(name, line)).tokens += tokens
    for name, capacity, line in _counts(document, ".capacity", context):
        if name not in places:
            raise InputError(f".capacity names {shown(name)}, which is not a place", line=line)
        places[name].capacity = capacity


def _counts(document: _Document, section: str, context: Context) -> Iterator[tuple[str, int, int | None]]:
    """Each place of the list, with its number and the line."""
    line, text = _listed(document, section)
    for name, count in re.findall(r"(<[^<>]*+>|[^\s=,<]++|[=<])(?:\s*+=\s*+([^\s,<]++))?", text):
        if name == "=":
            raise InputError(f"{section} has = without a place and a whole number", line=line)
        key = re.sub(r"\s|/0(?=\s*+[,>]|$)", "", name)
        yield key, context.number(count or "1", f"the count of {shown(name)}", line), line
