import pytest
from support.files import assert_refused, content, parsed, silently_parsed, with_warnings

from pyasp_bridge import LTS, Net, Place, reachability_graph
from pyasp_bridge.formats import text_of


def test_a_state_graph():
    lts, _ = parsed(
        '# made up\n.model /a/b"ü\n.internals x\n.dummy 01\n.state  graph # three\n'
        "u x+ v x- w\nw 01 u # back\n.marking { v }\n.end"
    )
    assert content(lts) == (
        "v",
        ["u", "v", "w"],
        ["01", "x+", "x-"],
        [("u", "x+", "v"), ("v", "x-", "w"), ("w", "01", "u")],
    )


def test_a_net_with_implicit_places_instances_and_weights():
    net, _ = parsed(
        ".inputs a\n.dummy e\n.graph\na+ a-/1\na-/1 pool (2)\npool e(2) a-/0\ne a+\n.marking {<e, a+> pool=3}\n.end"
    )
    assert content(net) == (
        ["a+", "a-", "a-/1", "e"],
        3,
        {
            "pool": (3, {"e": 2, "a-": 1}, {"a-/1": 2}),
            "<a+,a-/1>": (0, {"a-/1": 1}, {"a+": 1}),
            "<e,a+>": (1, {"a+": 1}, {"e": 1}),
        },
        {"a-/1": "a-"},
    )


def test_a_capacity_bounds_the_marking():
    net, _ = parsed(".dummy t\n.graph\np t\nt p(2)\n.capacity p=3\n.marking {p}\n.end")
    assert len(reachability_graph(net).states) == 3


def test_signals_are_written_as_signals():
    text = text_of(LTS.from_edges([("s", "x+", "t"), ("t", "x-", "s"), ("t", "e", "t")], "s"), "petrify")
    assert text == ".model petrasp\n.outputs x\n.dummy e\n.state graph\ns x+ t\nt x- s\nt e t\n.marking {s}\n.end\n"


def test_a_split_transition_keeps_its_number():
    net = Net(("t", "a+/1", "a+/3", "u"), (), dict.fromkeys(("t", "a+/1", "a+/3", "u"), "a+"), {"a": "input"})
    text = text_of(net, "petrify")
    assert ".inputs a\n" in text and ".graph\na+\na+/1\na+/3\na+/2\n" in text
    assert silently_parsed(text) == net


def test_petrify_is_told_the_bound_of_each_place_that_is_not_safe():
    places = Place("p", 5, {"a": 1}), Place("q", 0, {"b": 3}, {"a": 2}), Place("r", 1, {"b": 1})
    text = text_of(Net(("a", "b"), places, {"b": "a"}), "petrify")
    assert ".capacity p=5 q=10 #" in text
    assert content(silently_parsed(text))[2] == content(Net((), places))[2]
    text, remarks = with_warnings(text_of, Net(("a",), (Place("p", 0, {}, {"a": 2}),)), "petrify")
    assert ".capacity" not in text and "petrify needs a .capacity" in remarks


def test_a_place_that_only_the_marking_has():
    net, remarks = parsed(".dummy t\n.graph\np t\n.capacity spare=2\n.marking {p spare=2}\n.end")
    assert net.places[1] == Place("spare", 2)
    assert "place without arcs" in remarks
    for name in ("t", "<t,t>", "x+"):
        assert_refused(f".dummy t\n.graph\np t\n.marking {{p {name}}}\n.end", "not a place", 4)


def test_what_may_be_missing_is_announced():
    assert "cut short" in parsed(".state graph\ns a t\n.marking {s}")[1]
    assert "left out: 'u'" in parsed(".dummy t u\n.graph\np t\n.marking {p}\n.end")[1]


@pytest.mark.parametrize(
    ("text", "cause", "line"),
    [
        (".model m\n.end", "neither", None),
        (".state graph\ns a t\n.end", "--initial", None),
        (".state graph\ns a t\n.marking {s t}", "one initial state", 3),
        (".state graph\ns a t\n.marking {x}", "not in the graph", 3),
        (".state graph\ns a t b\n.marking {s}", "expected state, event, state", 2),
        (".state graph\ns a t\n.marking {s", "braces", 3),
        (".state graph\n.marking {s}\n.end\ns a t", "follows .end", 4),
        (".model m\n.colours red", "unknown directive", 2),
        (".graph\np q", "joins the places", 2),
        (".dummy t\n.graph\np t(0)", "inhibitor", 3),
        (".dummy t\n.graph\np t(2)\np t", "two weights", 4),
        (".dummy t\n.graph\np t\n.marking {q}", "not a place", 4),
        (".dummy t\n.graph\np t\n.marking {p=-1}", "whole number", 4),
        (".dummy t\n.graph\np t\n.marking {p=}", "whole number", 4),
    ],
)
def test_faults(text, cause, line):
    assert_refused(text, cause, line)


def test_one_transition_of_each_label_has_no_number():
    net = Net(
        ("b/1", "b/2", "b/3"), (Place("p", 1, {"b/1": 1}, {"b/3": 1}),), dict.fromkeys(("b/1", "b/2", "b/3"), "b")
    )
    text = text_of(net, "petrify")
    assert ".graph\nb/1\nb/2\nb p\np b/1\n" in text
    assert silently_parsed(text) == net


def test_no_capacity_is_below_an_arc_that_never_fires():
    net = Net(("a", "b"), (Place("p", 1, {"a": 1}, {"b": 3}), Place("q", 0, {"b": 2}, {"a": 1})))
    assert ".capacity p=3 q=2 #" in text_of(net, "petrify")


@pytest.mark.parametrize("places", [(), (Place("idle", 0, {"a": 1}),)])
def test_petrify_gets_the_marked_place_that_it_insists_on(places):
    text = text_of(Net(("a",), places), "petrify")
    assert ".marking {idle" in text
    assert silently_parsed(text) == Net(("a",), places)
    assert len(silently_parsed(text.replace("\na\n", "\na idle idle_2\n")).places) == 2


def test_a_state_graph_without_edges_as_petrify_writes_it():
    text = ".model p\n.state graph # 1 states\ns0\n.marking {s0}\n.end\n"
    assert content(silently_parsed(text)) == ("s0", ["s0"], [], [])
    assert_refused(text.replace("s0\n", "s0 a s1\ns0\n"), "expected state, event, state", 4)
