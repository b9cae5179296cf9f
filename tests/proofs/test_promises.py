"""What class files state of themselves, and the inclusions of the atlas."""

import itertools

import pytest
from support.cases import named_case
from support.smt import cvc5_says

import pyasp_bridge
from pyasp_bridge import LTS, InputError, prove, verify
from pyasp_bridge.cli.main import main
from pyasp_bridge.logic.proof import Proof
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import ALL_CLASSES, Target
from pyasp_bridge.theory.promises import Breach, Promise, examined


@pytest.mark.parametrize("name", [name for name in ALL_CLASSES if name not in ("general", "bicf", "homogeneous")])
def test_each_promise_of_a_shipped_class_is_proved(name):
    assert {result.verdict for result in prove(name)} == {"proved"}


def inclusion(inner, outer):
    return examined(Promise("", ("", 0), Target(inner), Target(outer)), (), Run())


INCLUSIONS = [
    (inner, outer) for inner, outer in itertools.permutations(ALL_CLASSES, 2) if outer in Target(inner).within
]
OTHERS = [pair for pair in itertools.permutations(ALL_CLASSES, 2) if pair not in INCLUSIONS]


def test_each_inclusion_of_the_atlas_is_proved_or_follows_from_widening():
    assert [pair for pair in INCLUSIONS if not isinstance(inclusion(*pair), Proof)] == []
    assert len(INCLUSIONS) + sum(outer == "wac" for _, outer in OTHERS) == 153


@pytest.mark.parametrize("pairs", [OTHERS[::30], pytest.param(OTHERS, marks=pytest.mark.exhaustive)], ids=len)
def test_no_other_class_lies_within_another(pairs):
    assert [pair for pair in pairs if not isinstance(inclusion(*pair), Breach)] == []


ONE_INPUT = "violation(T) :- label(T), #count { P : consumes(P, T) } > 1.\n"


@pytest.fixture
def own(tmp_path):
    def write(text):
        (path := tmp_path / "own.lp").write_text(text)
        return str(path)

    return write


def test_a_class_of_a_user_has_a_verdict_for_each_promise(own):
    path = own(ONE_INPUT + 'class_has(blocks; no_conflicts). lies_within("fc"; "sm"). lies_within_if_plain("ac").')
    results = {result.name.split(": ")[1]: result for result in prove(path)}
    refuted = {"class_has(no_conflicts)": "cf", 'lies_within("sm")': "sm"}
    assert len(results) == 5 and {name for name in results if results[name].verdict != "proved"} == set(refuted)
    for name, outer in refuted.items():
        found = results[name].counterexample
        assert verify(found.net, found.lts, path) and verify(found.net, found.lts, outer).class_fault
    assert cvc5_says(results["class_has(blocks)"].proofs[0].smtlib()) == "unsat"
    assert [main(["prove", *arguments]) for arguments in ([path], ["--class", path], ["promises"])] == [1, 1, 2]


def test_a_promise_that_only_a_dead_transition_breaks_is_refuted(own):
    # A transition that needs more than there ever is may share a place with any other.
    path = own('#include "bcf". class_has(no_conflicts).')
    assert [result.verdict for result in prove(path) if "no_conflicts" in result.name] == ["refuted"]


def test_a_false_promise_gives_no_wrong_verdict(own):
    path, lts = own("class_has(weights).\nclass_has(comparable_presets)."), named_case("trap_fork").lts
    for ask in (lambda: pyasp_bridge.synthesize(lts, path), lambda: pyasp_bridge.check("case-1", net_class=path)):
        with pytest.raises(InputError, match=r"own.lp:2: class_has\(comparable_presets\) is false"):
            ask()


def test_a_verdict_that_rests_on_an_open_promise_says_so(own):
    path = own('violation(P) :- place(P), 0 < #sum { 1, T : consumes(P, T); -1 }.\nlies_within("cf").')
    assert "own.lp:1: a proof cannot add up" in prove(path)[0].reason
    with pytest.warns(UserWarning, match="own.lp:2: the verdict rests on"):
        assert pyasp_bridge.synthesize(named_case("trap_fork").lts, path).verdict == "unsolvable"


def test_a_class_without_promises_is_no_claim():
    with pytest.raises(InputError, match="makes no promise"):
        prove("general")


def test_a_constant_that_is_overridden_counts(own, tmp_path):
    (tmp_path / "few.lp").write_text("#const n = 1. violation(P) :- place(P), #count { T : consumes(P, T) } > n.")
    texts = [f'#include "few.lp". #const n = {n}. [override] class_has(no_conflicts).' for n in (1, 2)]
    assert [prove(own(text))[0].verdict for text in texts] == ["proved", "refuted"]


def test_a_statement_is_seen_after_a_bracket(own):
    lts = LTS.from_edges([("0", "a", "1"), ("1", "a", "2"), ("2", "b", "0")], "0")
    assert pyasp_bridge.synthesize(lts, own("#const n = 2. [default] class_has(weights). :- heavy(_), n > 2.")).net


@pytest.mark.parametrize(
    "text", ["class_has(blocks) :- 1 < 2.", "#const p = blocks. class_has(p).", "class_has((blocks))."]
)
def test_a_promise_cannot_hide(text, own):
    with pytest.raises(InputError, match=r"own.lp:1: state this as a plain fact: class_has\(blocks\)"):
        pyasp_bridge.synthesize(named_case("trap_fork").lts, own(text))


def test_a_promise_may_be_false_under_a_side_condition_alone(own):
    path = own("class_has(no_conflicts). violation(A) :- share(A, B), not class_has(pure).")
    lts = LTS.from_edges([("0", "a", "1"), ("0", "b", "2")], "0")
    assert pyasp_bridge.synthesize(lts, path).verdict == "unsolvable"
    with pytest.raises(InputError, match="no_conflicts\\) is false"):
        pyasp_bridge.synthesize(lts, path, pure=True)


def test_a_constraint_that_demands_a_place_is_no_contradiction_among_the_rules(own):
    path = own("class_has(weights). :- label(T), not consumes(_, T).")
    assert not pyasp_bridge.relations(LTS.from_edges([("0", "a", "1"), ("0", "b", "2")], "0"), path).contradiction
    claim = "counterexample :- conflict(A, B), class(C), solvable(C)."
    assert [ask(claim, net_class=path)[0].verdict for ask in (pyasp_bridge.check, prove)] == ["refuted"] * 2
