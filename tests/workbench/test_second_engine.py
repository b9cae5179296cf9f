from itertools import combinations, product

import pytest
from support import oracle
from support.cases import named_case, named_cases, sample_cases

from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.target import CLASSES, Target
from pyasp_bridge.workbench.claims import second_engine
from pyasp_bridge.workbench.claims.questions import Query
from pyasp_bridge.workbench.claims.second_engine import second_answer

TOGGLE = LTS.from_edges([("0", "a", "1"), ("1", "b", "0")], "0")


def solvable(lts, target, *formula):
    return second_answer(lts, Query(target, *formula))


def test_all_regions_of_a_toggle():
    regions = second_engine.plain_regions(TOGGLE, Target("plain"))
    listed = {("".join(r.place.consume), "".join(r.place.produce), r.markings) for r in regions}
    constant = {(loops, loops, (int(bool(loops)),) * 2) for loops in ("", "a", "b", "ab")}
    assert listed == {("a", "b", (1, 0)), ("b", "a", (0, 1)), *constant}


@pytest.mark.parametrize(("pure", "bound"), [(False, None), (True, None), (False, 1)])
def test_single_problems_agree_with_the_oracle(pure, bound):
    answers = set()
    for case in [named_case("fig5_unsolvable"), *sample_cases(4, max_labels=4, max_states=6)]:
        lts, target = case.lts, Target("plain", pure=pure, bound=bound)
        edges, states = tuple(lts.edges()), range(len(lts.states))
        for state, label in product(states, range(len(lts.labels))):
            solved = second_answer(lts, Query(target, ("disabled", state, label), one_region=True))
            spec = oracle.Spec(lts.labels, edges, disabled=((lts.states[state], lts.labels[label]),))
            assert solved == oracle.satisfiable(spec, target)
        for first, second in combinations(states, 2):
            solved = second_answer(lts, Query(target, ("distinct", first, second), one_region=True))
            spec = oracle.Spec(lts.labels, edges, distinct=((lts.states[first], lts.states[second]),))
            answers.add(solved)
            assert solved == oracle.satisfiable(spec, target)
    assert answers == {True, False}


@pytest.mark.parametrize("case", [*named_cases(), *sample_cases(21, max_labels=4)], ids=repr)
def test_listed_verdicts(case):
    plain_classes = {name for name in CLASSES if second_engine.decides(Target(name))}
    assert {name for name in plain_classes if solvable(case.lts, Target(name))} == (case.solvable & plain_classes)


@pytest.mark.parametrize("name", CLASSES)
def test_side_conditions_agree_with_the_oracle(name):
    conditions = product([False, True], [None, 1, 2])
    for case, (pure, bound) in zip(sample_cases(6, seed=name, max_labels=4), conditions, strict=True):
        target = Target(name, plain=True, pure=pure, bound=bound)
        assert solvable(case.lts, target) == oracle.solvable(case.lts, target), (case, target)


def test_a_formula_can_ask_for_a_place_that_no_problem_needs():
    assert solvable(TOGGLE, Target("ac"), ("overlap", 0, 1))
    assert not solvable(TOGGLE, Target("ac", pure=True), ("overlap", 0, 1))
    assert not solvable(TOGGLE, Target("brac"), ("overlap", 0, 1))


def test_equivalent_labels_cannot_always_have_equal_presets():
    equal_presets = "and", ("at_most", 0, 1), ("at_most", 1, 2), ("at_most", 2, 0)
    lts = named_case("trap_equivalent_presets").lts
    assert len(lts.labels) == 3
    assert solvable(lts, Target("brac"))
    assert not solvable(lts, Target("brac"), equal_presets)


@pytest.mark.parametrize(
    ("edges", "expected"), [("", True), ("0a0", True), ("0a1 0a2", False), ("0a1 2a1", False), ("0a1 1a0", False)]
)
def test_degenerate_systems(edges, expected):
    assert solvable(LTS.from_edges(map(tuple, edges.split()), "0"), Target("brac")) == expected


def test_weighted_targets_give_no_verdict():
    with pytest.raises(ValueError, match="plain nets"):
        solvable(TOGGLE, Target("wcp"))
