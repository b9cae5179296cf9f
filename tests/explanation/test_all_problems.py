"""The list of unsolvable separation problems is the oracle's."""

from dataclasses import replace
from itertools import combinations

import pytest
from support import oracle
from support.cases import named_case, sample_cases
from support.witnesses import explained

from pyasp_bridge.models.target import Target


@pytest.mark.parametrize(
    "target", [Target("general"), Target("brac"), Target("mg"), Target("ec"), Target("cf", pure=True, bound=1)], ids=str
)
def test_the_list_is_complete_and_has_nothing_else(target):
    listed = 0
    for case in (named_case("fig5_unsolvable"), *sample_cases(5, seed=3, max_states=6, max_labels=3)):
        if why := explained(case.lts, target, all_problems=True).explanation:
            whole, problems = oracle.Spec.of_lts(case.lts), why.unsolvable_problems
            edges = replace(whole, disabled=(), distinct=())
            found = {
                "disabled": {(state, label) for label, states in problems.disabled.items() for state in states},
                "distinct": {pair for group in problems.distinct for pair in combinations(group, 2)},
            }
            for kind, pairs in found.items():
                posed = getattr(whole, kind)
                assert pairs == {p for p in posed if not oracle.satisfiable(replace(edges, **{kind: (p,)}), target)}
                listed += len(pairs)
            assert problems.complete
    assert listed
