import random
from itertools import product

from pyasp_bridge import LTS, Net, Place, verify
from pyasp_bridge.verifier import isomorphism, matches_by_labels
from pyasp_bridge.verifier.state_machines import is_state_machine_of


def wheels(*sizes):
    """A hub with an edge to each state of some cycles. No colouring by neighbours tells those states apart."""
    rims = [(f"{i}.{n}", "b", f"{i}.{(n + 1) % size}") for i, size in enumerate(sizes) for n in range(size)]
    return LTS.from_edges([*(("hub", "a", state) for state, _, _ in rims), *rims], "hub")


def test_graphs_that_need_backtracking():
    for first, second in product([(5,), (2, 3), (3, 2), (1, 2, 2), (2, 1, 2), (2, 2)], repeat=2):
        assert isomorphism.isomorphic(wheels(*first), wheels(*second)) == (sorted(first) == sorted(second))


def test_the_initial_states_must_correspond():
    edges = [("0", "a", "0"), ("0", "a", "1"), ("1", "a", "0")]
    assert not isomorphism.isomorphic(LTS.from_edges(edges, "0"), LTS.from_edges(edges, "1"))


def test_a_state_machine_is_told_from_its_near_misses():
    shown = 0
    for seed in range(400):
        rng = random.Random(seed)
        ends = {t: (rng.randrange(3), rng.randrange(4)) for t in "abc"}
        arcs = [[{t: 1 for t in ends if ends[t][side] == place} for side in (0, 1)] for place in range(3)]
        net = Net(("a", "b", "c"), tuple(Place(f"p{n}", int(not n), *arcs[n]) for n in range(3)))
        edges = [(source, t, target) for t, (source, target) in ends.items()]
        edges[0] = rng.choice([edges[0], edges[1], (rng.randrange(4), "a", rng.randrange(4))])
        lts = LTS.from_edges(edges, "0", states="0", labels="abc")
        assert is_state_machine_of(net, lts) == bool(verify(net, lts)), seed
        shown += is_state_machine_of(net, lts)
    assert shown > 20


def test_a_graph_matches_by_labels_only_with_the_right_ones():
    graph, lts = LTS.from_word("xyz"), LTS.from_word("aba")
    assert matches_by_labels(graph, {"x": "a", "y": "b", "z": "a"}, lts, "isomorphism")
    for up_to in ("isomorphism", "bisimulation"):
        assert not matches_by_labels(graph, {"x": "a", "y": "a", "z": "b"}, lts, up_to)
        assert not matches_by_labels(graph, {"x": "a", "y": "b"}, lts, up_to)
