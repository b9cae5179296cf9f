"""Our own net format: `Net.to_dict()` with a version, alone or as the "net" of a result."""

import json
import re
from collections.abc import Iterator
from typing import Any

from pyasp_bridge.formats.context import Context, shown
from pyasp_bridge.formats.net_builder import PlaceDraft, assemble, refuse_special_arc
from pyasp_bridge.formats.unread import refuse_unread_text
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.net import Net
from pyasp_bridge.models.result import JSON_VERSION


def net_text(net: Net) -> Iterator[str]:
    yield json.dumps({"version": JSON_VERSION} | net.to_dict(), indent=2, ensure_ascii=False) + "\n"


def read(data: bytes, context: Context) -> Net:
    document = load_document(data, context)
    if "version" not in document and not document.keys() & {"net", "places"}:
        refuse_unread_text(data, ".json")
        raise InputError('this JSON is not a net of petrasp: it has no "version", "places" or "net"')
    # A net cut out of a result has no version of its own.
    version = document.get("version", JSON_VERSION)
    if type(version) is not int or version != JSON_VERSION:
        raise InputError(f"this file has version {shown(str(version))}, and this petrasp reads version {JSON_VERSION}")
    if "net" not in document:
        return _net(document, context)
    if document["net"] is None:
        raise InputError(f"this result holds no net: its verdict is {shown(str(document.get('verdict')))}")
    return _net(_typed(document["net"], dict, '"net"'), context)


def load_document(data: bytes, context: Context) -> dict[str, Any]:
    """A JSON object within the limits on nesting and digits, with no key twice."""
    depth = 0
    for token in re.finditer(rb'"(?:[^"\\]++|\\.)*+"?|([\[{])|([\]}])', data):
        depth += (token.lastindex == 1) - (token.lastindex == 2)
        if depth > context.limits.nesting:
            context.limits.check("nesting", depth, data.count(b"\n", 0, token.start()) + 1)

    def integer(text: str) -> int:
        return context.number(text.lstrip("-"), "a number") * (-1 if text[0] == "-" else 1)

    def decimal(text: str) -> int | float:
        """Many programs write every number so."""
        mantissa, _, exponent = text.lower().partition("e")
        whole, _, fraction = mantissa.partition(".")
        digits = (whole + fraction).rstrip("0")
        zeros = integer(exponent.removeprefix("+") or "0") + len(whole) - len(digits)
        if zeros < 0 and digits.strip("-0"):
            return float(text)
        context.limits.check("digits", zeros)
        return integer(digits + "0" * zeros) if digits.strip("-0") else 0

    try:
        document: dict[str, Any] = _typed(
            json.loads(data, parse_int=integer, parse_float=decimal, object_pairs_hook=_object), dict, "the file"
        )
    except json.JSONDecodeError as error:
        raise InputError(f"not valid JSON: {error.msg} (column {error.colno})", line=error.lineno) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    return document


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if members.setdefault(key, value) != value:
            raise InputError(f"the key {shown(key)} has two values in one object")
    return members


def _net(document: dict[str, Any], context: Context) -> Net:
    _only_keys(document, ("version", "transitions", "places", "labels"), "the net")
    transitions = [
        _typed(name, str, "a transition") for name in _typed(document.get("transitions"), list, '"transitions"')
    ]
    labels = dict(zip(transitions, transitions, strict=True))
    if len(labels) < len(transitions):
        raise InputError('"transitions" lists a name twice')
    for name, label in _typed(document.get("labels", {}), dict, '"labels"').items():
        if name not in labels:
            raise InputError(f'"labels" names {shown(name)}, which is not in "transitions"')
        labels[name] = _typed(label, str, "a label")
    drafts = []
    for entry in _typed(document.get("places"), list, '"places"'):
        draft = PlaceDraft(_typed(_typed(entry, dict, "a place").get("name"), str, 'the "name" of a place'))
        place = f"the place {shown(draft.name)}"
        _only_keys(entry, ("name", "tokens", "consume", "produce"), place)
        draft.tokens = _typed(entry.get("tokens", 0), int, f'"tokens" of {place}')
        for side in ("consume", "produce"):
            for name, weight in _typed(entry.get(side, {}), dict, f'"{side}" of {place}').items():
                if name not in labels:
                    raise InputError(f'{place} names {shown(name)}, which is not in "transitions"')
                draft.connect(name, _typed(weight, int, f"a weight of {place}"), consumes=side == "consume")
        drafts.append(draft)
    return assemble(labels, drafts, context)


def _only_keys(members: dict[str, Any], known: tuple[str, ...], owner: str) -> None:
    """An unknown key might change the net's behaviour, so it is never passed over."""
    for key in members:
        if key not in known:
            refuse_special_arc(key, None)
            raise InputError(f"{owner} has the unknown key {shown(key)}")


def _typed(value: Any, kind: type, meaning: str) -> Any:
    if type(value) is not kind or (isinstance(value, int) and value < 0):
        wanted = {dict: "an object", list: "a list", str: "a string", int: "a whole number of 0 or more"}[kind]
        raise InputError(f"{meaning} must be {wanted}")
    if isinstance(value, str) and re.search("[\ud800-\udfff]", value):
        raise InputError(f"{meaning} holds half a character: {shown(value)}")
    return value
