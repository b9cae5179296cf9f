"""Draw a tiny LTS, a class, side conditions and a mode together, and hold all that the result claims to brute force.

To go on with fresh examples for half an hour:

    PETRASP_SECONDS=1800 pytest -s tests/acceptance/test_brute_force.py

PETRASP_SEED gives other examples.
"""

import math
import os
import time
from collections import Counter
from dataclasses import dataclass, replace
from itertools import count

import pytest
from hypothesis import HealthCheck, given, reject, seed, settings
from hypothesis import strategies as st
from support import brute_force, oracle
from support.random_nets import token_game
from support.witnesses import check_witness

from pyasp_bridge import LTS, Net, Place, explain, synthesize, verify
from pyasp_bridge.models.target import ALL_CLASSES, Target
from pyasp_bridge.theory.class_traits import judges_each_place

EXAMPLES = 120
# Far more than any of these takes. It turns a search that does not end into a failure.
TIME_LIMIT = 60
MOST_EDGES_TO_SPLIT = 6
MODES = {
    "synth": {},
    "explain": {},
    "minimize": {"minimize": True},
    "solutions": {"solutions": 3},
    "split": {"split": True},
    "split minimize": {"split": True, "minimize": True},
    "compact": {"compact": True},
    "over_approximate": {"over_approximate": True},
}
SPLITTING_MODES = ("split", "split minimize", "compact")
WITH_A_LEAST_NET = [name for name in ALL_CLASSES if judges_each_place(Target(name))]


@dataclass(frozen=True)
class Example:
    edges: str
    labels: str
    target: Target
    mode: str
    up_to: str
    hidden: tuple = ()
    heuristics: bool = True

    @property
    def lts(self):
        lts = LTS.from_edges(map(tuple, self.edges.split()), "0", states=["0"], labels=self.labels)
        lts.locations = dict(zip(self.labels, "xyx", strict=False))
        return lts


def sometimes(value, otherwise, one_in=4):
    return st.sampled_from([*[otherwise] * (one_in - 1), value])


@st.composite
def random_edges(draw, labels, most):
    """As a rule reachable and deterministic."""
    states, label = draw(st.sampled_from([3, 4, 5, 6, 4, 5, 2, 1])), st.sampled_from(labels)
    tree = [(draw(st.integers(0, end - 1)), draw(label), end) for end in range(1, states)]
    state = st.integers(0, states - 1)
    further = draw(st.sampled_from(range(most - len(tree) + 1)))
    edges = tree + [draw(st.tuples(state, label, state)) for _ in range(further)]
    if draw(sometimes(False, True)):
        edges = {edge[:2]: edge for edge in reversed(edges)}.values()
    reached = brute_force.ends_of(LTS.from_edges(edges, "0", states=["0"]), (), labels)
    return [edge for edge in edges if str(edge[0]) in reached] if draw(sometimes(False, True, 12)) else edges


@st.composite
def edges_of_a_net(draw, labels, most):
    """Or the first of them. Random edges seldom have a net, and these often miss a class only narrowly."""
    arcs = st.dictionaries(st.sampled_from(labels), sometimes(2, 1), min_size=1)
    place = st.builds(Place, st.just("p"), st.sampled_from([1, 2, 0, 3]), arcs, arcs | st.just({}))
    graph = token_game(Net(tuple(labels), tuple(draw(st.lists(place, min_size=2, max_size=3)))), 10)
    return list(graph.edges())[:most] if graph and len(graph.states) > 2 else draw(random_edges(labels, most))


@st.composite
def examples(draw):
    mode, labels = draw(st.sampled_from(list(MODES))), draw(st.sampled_from(["ab", "abc", "abc"]))
    most = MOST_EDGES_TO_SPLIT if mode in SPLITTING_MODES else 9
    edges = draw(random_edges(labels, most) | edges_of_a_net(labels, most))
    names = st.sampled_from(WITH_A_LEAST_NET if mode == "over_approximate" else ALL_CLASSES)
    target = Target(
        ",".join(dict.fromkeys(draw(names) for _ in range(draw(sometimes(2, 1, 8))))),
        plain=draw(sometimes(True, False)),
        pure=draw(sometimes(True, False)),
        bound=draw(st.sampled_from([None, None, None, 1, 2, 3])),
        marking_multiple=draw(sometimes(2, 1)),
        locations=draw(sometimes(True, False, 8)),
    )
    up_to = draw(st.sampled_from(["isomorphism", "isomorphism", "language", "bisimulation"]))
    hidden = draw(sometimes((labels[-1],), ())) if up_to == "language" else ()
    text = " ".join(sorted({"".join(map(str, edge)) for edge in edges}))
    return Example(text, labels, target, mode, up_to, hidden, draw(sometimes(False, True)))


def check(example):
    lts, up_to, hidden = example.lts, example.up_to, example.hidden
    target = example.target.located(lts, hidden)
    arguments = {"up_to": up_to, "hide": hidden, "time_limit": TIME_LIMIT, **target.side_conditions_dict()}
    ask = explain if example.mode == "explain" else synthesize
    result = ask(lts, target.net_class, heuristics=example.heuristics, **arguments, **MODES[example.mode])
    if result.verdict == "unknown":
        assert may_be_open(target) or (example.mode in SPLITTING_MODES and up_to != "isomorphism"), result.notes
        assert "time limit" not in " ".join(result.notes)
    elif example.mode == "over_approximate":
        check_least(result, lts, target, example)
    elif example.mode in SPLITTING_MODES:
        check_split(result, lts, target, example)
    else:
        assert (result.verdict == "solvable") == brute_force.solvable(lts, target, up_to, hidden)
        if result.net:
            check_nets(result, lts, target, example)
        else:
            check_explanation(result, lts, target, example)
    return result.verdict


def may_be_open(target):
    """As docs/classes.md says."""
    return target.bound and {"wac", "brac-weights"} & set(target.net_class.split(","))


def check_net(net, lts, target, up_to, hidden, is_tidied):
    assert brute_force.solves(net, lts, target, up_to, hidden), net
    if not is_tidied:
        return
    for smaller in brute_force.without_a_place(net):
        assert not brute_force.solves(smaller, lts, target, up_to, hidden), f"a spare place in {net}"
    for lighter in brute_force.with_a_lighter_side_condition(net):
        assert not brute_force.solves(lighter, lts, target, up_to, hidden), f"a needless side condition in {net}"


def check_nets(result, lts, target, example):
    check_net(result.net, lts, target, result.up_to, result.hidden, example.heuristics)
    nets = (result.net, *result.alternatives)
    assert all(brute_force.solves(net, lts, target, result.up_to, result.hidden) for net in result.alternatives)
    assert len({frozenset(frozenset(place.consume) for place in net.places) for net in nets}) == len(nets), nets
    assert (result.fewest_places is not None) == (example.mode == "minimize")
    if result.fewest_places:
        spec = brute_force.specification(lts, result.up_to, result.hidden)
        assert len(result.net.places) == oracle.fewest_places_for(spec, target), result.net


def check_explanation(result, lts, target, example):
    why = result.explanation
    if not why.has_witness:
        return
    assert verify(result, lts), why
    if result.up_to == "isomorphism":
        check_witness(why, lts, target, minimal=why.minimal)
    elif not why.distinct:
        spec = oracle.Spec.of_witness(why, [label for label in lts.labels if label not in result.hidden], "[]")
        assert not oracle.satisfiable(spec, target), why
        assert not (why.minimal and oracle.needless_items(spec, target)), why
    for wider in why.solvable_in if example.mode == "explain" else ():
        name = wider.split()[-1]
        kept = replace(target, net_class=name)
        assert brute_force.solvable(lts, kept if str(kept) == wider else Target(name), result.up_to, result.hidden), why


def check_split(result, lts, target, example):
    # Up to language or bisimulation there are more nets than the splits of the LTS, so these can only refute a claim.
    fewer_than = result.split.lower_bound if result.net else math.inf
    if not result.hidden:
        assert not brute_force.split_with_fewer(lts, target, result.up_to, fewer_than), result.split
    if result.net:
        check_net(result.net, lts, target, result.up_to, result.hidden, example.heuristics)
        assert result.split.lower_bound <= result.split.transitions == len(result.net.transitions)
    if result.net and example.mode == "compact":
        return check_size(result, lts, target)
    is_unsplit = bool(result.net) and not result.net.labels
    assert is_unsplit == brute_force.solvable(lts, target, result.up_to, result.hidden) or may_be_open(target)
    if result.net and "minimize" in example.mode and result.up_to == "isomorphism":
        assert result.split.fewest or may_be_open(target), result.split


def check_size(result, lts, target):
    assert result.size.total == brute_force.size(result.net), result.net
    # Up to language the LTS is made deterministic first, by which it may grow.
    if result.up_to != "language" and brute_force.solves(
        machine := brute_force.state_machine(lts), lts, target, result.up_to
    ):
        assert result.size.total <= result.size.state_machine <= brute_force.size(machine), result.net


def check_least(result, lts, target, example):
    net, hidden = result.net, result.hidden
    by_states = result.up_to == "isomorphism"
    if not (graph := token_game(net, 200)):
        raise brute_force.TooLarge
    assert brute_force.related(graph, lts, "inclusion", hidden), net
    relation = "isomorphism" if by_states else "language"
    check_net(net, graph, target, relation, (), example.heuristics)
    places = [*net.places, *brute_force.light_places(lts, target, by_states, hidden)]
    assert brute_force.related(
        graph, brute_force.graph_of_bounded_places(net.transitions, places, target.bound), relation
    ), net
    assert result.exact == brute_force.related(graph, lts, result.up_to, hidden), net
    shortest, word = brute_force.extra_word(graph, lts, hidden), result.extra_word
    assert len(word or ()) == len(shortest or ()), net
    assert not word or (brute_force.ends_of(graph, word) and not brute_force.ends_of(lts, word, hidden)), net


@pytest.mark.parametrize(
    "example",
    [
        Example("0a1", "ab", Target("t-net"), "compact", "isomorphism"),
        Example("0a1 1a2", "abc", Target("wmg", marking_multiple=2), "synth", "isomorphism"),
    ],
)
def test_examples_that_few_seeds_draw(example):
    assert check(example) == "solvable"


def test_every_claim_of_a_result_agrees_with_brute_force():
    verdicts = {}

    @settings(max_examples=EXAMPLES, deadline=None, database=None, suppress_health_check=list(HealthCheck))
    @given(examples())
    def holds(example):
        try:
            verdicts[example] = verdicts.get(example) or check(example)
        except brute_force.TooLarge:
            reject()

    end = time.monotonic() + float(os.environ.get("PETRASP_SECONDS", 0))
    for number in count(int(os.environ.get("PETRASP_SEED", 0))):
        seed(number)(holds)()
        if time.monotonic() > end:
            break
    tally = Counter((example.mode, verdict) for example, verdict in verdicts.items())
    print(f"{tally.total()} different examples, up to seed {number}:", *sorted(tally.items()), sep="\n")
    assert {mode for mode, _ in tally} == set(MODES)
