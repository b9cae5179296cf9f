import networkx as nx
import numpy as np
import pytest
from support.words import bisimilar, bisimilar_pairs, choices, lts_of, random_lts, words_of_lts

from pyasp_bridge import LTS, Limits, UndecidedError
from pyasp_bridge.graphs.reshaping import bisimulation
from pyasp_bridge.graphs.reshaping.bisimulation import minimised
from pyasp_bridge.graphs.reshaping.building import is_deterministic, reachable
from pyasp_bridge.graphs.reshaping.minimal import minimal
from pyasp_bridge.graphs.reshaping.repetition import repeatable_vectors
from pyasp_bridge.graphs.reshaping.unfolding import Unfolding
from pyasp_bridge.models.deadline import NEVER, Deadline
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.tuning.passes import Passes


@pytest.mark.parametrize("way", ["rounds", "distances", "state by state", "clashing hashes"])
def test_the_classes_are_those_of_bisimilarity(way, monkeypatch):
    tuning = {"distances": Passes(many_states_a_class=1), "state by state": Passes(refining_rounds=0)}.get(
        way, Passes()
    )
    if way == "clashing hashes":
        monkeypatch.setattr(bisimulation, "scrambled", lambda numbers: numbers.astype("uint64") % 2)
    merged = 0
    for seed in range(150):
        lts = random_lts(seed, states=9, labels="ab")
        small, classes = minimised(lts, Run(tuning=[tuning]))
        of = dict(zip(lts.states, classes.tolist(), strict=True))
        assert {(s, t) for s in of for t in of if of[s] == of[t]} == bisimilar_pairs(lts, lts), seed
        assert bisimilar(lts, small)
        merged += small is not lts
    assert merged > 30


def test_unreachable_states_go_and_all_that_is_said_of_labels_stays():
    lts = LTS("xyz", "ab", [0, 1, 2], [1, 0, 0], [1, 2, 1], 1, locations={"a": "here"}, signals={"a": "input"})
    small, classes = minimised(lts)
    assert (list(small.edges()), small.labels, classes.tolist()) == ([("y", "a", "y")], ("a", "b"), [-1, 0, 0])
    for other in (small, reachable(lts), minimal(lts, "language", ["b"])):
        assert (other.locations, other.signals) == (lts.locations, lts.signals)
    assert (list(reachable(lts).states), reachable(lts).initial) == (["y", "z"], 0)


def test_a_deep_graph_is_minimised():
    edges = [(f"{side}{n}", "a", f"{side}{n + 1}") for side in "pq" for n in range(5000)]
    lts = LTS.from_edges([("s", "a", "p0"), ("s", "b", "q0"), *edges], "s")
    assert len(minimised(lts)[0].states) == 5002


@pytest.mark.parametrize("hidden", [(), ("c",)])
def test_the_minimal_automaton_and_its_unfolding_have_the_same_words(hidden):
    for seed in range(100):
        lts = random_lts(seed, states=6)
        automaton = minimal(lts, "language", hidden)
        assert is_deterministic(automaton) and len(bisimilar_pairs(automaton, automaton)) == len(automaton.states)
        unfolded = Unfolding(automaton).grown()
        assert words_of_lts(lts, 5, hidden) == words_of_lts(automaton, 5) == words_of_lts(unfolded, 5), seed


@pytest.mark.parametrize(
    ("edges", "states"),
    [
        ("0a1 0b2 1b3 2a3", 4),  # both ways have one Parikh vector
        ("0a1 0b1", 3),
        ("0a1 0b1 1c0", 2),
        ("0a1 0b1 1a2 2c1 1b3 3c1", 4),  # ac and bc are repeatable, so a and b have one effect
        ("0a1 0b2 2c1 1c1", 4),
    ],
)
def test_words_share_a_state_only_if_they_differ_by_what_is_repeatable(edges, states):
    assert len(Unfolding(lts_of(edges)).grown().states) == states


def test_the_repeatable_vectors_span_the_directed_cycles():
    for seed in range(200):
        lts = random_lts(seed, states=8, labels="abcdef", forwards=0.6)
        graph = nx.DiGraph([pair for edge in lts.edges() for pair in ((edge[0], edge), (edge, edge[2]))])
        labelled = ([node[1] for node in cycle if isinstance(node, tuple)] for cycle in nx.simple_cycles(graph))
        cycles = [[word.count(label) for label in lts.labels] for word in labelled]
        found = [[vector.get(n, 0) for n in range(len(lts.labels))] for vector in repeatable_vectors(lts, NEVER)]
        assert len({np.linalg.matrix_rank(rows) if rows else 0 for rows in (cycles, found, cycles + found)}) == 1, seed


def test_explosions_end_at_a_limit():
    fifth_last = [("0", "a", "0"), ("0", "b", "0"), ("0", "a", "1"), ("5", "c", "6")]
    fifth_last += [(str(n), label, str(n + 1)) for n in range(1, 5) for label in "ab"]
    lts = LTS.from_edges(fifth_last, "0")
    assert len(minimal(lts, "language").states) == 33
    with pytest.raises(UndecidedError, match=r"determinising takes more than 20 states.*--limit states"):
        minimal(lts, "language", limits=Limits(states=20))
    with pytest.raises(UndecidedError, match="unfolding takes more than 100 edges"):
        Unfolding(choices(40), Limits(edges=100)).grown()
    with pytest.raises(UndecidedError, match="time limit"):
        Unfolding(choices(40), deadline=Deadline(0.05)).grown()
