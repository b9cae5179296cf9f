"""Witnesses are part of the LTS, valid and minimal, as judged by the oracle."""

import random

import pytest
from support import oracle
from support.cases import all_cases, named_case, named_cases, sample_cases
from support.judging import synthesized
from support.witnesses import check_steps, check_witness, explained, tuned_answer

import pyasp_bridge
from pyasp_bridge import LTS
from pyasp_bridge.answers import exact
from pyasp_bridge.explanation.witnesses.cores import WitnessCheck
from pyasp_bridge.models.deadline import Deadline
from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import CLASSES, Target
from pyasp_bridge.regions.conditions import Disabled, Distinct
from pyasp_bridge.theory.hierarchy import subclasses
from pyasp_bridge.theory.selection import DEFINITIONS_ONLY


def check_case(case, net_class):
    why = pyasp_bridge.explain(case.lts, net_class).explanation
    check_witness(why, case.lts, Target(net_class), minimal=True)
    check_steps(why)
    wider = {name for name in case.solvable if net_class in subclasses(name)}
    assert set(why.solvable_in) == {name for name in wider if not subclasses(name) & wider}
    assert ("No Petri net at all" in why.outlook) == (not case.solvable)


def unsolvable(cases, net_class):
    return [case for case in cases if net_class not in case.solvable]


@pytest.mark.parametrize("net_class", CLASSES)
def test_a_sample_of_the_cases(net_class):
    for case in unsolvable(sample_cases(120, seed=CLASSES.index(net_class)), net_class)[:6]:
        check_case(case, net_class)


@pytest.mark.parametrize("net_class", ["efc", "brac", "wcp", "general"])
def test_the_named_cases(net_class):
    for case in unsolvable(named_cases(), net_class):
        check_case(case, net_class)


@pytest.mark.exhaustive
@pytest.mark.parametrize("net_class", CLASSES)
def test_every_unsolvable_case(net_class):
    for case in unsolvable(all_cases(), net_class):
        check_case(case, net_class)


@pytest.mark.parametrize("net_class", CLASSES)
def test_synthesis_alone_gives_a_valid_witness(net_class):
    for case in unsolvable(sample_cases(60, seed=99, max_states=8), net_class)[:4]:
        why = synthesized(case.lts, Target(net_class)).explanation
        check_witness(why, case.lts, Target(net_class), minimal=False)
        assert not why.minimal


@pytest.mark.parametrize(
    "conditions", [{"plain": True}, {"pure": True}, {"bound": 1}, {"pure": True, "bound": 2}], ids=str
)
def test_side_conditions(conditions):
    rng, failures = random.Random(str(conditions)), 0
    for case in sample_cases(12, seed=rng.randrange(1000), max_states=8):
        target = Target(rng.choice([name for name in CLASSES if name != "wac"]), **conditions)
        if why := explained(case.lts, target).explanation:
            check_witness(why, case.lts, target, minimal=True)
            check_steps(why)
            failures += 1
    assert failures >= 4


def test_random_parts_are_judged_as_by_the_oracle():
    from pyasp_bridge.explanation.witnesses.witness import Witness

    rng, verdicts = random.Random(5), set()
    for case in sample_cases(60, seed=5, max_states=8):
        lts, whole = case.lts, oracle.Spec.of_lts(case.lts)
        target = Target(rng.choice([name for name in CLASSES if name != "wac"]), pure=rng.random() < 0.2)
        state, label = list(lts.states).index, lts.labels.index
        problems = [Disabled(state(s), label(t)) for s, t in whole.disabled]
        problems += [Distinct(state(s), state(t)) for s, t in whole.distinct[:3]]
        edges = rng.sample(range(len(lts.source)), min(6, len(lts.source)))
        witness = Witness.of(edges, rng.sample(problems, min(3, len(problems))))
        valid = WitnessCheck(lts, target, DEFINITIONS_ONLY, Run()).core(witness) is not None
        spec = oracle.Spec.of_witness(witness.named(lts, pyasp_bridge.Explanation("")), lts.labels)
        assert valid != oracle.satisfiable(spec, target), (spec, target)
        verdicts.add(valid)
    assert verdicts == {True, False}


def test_a_cause_far_from_the_start_is_found_without_the_way_there():
    word = [f"x{n}" for n in range(30)] + list("abbaa")
    lts = LTS.from_edges([(str(n), label, str(n + 1)) for n, label in enumerate(word)], "0")
    why = pyasp_bridge.explain(lts, "general").explanation
    check_witness(why, lts, Target("general"), minimal=True)
    assert {label for _, label, _ in why.edges} == {"a", "b"}


def test_a_huge_witness_stays_valid_and_is_not_called_minimal():
    size = 2000
    lts = LTS.from_edges([(str(n), "ab"[n % 2], str((n + 1) % size)) for n in range(size)], "0")
    why = tuned_answer(lts, "general", shrinking_work=0).explanation
    assert (len(why.edges), why.minimal) == (size, False)
    assert pyasp_bridge.verify(why, lts).method == "arithmetic"
    assert pyasp_bridge.verify(why, lts)
    assert max(map(len, why.steps)) < 200


@pytest.mark.parametrize(
    ("name", "net_class"), [("trap_fork", "wcp"), ("fig5_unsolvable", "brac"), ("trap_fork", "ac")]
)
def test_a_proved_failure_survives_a_limit_at_any_point(monkeypatch, name, net_class):
    lts, target = named_case(name).lts, Target(net_class)
    failed, checks = exact._failed, {"left": None, "made": 0}

    def check(_):
        if checks["left"] is not None:
            checks["made"] += 1
            if checks["made"] > checks["left"]:
                raise UndecidedError("the limit")

    def limited(*arguments):
        checks.update(left=allowed, made=0)
        try:
            return failed(*arguments)
        finally:
            checks["left"] = None

    monkeypatch.setattr(Deadline, "check", check)
    monkeypatch.setattr(exact, "_failed", limited)
    allowed, seen = 10**9, set()
    explained(lts, target, all_problems=True)
    total = checks["made"]
    for allowed in range(0, total, total // 6):  # noqa: B007
        result = explained(lts, target, all_problems=True)
        why = result.explanation
        assert result.verdict == "unsolvable" and why.summary
        assert not why.unsolvable_problems.complete
        if why.has_witness:
            check_witness(why, lts, target, minimal=why.minimal)
        seen.add(why.minimal)
    assert seen == {True, False}


@pytest.mark.parametrize("net_class", ["general", "brac", "mg"])
def test_nondeterminism_has_a_witness(net_class):
    lts = LTS.from_edges([("s", "go", "s"), ("s", "go", "t")], "s")
    why = pyasp_bridge.explain(lts, net_class).explanation
    check_witness(why, lts, Target(net_class), minimal=True)
    assert why.summary == "the LTS is not deterministic: label go leads from state s to both s and t"
    check_witness(pyasp_bridge.synthesize(lts, net_class).explanation, lts, Target(net_class), minimal=False)


def test_a_custom_class_is_explained_by_its_own_definition(tmp_path):
    (tmp_path / "mine.lp").write_text("violation(choice(P)) :- consumes(P, A), consumes(P, B), A < B.\n")
    lts = named_case("fig1_rac").lts
    why = pyasp_bridge.explain(lts, str(tmp_path / "mine.lp")).explanation
    check_witness(why, lts, Target("cf", plain=True), minimal=True)
    check_steps(why)
    assert "mine.lp" in why.steps[-1]
    assert why.solvable_in == ("plain",)


def test_labels_that_are_never_enabled_together_are_shown_to_be_so():
    # The rules keep the unrelated labels apart at once. A search by the definition alone drowns in their postsets.
    lts = LTS.from_word(["a", "b", "c", "d", "x", "e", "f", "g", "h", "x", "i", "x", "j", "k", "l"])
    why = pyasp_bridge.synthesize(lts, "brac").explanation
    assert why.has_witness and pyasp_bridge.verify(why, lts, "brac")
