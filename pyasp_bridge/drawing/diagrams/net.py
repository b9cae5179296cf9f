"""A net as circles, boxes and arcs, with its sequential components in colour."""

from collections import Counter, defaultdict
from dataclasses import replace

from pyasp_bridge.drawing import styles
from pyasp_bridge.drawing.diagram import Component, Diagram, Link, Node
from pyasp_bridge.formats.net_builder import arcs_by_transition
from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.net import Net
from pyasp_bridge.solvers.asp import Program
from pyasp_bridge.solvers.terms import Term

# What a round of the search for components may take. Beyond it, fewer places get a colour.
_CONFLICTS = 5000
_MOST_GROUND_EFFECTS = 40_000

_NAMED_PLACES, _NAMED_LETTERS = 8, 32


def net_diagram(net: Net) -> Diagram:
    """The nodes are the places in the net's order, and then the `boxes`."""
    diagram = Diagram(is_net=True)
    components = sequential_components(net)
    if len(components) > len(styles.HUES):
        diagram.remarks.append(f"Only the first {len(styles.HUES)} sequential components have a colour.")
    hues = dict(zip(styles.HUES, components, strict=False))
    for index, place in enumerate(net.places):
        own = tuple(hue for hue, places in hues.items() if index in places)
        diagram.add(Node(place.name, styles.PLACE, place.tokens, hues=own))
        if place.tokens:
            diagram.roots.append(index)
    takes, puts = arcs_by_transition(net)
    for group in boxes(net):
        first, *further = (net.labels.get(name, name) for name in group)
        box = diagram.add(Node(first, styles.TRANSITION, further=tuple(further)))
        taken, put = dict(takes[group[0]]), dict(puts[group[0]])
        for index in taken | put:
            arc, own = _arc(index, box, taken.get(index, 0), put.get(index, 0)), diagram.nodes[index].hues
            diagram.links.append(replace(arc, hue=own[0]) if own else arc)
    for index, arcs in Counter(min(link.tail, link.head) for link in diagram.links).items():
        diagram.nodes[index] = replace(diagram.nodes[index], arcs=arcs)
    diagram.components = [_component(diagram, hue, places) for hue, places in hues.items()]
    return diagram


def boxes(net: Net) -> list[list[str]]:
    """The transitions, those with the same arcs together."""
    takes, puts = arcs_by_transition(net)
    groups = defaultdict(list)
    for name in net.transitions:
        groups[tuple(takes[name]), tuple(puts[name])].append(name)
    return list(groups.values())


def sequential_components(net: Net) -> list[list[int]]:
    """Sets of places that always hold one token between them.

    The first round covers as many places as it can with sets that share none, the largest first. Each later round
    covers more with sets that overlap those before.
    """
    takes, puts = arcs_by_transition(net)
    facts: list[Term] = []
    unfit = {index for index, place in enumerate(net.places) if place.tokens > 1}
    for box, (name, *_) in enumerate(boxes(net)):
        changes = Counter(dict(puts[name]))
        changes.subtract(dict(takes[name]))
        unfit.update(index for index, change in changes.items() if abs(change) > 1)
        facts += [("effect", box, index, change) for index, change in changes.items() if abs(change) == 1]
    fit = [(index, place.tokens) for index, place in enumerate(net.places) if index not in unfit]
    marked: list[Term] = [("marked", index) for index, tokens in fit if tokens]
    facts += marked[: _MOST_GROUND_EFFECTS // (1 + len(facts))]
    facts += [("empty", index) for index, tokens in fit if not tokens]
    found: list[list[int]] = []
    while len(found) <= len(styles.HUES):
        answer = Program([asp_file("drawing/components.lp")], facts).best(_CONFLICTS)
        members = defaultdict(list)
        for place, component in sorted(answer.numbers("member")) if answer else ():
            members[component].append(place)
            facts.append(("covered", place))
        if not members:
            break
        found += sorted(members.values(), key=len, reverse=True)
    return found


def _arc(place: int, box: int, taken: int, put: int) -> Link:
    """All that goes between a place and a box, as one line."""
    weight = str(max(taken, put)) if max(taken, put) > 1 else ""
    if not put:
        return Link(place, box, styles.ARC, weight)
    if not taken:
        return Link(box, place, styles.ARC, weight)
    if taken == put:
        return Link(place, box, styles.DOUBLE_ARC, weight)
    return Link(place, box, styles.UNEVEN_ARC, f"−{taken} +{put}")


def _component(diagram: Diagram, hue: str, places: list[int]) -> Component:
    """A shared place is grouped with its first component, and a box with the only one that it has arcs to."""
    grouped = [index for index in places if diagram.nodes[index].hues[0] == hue]
    touched: defaultdict[int, set[str]] = defaultdict(set)
    for link in diagram.links:
        place, box = sorted((link.tail, link.head))
        touched[box].update(diagram.nodes[place].hues[:1])
    grouped += [box for box, hues in touched.items() if hues == {hue}]
    # What is most of the net has nothing to keep apart from.
    if 3 * len(grouped) > 2 * len(diagram.nodes):
        grouped = []
    names = [diagram.nodes[index].text for index in places]
    if len(names) > _NAMED_PLACES or sum(map(len, names)) > _NAMED_LETTERS:
        return Component(hue, tuple(grouped), f"one token in {len(names)} places")
    return Component(hue, tuple(grouped), f"one token in {', '.join(names)}")
