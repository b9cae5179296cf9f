"""The refutation by the narrowest place of one label."""

import random

import pytest
from support import oracle
from support.cases import listed_cases, sample_cases
from support.witnesses import check_steps, check_witness, tuned_answer

from pyasp_bridge import LTS
from pyasp_bridge.explanation.witnesses.witness import used_by
from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.heuristics.chains import broken_chain
from pyasp_bridge.models.explanation import Explanation
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.regions.finder import RegionFinder


def chain_of(spec, label, target):
    return broken_chain(RegionFinder(spec, target, Run()), label)


@pytest.mark.parametrize("everything", [False, pytest.param(True, marks=pytest.mark.exhaustive)])
def test_only_cases_without_a_net_are_refuted(everything):
    refuted = 0
    for case in listed_cases() if everything else sample_cases(80, seed=5):
        if "plain" in case.solvable:
            spec = Specification.of_whole(case.lts)
            if any(chain_of(spec, label, Target("ac")) for label in range(spec.label_count)):
                assert "ac" not in case.solvable, case
                refuted += 1
    assert refuted


def detour(seed):
    """t has the effect of a path, so its places need other consumers. It is disabled in some states after it."""
    rng = random.Random(seed)
    edges = {("0", "t"): "1", ("0", "a"): "2", ("2", "b"): "1"}
    for state in range(3, rng.randint(6, 10)):
        edges.setdefault((rng.choice(["1", *sorted(set(edges.values()) - {"2"})]), rng.choice("abxy")), str(state))
    lts = LTS.from_edges([(*start, end) for start, end in edges.items()], "0")
    label = lts.labels.index("t")
    disabled = [(index, label) for index, state in enumerate(lts.states) if state not in "02" and rng.random() < 0.8]
    return Specification.of_part(lts, disabled, ()), label


@pytest.mark.parametrize("first", [0, *(pytest.param(n, marks=pytest.mark.exhaustive) for n in range(40, 400, 40))])
@pytest.mark.parametrize("target", [Target("ac"), Target("ac", pure=True)], ids=str)
def test_the_oracle_confirms_each_refutation_by_the_part_that_it_uses(first, target):
    lengths = set()
    for spec, label in map(detour, range(first, first + 40)):
        if misfit := chain_of(spec, label, target):
            witness = used_by(spec, misfit).named(spec.lts, Explanation(""))
            assert not oracle.satisfiable(oracle.Spec.of_witness(witness, spec.lts.labels), target)
            lengths.add(len(misfit.problems))
    assert max(lengths) >= (2 if target.pure or first else 3)


def test_the_argument_in_words():
    # A witness this small is otherwise argued arc by arc.
    lts = LTS.from_edges([tuple(edge) for edge in ["0t1", "0a2", "2b1", "1x4", "4a5", "1y6", "6b7"]], "0")
    why = tuned_answer(lts, "ac", most_probed=0).explanation
    check_witness(why, lts, Target("ac"), minimal=True)
    check_steps(why)
    assert why.summary == "the places that disable t in states 1, 2 and 4 do not fit together"
    assert why.steps[-3:] == (
        "Each place of steps 2 to 4 is empty in its state, and so gives nothing to a label that is enabled there: "
        "the one for state 1 gives nothing to x; the one for state 2 gives nothing to b; "
        "the one for state 4 gives nothing to a.",
        "t takes from all these places, so in ac nets their postsets are nested. The narrowest has no consumer "
        "that another lacks. By step 5, it gives nothing to a, b or x.",
        "Whichever place is the narrowest, step 6 contradicts one of steps 2 to 4.",
    )
