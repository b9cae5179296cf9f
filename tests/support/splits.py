"""Random systems that need labels split, and a check of labelled nets that shares nothing with the product."""

import random

import networkx

from pyasp_bridge import LTS, verify


def tangled_lts(seed, states=4, edges=6, labels="ab"):
    """Reachable, and as a rule nondeterministic."""
    rng = random.Random(seed)
    steps = {(rng.randrange(state), rng.choice(labels), state) for state in range(1, states)}
    while len(steps) < edges:
        steps.add((rng.randrange(states), rng.choice(labels), rng.randrange(states)))
    return LTS.from_edges(sorted(steps), "0")


def every_split(lts):
    """Each as an LTS whose labels are the transitions."""

    def extend(done, rest):
        if not rest:
            yield LTS.from_edges(done, lts.states[lts.initial])
            return
        (source, label, target), *later = rest
        used = {name for _, name, _ in done if name.startswith(f"{label}#")}
        for name in (*sorted(used), f"{label}#{len(used)}"):
            if not any(name == other and (s == source or t == target) for s, other, t in done):
                yield from extend([*done, (source, name, target)], later)

    return extend([], list(lts.edges()))


def played(net, most=2000):
    """The reachability graph, by the token game."""
    markings, edges = [tuple(place.tokens for place in net.places)], set()
    for marking in markings:
        for transition in net.transitions:
            left = [tokens - p.consume.get(transition, 0) for tokens, p in zip(marking, net.places, strict=True)]
            if min(left, default=0) >= 0:
                after = tuple(tokens + p.produce.get(transition, 0) for tokens, p in zip(left, net.places, strict=True))
                markings += [after] * (after not in markings)
                edges.add((markings.index(marking), net.labels.get(transition, transition), markings.index(after)))
        assert len(markings) <= most
    return LTS.from_edges(sorted(edges), "0", states=["0"])


def check_net(result, lts):
    target = result.target
    conditions = {"plain": target.plain, "pure": target.pure, "bound": target.bound}
    assert verify(result.net, lts, target.net_class, **conditions, up_to=result.up_to)
    assert result.split.lower_bound <= result.split.transitions == len(result.net.transitions)
    if result.up_to == "isomorphism":
        assert networkx.is_isomorphic(*map(as_graph, (played(result.net), lts)), node_match=_same, edge_match=_same)


def _same(first, second):
    return first == second


def as_graph(lts):
    graph = networkx.DiGraph()
    graph.add_nodes_from((name, {"initial": index == lts.initial}) for index, name in enumerate(lts.states))
    graph.add_edges_from((source, target, {label: True}) for source, label, target in lts.edges())
    return graph
