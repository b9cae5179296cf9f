from dataclasses import replace

import pytest
from support import oracle
from support.cases import named_cases, sample_cases
from support.judging import synthesized
from support.random_nets import random_net

from pyasp_bridge import verifier
from pyasp_bridge.models.target import CLASSES, Target


def solvable_systems(name, count):
    cases = [case.lts for case in (*named_cases(), *sample_cases(42, seed=2)) if name in case.solvable]
    return [*cases[:count], *(random_net(name, seed)[1] for seed in range(100, 100 + count // 2))]


def simpler_nets(net):
    """The net without one place, or with one transition's side condition on one place lowered."""

    def lowered(weights, transition):
        return {name: weight - (name == transition) for name, weight in weights.items()}

    for index, place in enumerate(net.places):
        before, after = net.places[:index], net.places[index + 1 :]
        yield f"{place.name} can go", replace(net, places=before + after)
        for transition in place.consume.keys() & place.produce.keys():
            lighter = replace(
                place, consume=lowered(place.consume, transition), produce=lowered(place.produce, transition)
            )
            yield f"{transition} need not test {place.name}", replace(net, places=(*before, lighter, *after))


@pytest.mark.parametrize("name", CLASSES)
def test_no_place_and_no_side_condition_is_needless(name):
    for lts in solvable_systems(name, 10):
        net = synthesized(lts, Target(name)).net
        needless = [what for what, other in simpler_nets(net) if verifier.fault(other, lts, Target(name)) is None]
        assert not needless, net


@pytest.mark.parametrize("name", CLASSES)
@pytest.mark.parametrize("conditions", [{}, {"pure": True, "bound": 2}], ids=str)
def test_minimize_finds_and_proves_the_fewest_places(name, conditions):
    target = Target(name, **conditions)
    for seed in range(3):
        _, lts = random_net(name, seed, transitions=4, max_states=8, **conditions)
        result = synthesized(lts, target, minimize=True)
        assert verifier.fault(result.net, lts, target) is None
        assert (len(result.net.places), result.fewest_places) == (oracle.fewest_places(lts, target), True), seed


@pytest.mark.parametrize("name", ["brac", "wcp", "ac"])
def test_further_solutions_are_correct_and_differ_in_their_presets(name):
    def presets(net):
        return tuple(sorted(tuple(sorted(place.consume.items())) for place in net.places if place.consume))

    most = 0
    for lts in solvable_systems(name, 4):
        result = synthesized(lts, Target(name), solutions=3)
        nets = [result.net, *result.alternatives]
        assert [verifier.fault(net, lts, Target(name)) for net in nets] == [None] * len(nets)
        assert len(set(map(presets, nets))) == len(nets) <= 3
        most = max(most, len(nets))
    assert most > 1
