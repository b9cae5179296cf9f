"""Small nets, and the drafts that lead to them."""

import random
from dataclasses import replace

import numpy as np
import pytest
from support.files import ROOT
from support.splits import check_net, tangled_lts

from pyasp_bridge import LTS, InputError, Net, Place, reachability_graph, read_net, verify
from pyasp_bridge.answers.options import SynthesisOptions
from pyasp_bridge.answers.synthesis import answer
from pyasp_bridge.models.run import SECOND, Run
from pyasp_bridge.models.split import size_of
from pyasp_bridge.models.target import ALL_CLASSES, Target
from pyasp_bridge.models.tuning.splitting import Drafting, Splitting
from pyasp_bridge.repair.splitting.annealing import Annealing
from pyasp_bridge.repair.splitting.completion import Completion
from pyasp_bridge.repair.splitting.diamonds import events
from pyasp_bridge.repair.splitting.effects import merged_by_effects
from pyasp_bridge.repair.splitting.grouping import Grouping
from pyasp_bridge.repair.splitting.growth import grown
from pyasp_bridge.repair.splitting.places import NetMaker
from pyasp_bridge.repair.splitting.reworking import Reworker
from pyasp_bridge.theory.selection import EVERY_RULE

PLAIN = Target("plain")
BRIEF = Drafting(annealing_work=0.1 * SECOND, trials_work=0.1 * SECOND), Splitting(tidying_work=0.1 * SECOND)
RELATIONS = ("isomorphism", "bisimulation", "language")
TARGETS = [
    *map(Target, ALL_CLASSES),
    Target("plain", pure=True),
    Target("general", bound=1),
    Target("general", pure=True, bound=2),
    Target("general", marking_multiple=2),
    Target("general", bound=3, marking_multiple=2),
    Target("plain", marking_multiple=2),
]


def compact(lts, target=PLAIN, seconds=None, tuning=BRIEF, without=(), **options):
    run = Run(seconds, tuning=tuning, without=without)
    return answer(lts, target, EVERY_RULE, run, SynthesisOptions(compact=True, **options))


def check_against_split(seed, target):
    lts, up_to = tangled_lts(seed, states=4, edges=5, labels="abc"), RELATIONS[seed % 3]
    result = compact(lts, target, up_to=up_to)
    split = answer(lts, target, EVERY_RULE, Run(), SynthesisOptions(split=True, up_to=up_to))
    assert result.verdict == split.verdict
    if result.net:
        check_net(result, lts)
        assert result.size.total == size_of(result.net)
        if target.admits("one_input_one_output") and not target.pure and target.marking_multiple == 1:
            assert result.size.total <= result.size.state_machine


@pytest.mark.parametrize(("seed", "target"), list(enumerate(TARGETS))[::2], ids=str)
def test_there_is_a_compact_net_wherever_there_is_a_split_one(seed, target):
    check_against_split(seed, target)


@pytest.mark.exhaustive
@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("target", TARGETS, ids=str)
def test_that_holds_in_every_target(seed, target):
    check_against_split(seed, target)


def test_a_label_is_split_where_that_pays_though_it_need_not_be():
    lts = LTS.from_edges(map(tuple, ["0a1", "1b2", "2c3", "3d0", "0e4", "4f5", "5b6", "6g7", "7h0"]), "0")
    whole = answer(lts, PLAIN, EVERY_RULE, Run(), SynthesisOptions())
    result = compact(lts)
    assert result.split.transitions == len(lts.labels) + 1 and result.size.total < size_of(whole.net)


def test_paths_that_go_on_alike_share_their_transitions():
    rounds = [[f"in{n}", *"abcdef", f"out{n}"] for n in range(3)]
    edges = [
        (i and f"{n}.{i}", x, (i < 7 and f"{n}.{i + 1}") or 0) for n, w in enumerate(rounds) for i, x in enumerate(w)
    ]
    result = compact(LTS.from_edges(edges, "0"), without=["effects"])
    # One path of 7 places, the start, and a place for each round that remembers it.
    assert (result.size.transitions, result.size.total) == (12, 53)


def test_two_places_become_one_where_their_tokens_do_no_harm():
    lts, run = tangled_lts(9, states=9, edges=16, labels="ab"), Run()
    draft = Completion(Grouping.unsplit(lts).deterministic(), [], PLAIN, run, random=random.Random(9)).draft(16)
    united = Reworker(PLAIN, run, random.Random(0)).united(draft)
    net = NetMaker(PLAIN, EVERY_RULE, run).of_draft(united).net(run)
    assert len(net.places) < len(draft.effects) and size_of(net) < draft.size and verify(net, lts, "plain")


def test_more_time_never_gives_a_larger_net(clock):
    lts = reachability_graph(relabelled(mutual_exclusion(3), 1))
    sizes = [compact(lts, seconds=checks * clock.step).size.total for checks in (0, 300, 1000, 3000, 10_000, 10**7)]
    assert sizes == sorted(sizes, reverse=True) and sizes[0] > sizes[-1] == compact(lts).size.total


def test_compact_and_fewest_are_different_aims():
    with pytest.raises(InputError, match="fewest"):
        compact(LTS.from_word("ab"), fewest_places=True)


def mutual_exclusion(steps):
    """Two processes count up in turn, under one lock. No step commutes with another, so each edge is an event."""
    places = [Place("lock", 1, {f"{p}in{n}": 1 for p in "pq" for n in range(steps)}, {})]
    places[0] = replace(places[0], produce={name.replace("in", "out"): 1 for name in places[0].consume})
    for p in "pq":
        for n in range(steps):
            places.append(Place(f"{p}at{n}", int(not n), {f"{p}in{n}": 1}, {f"{p}out{(n - 1) % steps}": 1}))
            places.append(Place(f"{p}busy{n}", 0, {f"{p}out{n}": 1}, {f"{p}in{n}": 1}))
    return Net((*places[0].consume, *places[0].produce), tuple(places))


def relabelled(net, seed):
    rng = random.Random(seed)
    renamed = rng.sample(net.transitions, len(net.transitions) // 3)
    return replace(net, labels={t: rng.choice([u for u in net.transitions if u not in renamed]) for t in renamed})


def test_effects_find_the_transitions_that_diamonds_do_not():
    net = mutual_exclusion(4)
    by_diamonds = events(reachability_graph(relabelled(net, 0)), Run())
    assert len(by_diamonds) == 64
    assert len(net.transitions) in map(len, merged_by_effects(by_diamonds, Run()))


@pytest.mark.parametrize(
    ("net", "seconds"),
    [(mutual_exclusion(5), 2), (read_net(ROOT / "examples/benchmarks/nets/philosophers_6.apt"), 0.1)],
)
def test_a_relabelled_net_is_found_again(net, seconds):
    lts = reachability_graph(relabelled(net, 1))
    result = compact(lts, tuning=[Drafting(annealing_work=seconds * SECOND)])
    assert result.size.total <= size_of(net) and verify(result.net, lts)


@pytest.mark.parametrize("seed", range(20))
def test_growth_finds_a_safe_region_wherever_there_is_one(seed):
    lts = tangled_lts(seed, states=6, edges=7, labels="abcd")
    grouping, found = Grouping.unsplit(lts), None
    for states in range(1, 64, 4):
        tokens = states >> np.arange(6) & 1
        found = tokens if not len(grouping.uneven(tokens[lts.target] - tokens[lts.source])) else found
    tokens = grown(grouping, np.array([0]), np.array([1]), Run())
    assert (tokens is None) == (found is None)
    assert tokens is None or not len(grouping.uneven(tokens[lts.target] - tokens[lts.source]))


@pytest.mark.parametrize("seed", range(12))
def test_a_draft_is_a_solution_of_the_size_that_it_says(seed):
    lts, rng = tangled_lts(seed, states=9, edges=16, labels="ab"), random.Random(seed)
    if pure := seed % 3 == 0:
        lts = LTS.from_edges([edge for edge in lts.edges() if edge[0] != edge[2]], "0")
    target, run = Target("plain", pure=pure, bound=(None, 1)[seed % 2]), Run()
    guess = Grouping.unsplit(lts).deterministic()
    draft = Completion(guess, [events(lts, run)], target, run, may_merge=seed > 5, random=rng).draft(len(lts.source))
    annealing = Annealing(draft, target, run, rng, premium=seed % 4 * 5)
    annealing.anneal(0.05 * SECOND)
    for each in (draft, annealing.best, Reworker(target, run, rng).united(annealing.best)):
        net = NetMaker(target, EVERY_RULE, run).of_draft(each).net(run)
        assert size_of(net) == each.size and verify(net, lts, "plain", pure=pure, bound=target.bound)
