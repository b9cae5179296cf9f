"""--where keeps the instances of which the vocabulary of claims says the same, and no others."""

import json
from functools import cache
from itertools import combinations
from pathlib import Path

import pytest

from pyasp_bridge import InputError, check, enumerate_lts
from pyasp_bridge.cli.main import main
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.instances import PartSizes
from pyasp_bridge.solvers.asp import Program
from pyasp_bridge.workbench.claims.vocabulary import notion_names, notions, state_facts
from pyasp_bridge.workbench.instances.bounds import Bounds
from pyasp_bridge.workbench.instances.properties import PROPERTIES, Where
from pyasp_bridge.workbench.instances.small_lts import small_lts

MARKED_GRAPH = "persistent,backward_persistent,reversible"
CHOICES = [*PROPERTIES, *(f"not {name}" for name in PROPERTIES), MARKED_GRAPH, "persistent, not deadlock, not live"]
COUNTING = "premise(N) :- N = #count { S, A : edge(S, A, _) }.  counterexample :- label(9)."

DEFINITIONS = [rule.statement for rule in notions({(name, 0) for name in PROPERTIES})]


@cache
def notions_of(instance):
    facts = [*state_facts(instance), *(("label", label) for label in range(instance.labels))]
    program = Program((), facts, statements=DEFINITIONS, small=True)
    return {name for name in PROPERTIES if any(program.atoms(name, 0))}


def listed(where="", solvable_only=False, **bounds):
    source = Bounds(**bounds, where=Where.of(where)).source(Target("general"))
    return list(source.instances(solvable_only, lambda _: None))


def filtered(instances, text):
    """By clingo, with asp/workbench/vocabulary.lp."""
    where = Where.of(text)
    return [i for i in instances if notions_of(i) >= set(where.wanted) and notions_of(i).isdisjoint(where.unwanted)]


def test_the_properties_are_the_notions_without_arguments():
    assert set(PROPERTIES) == {name for name, arity in notion_names() if not arity}


@pytest.mark.parametrize(
    "bounds",
    [
        {"states": 3, "labels": 2},
        {"states": 2, "labels": 3},
        {"states": 4, "labels": 2, "solvable_only": True},
        {"transitions": 2, "places": 2, "tokens": 2},
        {"words": 4, "labels": 3},
        {"words": 4, "cyclic": True},
        pytest.param({"states": 4, "labels": 2}, marks=pytest.mark.exhaustive),
        pytest.param({"states": 3, "labels": 3}, marks=pytest.mark.exhaustive),
        pytest.param({"states": 4, "labels": 3, "solvable_only": True}, marks=pytest.mark.exhaustive),
    ],
    ids=str,
)
def test_pruning_gives_what_filtering_by_the_vocabulary_gives_in_the_same_order(bounds):
    every = listed(**bounds)
    for where in CHOICES:
        assert listed(where, **bounds) == filtered(every, where), where


def test_two_properties_prune_together():
    every = listed(states=3, labels=2)
    for pair in combinations(PROPERTIES, 2):
        assert listed(pair, states=3, labels=2) == filtered(every, pair), pair


@pytest.mark.parametrize("name", PROPERTIES)
def test_a_sample_of_larger_lts_has_the_property_and_no_beginning_of_one_is_dropped(name):
    sample = listed(name, states=6, labels=3, random=12, seed=1)
    assert len(sample) == 12 and filtered(sample, name) == sample
    for lts in sample:
        beginnings = (lts.table[:end] for end in range(len(lts.table)))
        assert all(Where.of(name).may_hold(slots, lts.labels, lts.states) for slots in beginnings)


def test_pruning_spares_nearly_all_tables():
    """Each part ends after a fixed number of steps, and the 4,001,529 tables of this size take thousands of parts."""
    parts = []

    def counting(task, given):
        return (task(part) for part in given if not parts.append(part))

    instances = list(small_lts(4, 3, False, counting, Where.of(MARKED_GRAPH), PartSizes(table_steps=2000)))
    assert len(instances) == 87 and len(parts) < 200


def test_a_claim_finds_the_counterexample_that_it_finds_with_the_properties_in_its_body():
    (pruned,) = check("counterexample :- not solvable(mg).", states=3, labels=2, where=MARKED_GRAPH.split(","))
    (whole,) = check(f"counterexample :- {MARKED_GRAPH}, not solvable(mg).", states=3, labels=2)
    assert list(pruned.counterexample.lts.edges()) == list(whole.counterexample.lts.edges())
    assert pruned.instances == whole.met_premise < whole.instances


def test_an_aimed_search_keeps_to_the_properties():
    claim = "premise :- conflict(A, B).  counterexample :- conflict(A, B), deadlock."
    assert check(claim, aim=10)[0].verdict == "refuted"
    with pytest.warns(UserWarning, match="none could refute it"):
        (result,) = check(claim, aim=10, where="not deadlock")
    assert (result.verdict, result.met_premise) == ("vacuous", 10)


def test_given_lts_are_filtered_too():
    (result,) = check(COUNTING, on=enumerate_lts(states=2, labels=1), where="not deadlock")
    assert (result.verdict, result.instances) == ("holds", 3)


def test_processes_list_the_same_instances(checked, claim_file):
    line = f"{claim_file(COUNTING)} --where persistent,not-deadlock --states 4 --labels 2"
    alone = checked(line)
    assert alone[0]["instances"] == len(listed("persistent, not deadlock", states=4, labels=2)) > 100
    assert checked(f"{line} --jobs 2") == alone


def test_a_checkpoint_resumes_with_the_same_properties_only(checked, claim_file, capsys):
    line = f"{claim_file(COUNTING)} --states 4 --labels 2 --checkpoint state.json"
    (whole,) = checked(f"{line} --where persistent,not-deadlock")
    stored = json.loads(Path("state.json").read_text()) | {"finished": False, "shards": 1}
    stored["tallies"][0]["instances"] = 1000
    Path("state.json").write_text(json.dumps(stored))
    for other in ("", "--where persistent", "--where persistent,deadlock"):
        assert main(["check", *line.split(), *other.split()]) == 2
        assert "other claims, rules or bounds" in capsys.readouterr().err
    assert checked(f"{line} --where not_deadlock --where persistent")[0]["instances"] == whole["instances"] - 50 + 1000


def test_enumerate_counts_those_that_a_class_solves(capsys):
    assert main(f"enumerate --labels 2 --where {MARKED_GRAPH} --solvable --class mg --count --json".split()) == 0
    solved = enumerate_lts(labels=2, where=MARKED_GRAPH, solvable="mg")
    assert 0 < json.loads(capsys.readouterr().out)["total"] == len(list(solved)) < len(listed(MARKED_GRAPH, labels=2))


@pytest.mark.parametrize(
    ("where", "cause"),
    [
        ("persistant", "unknown property 'persistant'; choose from"),
        ("live,", "unknown property ''"),
        ("live, not live", "no instance is both"),
    ],
)
def test_a_slip_in_a_property_is_refused(where, cause):
    with pytest.raises(InputError, match=cause):
        enumerate_lts(where=where)
