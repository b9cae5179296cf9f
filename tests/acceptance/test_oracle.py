"""The oracle and the generator that the other tests lean on are checked themselves."""

from dataclasses import replace

import pytest
from support import oracle
from support.cases import all_cases, named_cases, sample_cases
from support.random_nets import random_net

from pyasp_bridge import verifier
from pyasp_bridge.models.explanation import Explanation
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.target import CLASSES, Target


def check_listed_verdicts(case):
    for name in CLASSES:
        net = oracle.find_net(case.lts, Target(name))
        assert (net is not None) == (name in case.solvable), name
        assert net is None or verifier.fault(net, case.lts, Target(name)) is None


@pytest.mark.parametrize("case", [*named_cases(), *sample_cases(10)], ids=repr)
def test_listed_verdicts(case):
    check_listed_verdicts(case)


@pytest.mark.exhaustive
@pytest.mark.parametrize("case", all_cases(), ids=repr)
def test_all_listed_verdicts(case):
    check_listed_verdicts(case)


def test_a_witness_is_valid_and_minimal_only_without_spare_items():
    witness = Explanation("", edges=(("0", "a", "1"), ("1", "a", "0")), distinct=(("0", "1"),))
    spec, target = oracle.Spec.of_witness(witness, "ab"), Target("general")
    assert not oracle.satisfiable(spec, target)
    assert oracle.needless_items(spec, target) == []
    assert oracle.needless_items(replace(spec, disabled=(("1", "b"),)), target) == [("1", "b")]


def test_the_parts_of_a_disconnected_witness_share_their_weights_only():
    spec = oracle.Spec(("a",), (("0", "a", "0"), ("1", "a", "2")))
    assert oracle.satisfiable(replace(spec, distinct=(("0", "1"),)), Target("mg"))
    assert not oracle.satisfiable(replace(spec, distinct=(("1", "2"),)), Target("general"))


def test_a_marked_graph_may_need_a_label_outside_the_witness():
    spec = oracle.Spec(("a",), (("0", "a", "1"),), disabled=(("1", "a"),))
    assert not oracle.satisfiable(spec, Target("mg"))
    assert oracle.satisfiable(replace(spec, labels=("a", "b")), Target("mg"))


def test_fewest_places():
    counter = LTS.from_edges([("0", "a", "1"), ("1", "b", "2"), ("2", "c", "3")], "0")
    assert oracle.fewest_places(LTS.from_edges([("0", "a", "0")], "0"), Target("general")) == 0
    assert oracle.fewest_places(counter, Target("plain", bound=1)) == 3
    assert oracle.fewest_places(counter, Target("mg")) is None


def test_an_unreachable_state_is_unsolvable():
    assert not oracle.solvable(LTS.from_edges([("1", "a", "0")], "0"), Target("general"))


@pytest.mark.parametrize("name", CLASSES)
@pytest.mark.parametrize("conditions", [{}, {"pure": True}, {"plain": True, "bound": 2}], ids=str)
def test_random_nets_lie_in_their_class(name, conditions):
    for seed in range(5):
        assert verifier.fault(*random_net(name, seed, **conditions), Target(name, **conditions)) is None
