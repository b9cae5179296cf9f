import random
from itertools import combinations, permutations

import pytest

from pyasp_bridge.models.net import Net, Place
from pyasp_bridge.models.target import CLASSES
from pyasp_bridge.verifier.structure import class_fault, malformation, side_condition_fault


def net_of(*postsets):
    """Each postset is a string, in which a letter is repeated for its weight."""
    places = [Place(f"p{i}", 0, {t: text.count(t) for t in text}) for i, text in enumerate(postsets)]
    return Net(tuple(sorted(set("".join(postsets)))), tuple(places))


def classes_of(net):
    return {name for name in CLASSES if class_fault(net, name) is None}


def classes_by_definition(net):
    """Definition 2 of the paper, pair by pair."""
    places, transitions = range(len(net.places)), net.transitions
    weight = {(p, t): net.places[p].consume.get(t, 0) for p in places for t in transitions}
    post = [{t for t in transitions if weight[p, t]} for p in places]

    def pre(some):
        return {p for p in places if post[p] & set(some)}

    def comparable(pairs):
        return all(x <= y for x, y in pairs) or all(x >= y for x, y in pairs)

    conflicts = [
        [(weight[p, t], weight[p, u]) for p in places] for t, u in combinations(transitions, 2) if pre(t) & pre(u)
    ]
    rivals = [(p, q) for p, q in combinations(places, 2) if post[p] & post[q]]
    nested = [(p, q) for p, q in permutations(places, 2) if post[p] and post[p] < post[q]]
    plain = all(w == 1 for place in net.places for w in (*place.consume.values(), *place.produce.values()))
    ec = all(x == y for pairs in conflicts for x, y in pairs)
    wac = all(comparable([(weight[p, t], weight[q, t]) for t in transitions]) for p, q in rivals)
    brac = plain and wac and all(pre(post[q]) == {p, q} == pre(post[p]) for p, q in nested)
    rac = brac and all(len(post[q]) == 2 for _, q in nested)
    holds = {
        "general": True,
        "plain": plain,
        "cf": not conflicts,
        "mg": plain and all(len(place.consume) == len(place.produce) == 1 for place in net.places),
        "ec": ec,
        "efc": ec and plain,
        "wcp": all(map(comparable, conflicts)),
        "wac": wac,
        "ac": wac and plain,
        "brac": brac,
        "rac": rac,
        "rac-strict": rac and all(len(post[p] & post[q]) == 1 for p, q in rivals),
    }
    return {name for name, member in holds.items() if member}


def test_random_nets_are_classified_as_the_definitions_say():
    rng, seen = random.Random(0), set()
    for _ in range(3000):
        names, weights, density = "abcde"[: rng.randint(1, 5)], rng.choice([[1], [1, 1, 2]]), rng.uniform(0.2, 0.7)
        arcs = [{t: rng.choice(weights) for t in names if rng.random() < density} for _ in range(10)]
        net = Net(tuple(names), tuple(Place(f"p{i}", 0, arcs[i], arcs[i + 5]) for i in range(rng.randint(0, 5))))
        expected = classes_by_definition(net)
        assert classes_of(net) == expected, net
        seen |= {(name, name in expected) for name in CLASSES}
    assert len(seen) == 2 * len(CLASSES) - 1


@pytest.mark.parametrize(
    ("postsets", "name", "places", "transitions", "message"),
    [
        (["aa"], "plain", "p0", "a", "the arc from p0 to a has weight 2"),
        (["c", "ab"], "cf", "p1", "a b", "p1 has more than one consumer: a and b"),
        (["a"], "mg", "p0", "", "p0 has no producer"),
        (["ab", "a"], "efc", "p0", "a b", "a and b share p0, but their presets are not equal"),
        (["aab"], "ec", "p0", "a b", "a and b share p0, but their presets are not equal"),
        (["ab", "a", "b"], "wcp", "p0", "a b", "a and b share p0, but neither preset lies within the other"),
        (["ab", "bc"], "ac", "p0 p1", "b", "p0 and p1 both feed b, but neither postset lies within the other"),
        (["aab", "abb"], "wac", "p0 p1", "a", "p0 and p1 both feed a, but neither postset lies within the other"),
        (["ab", "a", "a"], "brac", "p0 p1 p2", "a b", "has more than two places: p0, p1 and p2"),
        (["abc", "a"], "rac", "p0 p1", "a b c", "has more than two transitions: a, b and c"),
        (["ab", "ab"], "rac-strict", "p0 p1", "a b", "p0 and p1 all feed each of a and b"),
    ],
)
def test_a_fault_names_the_offenders(postsets, name, places, transitions, message):
    found = class_fault(net_of(*postsets), name)
    assert (found.places, found.transitions) == (tuple(places.split()), tuple(transitions.split()))
    assert found.message.endswith(message)


def test_a_long_list_of_offenders_is_cut_in_the_message_only():
    found = class_fault(net_of("abcdefghijkl"), "cf")
    assert found.message.endswith("a, b, c, d, e, f, g and 5 more")
    assert len(found.transitions) == 12


def test_names_with_braces_stay_as_typed():
    net = Net(("{0}",), (Place("{places}", 0, {}, {"{0}": 2}),))
    assert class_fault(net, "plain").message == "the arc from {0} to {places} has weight 2"


def test_an_arc_of_weight_zero_is_no_arc():
    assert classes_of(Net(("a", "b"), (Place("p", 0, {"a": 1, "b": 0}, {"a": 0, "b": 1}),))) == set(CLASSES)


def test_side_conditions():
    net = Net(("a",), (Place("p", 2, {"a": 2}, {"a": 1}),))
    assert side_condition_fault(net, plain=False, pure=False) is None
    assert "weight 2" in side_condition_fault(net, plain=True, pure=False).message
    assert side_condition_fault(net, plain=False, pure=True).message == "a both takes from and puts on p"


@pytest.mark.parametrize(
    ("net", "cause"),
    [
        (Net(("a", "a"), ()), "2 transitions are named a"),
        (Net(("a",), (Place("p"), Place("p"))), "2 places are named p"),
        (Net(("a",), (Place("p", -1),)), "-1, which is no natural number"),
        (Net(("a",), (Place("p", 1, {"a": 0.5}),)), "0.5, which is no natural number"),
        (Net(("a",), (Place("p", 1, {}, {"b": 1}),)), "b, which is no transition"),
    ],
)
def test_malformed_nets(net, cause):
    assert cause in malformation(net)
