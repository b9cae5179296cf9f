import pytest
from support import oracle
from support.cases import all_cases, sample_cases
from support.judging import check_verdict
from support.random_nets import random_net

from pyasp_bridge.models.target import CLASSES, Target

CONDITIONS = [{"plain": True}, {"pure": True}, {"bound": 1}, {"bound": 2}, {"pure": True, "bound": 2}]


def check_against_oracle(lts, target):
    check_verdict(lts, target, oracle.solvable(lts, target))


@pytest.mark.parametrize("name", CLASSES)
@pytest.mark.parametrize("conditions", CONDITIONS, ids=str)
def test_sampled_cases(name, conditions):
    for case in sample_cases(3, seed=f"{name} {conditions}", max_labels=4):
        check_against_oracle(case.lts, Target(name, **conditions))


@pytest.mark.parametrize("name", CLASSES)
@pytest.mark.parametrize("conditions", CONDITIONS, ids=str)
def test_the_graph_of_a_net_that_meets_them_is_solved(name, conditions):
    for seed in range(2):
        check_verdict(random_net(name, seed, transitions=4, **conditions)[1], Target(name, **conditions), True)


@pytest.mark.exhaustive
@pytest.mark.parametrize("case", [case for case in all_cases() if len(case.lts.labels) <= 4], ids=repr)
def test_all_cases_with_up_to_four_labels(case):
    for name in ("brac", "wcp", "ac", "ec", "general"):
        for conditions in CONDITIONS:
            check_against_oracle(case.lts, Target(name, **conditions))
