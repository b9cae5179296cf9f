"""The methods for many labels. Forced on small cases, they must give the listed verdicts."""

import random

import pytest
from support.cases import listed_cases, named_cases, sample_cases
from support.files import ROOT
from support.judging import answered, check_verdict
from support.random_nets import mutated, random_net
from support.shapes import word
from support.witnesses import check_witness

from pyasp_bridge import LTS, read_lts, read_net, synthesize, verify
from pyasp_bridge.answers.options import SynthesisOptions
from pyasp_bridge.answers.synthesis import answer
from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.search import Planning, Proposing
from pyasp_bridge.regions.conditions import Distinct
from pyasp_bridge.regions.region import region_of
from pyasp_bridge.synthesis.state_separation import Markings
from pyasp_bridge.theory.selection import EVERY_RULE

CLASSES = ("general", "plain", "ac", "brac", "efc", "wcp", "wac", "cf", "mg")
MODELS = ROOT.parent / "shared/samples/models"


def forced(**switches):
    return Run(tuning=[Proposing(few_labels=0, few_conflicts=0)], **switches)


def forced_verdict(lts, name, **conditions):
    return answered(lts, Target(name, **conditions), forced()).verdict


@pytest.mark.parametrize("case", [*named_cases(), *sample_cases(14, seed=14)], ids=repr)
def test_named_and_sampled_cases(case):
    for name in CLASSES[:5]:
        check_verdict(case.lts, Target(name), name in case.solvable, forced())


@pytest.mark.exhaustive
@pytest.mark.parametrize("case", listed_cases(), ids=repr)
def test_all_cases(case):
    for name in CLASSES:
        check_verdict(case.lts, Target(name), name in case.solvable, forced())


@pytest.mark.parametrize("conditions", [{"pure": True}, {"bound": 1}, {"marking_multiple": 2}], ids=str)
def test_side_conditions_keep_their_verdicts(conditions):
    questions = [(case.lts, name) for case in sample_cases(10, seed=3) for name in ("general", "ac")]
    expected = [synthesize(*question, **conditions).verdict for question in questions]
    assert [forced_verdict(*question, **conditions) for question in questions] == expected


def odd_question(seed):
    """A random graph with cycles, self-loops and idle labels, or that of a net with a flaw, and what to ask."""
    rng = random.Random(seed)
    if seed % 2:
        lts = mutated(random_net(rng.choice(["general", "plain", "ac", "brac"]), seed, max_states=20)[1], seed)
    else:
        states, labels = rng.randint(1, 7), "abcde"[: rng.randint(1, 5)]
        edges = {(rng.randrange(state), rng.choice(labels)): state for state in range(1, states)}
        for _ in range(rng.randint(0, 3)):
            edges.setdefault((rng.randrange(states), rng.choice(labels)), rng.randrange(states))
        lts = LTS.from_edges([(*start, end) for start, end in edges.items()], "0", labels=labels)
    conditions = rng.choice([{}, {}, {}, {"pure": True}, {"plain": True}, {"bound": 1}, {"bound": 2}])
    return lts, rng.choice([*CLASSES, "general", "ac", "ac", "ec", "rac", "rac-strict"]), conditions


@pytest.mark.parametrize("first", [0, *(pytest.param(n, marks=pytest.mark.exhaustive) for n in range(80, 2000, 80))])
def test_odd_systems_get_the_verdicts_of_the_kernel(first):
    questions = list(map(odd_question, range(first, first + 80)))
    expected = [synthesize(lts, name, **conditions, heuristics=False).verdict for lts, name, conditions in questions]
    assert [forced_verdict(lts, name, **conditions) for lts, name, conditions in questions] == expected
    assert {"solvable", "unsolvable"} <= set(expected)


@pytest.mark.parametrize("net_class", ["general", "efc"])
def test_a_long_sequence_needs_no_linear_program(net_class):
    result = synthesize(word([f"t{i}" for i in range(4000)]), net_class)
    assert (len(result.net.places), result.stats.get("systems solved", 0)) == (4000, 0)


def test_labels_that_never_fire_share_one_place():
    lts = LTS.from_edges([(0, "a", 1)], "0", labels=[f"never{i}" for i in range(12)])
    assert len(synthesize(lts, "general").net.places) <= 2


def model(name):
    if not MODELS.is_dir():
        pytest.skip("the sample models are not here")
    return next(MODELS.glob(f"*{name}*"))


@pytest.mark.parametrize("name", ["TokenRing", "PhaseVariation", "elevator_2"])
def test_a_real_model_gets_no_more_places_than_its_source(name):
    assert len(synthesize(read_lts(model(name)), "general").net.places) <= len(read_net(model(name)).places)


@pytest.mark.parametrize(("name", "is_shared"), [("dme3", True), ("Angiogenesis", False)])
def test_a_net_without_side_conditions_is_shared_out_only_if_that_saves_much(name, is_shared):
    lts = read_lts(model(name))
    places = synthesize(lts, "general").net.places
    assert (len(places) < len(answered(lts, Target("general"), Run(without=["sharing"])).net.places)) == is_shared
    assert all(place.consume.keys().isdisjoint(place.produce) for place in places)


@pytest.mark.parametrize(
    ("name", "solvable"),
    [
        ("Angiogenesis", False),
        ("NeoElection", False),
        ("Peterson", False),
        ("elevator_2", False),
        *(pytest.param(name, True, marks=pytest.mark.exhaustive) for name in ("dme3", "key_2", "PermAdmissibility")),
    ],
)
def test_asymmetric_choice_is_decided_on_a_real_model(name, solvable):
    lts = read_lts(model(name))
    result = synthesize(lts, "ac", time_limit=120)
    assert result.verdict == ("solvable" if solvable else "unsolvable") and verify(result, lts)


@pytest.mark.parametrize("net_class", ["efc", "ec", "wcp", "ac", "brac"])
def test_witnesses_are_judged_alike_when_problems_get_their_own_places(net_class):
    options = SynthesisOptions(minimal_witness=True)
    for case in [case for case in sample_cases(60, seed=7, max_states=8) if net_class not in case.solvable][:4]:
        result = answer(case.lts, Target(net_class), EVERY_RULE, Run(tuning=[Planning(few_problems=0)]), options)
        check_witness(result.explanation, case.lts, Target(net_class), minimal=True)


def test_places_that_differ_in_side_conditions_alone_can_be_dropped_one_by_one():
    spec = Specification.of_whole(word("ab"))
    place = region_of(spec, (0,), {}, {0: 1})
    reader, rest = place.taking({1: 1}), region_of(spec, (0,), {}, {1: 1})
    markings = Markings(spec, [place, reader, rest]).exchanged([place], [])
    assert markings.unseparated() is None
    assert markings.exchanged([reader], []).unseparated() == Distinct(0, 1)
