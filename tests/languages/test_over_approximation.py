import pytest
from support.brute_force import graph_of_bounded_places, light_places, related
from support.random_nets import token_game
from support.words import bisimilar, lts_of, random_lts, words_of_lts, words_of_net

from pyasp_bridge import LTS, InputError, Limits, synthesize, verify
from pyasp_bridge.models.target import Target


@pytest.mark.parametrize(
    "target",
    [
        Target("plain", pure=True),
        Target("plain", marking_multiple=2),
        Target("mg"),
        Target("cf", bound=2),
        Target("general", bound=2, marking_multiple=2),
        Target("t-net", bound=1),
        Target("cf", plain=True),
        Target("merge-free", plain=True),
    ],
    ids=str,
)
def test_no_bounded_net_of_regions_does_less(target):
    for seed in range(8):
        lts = random_lts(seed, states=4)
        conditions = {name: getattr(target, name) for name in ("plain", "pure", "bound", "marking_multiple")}
        result = synthesize(lts, target.net_class, over_approximate=True, **conditions)
        assert verify(result, lts) and token_game(result.net, 1000), seed
        places = [*result.net.places, *light_places(lts, target, one_marking_a_state=True)]
        least = graph_of_bounded_places(lts.labels, places, target.bound)
        assert related(token_game(result.net, 1000), least, "isomorphism"), seed


def test_the_result_says_how_close_it_is():
    def closeness(edges, **arguments):
        result = synthesize(lts_of(edges), over_approximate=True, **arguments)
        return result.target.net_class, result.exact, result.extra_word

    assert closeness("0a1 1b0") == ("general", True, None)
    assert closeness("0a1 1a0") == ("general", False, None)
    assert closeness("0a1 1a0", up_to="bisimulation") == ("general", True, None)
    assert closeness("0a1 0a2 1b3", up_to="bisimulation") == ("general", False, None)
    assert closeness("0a1 1b2 2b3 3a4 4a5") == ("general", False, ("a", "b", "a"))
    assert closeness("0a1 2b2") == ("general", False, None)


def test_up_to_language_fewer_words_may_be_added():
    lts = lts_of("0a1 0b2 2b1 0c1 1d3")
    by_states, by_words = (synthesize(lts, "plain", over_approximate=True, up_to=u) for u in (None, "language"))
    assert words_of_lts(lts, 4) <= words_of_net(by_words.net, 4) < words_of_net(by_states.net, 4)


def test_a_place_that_would_be_unbounded_is_left_out():
    # With no choice, a and b can always fire, and would pile up tokens for c.
    result = synthesize(lts_of("0a1 0b1 1c0"), "cf", over_approximate=True)
    assert bisimilar(token_game(result.net, 10), lts_of("0a0 0b0 0c0"))


@pytest.mark.parametrize(
    ("edges", "net_class", "conditions", "places", "extra"),
    [
        ("0a1 0b2 1a2", "cf", {"bound": 2}, [], "ab"),
        ("0a1 0b2 1a2", "cf", {"bound": 10**6}, [], "ab"),
        ("0a1", "general", {"bound": 1, "marking_multiple": 2}, [], "aa"),
        ("0a2 0c1 2c3 3c4 4c5", "plain", {"pure": True, "bound": 3, "marking_multiple": 2}, [(2, {"a": 1}, {})], "aa"),
    ],
)
def test_a_place_that_the_added_states_overfill_is_left_out(edges, net_class, conditions, places, extra):
    result = synthesize(lts_of(edges), net_class, over_approximate=True, limits=Limits(states=100), **conditions)
    assert [(place.tokens, place.consume, place.produce) for place in result.net.places] == places
    assert result.extra_word == tuple(extra)


def test_hiding_goes_with_it():
    lts = lts_of("0a1 1t2 2b3 3b4 4a5 5a6")
    result = synthesize(lts, over_approximate=True, up_to="language", hide="t")
    assert result.extra_word == ("a", "b", "a") and verify(result, lts)


@pytest.mark.parametrize("net_class", ["efc", "brac", "ac", "sm", "bcf", "cf,efc"])
def test_classes_without_a_least_net_are_refused(net_class):
    with pytest.raises(InputError, match=f"no least {net_class} net.*general.*--split"):
        synthesize(lts_of("0a1"), net_class, over_approximate=True)


def test_a_limit_leaves_it_open():
    result = synthesize(LTS.from_word("a" * 9 + "b" * 18 + "a" * 18), over_approximate=True, limits=Limits(states=50))
    assert (result.verdict, result.exact) == ("unknown", None)
    assert result.notes[0].startswith("the over-approximation takes more than 50 states")
