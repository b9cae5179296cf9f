"""Each heuristic earns its keep on a net that the benchmarks ship. Work is counted, so this holds on any machine."""

import logging
from functools import cache

import pytest
from support.files import ROOT
from support.random_nets import mutated, random_net

from pyasp_bridge import LTS, read_lts, synthesize
from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.heuristics import solve
from pyasp_bridge.heuristics.growing import GrownPlaces
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.regions.conditions import Disabled
from pyasp_bridge.regions.finder import Request
from pyasp_bridge.synthesis.question import Question
from pyasp_bridge.synthesis.search import Search
from pyasp_bridge.synthesis.solve import verified_net


@cache
def specification(name):
    return Specification.of_whole(read_lts(ROOT / f"examples/benchmarks/nets/irregular/{name}.apt"))


def solved(name, net_class, run):
    question = Question(specification(name), Target(net_class), run=run)
    return verified_net(question, outcome) if isinstance(outcome := solve(question), list) else None


@pytest.mark.parametrize(
    ("heuristic", "name", "net_class", "has_net"),
    [
        ("grown places", "acyclic", "general", True),
        ("few labels", "crowded", "brac", False),
        ("obvious net", "loose", "brac", True),
        ("knots", "crowded", "ac", False),
        ("nesting", "asymmetric", "ac", True),
        ("chains", "chained", "ac", False),
        ("state machine", "machine", "sm", True),
    ],
)
def test_a_heuristic_saves_work(heuristic, name, net_class, has_net):
    usual, other = Run(), Run(without=[heuristic])
    assert bool(solved(name, net_class, usual)) == has_net
    with other.budget(1.1 * usual.work):
        solved(name, net_class, other)
    assert other.work > 1.1 * usual.work


@pytest.mark.parametrize("heuristic", ["saturation", "sharing"])
def test_a_heuristic_saves_places(heuristic):
    usual, other = (solved("acyclic", "general", Run(without=without)) for without in ((), [heuristic]))
    assert 2 * len(usual.places) < len(other.places)


def test_crossing_postsets_are_nested_with_the_planners_help():
    assert solved("nested", "ac", run := Run()) and run.stats["hard problems"]


@pytest.mark.parametrize("net_class", ["brac", "wcp"])
def test_the_kernel_alone_runs_the_rules_however_many_labels_there_are(net_class, caplog):
    lts = specification("loose").lts
    with caplog.at_level(logging.INFO, "pyasp_bridge"):
        assert synthesize(lts, net_class, heuristics=False).net
    assert len(lts.labels) > 8 and "heuristics: none" in caplog.text and "the rules relate" in caplog.text


def grown_places(lts):
    search = Search(Question(spec := Specification.of_whole(lts), Target("general")))
    labels, states = range(spec.label_count), range(spec.state_count)
    for problem in (Disabled(s, label) for label in labels for s in states if spec.must_disable(label) >> s & 1):
        if region := GrownPlaces(search).place(problem, request := Request((problem,))):
            assert search.finder.accepts(region, request) and region.tokens.max() == 1
            yield problem, region


def test_the_example_of_a_grown_place():
    lts = LTS.from_edges([(0, "a", 1), (1, "b", 2), (2, "c", 3), (0, "b", 4), (4, "a", 2)], "0")
    region = dict(grown_places(lts))[Disabled(lts.states.index("4"), 2)]
    assert (region.initial, region.produce, region.consume) == ((0,), {0: 1}, {2: 1})


def test_whatever_is_grown_is_a_safe_region_that_solves_its_problem():
    graphs = [random_net("plain", seed, max_states=30)[1] for seed in range(40)]
    graphs += [mutated(lts, seed) for seed, lts in enumerate(graphs)]
    assert sum(len(list(grown_places(lts))) for lts in graphs) > 200
