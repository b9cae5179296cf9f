import json
from collections import Counter
from functools import cache
from itertools import permutations
from pathlib import Path

import pytest
from support.witnesses import check_witness

from pyasp_bridge import LTS, enumerate_lts, explain, synthesize
from pyasp_bridge.cli.main import main
from pyasp_bridge.models.explanation import Explanation
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.instances import Sifting
from pyasp_bridge.workbench.instances.bounds import Bounds
from pyasp_bridge.workbench.instances.words import normal, word_of, words
from pyasp_bridge.workbench.obstructions.factors import words_with_factor
from pyasp_bridge.workbench.obstructions.witnesses import minimal_witnesses

ITEMS = ("edges", "disabled", "distinct")


@pytest.fixture
def obstructions(capsys):
    def listed(line, code=0):
        assert main(["enumerate", "--obstructions", *line.split(), "--json"]) == code
        return [json.loads(record) for record in capsys.readouterr().out.splitlines()]

    return listed


def renamings(witness, states, labels):
    """Its edges, disabled labels and pairs of states, under each choice of different names."""
    edges, disabled, distinct = (witness[kind] for kind in ITEMS)
    own_states = {state for item in edges + disabled for state in item[::2]}.union(*distinct)
    own_labels = {item[1] for item in edges + disabled}
    for state_names in permutations(states, len(own_states)):
        for label_names in permutations(labels, len(own_labels)):
            name = dict(zip([*own_states, *own_labels], state_names + label_names, strict=True))
            kinds = (edges, tuple), (disabled, tuple), (distinct, frozenset)
            yield tuple(frozenset(form(map(name.get, item)) for item in items) for items, form in kinds)


def parts_like(witness, lts):
    edges = set(lts.edges())
    enabled = {edge[:2] for edge in edges}
    return [part for part in renamings(witness, lts.states, lts.labels) if part[0] <= edges and not part[1] & enabled]


@pytest.mark.parametrize(
    ("net_class", "states", "labels"),
    [
        ("general", 2, 2),
        ("brac", 3, 2),
        *(
            pytest.param(*case, marks=pytest.mark.exhaustive)
            for case in [("general", 3, 2), ("wcp", 4, 2), ("ac", 3, 3)]
        ),
    ],
)
def test_each_failure_has_a_listed_witness_and_each_witness_is_minimal_and_new(net_class, states, labels, obstructions):
    found = obstructions(f"--class {net_class} --states {states} --labels {labels}")
    instances = list(enumerate_lts(states=states, labels=labels, solvable=net_class != "general"))
    having = [[lts for lts in instances if parts_like(each["witness"], lts)] for each in found]
    assert set().union(*having) == {lts for lts in instances if not synthesize(lts, net_class).net}
    assert [each["occurrences"] for each in found] == [*map(len, having)] == sorted(map(len, having), reverse=True)
    forms = [frozenset(renamings(each["witness"], "0123"[:states], "abc"[:labels])) for each in found]
    assert len(set(forms)) == len(found) > 1
    for each in found:
        items = {kind: tuple(map(tuple, each["witness"][kind])) for kind in ITEMS}
        example = LTS.from_edges(each["edges"], each["initial"])
        check_witness(Explanation("", minimal=True, **items), example, Target(net_class), minimal=True)


def test_the_witness_that_explains_an_instance_is_listed(obstructions):
    found = obstructions("--states 4 --labels 1")
    listed = {form for each in found for form in renamings(each["witness"], "0123", "a")}
    results = [explain(lts, "general") for lts in enumerate_lts(states=4, labels=1)]
    witnesses = [result.explanation.to_dict() for result in results if not result.net]
    assert len(witnesses) > len(found) > 3
    assert all(next(renamings(witness, "0123", "a")) in listed for witness in witnesses)


def test_among_very_many_instances_only_those_without_a_known_witness_are_explained():
    few, all_ = (
        minimal_witnesses(Bounds(2, 2), Target("general"), Run(), lambda _: None, Sifting(explained=most))
        for most in (0, 100)
    )
    assert few.unsolvable == all_.unsolvable and 0 < len(few.found) <= len(all_.found)
    failing = [lts for lts in enumerate_lts(states=2, labels=2) if not synthesize(lts, "general").net]
    assert all(any(parts_like(each.witness.to_dict(), lts) for each in few.found) for lts in failing)


def test_a_witness_counts_only_where_further_labels_do_not_help(obstructions, claim_file):
    """In this class a label can be disabled only by a place that some other label fills."""
    fed = claim_file("fed(P, A) :- produces(P, B), label(A), A != B.  violation(P) :- consumes(P, A), not fed(P, A).")
    found = obstructions(f"--class {fed} --states 2 --labels 2")
    (single_step,) = (each for each in found if each["edges"] == [["0", "a", "1"]])
    larger = LTS.from_edges([("0", "a", "1"), ("1", "b", "0")], "0")
    assert parts_like(single_step["witness"], larger) and synthesize(larger, fed).net
    assert single_step["occurrences"] == 1


def test_the_minimal_unsolvable_binary_words_are_as_many_as_apt_finds(obstructions):
    (counts,) = obstructions("--words 11 --count")
    assert counts["sizes"] == [{"length": n, "count": c} for n, c in enumerate([1, 1, 4, 2, 5, 5, 8], 5)]
    assert counts["total"] == 26


def factors(word):
    return {normal(word[start:end]) for end in range(len(word) + 1) for start in range(end)}


@pytest.mark.parametrize(("net_class", "length", "letters"), [("general", 6, 2), ("plain", 4, 3), ("efc", 4, 2)])
def test_a_listed_word_is_unsolvable_and_none_of_its_factors_is(net_class, length, letters, obstructions):
    def text(word):
        return "".join("abc"[letter] for letter in word)

    solvable = cache(lambda word: synthesize(LTS.from_word(text(word)), net_class).net is not None)
    every = [word_of(word) for word in words(length, letters, False)]
    minimal = {word for word in every if not solvable(word) and all(map(solvable, factors(word) - {word}))}
    expected = Counter(text(factor) for word in every for factor in factors(word) & minimal)
    line = f"--words {length} --labels {letters} --class {net_class}"
    assert expected and {each["word"]: each["occurrences"] for each in obstructions(line)} == expected


def test_a_sample_of_all_words_has_the_same_obstructions(obstructions):
    assert obstructions("--words 7 --random 127") == obstructions("--words 7")


def test_the_words_with_a_factor_are_counted_without_listing_them():
    having = Counter(factor for word in words(6, 4, False) for factor in factors(word_of(word)))
    assert {factor: words_with_factor(factor, 6, 4) for factor in having} == having


@pytest.mark.parametrize("line", ["--words 5", "--safe --states 3 --labels 1"])
def test_each_is_written_with_a_picture_and_an_explanation_that_verifies(line, capsys):
    assert main(["enumerate", "--obstructions", *line.split(), "-o", "found"]) == 0
    assert capsys.readouterr().out.splitlines()[-1].split(maxsplit=2)[2].startswith(("abbaa", "0 -a-> 1"))
    assert {path.suffix for path in Path("found").glob("000001.*")} - {".svg", ".html"} == {".aut", ".json"}
    assert len(list(Path("found").iterdir())) == 3
    assert main(["verify", "found/000001.json", "found/000001.aut"]) == 0


def test_sizes_are_those_of_the_witnesses_and_properties_apply(obstructions):
    line = "--states 3 --labels 1 --where reversible"
    assert obstructions(f"{line} --count")[0]["sizes"] == [{"states": n, "labels": 1, "count": 1} for n in (2, 3)]


@pytest.mark.parametrize("line", ["--words 9", "--words 9 --random 9", "--class ac"])
def test_a_spent_budget_is_reported(line, obstructions):
    assert obstructions(f"{line} --budget 0 --count", code=3)[0]["stopped"]["cause"] == "the budget was spent"


def test_solvable_instances_have_no_obstructions(capsys):
    assert main(["enumerate", "--obstructions", "--solvable"]) == 2
    assert "does not go with" in capsys.readouterr().err
