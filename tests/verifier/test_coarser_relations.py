import random
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from support.random_nets import random_net, token_game
from support.words import bisimilar, lts_of, random_lts, words_of_lts, words_of_net

from pyasp_bridge import LTS, Limits, Net, Place, UndecidedError, verify
from pyasp_bridge.models.equivalence import COMPARISONS
from pyasp_bridge.models.errors import InternalError
from pyasp_bridge.verifier import behaviour, bisimilarity, count_trees

LENGTH = 5


def any_net(rng, labels, most_places):
    """Often unbounded."""
    names = tuple(f"t{n}" for n in range(len(labels)))

    def arcs():
        return {name: rng.choice([1, 1, 2]) for name in names if rng.random() < 0.4}

    places = tuple(Place(f"p{n}", rng.randint(0, 2), arcs(), arcs()) for n in range(rng.randint(1, most_places)))
    return Net(names, places, dict(zip(names, labels, strict=True)))


def capped(net, most):
    """The graph of the net while no place has more than `most` tokens, which is close to its whole behaviour."""
    rooms = (Place(f"{p.name}'", most - p.tokens, p.produce, p.consume) for p in net.places)
    return token_game(replace(net, places=(*net.places, *rooms)), 10_000)


@pytest.mark.parametrize(("labels", "hidden"), [("abc", ()), ("abab", ()), ("abc", ("c",))])
def test_the_word_is_a_shortest_one_whatever_the_net(labels, hidden):
    rng, kinds = random.Random(labels), Counter()
    for seed in range(150):
        net, other = (any_net(rng, labels, 1 if hidden else 3) for _ in range(2))
        lts = random_lts(seed, 3) if seed % 3 == 0 else capped(other if seed % 7 == 0 else net, 4)
        in_lts, in_net = words_of_lts(lts, LENGTH, hidden), words_of_net(net, LENGTH, hidden, 20 if hidden else None)
        for up_to, differing in (("language", in_lts ^ in_net), ("inclusion", in_lts - in_net)):
            found = verify(net, lts, up_to=up_to, hide=hidden).difference
            kinds[found and found.kind] += 1
            if differing:
                assert len(found.sequence) == min(map(len, differing)), seed
                assert found.sequence in (in_lts - in_net if found.kind == "lts-only" else in_net - in_lts), seed
            else:
                assert found is None or len(found.sequence) > LENGTH, seed
    assert min(kinds[kind] for kind in (None, "net-only", "lts-only")) > 10


@pytest.mark.parametrize("labels", ["abcd", "aabb"])
def test_bisimulation_agrees_with_its_definition(labels):
    rng, kinds = random.Random(0), Counter()
    for seed in range(120):
        net, _ = random_net("plain", seed, transitions=4, max_states=8)
        net = replace(net, labels=dict(zip(net.transitions, labels, strict=True)))
        graph = token_game(net, 8)
        doubled = [(f"{s}.{n}", label, f"{t}.{rng.randrange(2)}") for s, label, t in graph.edges() for n in (0, 1, 1)]
        lts = LTS.from_edges(rng.sample(doubled, len(doubled) - seed % 2), "0.1", states=["0.1"])
        found = verify(net, lts, up_to="bisimulation").difference
        assert (found is None) == bisimilar(graph, lts), seed
        kinds[found and found.kind] += 1
    assert kinds[None] > 10 and kinds["net-only"]


EARLY_CHOICE = Net(
    ("t", "u", "b", "c"),
    (Place("p", 1, {"t": 1, "u": 1}), Place("q", 0, {"b": 1}, {"t": 1}), Place("r", 0, {"c": 1}, {"u": 1})),
    {"t": "a", "u": "a"},
)


def test_equal_languages_need_not_be_bisimilar():
    late_choice = lts_of("0a1 1b2 1c2")
    assert verify(EARLY_CHOICE, late_choice, up_to="language")
    found = verify(EARLY_CHOICE, late_choice, up_to="bisimulation").difference
    assert (found.kind, found.sequence) == ("choice", ("a", "c"))
    assert found.message == "[a] can lead to state 1 and to a marking where the LTS can fire c, but the net cannot"


def test_a_fault_in_minimising_cannot_let_a_net_pass(monkeypatch):
    monkeypatch.setattr(bisimilarity, "bisimulation_classes", lambda lts, _: np.zeros(len(lts.states), dtype=int))
    with pytest.raises(InternalError, match="no bisimulation"):
        verify(EARLY_CHOICE, lts_of("0a1 1b2 1c2"), up_to="bisimulation")


@pytest.mark.parametrize("up_to", ["bisimulation", "language", "inclusion"])
def test_an_unbounded_net_can_be_right_and_then_breaks_any_bound(up_to):
    # Each b needs a token of its own, and there is always one.
    turns = Place("p", 1, {"a": 1}, {"b": 1}), Place("q", 0, {"b": 1}, {"a": 1})
    net, lts = Net(("a", "b"), (*turns, Place("heap", 0, {"b": 1}, {"a": 2}))), lts_of("0a1 1b0")
    assert verify(net, lts, up_to=up_to)
    found = verify(net, lts, up_to=up_to, bound=3).difference
    assert (found.kind, found.sequence) == ("bound", tuple("ababa"))


def test_a_difference_far_down_an_unbounded_net_is_found():
    net, lts = Net(("a", "b"), (Place("heap", 0, {"b": 3000}, {"a": 1}),)), lts_of("0a0")
    assert verify(net, lts, up_to="language").difference.sequence == ("a",) * 3000 + ("b",)
    assert verify(net, lts, up_to="inclusion")
    with pytest.raises(UndecidedError, match="more than 100 states"):
        verify(net, lts, up_to="language", limits=Limits(states=100))


def test_many_counters_do_not_multiply():
    labels = [f"t{n}" for n in range(30)]
    heaps = tuple(Place(f"heap{label}", 1, {label: 1}, {label: 2}) for label in labels)
    lts = LTS.from_edges([("0", label, "0") for label in labels], "0")
    assert verify(Net(tuple(labels), heaps), lts, up_to="language", limits=Limits(states=50_000))


def test_silent_transitions_may_pump():
    net = Net(("tau", "a"), (Place("heap", 0, {"a": 5}, {"tau": 1}),))
    assert verify(net, lts_of("0a0"), up_to="language", hide="tau")
    assert (
        "any number of tokens" in verify(net, lts_of("0a0"), up_to="language", hide="tau", bound=9).difference.message
    )


def test_bisimulation_with_shared_labels_is_left_open_only_if_the_net_is_unbounded_and_no_word_differs():
    net = Net(("t", "u"), (Place("heap", 1, {"t": 1}, {"t": 2}),), {"t": "a", "u": "a"})
    assert verify(net, lts_of("0a1"), up_to="bisimulation").difference.sequence == ("a", "a")
    with pytest.raises(UndecidedError, match="unbounded"):
        verify(net, lts_of("0a0"), up_to="bisimulation")


@pytest.mark.parametrize("up_to", ["isomorphism", "bisimulation", "language"])
def test_a_large_state_machine_with_shared_labels(up_to):
    # A long tail, and many twins that nothing but a choice tells apart.
    edges = [(f"s{n}", "a", f"s{n + 1}") for n in range(1000)] + [("s0", "a", f"twin{n}") for n in range(1000)]
    lts = LTS.from_edges(edges, "s0")
    arcs = {state: ({}, {}) for state in lts.states}
    for number, (source, _, target) in enumerate(edges):
        arcs[source][0][f"t{number}"] = arcs[target][1][f"t{number}"] = 1
    names = tuple(f"t{number}" for number in range(len(edges)))
    places = tuple(Place(state, int(state == "s0"), *arcs[state]) for state in lts.states)
    net = Net(names, places, dict.fromkeys(names, "a"))
    assert verify(net, lts, up_to=up_to, bound=1)
    assert (
        len(verify(net, LTS.from_edges([*edges, ("s1000", "a", "end")], "s0"), up_to=up_to).difference.sequence) == 1001
    )


def test_playing_a_net_agrees_with_the_tables(monkeypatch):
    # Narrow nodes make deep trees out of small nets.
    monkeypatch.setattr(count_trees, "_BITS", 1)
    monkeypatch.setattr(count_trees, "_WIDTH", 2)
    for seed in range(60):
        net, lts = random_net("general", seed)
        other = random_net("general", seed + 1)[1] if seed % 2 else lts
        lengths = []
        for is_sparse in (False, True):
            monkeypatch.setattr(behaviour, "_is_sparse", lambda *_, answer=is_sparse: answer)
            found = (verify(net, other, up_to=up_to, bound=3).difference for up_to in ("isomorphism", "language"))
            lengths.append([difference and len(difference.sequence) for difference in found])
        assert lengths[0] == lengths[1], seed


@pytest.mark.parametrize("up_to", COMPARISONS)
def test_the_kind_of_a_difference_says_who_can_fire_its_sequence(up_to):
    kinds = set()
    for seed in range(150):
        lts, net = random_lts(seed, 3, "ab"), any_net(random.Random(seed), "ab" if seed % 2 else "aba", 2)
        if (seed % 2 or token_game(net, 100)) and (found := verify(net, lts, up_to=up_to).difference):
            length = len(found.sequence)
            able = found.sequence in words_of_net(net, length), found.sequence in words_of_lts(lts, length)
            assert able == {"net-only": (True, False), "lts-only": (False, True)}.get(found.kind, (True, True)), seed
            kinds.add(found.kind)
    assert ("choice" in kinds) == (up_to == "bisimulation")


def test_a_label_that_only_one_choice_of_the_lts_lacks_is_no_word_of_the_net_alone():
    found = verify(Net(("b",), ()), lts_of("0b0 0b1"), up_to="bisimulation").difference
    assert (found.kind, found.sequence) == ("choice", ("b", "b"))
