"""What a PNML file says about firing beyond tokens and weights: refused if it changes what can fire, else announced."""

import re
from collections.abc import Iterator

from pyasp_bridge.formats.context import Context, shown
from pyasp_bridge.formats.net_builder import refuse_special_arc, special_arc
from pyasp_bridge.models.errors import InputError

from .xml_tree import Element

_NO = ("false", "0", "no", "none")
_KIND = r"(?:arc|edge|transition|place|node)?[-_.]?(?:type|kind)"
_ORDINARY = ("", "normal", "ordinary", "regular", "standard", "default", "discrete", "simple", "basic")
_ORDINARY_KINDS = {
    "arc": (*_ORDINARY, "arc", "input", "output"),
    "place": (*_ORDINARY, "place", "channel"),
    "transition": (*_ORDINARY, "transition", "and", "untimed", "visible"),
}
_IMMEDIATE = ("imm", "immediate")
_TIMED = ("exp", "exponential", "timed", "det", "deterministic", "stochastic")
_PAIRS = ("property", "attribute", "entry", "param", "parameter")
_LOOKS = ("name", "graphics")
_PLAIN = ("text", "value", "graphics")
_SILENT = ("silent", "invisible", "tau", "hidden")
_READ_ARC = r"(?:^|[^a-z])(?:is)?(read|test)(?:[-_ ]?(?:arc|edge|only)s?)?(?:$|[^a-z])"
_TIMES = (
    r"delay|interval|distribution(?:type|parameters)?|duration|timing|firing(?:time|delay|rate)|eft|lft|earliest|latest"
)
# The children of nodes and arcs that are read, or that are known to have no bearing on what can fire.
_KNOWN = (
    r"name|graphics|toolspecific|text|value|label|description|comment|documentation|note|position|size|orientation"
    r"|(?:initial)?marking|capacity|inscription|weight|arcpath|tagged|rate|timed|infiniteserver|priority|guard|condition"
    rf"|{_KIND}|{_TIMES}|{'|'.join(_SILENT)}|inhibitor|reset"
)


def _distinct_properties(node: Element) -> list[tuple[str, str]]:
    return list(dict.fromkeys(_properties(node)))


def _properties(node: Element) -> Iterator[tuple[str, str]]:
    """Each key and value that a node or arc states, in lower case: as an attribute, an element or a property."""
    inner = (element for child in node.children if child.tag not in _LOOKS for element in child.walk("graphics"))
    keys: set[int] = set()
    for element in (node, *inner):
        if id(element) in keys:
            continue
        if element is not node and not (element.attributes or element.children or element.characters):
            yield element.tag, ""
            continue
        if element.tag in _PAIRS:
            keys.update(map(id, element.all("key", "name")))
        own = dict(element.attributes)
        if element is not node and element.tag not in ("text", "value"):
            key, value = _key(element, own), own.pop("value", "") or _text(element)
            if re.fullmatch(_KIND, key) and not value:
                value = "".join(_text(child) or child.tag for child in element.children if child.tag not in _PLAIN)
            yield key, value.strip().lower()
        for key, value in own.items():
            # The type of a detail, such as a bend or a trigger, is not that of the node.
            is_detail = key in ("type", "kind") and element is not node and element.tag != "toolspecific"
            if key not in ("id", "source", "target", "name", "tool", "version"):
                yield f"{element.tag} {key}" if is_detail else key, value.strip().lower()


def _key(element: Element, attributes: dict[str, str]) -> str:
    if element.tag not in _PAIRS:
        return element.tag
    key = attributes.pop("key", "") or attributes.get("name") or "".join(map(_text, element.all("key", "name")))
    return key.lower()


def _text(element: Element) -> str:
    return element.text or "".join(child.text for child in element.all("text", "value"))


def check_arc(arc: Element) -> None:
    stated = _distinct_properties(arc)
    affirmed = [(key, value) for key, value in stated if value not in _NO]
    refuse_special_arc(" ".join(f"{key} {value}" for key, value in affirmed), arc.line)
    _check_kind(arc, [value for key, value in stated if re.fullmatch(_KIND, key)])
    _refuse_guards(arc, stated)
    for key, value in affirmed:
        if found := re.search(_READ_ARC, key) or re.fullmatch(_READ_ARC, value):
            raise special_arc(found[1], arc.line)


def check_place(place: Element) -> None:
    stated = _distinct_properties(place)
    _check_kind(place, [value for key, value in stated if re.fullmatch(_KIND, key)])
    _refuse_hidden_arcs(place, stated)


def check_transitions(transitions: dict[str, Element], context: Context) -> list[str]:
    """Returns the ids of those that are marked as silent."""
    priorities: set[frozenset[str]] = set()
    immediacy: set[bool] = set()
    silent, timed = [], []
    for identifier, node in transitions.items():
        context.deadline.check()
        stated = _distinct_properties(node)
        kinds = [value for key, value in stated if re.fullmatch(_KIND, key)]
        _check_kind(node, [kind for kind in kinds if kind not in (*_IMMEDIATE, *_TIMED, *_SILENT)])
        _refuse_guards(node, stated)
        _refuse_hidden_arcs(node, stated)
        ranks = {value.removesuffix(".0") for key, value in stated if re.search(r"prio(?:rit|$)", key) and value}
        # A transition that states no priority has the lowest.
        priorities.add(frozenset(ranks or {"0"}))
        immediacy |= {kind in _IMMEDIATE for kind in kinds if kind in (*_IMMEDIATE, *_TIMED)}
        immediacy |= {value in _IMMEDIATE for key, value in stated if key == "distributiontype"}
        immediacy |= {
            (key == "timed") == (value in _NO) for key, value in stated if key in ("timed", "immediate") and value
        }
        if len(priorities) > 1 or len(immediacy) > 1:
            cause = "different priorities" if len(priorities) > 1 else "priority for immediate over timed ones"
            raise InputError(f"the transitions have {cause}, which a place/transition net lacks", line=node.line)
        if any(re.fullmatch(_TIMES, key) for key, _ in stated) or set(kinds) & set(_TIMED):
            timed.append(node.line)
        if set(kinds) & set(_SILENT) or any(_says_silent(key, value) for key, value in stated):
            silent.append(identifier)
    if timed:
        context.warn("firing times are ignored: the net is read as untimed", timed[0])
    return silent


def check_surroundings(root: Element, parts: list[Element], context: Context) -> None:
    """All but the nodes and arcs that were read, which are `parts`."""
    read, waiting = {id(part) for part in parts}, [(root, False)]
    while waiting:
        element, is_private = waiting.pop()
        if id(element) in read or element.tag in (*_LOOKS, "finalmarkings"):
            continue
        tag, attributes, line = element.tag, element.attributes, element.line
        if not (attributes or element.children or element.characters):
            continue
        has_content = bool(element.children or attributes or element.text.lower() not in ("", *_NO))
        if has_content and "priorit" in tag:
            raise InputError("priorities are not supported: only place/transition nets are read", line=line)
        if "source" in attributes or (has_content and re.search("arc|edge|^inhibit|^resets?$", tag)):
            refuse_special_arc(tag, line)
            if found := re.search(_READ_ARC, tag):
                raise special_arc(found[1], line)
        if is_private and (tag == "arc" or {"source", "target"} <= attributes.keys()):
            check_arc(element)
        is_node = tag in ("place", "transition") and "id" in attributes
        if not is_private and (is_node or {"source", "target"} <= attributes.keys()):
            raise InputError(f"<{tag}> stands where a place/transition net has none", line=line)
        waiting += [(child, is_private or tag == "toolspecific") for child in reversed(element.children)]
    tags = {child.tag: child.line for part in reversed(parts) for child in part.children}
    if unknown := sorted(tag for tag in tags if not re.fullmatch(_KNOWN, tag)):
        listed = ", ".join(shown(f"<{tag}>") for tag in unknown[:10])
        context.warn(f"ignored what nodes or arcs state in {listed}", tags[unknown[0]])


def _says_silent(key: str, value: str) -> bool:
    # ProM may put the name before its mark.
    return "$invisible$" in value or (key.removeprefix("is") in _SILENT and value not in _NO)


def _check_kind(node: Element, kinds: list[str]) -> None:
    for kind in kinds:
        if kind not in _ORDINARY_KINDS.get(node.tag, _ORDINARY_KINDS["arc"]):
            cause = f"{node.tag}s of type {shown(kind)} are not supported: only place/transition nets are read"
            raise InputError(cause, line=node.line)


def _refuse_guards(node: Element, stated: list[tuple[str, str]]) -> None:
    is_guard = re.compile(r".*guards?|(?:pre|enabling|firing)?[-_]?conditions?").fullmatch
    conditions = [value for key, value in stated if is_guard(key)]
    # A guard may be a tree of terms without any text.
    conditions += [
        term.tag
        for x in node.walk("name")
        if x.children and is_guard(x.tag)
        for term in x.children
        if term.tag not in _PLAIN
    ]
    if any(condition.strip("()[] ") not in ("", "true", "1") for condition in conditions):
        raise InputError("guards are not supported: only place/transition nets are read", line=node.line)


def _refuse_hidden_arcs(node: Element, stated: list[tuple[str, str]]) -> None:
    """Some tools list a node's special arcs in the node."""
    for key, value in stated:
        if value not in _NO and re.search("inhib|(?<!p)reset", key):
            refuse_special_arc(key, node.line)
        if value not in _NO and (found := re.fullmatch(r"(read|test)[-_]?(?:arcs?|places?)", key)):
            raise special_arc(found[1], node.line)
