import pytest
from support.cases import listed_cases, named_cases, sample_cases
from support.judging import check_verdict

from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import CLASSES, Target


@pytest.mark.parametrize("case", [*named_cases(), *sample_cases(21)], ids=repr)
def test_named_and_sampled_cases(case):
    for name in CLASSES:
        check_verdict(case.lts, Target(name), name in case.solvable)


@pytest.mark.parametrize("case", [*named_cases(), *sample_cases(8, seed=24)], ids=repr)
def test_the_kernel_alone_on_named_and_sampled_cases(case):
    for name in CLASSES:
        check_verdict(case.lts, Target(name), name in case.solvable, Run(heuristics=False))


@pytest.mark.exhaustive
@pytest.mark.parametrize("heuristics", [True, False])
@pytest.mark.parametrize("case", listed_cases(), ids=repr)
def test_all_cases(case, heuristics):
    for name in CLASSES:
        check_verdict(case.lts, Target(name), name in case.solvable, Run(heuristics=heuristics))
