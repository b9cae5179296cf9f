"""Inputs that force weights far beyond what floating point can tell apart."""

import random
from math import prod

import pytest

from pyasp_bridge import LTS, synthesize
from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.heuristics import decide
from pyasp_bridge.heuristics.tidying import Tidier
from pyasp_bridge.models.target import Target
from pyasp_bridge.synthesis.question import Question
from pyasp_bridge.synthesis.solve import verified_net


def gears(factors):
    """In each stage one step of the next label does as much as so many steps of the last, so effects multiply."""
    edges, start = [], 0
    for stage, factor in enumerate(factors):
        end = start + factor
        edges += [(state, f"a{stage}", state + 1) for state in range(start, end)]
        edges += [(start, f"a{stage + 1}", end), (end, f"c{stage}", end + 1)]
        start = end + 1
    return LTS.from_edges(edges, "0")


def random_factors(seed):
    rng, factors = random.Random(seed), []
    largest, most = rng.choice([12, 100, 1000]), 10 ** rng.choice([6, 12, 18, 18])
    while prod(factors) * (factor := rng.randint(largest // 2, largest)) <= most:
        factors.append(factor)
    return factors


@pytest.mark.parametrize("factors", [[100] * 8, [100] * 9, *map(random_factors, range(6))], ids=str)
def test_forced_weights_are_found(factors):
    net = synthesize(gears(factors), "general", time_limit=120).net
    assert max(weight for place in net.places for weight in place.consume.values()) >= prod(factors)
    assert synthesize(gears(factors), "plain", time_limit=120).verdict == "unsolvable"


@pytest.mark.exhaustive
@pytest.mark.parametrize("seed", range(6, 26))
def test_no_class_crashes_on_forced_weights(seed):
    lts = gears(random_factors(seed))
    assert synthesize(lts, "general", time_limit=120).verdict == "solvable"
    assert synthesize(lts, "wac", time_limit=120).verdict == "solvable"
    for net_class in ("wcp", "ec", "ac"):
        assert synthesize(lts, net_class, time_limit=120).verdict == "unsolvable"


@pytest.mark.parametrize("work", [0, 1000, 5000, 10_000])
def test_tidying_that_is_cut_short_leaves_a_net_without_the_spare_places(work):
    question = Question(Specification.of_whole(gears([100] * 8)), Target("general"))
    regions = decide(question)
    tidier = Tidier(question, question.new_finder(), [*regions, *decide(question)])
    with question.run.budget(work):
        tidier.run()
        pytest.fail("the budget was enough")
    assert len(verified_net(question, tidier.regions).places) <= len(regions)
