"""A false axiom would prove everything. clingo runs their very file on real nets."""

import random

import pytest
from support.random_nets import fire, random_net, token_game

from pyasp_bridge.logic.proof import axioms
from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.net import Net, Place
from pyasp_bridge.solvers.asp import Program


def facts_of(net, lts):
    """The transitions that never fire are no labels. The first place is also there as a region outside the net."""
    labels = {name: number for number, name in enumerate(sorted({label for _, label, _ in lts.edges()}))}
    markings, facts = {"0": tuple(place.tokens for place in net.places)}, ["solves"]
    for source, label, target in sorted(lts.edges(), key=lambda edge: int(edge[0])):
        markings[target] = fire(net, markings[source], label)
        facts += [("edge", int(source), labels[label], int(target)), ("enabled", int(source), labels[label])]
    facts += [*(("label", number) for number in labels.values()), *(("state", int(state)) for state in markings)]
    for name, index in [*((("p", index), index) for index in range(len(net.places))), ("region", 0)]:
        place = net.places[index]
        facts += [("place", name)] * (name != "region")
        facts += [("tokens", name, int(state), marking[index]) for state, marking in markings.items()]
        for arc, weights in (("takes", place.consume), ("puts", place.produce)):
            facts += [(arc, name, number, weights.get(label, 0)) for label, number in labels.items()]
    return facts


def broken(facts):
    return {name for (name,) in Program([asp_file("proofs/axioms.lp")], facts).solve().arguments("never")}


def unstructured_net(seed):
    rng, names = random.Random(seed), ("a", "b", "c", "d")
    while True:
        arcs = [[{t: w for t in names if (w := rng.choice((0, 0, 1, 1, 2, 3)))} for _ in "io"] for _ in range(3)]
        net = Net(names, tuple(Place(f"p{n}", rng.randint(0, 4), *pair) for n, pair in enumerate(arcs)))
        if lts := token_game(net, 25):
            return net, lts


@pytest.mark.parametrize("seeds", [range(60), pytest.param(range(60, 2000), marks=pytest.mark.exhaustive)])
def test_every_axiom_is_true_of_random_nets(seeds):
    for seed in seeds:
        net_class = ("general", "wcp", "ac", "brac", "cf")[seed % 5]
        for net, lts in (random_net(net_class, seed, 4, 25), unstructured_net(seed)):
            assert broken(facts_of(net, lts)) == set(), net


def test_every_axiom_can_fail():
    """On facts that no net has: without places, or with one fact dropped or changed."""
    rng = random.Random(0)
    seen = broken([fact for fact in facts_of(*random_net("general", 0)) if fact[0] != "place"])
    for seed in range(150):
        facts = facts_of(*unstructured_net(seed % 15))
        name, *arguments = facts.pop(rng.randrange(1, len(facts)))
        if rng.random() < 0.7 and isinstance(arguments[-1], int):
            facts.append((name, *arguments[:-1], arguments[-1] + rng.choice((-5, -1, 1))))
        seen |= broken(facts)
    assert seen == {name for name, _ in axioms()}
