"""What the picture of a net shows, and that it can be read."""

import math
import random
from itertools import combinations, pairwise

import pytest
from support.pictures import FIG1_NET, links

from pyasp_bridge import Net, Place
from pyasp_bridge.drawing import render
from pyasp_bridge.drawing.diagrams.net import net_diagram, sequential_components
from pyasp_bridge.drawing.geometry import PLACE_DIAMETER, cells, is_circle, size_of
from pyasp_bridge.drawing.layout import arrange
from pyasp_bridge.drawing.routing import routed


def net_of(moves, marked):
    """`moves` has for each transition the places that it takes from, and those that it puts on."""
    names = dict.fromkeys(place for takes, puts in moves.values() for place in (*takes, *puts))
    arcs = [{name: {t: 1 for t, ends in moves.items() if name in ends[side]} for name in names} for side in (0, 1)]
    return Net(tuple(moves), tuple(Place(name, marked.count(name), arcs[0][name], arcs[1][name]) for name in names))


def philosophers(count):
    moves = {}
    for me in range(count):
        left, right = f"fork{me}", f"fork{(me + 1) % count}"
        moves[f"left{me}"] = [f"think{me}", left], [f"wait{me}"]
        moves[f"right{me}"] = [f"wait{me}", right], [f"eat{me}"]
        moves[f"end{me}"] = [f"eat{me}"], [f"think{me}", left, right]
    return net_of(moves, [f"{name}{me}" for name in ("think", "fork") for me in range(count)])


def machine(states, seed):
    """A state machine like a learned one, with long labels and many loops."""
    rng = random.Random(seed)
    edges = [(state, rng.choice([state, 0, rng.randrange(states)]), i) for state in range(states) for i in range(6)]
    edges += [(state, (state + 1) % states, 6) for state in range(states)]
    return net_of({f"REQUEST_{i}(V,V,0)/ANSWER({a},{b})": ([f"s{a}"], [f"s{b}"]) for a, b, i in edges}, ["s0"])


def path(length):
    return net_of({f"t{step}": ([f"p{step}"], [f"p{step + 1}"]) for step in range(length)}, ["p0"])


def random_net(rng, places, transitions):
    def some():
        return [f"p{index}" for index in rng.sample(range(places), rng.choice([1, 1, 1, 2]))]

    return net_of({f"t{index}": (some(), some()) for index in range(transitions)}, [*some(), *some()])


def named_components(net):
    return sorted(sorted(net.places[index].name for index in places) for places in sequential_components(net))


def nodes_run_through(layout):
    for link, route in zip(layout.diagram.links, layout.routes, strict=True):
        for index, (node, centre) in enumerate(zip(layout.diagram.nodes, layout.centres, strict=True)):
            # A line ends on the borders of its own nodes.
            half = size_of(node) / 2 - (1 + 1j) * (index in (link.tail, link.head))
            for offset in (point - centre for point in route.samples()):
                in_box = abs(offset.real) < half.real and abs(offset.imag) < half.imag
                if abs(offset) < half.real if is_circle(node) else in_box:
                    yield node.text


def test_all_between_a_place_and_a_transition_is_one_line():
    place = Place("p", 3, {"take": 2, "read": 1, "trade": 2, "idle": 0}, {"put": 1, "read": 1, "trade": 3})
    diagram = net_diagram(Net(("take", "put", "read", "trade", "idle"), (place,)))
    assert links(diagram, "arc") == [("p", "2", "take"), ("put", "", "p")]
    assert links(diagram, "double arc") == [("p", "", "read")]
    assert links(diagram, "uneven arc") == [("p", "−2 +3", "trade")]
    assert len(diagram.links) == 4


def test_only_transitions_with_the_very_same_arcs_share_a_box():
    place = Place("p", 2, {"t1": 1, "t2": 1, "b": 1, "heavy": 2, "read": 1}, {"read": 1, "back": 1})
    diagram = net_diagram(Net(("t1", "heavy", "t2", "b", "read", "back"), (place,), {"t1": "a", "t2": "a"}))
    listed = [(node.text, *node.further) for node in diagram.nodes[1:]]
    assert listed == [("a", "a", "b"), ("heavy",), ("read",), ("back",)]


def test_the_cells_of_a_box_fill_it_in_columns():
    (box,) = net_diagram(Net(tuple(f"label {index}" for index in range(70)), ())).nodes
    size = size_of(box)
    assert [label for label, _, _ in cells(box)] == [f"label {index}" for index in range(70)]
    assert sum(cell.real * cell.imag for _, _, cell in cells(box)) == pytest.approx(size.real * size.imag)
    assert 0.5 < size.real / size.imag < 2


def test_components_that_share_no_place_come_first():
    assert named_components(philosophers(3)) == [[f"eat{me}", f"think{me}", f"wait{me}"] for me in range(3)]


def test_a_place_before_a_fork_is_in_both_components():
    moves = {"fork": ("p", "ac"), "left": ("a", "b"), "right": ("c", "d"), "join": ("bd", "p")}
    net = net_of(moves, ["p"])
    assert named_components(net) == [["a", "b", "p"], ["c", "d", "p"]]
    assert [len(node.hues) for node in net_diagram(net).nodes[:5]] == [2, 1, 1, 1, 1]


@pytest.mark.parametrize(
    "places",
    [
        (Place("p", 2, {"a": 1}, {"b": 1}), Place("q", 0, {"b": 1}, {"a": 1})),
        (Place("p", 1, {"a": 1}, {"b": 1}), Place("q", 1, {"b": 1}, {"a": 1})),
        (Place("p", 1, {"a": 1}, {"b": 1}), Place("q", 0, {"b": 1}, {"a": 1, "c": 2**32})),
        (Place("p", 1, {"a": 1}), Place("q", 0, {"b": 1}, {"a": 1})),
    ],
    ids=["two tokens", "one each", "a heavy arc", "the token leaves"],
)
def test_these_are_no_components(places):
    assert sequential_components(Net(("a", "b", "c"), places)) == []


def test_a_component_holds_one_token_along_any_run():
    rng, found = random.Random(1), 0
    for _ in range(60):
        net = random_net(rng, 4, 3)
        components, marking = sequential_components(net), [place.tokens for place in net.places]
        found += len(components)
        for name in rng.choices(net.transitions, k=40):
            if all(tokens >= place.consume.get(name, 0) for tokens, place in zip(marking, net.places, strict=True)):
                effects = (place.produce.get(name, 0) - place.consume.get(name, 0) for place in net.places)
                marking = [tokens + effect for tokens, effect in zip(marking, effects, strict=True)]
            assert all(sum(marking[index] for index in places) == 1 for places in components)
    assert found > 5


def test_a_picture_says_when_the_colours_run_out():
    diagram = net_diagram(philosophers(11))
    assert len({component.hue for component in diagram.components}) == len(diagram.components) == 10
    assert diagram.remarks == ["Only the first 10 sequential components have a colour."]


@pytest.mark.parametrize(
    "net",
    [
        machine(6, seed=1),
        path(15),
        random_net(random.Random(2), 8, 20),
        Net((), tuple(Place(f"p{index}") for index in range(12))),
        pytest.param(machine(20, seed=2), marks=pytest.mark.exhaustive),
        pytest.param(philosophers(30), marks=pytest.mark.exhaustive),
    ],
    ids=["machine", "path", "dense", "loose", "large machine", "ring"],
)
def test_a_picture_is_no_strip_and_no_arc_runs_through_a_node(net):
    layout = arrange(net_diagram(net))
    assert 1 / 4 < layout.size.real / layout.size.imag < 4
    assert list(nodes_run_through(layout)) == []
    assert not layout.shortcoming


def test_arcs_find_their_way_around_nodes_that_are_placed_badly():
    diagram = net_diagram(random_net(random.Random(3), 8, 12))
    layout = routed(diagram, [complex(index % 5, index // 5) * 70 for index in range(len(diagram.nodes))])
    assert sum(len(route.curve) > 4 for route in layout.routes) > 10
    assert list(nodes_run_through(layout)) == []


def test_arcs_from_one_direction_end_apart_and_in_their_order():
    diagram = net_diagram(net_of({f"t{index}": ([f"p{index}"], ["hub"]) for index in range(3)}, []))
    at = {"hub": 0j} | {f"{kind}{i}": complex(x, 60 * i) for kind, x in (("t", 900), ("p", 1000)) for i in range(3)}
    layout = routed(diagram, [at[node.text] for node in diagram.nodes])
    tips = [r.curve[-1] for link, r in zip(diagram.links, layout.routes, strict=True) if not layout.centres[link.head]]
    assert [abs(tip) for tip in tips] == pytest.approx([PLACE_DIAMETER / 2] * 3)
    assert all(second.imag - first.imag > 8 for first, second in pairwise(tips))


def test_a_place_grows_with_its_arcs():
    hub, *others = net_diagram(net_of({f"t{index}": (["hub"], [f"p{index}"]) for index in range(20)}, [])).nodes[:21]
    assert {size_of(place).real for place in others} == {PLACE_DIAMETER}
    assert math.pi * size_of(hub).real > 20 * 10


def test_a_picture_says_when_arcs_run_through_nodes():
    diagram = net_diagram(path(1))
    assert "1 of its lines run through nodes" in routed(diagram, [0j, 100 + 0j, 90 + 0j]).shortcoming


def test_each_component_has_an_area_of_its_own():
    layout = arrange(net_diagram(philosophers(3)))
    assert len(layout.frames) == 3
    for hue, (low, high) in layout.frames.items():
        for node, at in zip(layout.diagram.nodes, layout.centres, strict=True):
            if node.hues:
                assert (low.real < at.real < high.real and low.imag < at.imag < high.imag) == (hue in node.hues)


def test_a_huge_net_is_drawn_whole_in_rows():
    places = (Place(f"p{i}", 2 * (i == 0), {f"t{i}": 1}, {f"t{i - 1}": 1} if i else {}) for i in range(1001))
    layout = arrange(net_diagram(Net(tuple(f"t{i}" for i in range(1001)), tuple(places))))
    assert len(set(layout.centres)) == 2002 and not layout.shortcoming
    assert 1 / 2 < layout.size.real / layout.size.imag < 2
    assert all(abs(first - second) > 60 for first, second in combinations(layout.centres[::20], 2))


def test_a_net_always_gets_the_same_picture():
    assert render(FIG1_NET, "svg") == render(FIG1_NET, "svg")
