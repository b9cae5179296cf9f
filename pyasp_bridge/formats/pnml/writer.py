"""Write place/transition nets in PNML (ISO/IEC 15909-2), with a layout."""

from collections.abc import Iterator
from itertools import count

from pyasp_bridge.formats.names import encoded, identifiers
from pyasp_bridge.formats.net_builder import arcs_by_transition
from pyasp_bridge.models.net import Net

from .layout import NODE_SIZE, Point, layout_of

# The version of what our toolspecific elements hold.
TOOL_VERSION = "1"

_ID = r"[A-Za-z_][A-Za-z0-9_]*"
_GRAMMAR = "http://www.pnml.org/version-2009/grammar"
_INVISIBLE = '        <toolspecific tool="ProM" version="6.4" activity="$invisible$"/>\n'


def net_text(net: Net) -> Iterator[str]:
    # The hyphen keeps the ids of net, page and arcs apart from those of the nodes.
    transitions = identifiers(net.transitions, _ID)
    places = identifiers([place.name for place in net.places], _ID, transitions)
    ids, layout = places + transitions, layout_of(net)
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield f'<pnml xmlns="{_GRAMMAR}/pnml">\n  <net id="net-1" type="{_GRAMMAR}/ptnet">\n    <page id="page-1">\n'
    for identifier, place, point in zip(places, net.places, layout.points[: len(places)], strict=True):
        marking = f"        <initialMarking><text>{place.tokens}</text></initialMarking>\n" if place.tokens else ""
        yield _node("place", identifier, place.name, place.name, point, marking)
    for identifier, name, point in zip(transitions, net.transitions, layout.points[len(places) :], strict=True):
        yield _node("transition", identifier, name, net.label_of(name), point, _INVISIBLE * (name in net.silent))
    takes, puts = arcs_by_transition(net)
    numbers = count(1)
    for node, name in enumerate(net.transitions, len(places)):
        arcs = [(place, node, weight) for place, weight in takes[name]]
        arcs += [(node, place, weight) for place, weight in puts[name]]
        for source, target, weight in arcs:
            inner = "" if weight == 1 else f"<inscription><text>{weight}</text></inscription>"
            if bends := layout.bends.get((source, target)):
                inner += f"<graphics>{''.join(map(_position, bends))}</graphics>"
            yield f'      <arc id="arc-{next(numbers)}" source="{ids[source]}" target="{ids[target]}">{inner}</arc>\n'
    yield "    </page>\n"
    yield from _final_markings(net, places)
    yield "  </net>\n</pnml>\n"


def _final_markings(net: Net, places: list[str]) -> Iterator[str]:
    """The standard has none, so they are written as ProM and pm4py read them."""
    if net.final_markings is None:
        return
    yield "    <finalmarkings>\n"
    for marking in net.final_markings:
        yield "      <marking>\n"
        for identifier, place in zip(places, net.places, strict=True):
            if tokens := marking.get(place.name):
                yield f'        <place idref="{identifier}"><text>{tokens}</text></place>\n'
        yield "      </marking>\n"
    yield "    </finalmarkings>\n"


def _position(point: Point) -> str:
    return f'<position x="{point[0]}" y="{point[1]}"/>'


def _node(kind: str, identifier: str, name: str, label: str, point: Point, more: str) -> str:
    """Editors show the label. What it does not tell goes into an element of our own."""
    visible = "".join(sign if sign.isprintable() else " " for sign in label).strip()
    if not visible or not visible == name == label:
        more += (
            f'        <toolspecific tool="petrasp" version="{TOOL_VERSION}">'
            f'<original name="{encoded(name)}" label="{encoded(label)}" '
            f'shown="{encoded(visible or identifier)}"/></toolspecific>\n'
        )
    text = (visible or identifier).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return (
        f'      <{kind} id="{identifier}">\n'
        f'        <name><text>{text}</text><graphics><offset x="0" y="-10"/></graphics></name>\n'
        f'        <graphics>{_position(point)}<dimension x="{NODE_SIZE}" y="{NODE_SIZE}"/></graphics>\n'
        f"{more}      </{kind}>\n"
    )
