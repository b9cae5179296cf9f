"""Seeded random bounded nets of each class, self-loops included, with their reachability graphs."""

import random

from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net, Place

_WEIGHTED = {"cf", "ec", "wcp", "wac", "general"}


def random_net(net_class, seed, transitions=5, max_states=60, *, plain=False, pure=False, bound=None):
    """(net, its reachability graph), with at least three states. Transitions that never fire are labels too."""
    rng = random.Random(f"{net_class} {seed}")
    names = tuple(f"t{index}" for index in range(transitions))
    heaviest = (bound or 3) if net_class in _WEIGHTED and not plain else 1
    weights = tuple(weight for weight in (1, 1, 2, 3) if weight <= heaviest)
    # Most random nets are nearly dead, so each seed holds out for a share of live transitions.
    live = transitions - rng.choice((0, 0, 0, 1))
    while True:
        postsets = _postsets(net_class, rng.sample(names, len(names)), weights, rng)
        places = _marked_places(postsets, names, net_class == "mg", weights, pure, bound, rng)
        net = Net(names, places)
        lts = token_game(net, max_states, bound) if places else None
        if lts and len(lts.states) >= 3 and len(set(lts.label.tolist())) >= live:
            return net, lts


def token_game(net, max_states, bound=None):
    """The reachability graph, or None if it has more states or some place more tokens than allowed."""
    markings = [tuple(place.tokens for place in net.places)]
    number, edges = {markings[0]: 0}, []
    for marking in markings:
        if len(markings) > max_states or (bound is not None and max(marking, default=0) > bound):
            return None
        for transition in net.transitions:
            if (after := fire(net, marking, transition)) is not None:
                if after not in number:
                    number[after] = len(markings)
                    markings.append(after)
                edges.append((str(number[marking]), net.labels.get(transition, transition), str(number[after])))
    return LTS.from_edges(edges, "0", labels=[net.labels.get(name, name) for name in net.transitions])


def fire(net, marking, transition):
    """The marking after the transition, or None if it is disabled."""
    left = [tokens - place.consume.get(transition, 0) for tokens, place in zip(marking, net.places, strict=True)]
    if min(left, default=0) < 0:
        return None
    return tuple(tokens + place.produce.get(transition, 0) for tokens, place in zip(left, net.places, strict=True))


def renamed(lts, seed):
    """The same LTS with other names for, and another order of, its states, labels and edges."""
    rng = random.Random(seed)
    states = dict(zip(lts.states, rng.sample([f"s{i}" for i in range(len(lts.states))], len(lts.states)), strict=True))
    labels = dict(zip(lts.labels, rng.sample([f"e{i}" for i in range(len(lts.labels))], len(lts.labels)), strict=True))
    edges = [(states[source], labels[label], states[target]) for source, label, target in lts.edges()]
    rng.shuffle(edges)
    initial = states[lts.states[lts.initial]]
    return LTS.from_edges(edges, initial, states=sorted(states.values()), labels=sorted(labels.values()))


def mutated(lts, seed):
    """The reachable part of the LTS after one edge is dropped, redirected or added. It stays deterministic."""
    rng = random.Random(seed)
    successors = {(source, label): target for source, label, target in lts.edges()}
    source, label = rng.choice(lts.states), rng.choice(lts.labels)
    if (source, label) in successors and rng.random() < 0.8:
        del successors[source, label]
    else:
        successors[source, label] = rng.choice([source, rng.choice(lts.states)])
    reached, edges = [lts.states[lts.initial]], []
    for state in reached:
        for label in lts.labels:
            if (target := successors.get((state, label))) is not None:
                edges.append((state, label, target))
                if target not in reached:
                    reached.append(target)
    return LTS.from_edges(edges, reached[0], labels=lts.labels)


def _postsets(net_class, names, weights, rng):
    """The consumed weights of each place, built to lie in the class."""
    if net_class in ("general", "plain"):
        sizes = [rng.randint(1, min(3, len(names))) for _ in range(rng.randint(2, len(names) + 1))]
        return [{name: rng.choice(weights) for name in rng.sample(names, size)} for size in sizes]
    postsets = []
    while names:
        size = 1 if net_class in ("mg", "cf") else rng.randint(1, 4)
        block, names = names[:size], names[size:]
        postsets += _block(net_class, block, weights, rng)
    return postsets


def _block(net_class, block, weights, rng):
    if net_class in ("ac", "wac"):
        return _nested_postsets({name: rng.choice(weights) for name in block}, rng)
    if net_class == "wcp":
        chains = _chains(block, rng)
        return [
            dict(zip(chain, sorted(rng.choices(weights, k=len(chain))), strict=True))
            for chain in rng.choices(chains, k=rng.randint(1, len(block) + 1))
        ]
    asymmetric = len(block) > 1 if net_class == "brac" else len(block) == 2 and net_class in ("rac", "rac-strict")
    if asymmetric and rng.random() < 0.7:
        return [dict.fromkeys(block, 1), dict.fromkeys(block[: rng.randrange(1, len(block))], 1)]
    places = 1 if net_class == "rac-strict" and len(block) > 1 else rng.choice((1, 1, 2))
    return [dict.fromkeys(block, rng.choice(weights)) for _ in range(places)]


def _nested_postsets(top, rng):
    postsets, names = [top], list(top)
    if len(names) > 1:
        cut = rng.randrange(1, len(names))
        for part in (names[:cut], names[cut:]):
            if rng.random() < 0.7:
                postsets += _nested_postsets({name: rng.randint(1, top[name]) for name in part}, rng)
    return postsets


def _chains(block, rng):
    """For each node of a random tree on the block, its path to the root."""
    chains = [block[:1]]
    for name in block[1:]:
        chains.append([name, *rng.choice(chains)])
    return chains


def _marked_places(postsets, names, one_producer, weights, pure, bound, rng):
    """Give the places producers and tokens; () where a marked graph's place can get no producer."""
    loops = set() if pure else {name for name in names if rng.random() < 0.2}
    if not one_producer and rng.random() < 0.3:
        postsets = [*postsets, {}]
    produced = [{name: weight for name, weight in postset.items() if name in loops} for postset in postsets]
    for name in names:
        # Putting back no more than was taken keeps most nets bounded.
        budget = 0 if name in loops else sum(postset.get(name, 0) for postset in postsets) - (rng.random() < 0.25)
        for place in rng.sample(range(len(postsets)), len(postsets)):
            if budget > 0 and not (pure and name in postsets[place]) and not (one_producer and produced[place]):
                produced[place][name] = min(budget, rng.choice(weights))
                budget -= produced[place][name]
    if one_producer:
        for postset, producers in zip(postsets, produced, strict=True):
            if not producers:
                others = [name for name in names if not (pure and name in postset)]
                if not others:
                    return ()
                producers[rng.choice(others)] = 1
    tokens = [count for count in (0, 0, 1, 1, 1, 2, 2, max(weights) + 1) if count <= (bound or count)]
    return tuple(
        Place(f"p{index}", rng.choice(tokens), postset, producers)
        for index, (postset, producers) in enumerate(zip(postsets, produced, strict=True))
    )
