"""What is proved about all splits: the fewest transitions, and that none helps."""

import json
import random

import pytest
from support.cases import CASES, Case
from support.judging import synthesized
from support.splits import check_net, every_split, tangled_lts

from pyasp_bridge import LTS, synthesize
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import ALL_CLASSES, Target
from pyasp_bridge.models.tuning.splitting import Splitting
from pyasp_bridge.repair.splitting.fewest import SplitChooser
from pyasp_bridge.theory.selection import EVERY_RULE

ROWS = [json.loads(line) for line in (CASES / "splitting.jsonl").read_text(encoding="utf-8").splitlines()]
LISTED = [(line, name) for line, row in enumerate(ROWS) for name in row["transitions"]]
TARGETS = [
    *map(Target, ALL_CLASSES),
    Target("general", pure=True),
    Target("general", bound=2),
    Target("efc", pure=True, bound=1),
    Target("plain", marking_multiple=2),
    Target("ec,merge-free"),
]


def check_listed(line, name):
    lts, listed = Case("", ROWS[line]["lts"], frozenset()).lts, ROWS[line]["transitions"][name]
    result = synthesize(lts, name, split=True, minimize=True)
    assert result.to_dict()["split"] == {"transitions": listed, "lower_bound": listed, "fewest": True}
    check_net(result, lts)


@pytest.mark.parametrize(("line", "name"), random.Random(0).sample(LISTED, 10))
def test_a_listed_number_is_found_and_proved(line, name):
    check_listed(line, name)


@pytest.mark.exhaustive
@pytest.mark.parametrize(("line", "name"), LISTED)
def test_every_listed_number_is_found_and_proved(line, name):
    check_listed(line, name)


def by_trying_every_split(lts, target):
    splits = sorted(every_split(lts), key=lambda split: len(split.labels))
    return next((len(split.labels) for split in splits if synthesized(split, target).net), None)


def check_against_every_split(seed, target):
    lts = tangled_lts(seed, states=3 + seed % 2, edges=4)
    result = synthesized(lts, target, split=True, minimize=True)
    if (least := by_trying_every_split(lts, target)) is None:
        assert result.verdict == "unsolvable"
    else:
        assert (result.split.transitions, result.split.fewest) == (least, True)
        check_net(result, lts)


@pytest.mark.parametrize(("seed", "target"), list(enumerate(TARGETS))[::3], ids=str)
def test_cuts_lose_no_split(seed, target):
    check_against_every_split(seed, target)


@pytest.mark.exhaustive
@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("target", TARGETS, ids=str)
def test_cuts_lose_no_split_in_any_class(seed, target):
    check_against_every_split(seed, target)


@pytest.mark.parametrize("seed", range(4))
def test_choosing_only_the_edges_that_cuts_mention_gives_the_same_bound(seed):
    lts, target = tangled_lts(seed, states=5, edges=6), Target(("general", "plain", "efc", "brac")[seed])
    least = synthesized(lts, target, split=True, minimize=True).split.transitions
    chooser = SplitChooser(lts, target, EVERY_RULE, Run(tuning=[Splitting(edges_chosen_at_once=0)]))
    assert chooser.find(least - 1) is None and chooser.find(least).transitions == least


def test_splitting_further_can_lose_a_solution():
    assert synthesize(LTS.from_word("aaaaa"), "general", split=True).split.transitions == 1
    assert synthesize(LTS.from_word("abbaa"), "general", split=True).split.transitions == 3


@pytest.mark.parametrize("up_to", ["isomorphism", "bisimulation"])
def test_no_split_gives_a_choice_to_a_class_without_one(up_to):
    choice = LTS.from_edges([(0, "a", 1), (1, "b", 2), (1, "c", 3)], "0")
    result = synthesize(choice, "cf", split=True, up_to=up_to)
    assert result.verdict == "unsolvable" and result.explanation.summary.startswith("no split helps")


def test_a_self_loop_rules_out_pure_nets_unless_it_may_be_unrolled():
    lts = LTS.from_edges([*((state, "ab"[state % 2], state + 1) for state in range(6)), (4, "c", 4)], "0")
    assert synthesize(lts, "general", pure=True, split=True).verdict == "unsolvable"
    unfolded = synthesize(lts, "efc", pure=True, split=True, up_to="bisimulation")
    check_net(unfolded, lts)


def test_a_local_cause_is_proved_on_few_edges_of_a_long_path():
    lts = LTS.from_edges([*((state, "a", state + 1) for state in range(200)), (0, "b", "side")], "0")
    chooser = SplitChooser(lts, Target("cf"), EVERY_RULE, Run())
    assert chooser.find() is None and len(chooser.chosen) < 20


def test_a_proof_about_the_minimal_lts_is_not_called_fewest():
    result = synthesize(LTS.from_word("aaaaa"), "efc", bound=1, split=True, minimize=True, up_to="language")
    assert (result.split.lower_bound, result.split.fewest) == (2, False)
    assert any("no split of this graph of 6 states has fewer" in note for note in result.notes)
