from collections import Counter
from dataclasses import replace

import pytest
from support.random_nets import random_net
from support.words import bisimilar, choices, lts_of, random_lts

from pyasp_bridge import LTS, InputError, Limits, explain, synthesize, verify
from pyasp_bridge.answers import word_graph
from pyasp_bridge.answers.options import SynthesisOptions
from pyasp_bridge.answers.synthesis import answer
from pyasp_bridge.graphs.reshaping.minimal import minimal
from pyasp_bridge.graphs.reshaping.unfolding import Unfolding
from pyasp_bridge.models.errors import InternalError
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import CLASSES, Target
from pyasp_bridge.theory.selection import DEFINITIONS_ONLY


def test_states_need_not_differ():
    lts = lts_of("0a1 1a0")
    assert [synthesize(lts, up_to=up_to).verdict for up_to in (None, "bisimulation", "language")] == [
        "unsolvable",
        "solvable",
        "solvable",
    ]


@pytest.mark.parametrize("net_class", CLASSES)
def test_the_language_of_a_net_is_solvable_in_its_class(net_class):
    for seed in range(3):
        graph = random_net(net_class, seed, transitions=4, max_states=20)[1]
        assert verify(synthesize(minimal(graph, "language"), net_class, up_to="language").net, graph, up_to="language")


def test_unreachable_states_do_not_count():
    lts = lts_of("0a1 2b0 2b1")
    assert synthesize(lts, up_to="bisimulation").net.transitions == ("a", "b")


def test_a_bisimilar_net_exists_just_if_one_has_the_language_and_the_lts_is_as_good_as_deterministic():
    verdicts = Counter()
    for seed in range(150):
        lts = random_lts(seed, labels="ab")
        same_words, result = (synthesize(lts, "general", up_to=up_to) for up_to in ("language", "bisimulation"))
        assert bool(result.net) == (bool(same_words.net) and bisimilar(lts, minimal(lts, "language"))), seed
        assert verify(result, lts), seed
        verdicts[bool(same_words.net), bool(result.net)] += 1
    assert min(verdicts.values()) > 5 and len(verdicts) == 3


def test_a_choice_that_no_word_shows_is_explained():
    lts = lts_of("0a1 0a2 1b3 2b4 3c5")
    why = explain(lts, up_to="bisimulation").explanation
    assert why.summary == "the word [a,b] leads to state 3, which enables c, and to state 4, which does not"
    assert verify(why, lts) and verify(why, lts, up_to="isomorphism")
    assert verify(why, lts, up_to="language").fault == "the LTS can fire 'c' after [a,b]"


@pytest.mark.parametrize("conditions", [{}, {"pure": True}, {"bound": 1}])
@pytest.mark.parametrize("net_class", ["general", "wcp", "brac"])
def test_unfolding_on_demand_and_without_rules_changes_no_verdict(net_class, conditions, monkeypatch):
    grown, at_once = Unfolding.grown, SynthesisOptions(up_to="language", all_problems=True)
    for seed in range(12):
        lts = random_lts(seed, forwards=0.9)
        monkeypatch.setattr(Unfolding, "grown", grown)
        whole = answer(lts, Target(net_class, **conditions), DEFINITIONS_ONLY, Run(), at_once)
        monkeypatch.setattr(Unfolding, "grown", lambda self, most=None: grown(self, most and 1))
        lazy = synthesize(lts, net_class, up_to="language", **conditions)
        assert lazy.verdict == whole.verdict and verify(lazy, lts), seed


def test_many_choices_are_unfolded_only_where_that_matters():
    def before(text):
        return [(source, label, target.replace("$", "c0")) for source, label, target in text.split()]

    needs_unfolding = choices(40, before("0a1 1a$ 0b2 2a$"))
    result = synthesize(needs_unfolding, "general", up_to="language")
    assert result.verdict == "solvable" and result.stats["states after unfolding"] < 1000
    no_net = choices(40, before("0a1 1b2 2b3 3a4 4a$"))
    result = explain(no_net, "general", up_to="language")
    assert result.verdict == "unsolvable" and verify(result, no_net)


def test_a_limit_leaves_the_verdict_open():
    result = synthesize(choices(40), up_to="language", minimize=True, limits=Limits(states=1000))
    assert (result.verdict, result.up_to) == ("unknown", "language")
    assert result.notes == ("unfolding takes more than 1,000 states; raise the limit with --limit states=N",)


def test_hidden_labels_get_no_transition():
    lts = lts_of("0a1 1t2 1b0 2c0 2t2")
    result = synthesize(lts, up_to="language", hide="t")
    assert (result.net.transitions, result.hidden) == (("a", "b", "c"), ("t",))
    assert verify(result, lts) and not verify(result.net, lts, up_to="language")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"up_to": "inclusion"}, "up_to must be one of isomorphism, bisimulation, language"),
        ({"hide": "tau"}, "only --up-to language"),
        ({"hide": "tau", "up_to": "bisimulation"}, "only --up-to language"),
        ({"hide": "taus", "up_to": "language"}, "no label 'taus' to hide; did you mean 'tau'"),
        ({"without": "triangel"}, "there is no rule triangel"),
    ],
)
def test_slips_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        synthesize(LTS.from_word(["a", "tau"]), **arguments)


def test_own_rules_from_python(tmp_path):
    path = tmp_path / "mine.lp"
    path.write_text('rule(mine, necessary, "me", "No.").\nbecause(mine, contradiction, ()) :- active(mine).\n')
    assert synthesize(lts_of("0a1"), rules=path, up_to="language").caused_by_user_rules
    assert synthesize(lts_of("0a1"), rules=[path], without="mine").verdict == "solvable"


def test_a_fault_in_reshaping_lets_no_verdict_through(monkeypatch):
    for wrong, message in (("0a1", "net failed"), ("0a1 1b2 2b3 3a4 4a5", "witness failed")):
        monkeypatch.setattr(word_graph, "minimal", lambda *_, edges=wrong: lts_of(edges))
        with pytest.raises(InternalError, match=message):
            synthesize(lts_of("0a1 1b2"), "general", up_to="language")


def test_long_words_and_odd_labels_give_distinct_names():
    lts = LTS.from_word([*["x,y", "x", "y"] * 5, *"abbaa"])
    result = explain(lts, "general", up_to="language")
    assert len(set(result.lts.states)) == 21 and result.lts.states[2] == '["x,y",x]'
    assert result.explanation.disabled[0][0].startswith("[...,") and verify(result, lts)


class TestForgedWitnesses:
    LTS = lts_of("0a1 1b2 2b3 3a4 4a5")

    @pytest.fixture
    def why(self):
        return explain(self.LTS, "general", up_to="language").explanation

    def test_it_holds_of_its_own_language_only(self, why):
        assert verify(why, self.LTS) and verify(replace(why, multipliers=None), self.LTS)
        assert "can fire 'a' after [a,b]" in verify(why, lts_of("0a1 1b2 2b3 3a4 4a5 2a6")).fault
        assert not verify(why, lts_of("0a1 1b2 2b3 3a4"))

    def test_paths_must_be_a_tree_of_words(self, why):
        assert "no tree" in verify(replace(why, paths=why.paths[1:]), self.LTS).fault
        assert "no tree" in verify(replace(why, paths=(*why.paths, ("[a]", "b", "[]"))), self.LTS).fault
        assert "no word" in verify(replace(why, paths=()), self.LTS).fault

    @pytest.mark.parametrize(("edges", "valid"), [("0a1 1a2", False), ("0a1 1a1", True)])
    def test_words_may_be_joined_only_if_they_have_one_effect(self, why, edges, valid):
        loop, paths = ("[a]", "a", "[a]"), (("[]", "a", "[a]"),)
        claim = replace(why, edges=(*paths, loop), disabled=(("[a]", "b"),), paths=paths, multipliers=None)
        claim = replace(claim, edges=(*claim.edges, ("[]", "b", "[b]")), paths=(*paths, ("[]", "b", "[b]")))
        assert bool(verify(claim, lts_of(f"{edges} 0b3"))) == valid

    def test_a_witness_of_states_says_nothing_of_words(self):
        lts = lts_of("0a1 1a0")
        assert "speaks of states" in verify(explain(lts).explanation, lts, up_to="language").fault
