"""What a result promises, beyond its verdict."""

from dataclasses import replace

import pytest
from support.cases import named_case, named_cases, sample_cases
from support.shapes import benchmark, word

from pyasp_bridge import LTS, InputError, synthesize
from pyasp_bridge.answers import exact, synthesis
from pyasp_bridge.models.errors import InternalError
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import CLASSES, Target
from pyasp_bridge.synthesis import solve
from pyasp_bridge.theory.selection import DEFINITIONS_ONLY, Theory

FIG1 = named_case("fig1_rac").lts


def postsets(net):
    return frozenset(frozenset(place.consume) for place in net.places if place.consume)


def test_a_wrong_net_never_leaves(monkeypatch):
    build = solve._net_of
    monkeypatch.setattr(solve, "_net_of", lambda *given: replace(net := build(*given), places=net.places[1:]))
    with pytest.raises(InternalError, match="failed verification"):
        synthesize(FIG1)


def test_a_time_limit_gives_unknown():
    result = synthesize(FIG1, time_limit=0)
    assert (result.verdict, result.net, result.explanation) == ("unknown", None, None)
    assert "time limit" in result.notes[0]


@pytest.mark.parametrize("net_class", CLASSES)
def test_a_single_state_needs_no_place(net_class):
    assert synthesize(LTS.from_edges([], "s"), net_class).net.places == ()
    assert synthesize(word("a", cyclic=True), net_class).net.places == ()


def test_places_are_not_named_like_transitions():
    net = synthesize(word(["p0", "p_1"])).net
    assert not {place.name for place in net.places} & set(net.transitions)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"net_class": "barc"}, "did you mean 'brac'"),
        ({"bound": 0}, "at least 1"),
        ({"bound": 1.5}, "whole number"),
        ({"time_limit": float("nan")}, "not a number"),
        ({"solutions": 0}, "at least 1"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(InputError, match=cause):
        synthesize(FIG1, **arguments)


def test_further_solutions_differ_in_their_postsets():
    result = synthesize(FIG1, "general", solutions=4)
    assert len({postsets(net) for net in (result.net, *result.alternatives)}) == 4
    only = synthesize(benchmark("ring_8_5"), "mg", solutions=10**20)
    assert (only.alternatives, only.notes) == ((), ("no further preset structure was found",))


def test_minimising_says_whether_it_was_proved(monkeypatch):
    assert synthesize(FIG1, minimize=True).fewest_places is True
    assert synthesize(FIG1).fewest_places is None
    monkeypatch.setattr(exact, "EXTRA_SEARCH_SECONDS", 0)
    result = synthesize(FIG1, minimize=True)
    assert (result.verdict, result.fewest_places) == ("solvable", False)


def test_a_net_that_is_wac_as_found_is_left_alone():
    assert synthesize(FIG1, "wac").net == synthesize(FIG1, "general").net


SWITCHES = [DEFINITIONS_ONLY, *(Theory((term,)) for term in ("triangle", "block", "without_loss", ("case", 2)))]


@pytest.mark.parametrize("theory", [*SWITCHES, Theory((("definition", 5),))], ids=lambda theory: str(theory.without))
def test_switching_rules_off_changes_no_verdict(theory):
    for case in (*named_cases(), *sample_cases(8, seed=len(str(theory)))):
        for net_class in ("brac", "wcp"):
            result = synthesis.answer(case.lts, Target(net_class), theory, Run(), synthesis.SynthesisOptions())
            assert result.verdict == case.verdict(net_class), (case, net_class)


def test_a_safe_wac_net_may_disable_a_label_by_weight_to_save_a_place():
    lts = LTS.from_edges([(0, "a", 1)], "0", labels=["never"])
    result = synthesize(lts, "wac", bound=1, minimize=True)
    assert (len(result.net.places), result.fewest_places) == (1, True)


@pytest.mark.parametrize("net_class", ["general", "plain", "brac"])
def test_a_label_that_circles_among_its_own_states_has_no_obvious_place(net_class):
    ring = LTS.from_edges([(0, "b", 1), (1, "a", 2), (2, "a", 3), (3, "a", 1)], "0")
    assert synthesize(ring, net_class).verdict == "unsolvable"
