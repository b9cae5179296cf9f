"""The notions that claims may use, against their definitions in Python."""

import random
import re
from collections import Counter
from itertools import permutations, product
from pathlib import Path

import networkx as nx
import pytest

from pyasp_bridge import LTS, check, enumerate_lts, synthesize
from pyasp_bridge.solvers.asp import Program
from pyasp_bridge.workbench.claims.vocabulary import notion_names, notions, state_facts
from pyasp_bridge.workbench.instances.instance import Instance
from pyasp_bridge.workbench.instances.small_lts import random_lts, small_lts
from pyasp_bridge.workbench.instances.words import cyclic_words, words

ROOT = Path(__file__).resolve().parents[2]


def derived(instance):
    facts = [*state_facts(instance), *(("label", label) for label in range(instance.labels))]
    program = Program((), facts, statements=[rule.statement for rule in notions(notion_names())])
    atoms = {signature: list(program.atoms(*signature)) for signature in notion_names()}
    assert all(is_fact for found in atoms.values() for _, is_fact in found)
    return {signature: {atom[1:] if signature[1] else () for atom, _ in found} for signature, found in atoms.items()}


def closes_diamonds(edges):
    return all(
        any((t, b, r) in edges and (u, a, r) in edges for _, _, r in edges)
        for (s, a, t), (other, b, u) in permutations(edges, 2)
        if s == other and a != b
    )


def counts(vector):
    return (vector[1], *counts(vector[2])) if len(vector) > 1 else ()


def test_each_notion_is_what_its_definition_says():
    rng, seen = random.Random(1), Counter()
    drawn = [random_lts(rng, 5, 3, solvable_only=rng.random() < 0.5) for _ in range(60)]
    for instance in (*small_lts(2, 2, False), *drawn, *words(3, 2, False), *cyclic_words(3, 3)):
        states, labels, edges = range(instance.states), range(instance.labels), set(instance.edges())
        graph = nx.DiGraph((s, t) for s, _, t in edges)
        graph.add_nodes_from(states)
        reach = {s: {s} | nx.descendants(graph, s) for s in states}
        live = {a for a in labels if all(any(t in reach[s] and b == a for t, b, _ in edges) for s in states)}
        dead = {s for s in states if not graph.out_degree(s)}
        is_line = all(sum(source == s for source, _, _ in edges) <= 1 for s in states)
        flags = {
            "persistent": closes_diamonds(edges),
            "backward_persistent": closes_diamonds({edge[::-1] for edge in edges}),
            "backward_deterministic": len({edge[1:] for edge in edges}) == len(edges),
            "reversible": nx.is_strongly_connected(graph),
            "acyclic": nx.is_directed_acyclic_graph(graph),
            "deadlock": bool(dead),
            "live": len(live) == len(labels),
            "word": is_line and nx.is_directed_acyclic_graph(graph),
            "cyclic_word": is_line and bool(edges) and nx.is_strongly_connected(graph),
        }
        found = derived(instance)
        assert {name: bool(found[name, 0]) for name in flags} == flags, instance
        seen.update(flags.items())
        assert found["live", 1] == {(a,) for a in live} and found["deadlock", 1] == {(s,) for s in dead}
        assert found["disables_itself", 1] == {(a,) for _, a, t in edges if all(e[:2] != (t, a) for e in edges)}
        assert found["reaches", 2] == {(s, t) for s in states for t in reach[s]}
        assert found["home", 1] == {(t,) for t in states if all(t in reach[s] for s in states)}
        cycles = {
            tuple(map(word.count, labels))
            for cycle in nx.simple_cycles(graph)
            for word in product(
                *([a for a in labels if (s, a, t) in edges] for s, t in zip(cycle, [*cycle[1:], cycle[0]], strict=True))
            )
        }
        small = {v for v in cycles if not any(w != v and all(map(int.__le__, w, v)) for w in cycles)}
        assert {counts(vector) for (vector,) in found["small_cycle", 1]} == small, instance
        assert all(counts(vector)[label] == count for vector, label, count in found["parikh", 3])
        for vector, other, left in found["residue", 3]:
            assert counts(left) == tuple(max(0, m - n) for m, n in zip(counts(vector), counts(other), strict=True))
    assert len(seen) == 2 * len(flags)


def test_the_positions_of_a_word_count_from_one():
    found = derived(Instance.of_lts(LTS.from_word("abba")))
    assert (found["letter", 2], found["length", 1]) == ({(1, 0), (2, 1), (3, 1), (4, 0)}, {(4,)})


def test_a_claim_keeps_its_own_meaning_of_a_name():
    own = "reaches(0, 0).  persistent :- reaches(S, S), label(5).  counterexample :- persistent."
    assert check(own, words=2)[0].verdict == "holds"
    assert check("reaches(0, 0).  counterexample :- reaches(_, _), not acyclic.", words=2)[0].verdict == "holds"
    assert check("counterexample :- persistent.", words=2)[0].verdict == "refuted"


def test_safe_is_a_bound_of_one():
    (result,) = check("counterexample :- solvable(general), not solvable(safe(general)).", words=3)
    assert result.counterexample.word == "aa"


def test_every_notion_is_in_the_docs():
    page = (ROOT / "docs" / "workbench.md").read_text("utf-8")
    assert [name for name, _ in notion_names() if not re.search(f"`{name}[(`]", page)] == []


def statement(name):
    return (ROOT / "asp" / "claims" / f"{name}.lp").read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "bounds"), [("keller", {"states": 3}), ("small-cycles", {"states": 3}), ("binary-words", {"words": 8})]
)
def test_a_classical_result_is_short_and_holds_and_needs_its_premise(name, bounds):
    (result,) = check(name, **bounds)
    assert len(statement(name).splitlines()) < 10 and result.verdict == "holds" and result.met_premise > 10
    wider = statement(name).replace("persistent, ", "").replace(", solvable(general)", "")
    assert check(wider, **bounds)[0].verdict == "refuted"


@pytest.mark.parametrize("length", [8, pytest.param(12, marks=pytest.mark.exhaustive)])
def test_the_pattern_is_in_just_the_unsolvable_words(length):
    rules = statement("binary-words").split("\ncounterexample")[0].replace(", solvable(general)", "")
    converse = """
    pattern :- tail(I, _, Next), letter(I, A), letter(Next, A).
    counterexample :- not pattern, not solvable(general)."""
    assert check(rules + converse, words=length)[0].verdict == "holds"


def test_language_sees_lts_that_have_no_isomorphic_net():
    claim = "counterexample :- solvable(language(general)), not solvable(general)."
    assert list(check(claim, states=2)[0].counterexample.lts.edges()) == [("0", "a", "1"), ("1", "a", "0")]


@pytest.mark.parametrize("net_class", ["general", "brac", "wcp"])
def test_a_question_about_a_language_has_the_answer_of_synthesis(net_class):
    claim = f"premise :- solvable(language({net_class})).  counterexample :- premise, label(9)."
    sample = list(enumerate_lts(states=4, labels=2, random=40))
    solved = sum(synthesize(lts, net_class, up_to="language").verdict == "solvable" for lts in sample)
    assert 0 < check(claim, on=sample)[0].met_premise == solved < len(sample)


@pytest.mark.parametrize("states", [2, pytest.param(3, marks=pytest.mark.exhaustive)])
def test_every_rule_holds_without_state_separation(states):
    isomorphic, by_language = (check("rules", states=states, up_to=up_to)[0] for up_to in ("isomorphism", "language"))
    assert by_language.verdict == "holds" and by_language.met_premise > isomorphic.met_premise


def test_the_rules_are_told_that_states_may_share_a_marking(claim_file):
    text = 'rule(mine, necessary, "", "").  because(mine, contradiction, ()) :- class_has(shared_markings).'
    verdicts = (check("mine", rules=claim_file(text), states=1, up_to=up_to) for up_to in ("isomorphism", "language"))
    assert [result.verdict for (result,) in verdicts] == ["vacuous", "refuted"]
