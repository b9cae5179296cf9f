"""Read place/transition nets in PNML, from the standard's grammar and the dialects before it."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace

from pyasp_bridge.formats.context import Context, shown
from pyasp_bridge.formats.names import decoded
from pyasp_bridge.formats.net_builder import PlaceDraft, assemble, final_marking
from pyasp_bridge.formats.unread import refuse_unread_xml
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.net import Net

from .firing_rule import check_arc, check_place, check_surroundings, check_transitions
from .writer import TOOL_VERSION
from .xml_tree import Element, root_of

_REFERENCES = ("referenceplace", "referencetransition")
_COLOURED = "this is a coloured (high-level) net; only place/transition nets are read, so unfold it first"
_COLOURED_TYPES = r"(?i)symmetric|high-?level|hlpn|hlnet|colou?r|\bcpn|refnet"
_COLOURED_TAGS = ("hlinitialmarking", "hlinscription", "namedsort", "variabledecl", "colorset", "colset")


@dataclass
class _Parts:
    """The nodes by id, and the arcs, of all pages."""

    nodes: dict[str, Element] = field(default_factory=dict)
    arcs: list[Element] = field(default_factory=list)
    replaced: list[Element] = field(default_factory=list)
    """Those that a subprocess states again, or takes the place of."""


def read(data: bytes, context: Context) -> Net:
    refuse_unread_xml(data)
    root = root_of(data, context)
    _refuse_other_kinds(root)
    if root.tag not in ("pnml", "net"):
        raise InputError(f"this XML is not PNML: it begins with <{root.tag}>", line=root.line)
    nets = [root] if root.tag == "net" else root.all("net")
    if len(nets) != 1:
        raise InputError(f"the file holds {len(nets)} nets, and one is needed", line=(nets or [root])[-1].line)
    parts = _flattened(nets[0], context)

    places = {key: node for key, node in parts.nodes.items() if node.tag == "place"}
    transitions = {key: node for key, node in parts.nodes.items() if node.tag == "transition"}
    check_surroundings(root, [*parts.nodes.values(), *parts.arcs, *parts.replaced], context)
    silent = check_transitions(transitions, context)
    drafts = {key: _place(places[key], name, context) for key, (name, _) in _names(places).items()}
    names = _names(transitions)
    resolved = _resolved(parts.nodes)
    seen: dict[tuple[str, str], set[tuple[str | None, int]]] = {}
    for arc in parts.arcs:
        context.deadline.check()
        check_arc(arc)
        source, target = (_end(arc, side, resolved) for side in ("source", "target"))
        if (source in places) == (target in places):
            raise InputError(f"an arc joins two {parts.nodes[source].tag}s", line=arc.line)
        weight = _count_of(arc, ("inscription", "weight"), "an arc's weight", context)
        if weight == 0:
            raise InputError("an arc has weight 0, by which some tools mean an inhibitor arc", line=arc.line)
        parallel, this = seen.setdefault((source, target), set()), (arc.attributes.get("id"), weight or 1)
        if this in parallel and this[0] is not None:
            continue
        if parallel:
            context.warn(f"a second arc from {shown(source)} to {shown(target)}: the weights are added", arc.line)
        parallel.add(this)
        place, transition = (source, target) if source in places else (target, source)
        drafts[place].connect(names[transition][0], weight or 1, consumes=source in places)
    finals = _final_markings(root, {key: drafts[end] for key, end in resolved.items() if end in drafts}, context)
    net = assemble(dict(names.values()), list(drafts.values()), context, final_markings=finals)
    return replace(net, silent=frozenset(names[key][0] for key in silent))


def _final_markings(root: Element, places: dict[str, PlaceDraft], context: Context) -> list[Counter[str]] | None:
    """As ProM and pm4py write them. To pm4py, an empty list is not the same as none."""

    def tokens(place: Element) -> tuple[str, int]:
        return _required(place, "idref"), _count_of(place, ("text",), "a final marking", context) or 0

    if not (lists := [element for element in root.walk("toolspecific") if element.tag == "finalmarkings"]):
        return None
    markings = [marking for element in lists for marking in element.all("marking")]
    try:
        return [final_marking(map(tokens, marking.all("place")), places, context) for marking in markings]
    except InputError as error:
        context.warn(f"the final markings are left out: {error.cause}", error.line)
        return None


def _flattened(net: Element, context: Context) -> _Parts:
    parts = _Parts()
    # Each container comes with the ids that it may state again: the places around the transition that it refines.
    waiting: list[tuple[Element, set[str]]] = [(net, set())]
    for container, border in waiting:
        context.deadline.check()
        for node in container.all("place", "transition", *_REFERENCES):
            key = _required(node, "id")
            if key in parts.nodes and not (key in border and node.tag == "place"):
                raise InputError(f"the id {shown(key)} is used twice", line=node.line)
            if parts.nodes.setdefault(key, node) is not node:
                parts.replaced.append(node)
        arcs = container.all("arc")
        if strange := container.all("instance", "module", "inputarc", "outputarc"):
            raise InputError(f"<{strange[0].tag}> is not part of a place/transition net", line=strange[0].line)
        for page in container.all("page", "net"):
            key = page.attributes.get("id", "")
            if page.all("net") and key in parts.nodes and parts.nodes[key].tag == "transition":
                # WoPeD's subprocess: the net on the page takes the place of the transition with the page's id.
                ends = [{arc.attributes.get("source", ""), arc.attributes.get("target", "")} for arc in arcs]
                parts.replaced += [
                    parts.nodes.pop(key),
                    *(arc for arc, pair in zip(arcs, ends, strict=True) if key in pair),
                ]
                arcs = [arc for arc, pair in zip(arcs, ends, strict=True) if key not in pair]
                waiting.append((page, {end for pair in ends if key in pair for end in pair}))
                context.warn(f"the subprocess {shown(key)} is replaced by its net", page.line)
            else:
                waiting.append((page, border))
        parts.arcs += arcs
    return parts


def _resolved(nodes: dict[str, Element]) -> dict[str, str]:
    """For each id the place or transition that it names, through any chain of references."""
    resolved = {key: key for key, node in nodes.items() if node.tag not in _REFERENCES}
    for key in nodes:
        chain = set()
        while key not in resolved:
            chain.add(key)
            reference = nodes[key]
            key = _required(reference, "ref")
            if key in chain or key not in nodes:
                raise InputError(f"the reference to {shown(key)} leads to no place or transition", line=reference.line)
        resolved.update(dict.fromkeys(chain, resolved[key]))
    return resolved


def _end(arc: Element, side: str, resolved: dict[str, str]) -> str:
    if (key := _required(arc, side)) not in resolved:
        raise InputError(f"the {side} {shown(key)} of an arc is no place or transition", line=arc.line)
    return resolved[key]


def _required(element: Element, attribute: str) -> str:
    if attribute not in element.attributes:
        raise InputError(f"<{element.tag}> lacks the attribute {attribute}", line=element.line)
    return element.attributes[attribute]


def _place(node: Element, name: str, context: Context) -> PlaceDraft:
    check_place(node)
    tokens = _count_of(node, ("initialmarking", "marking"), f"the marking of {shown(name)}", context)
    capacity = None
    for holder in (node, *node.all("toolspecific")):
        if (_value_of(holder, "capacity") or "").lower() not in ("-1", "inf", "infinite", "infinity", "unlimited", "∞"):
            # 0 stands for no limit too.
            capacity = capacity or _count_of(holder, ("capacity",), f"the capacity of {shown(name)}", context)
    return PlaceDraft(name, node.line, tokens or 0, capacity or None)


def _names(nodes: dict[str, Element]) -> dict[str, tuple[str, str]]:
    """For each id a name and a label. Both are the visible name, but nodes that share one are named by their ids."""
    wanted = {key: _original(node) or (_value_of(node, "name") or key,) * 2 for key, node in nodes.items()}
    uses = Counter(name for name, _ in wanted.values())
    if len(uses) == len(nodes):
        return wanted
    return {key: (key if uses[name] > 1 or name in nodes else name, label) for key, (name, label) in wanted.items()}


def _original(node: Element) -> tuple[str, str] | None:
    for block in node.all("toolspecific"):
        if block.attributes.get("tool") == "petrasp":
            if (version := block.attributes.get("version", "")) != TOOL_VERSION:
                cause = f"petrasp's names have version {shown(version)} here, and this petrasp reads {TOOL_VERSION}"
                raise InputError(cause, line=block.line)
            for original in block.all("original"):
                # A node that was renamed in an editor since keeps its new name.
                if decoded(_required(original, "shown")) == _value_of(node, "name"):
                    return decoded(_required(original, "name")), decoded(_required(original, "label"))
    return None


def _value_of(node: Element, *names: str) -> str | None:
    """The value of an annotation, whether it is a child with `text` or `value`, a child alone, or an attribute."""
    values = [node.attributes[name].strip() for name in names if name in node.attributes]
    for child in node.all(*names):
        inner = child.all("text", "value")
        values.append(inner[0].text if inner else child.attributes.get("value", child.text).strip())
        if not values[-1] and (strange := [c for c in child.children if c.tag not in ("graphics", "toolspecific")]):
            values += [c.text or f"<{c.tag}>" for c in strange if c.tag not in ("text", "value")]
    given = list(dict.fromkeys(filter(None, values)))
    if len(given) > 1:
        raise InputError(f"{names[0]} is both {shown(given[0])} and {shown(given[1])}", line=node.line)
    return given[0] if given else None


def _count_of(node: Element, names: tuple[str, ...], meaning: str, context: Context) -> int | None:
    text = _value_of(node, *names)
    if text is None:
        return None
    # PIPE writes pairs of a colour and a count.
    if re.fullmatch(r"[^\d,][^,]*,\s*\d+(?:,[^,]+,\s*\d+)*", text):
        text, *others = (part.strip() for part in text.split(",")[1::2])
        if any(other.strip("0") for other in others):
            raise InputError(_COLOURED, line=node.line)
    elif "`" in text:
        raise InputError(_COLOURED, line=node.line)
    return context.number(re.sub(r"^\+|\.0$", "", text), meaning, node.line)


def _refuse_other_kinds(root: Element) -> None:
    if root.tag == "workspaceelements":
        raise InputError(_COLOURED, line=root.line)
    for element in root.walk("toolspecific"):
        is_coloured_net = element.tag == "net" and re.search(_COLOURED_TYPES, element.attributes.get("type", ""))
        if is_coloured_net or element.tag in _COLOURED_TAGS:
            raise InputError(_COLOURED, line=element.line)
