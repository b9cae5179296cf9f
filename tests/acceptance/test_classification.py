from itertools import permutations

import pytest
from support import oracle
from support.cases import listed_cases, named_case, named_cases, sample_cases
from support.random_nets import random_net

from pyasp_bridge import InputError, Net, Place, UndecidedError, classify, heuristics
from pyasp_bridge.models.target import CLASSES, Target
from pyasp_bridge.theory.hierarchy import subclasses
from pyasp_bridge.verifier.structure import class_fault


@pytest.fixture
def searched(monkeypatch):
    """The classes that `classify` searches. Each one in `searched.stuck` runs into a limit."""

    class Log(list):
        stuck = ()

    def decide(question, *hard, original=heuristics.decide):
        log.append(question.target.net_class)
        if log[-1] in log.stuck:
            raise UndecidedError("stuck")
        return original(question, *hard)

    log = Log()
    monkeypatch.setattr(heuristics, "decide", decide)
    return log


def check_listed_verdicts(case):
    found = classify(case.lts)
    assert (set(found.holding), found.unknown) == (case.solvable, ())


@pytest.mark.parametrize("case", [*named_cases(), *sample_cases(12, seed=3)], ids=repr)
def test_listed_verdicts(case):
    check_listed_verdicts(case)


@pytest.mark.exhaustive
@pytest.mark.parametrize("case", listed_cases(), ids=repr)
def test_all_listed_verdicts(case):
    check_listed_verdicts(case)


@pytest.mark.parametrize("conditions", [{"plain": True}, {"pure": True}, {"bound": 2}], ids=str)
def test_side_conditions(conditions):
    for case in sample_cases(3, seed=str(conditions), max_labels=4):
        expected = tuple(name for name in CLASSES if oracle.solvable(case.lts, Target(name, **conditions)))
        assert classify(case.lts, **conditions).holding == expected


def test_the_inclusions_are_exactly_those_between_the_structures():
    nets = [random_net(name, seed)[0] for name in CLASSES for seed in range(20)]
    members = {name: {i for i, net in enumerate(nets) if class_fault(net, name) is None} for name in CLASSES}
    for narrow, wide in permutations(CLASSES, 2):
        assert (narrow in subclasses(wide)) == (members[narrow] <= members[wide]), (narrow, wide)


def test_the_inclusions_save_searches(searched):
    assert classify(named_case("fig5_unsolvable").lts).holding == ()
    assert searched == ["general"]
    assert classify(named_case("fig1_rac").lts).narrowest == ("rac-strict",)
    assert {"mg", "wcp", "ac", "wac", "plain"}.isdisjoint(searched)


def test_a_limit_leaves_unknown_only_what_nothing_else_settles(searched):
    searched.stuck = ("general", "brac", "cf")
    found = classify(named_case("fig1_rac").lts, time_limit=600)
    assert (set(found.holding), found.unknown) == (named_case("fig1_rac").solvable, ())
    searched.stuck = ("ec",)
    found = classify(named_case("fig1_rac").lts)
    assert (found.unknown, found.classes["ec"].reason) == (("ec",), "stuck")


def test_a_net_is_classified_by_its_structure():
    found = classify(Net(("a", "b"), (Place("p", 1, {"a": 1, "b": 1}), Place("q", 1, {"a": 1, "b": 1}))))
    assert found.narrowest == ("efc",)
    assert set(CLASSES) - set(found.holding) == {"mg", "cf", "rac-strict"}
    assert (found.classes["rac-strict"].places, found.classes["rac-strict"].transitions) == (("p", "q"), ("a", "b"))


def test_a_bound_on_a_net_looks_at_its_reachable_markings():
    doubling = Net(("a",), (Place("p", 1, {"a": 1}), Place("q", 0, {}, {"a": 2})))
    assert classify(doubling, bound=2).narrowest == ("cf",)
    assert "after [a] place q holds 2 tokens" in classify(doubling, bound=1).classes["cf"].reason
    assert "unbounded" in classify(Net(("a",), doubling.places[1:]), bound=9).classes["general"].reason


def test_a_malformed_net_is_refused():
    with pytest.raises(InputError, match="no transition"):
        classify(Net((), (Place("p", 1, {"a": 1}),)))
