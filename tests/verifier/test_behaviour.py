import random
from collections import Counter
from dataclasses import replace
from itertools import count

import networkx as nx
import numpy as np
import pytest
from support.random_nets import fire, mutated, random_net, renamed, token_game

from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net, Place
from pyasp_bridge.models.target import Target
from pyasp_bridge.verifier import behaviour, fault, markings
from pyasp_bridge.verifier.behaviour import difference
from pyasp_bridge.verifier.shared_labels import shared_label_difference

TOGGLE = Net(("a", "b"), (Place("p", 1, {"a": 1}, {"b": 1}), Place("q", 0, {"b": 1}, {"a": 1})))


def lts_of(text, **declared):
    """Edges such as "0a1 1b0"."""
    return LTS.from_edges(map(tuple, text.split()), "0", **declared)


def run(net, lts, sequence):
    """The state and marking after the sequence, each None where that side cannot fire it."""
    successors = {(source, label): target for source, label, target in lts.edges()}
    state, marking = lts.states[lts.initial], tuple(place.tokens for place in net.places)
    for label in sequence:
        assert state is not None and marking is not None
        state, marking = successors.get((state, label)), fire(net, marking, label)
    return state, marking


def shortest_difference(net, lts, bound):
    """The length of the shortest sequence after which states and markings no longer pair up, or None."""
    successors = {(source, label): target for source, label, target in lts.edges()}
    pairs = {run(net, lts, ())}
    for length in count():
        states, reached = (set(side) for side in zip(*pairs, strict=True))
        if None in states | reached or not len(pairs) == len(states) == len(reached):
            return length
        if bound and any(tokens > bound for marking in reached for tokens in marking):
            return length
        later = {(successors.get((s, t)), fire(net, m, t)) for s, m in pairs for t in net.transitions} - {(None, None)}
        if later <= pairs:
            return None
        pairs |= later


def altered(net, rng):
    places = list(net.places)
    place, transition = places.pop(rng.randrange(len(places))), rng.choice(net.transitions)
    changes = [
        [],
        [replace(place, tokens=place.tokens + 1)],
        [replace(place, consume={**place.consume, transition: 1})],
        [replace(place, produce={**place.produce, transition: 1})],
    ]
    return replace(net, places=(*places, *rng.choice(changes)))


def scaled(net, factor):
    def times(weights):
        return {transition: weight * factor for transition, weight in weights.items()}

    places = (Place(p.name, p.tokens * factor, times(p.consume), times(p.produce)) for p in net.places)
    return replace(net, places=tuple(places))


@pytest.mark.parametrize("compare", [difference, shared_label_difference])
def test_the_sequence_is_a_shortest_one_and_shows_its_kind(compare, monkeypatch):
    monkeypatch.setattr(behaviour, "_RUN_STATES", 7)
    rng, kinds = random.Random(0), Counter()
    for seed in range(400):
        net, lts = random_net("general", seed, transitions=4)
        assert compare(net, lts, None) is None
        factor = rng.choice([1, 1, 2**31, 2**58, 10**30])
        net, bound = scaled(net, factor), rng.choice([None, None, 3 * factor])
        net, lts = (altered(net, rng), lts) if seed % 2 else (net, mutated(lts, seed))
        found = compare(net, lts, bound)
        assert (found and len(found.sequence)) == shortest_difference(net, lts, bound), seed
        if found:
            kinds[found.kind] += 1
            state, marking = run(net, lts, found.sequence)
            assert (state is None, marking is None) == (found.kind == "net-only", found.kind == "lts-only")
            if found.kind == "bound":
                assert max(marking) > bound
            elif found.kind in ("two-markings", "two-states"):
                other_state, other_marking = run(net, lts, found.other)
                assert (state == other_state) == (marking != other_marking) == (found.kind == "two-markings")
    assert set(kinds) == {"net-only", "lts-only", "two-markings", "two-states", "bound"}


@pytest.mark.parametrize(
    ("edges", "sequence", "message"),
    [
        ("0a1 1b0 1a1", "aa", "after [a], in state 1, the LTS can fire a, but the net cannot"),
        ("0a1 1b0 0c0", "c", "at the start, in state 0, the LTS can fire c, but the net has no such transition"),
        ("0a1", "ab", "after [a], in state 1, the net can fire b, but the LTS cannot"),
        ("0a1 1b1", "ab", "[a, b] and [a] both lead to state 1, but to different markings"),
        ("0a1 1b2 2a1", "ab", "[a, b] and the empty sequence lead to the same marking, but to state 2 and state 0"),
        ("0a1 0a2 1b0 2b0", "a", "[a] leads to states 1, 2, but to one marking"),
        ("0a1 1b0 2a1", "", "state 2 of the LTS cannot be reached from its initial state"),
    ],
)
@pytest.mark.parametrize("compare", [difference, shared_label_difference])
def test_messages(compare, edges, sequence, message):
    found = compare(TOGGLE, lts_of(edges), None)
    assert (found.sequence, found.message) == (tuple(sequence), message)


def test_labels_that_never_occur_may_be_missing_on_either_side():
    with_dead = Net(("a", "b", "c"), (*TOGGLE.places, Place("r", 0, {"c": 1})))
    assert difference(with_dead, lts_of("0a1 1b0")) is None
    assert difference(TOGGLE, lts_of("0a1 1b0", labels="zab")) is None


def test_one_state_and_no_places():
    assert difference(Net((), ()), lts_of("")) is None
    assert difference(Net(("a",), ()), lts_of("0a0")) is None
    assert difference(Net(("a",), ()), lts_of("0a1 1a1")).kind == "two-states"


@pytest.mark.parametrize("bits", [8, 32, 61, 62, 63, 64, 200])
def test_a_marking_that_differs_by_a_power_of_two_is_different(bits):
    gain = Place("r", 0, {}, {"a": 1, "b": 2**bits - 1})
    assert difference(replace(TOGGLE, places=(*TOGGLE.places, gain)), lts_of("0a1 1b0")).kind == "two-markings"


def test_equal_fingerprints_are_not_taken_for_equal_markings(monkeypatch):
    monkeypatch.setattr(markings, "_MIXER", np.uint64(0))
    assert difference(*random_net("brac", 0)) is None


def test_a_deep_counter():
    depth = 50_000
    lts = LTS.from_edges([(str(n), "a", str(n + 1)) for n in range(depth)], "0")
    assert difference(Net(("a",), (Place("p", depth, {"a": 1}),)), lts) is None
    found = difference(Net(("a",), (Place("p", depth + 1, {"a": 1}),)), lts)
    assert len(found.sequence) == depth + 1
    assert len(found.message) < 200


def test_many_places_span_many_words():
    labels = [f"t{n}" for n in range(300)]
    lts = LTS.from_edges([(str(n), label, str(n + 1)) for n, label in enumerate(labels)], "0")
    places = [Place(f"p{n}", int(n == 0), {t: 1}, {labels[n - 1]: 1} if n else {}) for n, t in enumerate(labels)]
    assert difference(Net(tuple(labels), tuple(places)), lts) is None
    places[250] = replace(places[250], produce={})
    assert difference(Net(tuple(labels), tuple(places)), lts).sequence == tuple(labels[:251])


def test_labels_replace_the_names_of_transitions():
    net = replace(TOGGLE, labels={"a": "b", "b": "a"})
    assert difference(net, lts_of("0b1 1a0")) is None
    assert difference(net, lts_of("0a1 1b0")) is not None


def test_nets_with_shared_labels_agree_with_graph_isomorphism():
    def graph(lts):
        result = nx.MultiDiGraph([(source, target, {"label": label}) for source, label, target in lts.edges()])
        result.add_edge("start", lts.states[lts.initial], label="")
        return result

    def same_labels(first, second):
        return {edge["label"] for edge in first.values()} == {edge["label"] for edge in second.values()}

    rng, verdicts = random.Random(0), Counter()
    for seed in range(150):
        net, _ = random_net("plain", seed, transitions=4, max_states=12)
        net = replace(net, labels={transition: rng.choice("ab") for transition in net.transitions})
        lts = token_game(net, 12)
        shuffled = LTS.from_edges(rng.sample(list(lts.edges()), len(lts.source)), "0")
        assert difference(net, shuffled) is None
        edges = list(lts.edges())
        (s, a, t), (u, b, v) = (edges.pop(rng.randrange(len(edges))) for _ in range(2))
        crossed = LTS.from_edges([*edges, (s, a, v), (u, b, t)], "0")
        expected = nx.is_isomorphic(graph(lts), graph(crossed), edge_match=same_labels)
        found = difference(net, crossed)
        assert (found is None) == expected, seed
        verdicts[found and found.kind] += 1
    assert verdicts[None] and verdicts["shape"] and verdicts["branching"]


def test_fault_covers_form_class_side_conditions_and_behaviour():
    lts, heavy = lts_of("0a1 1b0"), scaled(TOGGLE, 2)
    looped = replace(TOGGLE, places=(*TOGGLE.places, Place("r", 1, {"a": 1}, {"a": 1})))
    assert fault(TOGGLE, lts, Target("mg", plain=True, pure=True, bound=1)) is None
    assert fault(heavy, lts, Target("cf", bound=2)) is None
    assert "weight 2" in fault(heavy, lts, Target("brac"))
    assert "weight 2" in fault(heavy, lts, Target("cf", plain=True))
    assert fault(heavy, lts, Target("cf", bound=1)) == "at the start place p holds 2 tokens, more than the bound of 1"
    assert "both takes" in fault(looped, lts, Target("mg", pure=True))
    assert "no natural number" in fault(scaled(TOGGLE, 1.0), lts, Target("general"))
    assert fault(TOGGLE, renamed(lts, 0), Target("general")) is not None


def test_fault_leaves_a_custom_class_to_its_file(tmp_path):
    (tmp_path / "mine.lp").write_text("")
    target = Target(str(tmp_path / "mine.lp"))
    assert fault(TOGGLE, lts_of("0a1 1b0"), target) is None
    assert fault(TOGGLE, lts_of("0a1"), target) is not None


def test_a_bound_holds_on_a_nondeterministic_net():
    places = (Place("p", 1, {"t": 1, "u": 1}), Place("q", 0, {}, {"u": 2}))
    net, lts = Net(("t", "u"), places, {"t": "a", "u": "a"}), lts_of("0a1 0a2")
    assert difference(net, lts, 2) is None
    assert difference(net, lts, 1).message == "after [a] place q holds 2 tokens, more than the bound of 1"
