"""clingcon and python-constraint answer the same questions about plain regions."""

from itertools import combinations, product

import pytest
from support.cases import named_case, sample_cases
from support.judging import check_verdict
from support.random_nets import mutated, random_net

from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.models.deadline import NEVER
from pyasp_bridge.models.target import CLASSES, Target
from pyasp_bridge.regions.conditions import Bounded, Cycle, Disabled, Fires, More
from pyasp_bridge.regions.integer_region import integer_region
from pyasp_bridge.regions.region import Region
from pyasp_bridge.workbench.claims.questions import Query
from pyasp_bridge.workbench.claims.second_engine import second_answer


@pytest.mark.parametrize("bound", [None, 2])
def test_each_separation_problem(bound):
    systems = [case.lts for case in (named_case("fig5_unsolvable"), *sample_cases(4, max_labels=4, max_states=7))]
    systems += [random_net("general", seed, transitions=3, max_states=6)[1] for seed in range(4)]
    answers, plain = set(), Target("plain", bound=bound)
    for lts in systems:
        spec, states = Specification.of_whole(lts, NEVER), range(len(lts.states))
        of_any_region = [kind(edge) for kind in (Fires, Cycle) for edge in range(len(lts.source))]
        of_any_region += [Bounded(state) for state in states if bound]

        def clingcon_solves(problem, spec=spec, conditions=of_any_region):
            return isinstance(integer_region(spec, [*conditions, problem], bound=bound), Region)

        enabled = set(zip(lts.source.tolist(), lts.label.tolist(), strict=True))
        for state, label in sorted(set(product(states, range(len(lts.labels)))) - enabled):
            solved = second_answer(lts, Query(plain, ("disabled", state, label), one_region=True))
            assert clingcon_solves(Disabled(state, label)) == solved
            answers.add(("disabled", solved))
        for first, second in combinations(states, 2):
            solved = second_answer(lts, Query(plain, ("distinct", first, second), one_region=True))
            assert (clingcon_solves(More(first, second)) or clingcon_solves(More(second, first))) == solved
            answers.add(("distinct", solved))
    assert len(answers) == 4


@pytest.mark.parametrize("name", CLASSES)
def test_whole_verdicts(name):
    target = Target(name, plain=True)
    for seed in range(3):
        _, lts = random_net("plain", f"{name} {seed}", transitions=4, max_states=12)
        for system in (lts, mutated(lts, seed)):
            check_verdict(system, target, second_answer(system, Query(target)))
