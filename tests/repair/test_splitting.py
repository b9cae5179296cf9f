"""The default search for a split: always a verified net, the same on every run, and a small one."""

import random
from dataclasses import replace

import numpy as np
import pytest
from support.cases import named_case
from support.files import ROOT, with_warnings
from support.judging import synthesized
from support.splits import check_net, tangled_lts

from pyasp_bridge import LTS, InputError, explain, reachability_graph, read_net, synthesize, verify, write
from pyasp_bridge.answers.options import SynthesisOptions
from pyasp_bridge.answers.synthesis import answer
from pyasp_bridge.explanation.witnesses import first_witness
from pyasp_bridge.models.errors import InternalError
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.splitting import Splitting
from pyasp_bridge.repair.splitting.counts import Counts, PlaceKind
from pyasp_bridge.repair.splitting.diamonds import events
from pyasp_bridge.repair.splitting.relabelling import Relabelling
from pyasp_bridge.repair.splitting.safe_merges import SafeMerges
from pyasp_bridge.theory.selection import EVERY_RULE

TARGETS = [
    *map(Target, ("general", "plain", "efc", "brac", "ac", "wcp", "wac", "rac-strict", "sm", "homogeneous")),
    Target("general", bound=1),
    Target("general", bound=3),
    Target("general", marking_multiple=3),
]


@pytest.mark.parametrize(("seed", "target"), list(enumerate(TARGETS)), ids=str)
def test_any_lts_gets_a_net(seed, target):
    lts = tangled_lts(seed, states=6, edges=10, labels="abc")
    up_to = ("isomorphism", "bisimulation", "language")[seed % 3]
    check_net(synthesized(lts, target, split=True, up_to=up_to), lts)


def test_no_split_is_made_where_none_is_needed():
    lts = named_case("fig1_rac").lts
    result = synthesize(lts, split=True)
    assert result.net == synthesize(lts).net
    assert result.to_dict()["split"] == {"transitions": 6, "lower_bound": 6, "fewest": True}


def test_a_net_is_held_from_the_start():
    lts = tangled_lts(2, states=12, edges=25)
    result = synthesize(lts, "brac", split=True, time_limit=0)
    check_net(result, lts)
    assert (result.split.transitions, result.split.fewest) == (25, False)
    assert any("time limit" in note for note in result.notes)


def test_no_net_is_begun_that_would_take_far_beyond_the_time_limit():
    run = Run(1, tuning=[Splitting(finishing_seconds_a_part=1)])
    result = answer(tangled_lts(2), Target("brac"), EVERY_RULE, run, SynthesisOptions(split=True))
    assert result.verdict == "unknown" and "too short" in result.notes[0]


@pytest.mark.parametrize("checks", [3, 30, 300, 3000])
def test_a_time_limit_anywhere_leaves_a_verified_net(checks, clock):
    lts = tangled_lts(3, states=12, edges=20)
    result = synthesize(lts, "general", split=True, time_limit=checks * clock.step)
    check_net(result, lts)
    assert any("time limit" in note for note in result.notes)


@pytest.mark.parametrize(("net_class", "function"), [("plain", synthesize), ("brac", explain)])
def test_no_clock_decides_without_a_time_limit(net_class, function, clock):
    lts = tangled_lts(1, states=7, edges=12)
    slow = function(lts, net_class, split=True).to_dict()
    clock.step = 1000
    assert function(lts, net_class, split=True).to_dict() == slow


def test_a_wrong_split_net_never_leaves(monkeypatch):
    monkeypatch.setattr(
        Relabelling, "labelled", lambda _, net: replace(net, labels=dict.fromkeys(net.transitions, "a"))
    )
    with pytest.raises(InternalError, match="failed verification"):
        synthesize(LTS.from_word("abbaa"), "general", split=True)


def test_concurrency_gives_back_the_transitions_of_a_relabelled_net():
    net = read_net(ROOT / "examples/benchmarks/nets/philosophers_6.apt")
    rng = random.Random(0)
    renamed = rng.sample(net.transitions, len(net.transitions) // 3)
    labels = {name: rng.choice([other for other in net.transitions if other not in renamed]) for name in renamed}
    lts = reachability_graph(replace(net, labels=labels))
    assert len(events(lts, Run())) == len(net.transitions)


def test_merging_without_a_solver_keeps_a_safe_net():
    # Six rounds of one routine, each entered and left by labels of its own.
    rounds = [[f"in{n}", *"abcabd", f"out{n}"] for n in range(6)]
    edges = [
        (f"{n}.{i}" if i else "0", label, f"{n}.{i + 1}" if i < 7 else "0")
        for n, word in enumerate(rounds)
        for i, label in enumerate(word)
    ]
    lts, run = LTS.from_edges(edges, "0"), Run()
    merges = SafeMerges(lts, run)
    merges.run(events(lts, run))
    counts = Counts.of(merges.grouping(), PlaceKind(bound=1), np.stack(list(merges.tokens()), axis=1))
    assert len(counts.grouping) <= 12 + 6 and counts.unseparated() is None
    for group in range(len(counts.grouping)):
        assert np.array_equal(np.flatnonzero(counts.allow(group)), counts.grouping.sources(group))


def test_a_label_that_looks_like_a_split_keeps_its_name(tmp_path):
    lts = LTS.from_edges([(0, "a", 1), (0, "a", 2), (1, "a/1", 3)], "0", labels=["idle"])
    result = synthesize(lts, split=True)
    assert result.net.labels == {"a/2": "a", "a/3": "a"} and {"a/1", "idle"} < set(result.net.transitions)
    for suffix in (".g", ".apt", ".pnml", ".json"):
        with_warnings(write, result.net, path := tmp_path / f"net{suffix}")
        assert verify(with_warnings(read_net, path)[0], lts)


def test_locations_carry_over_to_the_transitions_of_a_label():
    ring = LTS.from_word("abab")
    located = LTS(ring.states, ring.labels, ring.source, ring.label, ring.target, locations={"a": "x", "b": "y"})
    assert synthesize(located, "efc", bound=1, locations=True, split=True).verdict == "solvable"
    choice = LTS(["0", "1", "2"], "ab", [0, 0], [0, 1], [1, 2], locations={"a": "x", "b": "y"})
    assert synthesize(choice, "general", locations=True, split=True).verdict == "unsolvable"


def test_an_unreachable_state_matters_up_to_isomorphism_only():
    lts = LTS.from_edges([(0, "a", 1), (0, "a", 2), (3, "b", 0)], "0")
    assert synthesize(lts, split=True).explanation.unreachable == "3"
    check_net(synthesize(lts, split=True, up_to="bisimulation"), lts)


def test_explain_gives_each_split_label_its_edges_and_a_witness():
    lts = LTS.from_edges([(0, "c", 6), (0, "c", 7), *((n, label, n + 1) for n, label in enumerate("abbaa"))], "0")
    result = explain(lts, "general", split=True)
    assert len(result.split.labels) == 2 and len(result.to_dict()["split_labels"]) == 2
    for split in result.split.labels:
        edges = sorted(edge for own in split.edges.values() for edge in own)
        assert edges == sorted(edge for edge in lts.edges() if edge[1] == split.label)
        assert set(split.edges) == {name for name, label in result.net.labels.items() if label == split.label}
        others = {e: name for s in result.split.labels if s is not split for name, own in s.edges.items() for e in own}
        whole = LTS.from_edges([(e[0], others.get(e, e[1]), e[2]) for e in lts.edges()], "0")
        assert split.reason.minimal and verify(split.reason, whole)


def test_further_solutions_have_the_same_split():
    lts = LTS.from_word("abbaa")
    result = synthesize(lts, "general", split=True, solutions=2)
    assert [net.labels for net in result.alternatives] == [result.net.labels] and verify(result.alternatives[0], lts)


def test_splitting_and_over_approximating_exclude_each_other():
    with pytest.raises(InputError, match="over-approximate"):
        synthesize(LTS.from_word("ab"), split=True, over_approximate=True)


def test_a_bound_up_to_language_says_that_it_is_about_bounded_nets():
    lts = LTS.from_edges([(0, "a", 1), (1, "a", 1), (1, "b", 2), (2, "a", 2)], "0")
    result = explain(lts, "general", split=True, up_to="language")
    assert result.split.lower_bound == 3 and "only bounded nets are considered" in result.notes
    assert ("[]", "a", "[a]") in [edge for own in result.split.labels[0].edges.values() for edge in own]


def test_rules_that_leave_no_net_are_set_aside_with_a_note(tmp_path):
    (rules := tmp_path / "mine.lp").write_text("because(mine, disjoint(A, B), ()) :- label(A), label(B), A != B.")
    result = synthesize(LTS.from_edges([(0, "a", 1), (0, "b", 2)], "0"), split=True, rules=rules)
    assert result.notes == ("your rules allow no net without a split, so this one was found without them",)


def test_a_hidden_label_needs_no_location():
    word = LTS.from_word("ata")
    lts = LTS(word.states, word.labels, word.source, word.label, word.target, locations={"a": "x"})
    assert synthesize(lts, locations=True, up_to="language", hide="t").net.transitions == ("a",)


@pytest.mark.parametrize("up_to", ["isomorphism", "bisimulation"])
def test_no_witness_is_sought_for_the_need_to_split(up_to, monkeypatch):
    monkeypatch.setattr(first_witness, "witness_of_misfit", lambda question, *_: question.run.check() or 1 / 0)
    lts = LTS.from_word("abcxdexfxg")
    assert synthesize(lts, "efc", split=True, up_to=up_to).split.lower_bound > len(lts.labels)


@pytest.mark.parametrize(
    ("edges", "dead", "options"),
    [
        ("0b1 1b2 2b3 3c4", "", {"net_class": "cf", "pure": True, "bound": 2, "up_to": "language"}),
        ("0a1 1a2 2a3", "b", {"net_class": "brac,bcf", "bound": 2, "up_to": "bisimulation"}),
    ],
)
def test_no_place_is_left_that_only_orders_the_transitions_of_one_label(edges, dead, options):
    lts = LTS.from_edges(map(tuple, edges.split()), "0", labels=dead)
    net = synthesize(lts, split=True, **options).net
    assert verify(net, lts, **options)
    for place in net.places:
        assert not verify(replace(net, places=tuple(p for p in net.places if p is not place)), lts, **options)


def test_without_heuristics_all_splits_are_gone_through():
    result = synthesize(LTS.from_word("abbaa"), "general", split=True, heuristics=False)
    assert (result.split.transitions, result.split.fewest) == (3, True)


def test_a_note_says_when_the_state_machine_is_smaller():
    result = synthesize(tangled_lts(1, states=9, edges=16), "plain", split=True)
    assert result.size.total > result.size.state_machine == 9 + 3 * 16
    assert "state machine" in result.notes[-1]
