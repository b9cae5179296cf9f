"""Figures 7, 8 and 9 of the paper, on the rules alone."""

import pytest

from pyasp_bridge.models.target import Target
from pyasp_bridge.theory.derivation import derive_from, normal_form
from pyasp_bridge.theory.selection import EVERY_RULE, Theory

SIGNS = {"→": "included", "⇢": "dashed", "|": "disjoint", "—": "equal"}


def fact(edge):
    first, sign, second = edge
    return normal_form((SIGNS[sign], "abcd".index(first), "abcd".index(second)))


def run(picture, net_class="wcp", theory=EVERY_RULE, origin=("case", 5), more=()):
    """A picture is edges such as a⇢b. Its inclusions come from `origin`."""
    edges = [("because", origin if edge[1] == "→" else "given", fact(edge), ("",)) for edge in picture.split()]
    switches = [("switched_off", term) for term in theory.without]
    return derive_from([*edges, *switches, *more, "survey"], Target(net_class), theory)


def conclusions(derivation, rule):
    return {step.conclusion for step in derivation.steps if step.rule == rule}


def settled(derivation, pair):
    if "contradiction" in derivation.first:
        return "contradiction"
    found = [SIGNS[sign] for sign in "→|" if fact(pair[0] + sign + pair[1]) in derivation.first]
    return found[0] if found else "open"


COLUMNS = ["a|c", "a→c", "c→a", "a⇢c", "c⇢a"]
TABLE = {
    "b|c": "open disjoint disjoint open open",
    "b→c": "disjoint open contradiction open contradiction",
    "c→b": "open included included open open",
    "b⇢c": "open disjoint contradiction open contradiction",
    "c⇢b": "open contradiction contradiction open open",
}
TRIANGLES = {
    5 * row + column + 1: (f"a⇢b {COLUMNS[column]} {edge}", outcome)
    for row, (edge, outcomes) in enumerate(TABLE.items())
    for column, outcome in enumerate(outcomes.split())
}


def only_triangle(number):
    return Theory(without=tuple(("triangle", other) for other in TRIANGLES if other != number))


@pytest.mark.parametrize("number", TRIANGLES)
def test_each_triangle_draws_its_conclusion(number):
    picture, outcome = TRIANGLES[number]
    derivation = run(picture, theory=only_triangle(number))
    assert settled(derivation, "ab") == outcome
    expected = "contradiction" if outcome == "contradiction" else (outcome, 0, 1)
    assert expected in conclusions(derivation, f"triangle({number})")


@pytest.mark.parametrize("number", [number for number, (_, outcome) in TRIANGLES.items() if outcome == "open"])
def test_no_other_triangle_settles_an_open_one(number):
    assert settled(run(TRIANGLES[number][0]), "ab") == "open"


@pytest.mark.parametrize("number", [17, 22, 23])
def test_a_strengthened_inclusion_brings_no_conflict(number):
    assert settled(run(TRIANGLES[number][0], origin=("triangle", 12)), "ab") == "open"


def test_an_unknown_relation_is_not_taken_for_disjointness():
    assert settled(run("a⇢b a→c"), "ab") == "open"


@pytest.mark.parametrize(("via", "first"), [("a→c c→b", 12), ("c→a c→b", 13)])
@pytest.mark.parametrize(("side", "outcome"), [("c|d", "disjoint"), ("c⇢d", "contradiction"), ("c→d", "included")])
def test_the_indirect_cases_follow_from_the_fixpoint(via, first, side, outcome):
    derivation = run(f"a⇢b b⇢d a⇢d {via} {side}")
    assert fact("a→b") in conclusions(derivation, f"triangle({first})")
    assert settled(derivation, "ad") == settled(derivation, "bd") == outcome


PATTERNS = {1: "a→b a→c b→c", 2: "a⇢b a→c b→c", 3: "a|b a→c b→c", 4: "a→b a→c b⇢c", 5: "a→b a→c b|c"}


@pytest.mark.parametrize("number", PATTERNS)
def test_each_pattern_is_forbidden_for_blocks_only(number):
    assert "contradiction" in conclusions(run(PATTERNS[number], "brac"), f"pattern({number})")
    assert not conclusions(run(PATTERNS[number], "wcp"), f"pattern({number})")


@pytest.mark.parametrize("number", [9, 11, 14, 15])
def test_the_patterns_settle_triangles_that_stay_open_for_wcp(number):
    assert settled(run(TRIANGLES[number][0], "brac", Theory(without=(("theorem", 2),))), "ab") == "disjoint"


def test_lemma_1_carries_relations_over_to_equal_presets():
    assert settled(run("a—b a→c b⇢c"), "bc") == "included"
    assert settled(run("a—b c→a c⇢b"), "cb") == "included"
    assert settled(run("a—b a|c b⇢c", more=[("implies", 2, 1), ("self_loop", 1)]), "bc") == "disjoint"
    assert settled(run("a—b a→c b|c"), "bc") == "contradiction"


def test_lemma_2_settles_the_front_edge_only():
    derivation = run("a⇢b b⇢c a⇢c", "brac")
    assert (settled(derivation, "ab"), settled(derivation, "bc")) == ("disjoint", "open")


def test_lemma_2_spares_a_self_loop_whose_twin_moves_tokens():
    twin = [("implies", 1, 3), ("implies", 3, 1)]
    assert not conclusions(run("a⇢b b⇢c", "brac", more=twin), "lemma(2)")
    assert conclusions(run("a⇢b b⇢c", "brac", more=[*twin, ("self_loop", 3)]), "lemma(2)")
