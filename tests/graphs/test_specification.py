"""The facts, against their definitions worked out state by state."""

import random
from collections import Counter
from itertools import product

import numpy as np
import pytest
from support.cases import named_case, sample_cases
from support.shapes import benchmark, without_edge, word

from pyasp_bridge import LTS
from pyasp_bridge.graphs.defects import Nondeterminism, Unreachable
from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.passes import Passes
from pyasp_bridge.regions.conditions import Distinct
from pyasp_bridge.synthesis.question import Question
from pyasp_bridge.synthesis.solve import decide

SYSTEMS = [case.lts for case in sample_cases(12)] + [benchmark(name) for name in ("stations_4_3", "workflow_60")]


def chord_vectors(spec):
    lts = spec.lts
    vectors = np.zeros((len(lts.source) + 1, spec.label_count))
    for edge, (source, label, target) in enumerate(zip(lts.source, lts.label, lts.target, strict=True)):
        counts = Counter(spec.forest.parikh(source))
        counts[label] += 1
        counts.subtract(spec.forest.parikh(target))
        vectors[edge, list(counts)] = list(counts.values())
    return vectors


@pytest.mark.parametrize("lts", SYSTEMS, ids=repr)
def test_the_cycle_basis_is_a_basis_of_the_chords(lts):
    spec = Specification.of_whole(lts)
    vectors = chord_vectors(spec)
    assert not vectors[spec.forest.entry].any()
    assert np.linalg.matrix_rank(vectors) == np.linalg.matrix_rank(vectors[[*spec.cycles, -1]]) == len(spec.cycles)
    for edge, cycle in spec.cycles.items():
        assert cycle == {label: count for label, count in enumerate(vectors[edge]) if count}


@pytest.mark.parametrize("seed", range(5))
def test_one_odd_edge_among_thousands_is_found(seed):
    lts = benchmark("ring_8_5")
    rng = random.Random(seed)
    states = [rng.choice(lts.states) for _ in range(2)]
    odd = LTS.from_edges([*lts.edges(), (states[0], "odd", states[1])], lts.states[lts.initial])
    assert len(Specification.of_whole(odd).cycles) == len(Specification.of_whole(lts).cycles) + 1


@pytest.mark.parametrize("lts", SYSTEMS, ids=repr)
def test_enabling_follows_the_definitions(lts):
    facts = Specification.of_whole(lts).enabling
    edges = list(zip(lts.source.tolist(), lts.label.tolist(), lts.target.tolist(), strict=True))
    enabled = {(source, label) for source, label, _ in edges}
    for a, b in product(range(len(lts.labels)), repeat=2):
        seen = {((source, b) in enabled, (target, b) in enabled) for source, label, target in edges if label == a}
        assert facts.implies[a, b] == all(before for before, _ in seen)
        assert facts.disables[a, b] == ((True, False) in seen)
        assert facts.enables[a, b] == ((False, True) in seen)


def test_the_parikh_vectors_and_cycles_of_figure_1():
    lts = named_case("fig1_rac").lts
    spec = Specification.of_whole(lts)
    named = {lts.labels[label]: count for label, count in spec.forest.parikh(list(lts.states).index("9")).items()}
    assert named == {"a": 2, "c": 2}
    assert sorted("".join(sorted(lts.labels[t] for t in cycle)) for cycle in spec.cycles.values()) == ["adf", "bc"]


@pytest.mark.parametrize("weight", [1, 127, 2**31, 2**62, 10**30])
@pytest.mark.parametrize("length", [127, 128, 300])
def test_tokens_never_overflow(weight, length):
    tokens = Specification.of_whole(word("a" * length)).forest.tokens([1], {0: weight})
    assert int(tokens[-1]) == 1 + length * weight


def test_defects_are_located():
    forked = LTS.from_edges([(0, "a", 1), (1, "b", 0), (1, "b", 1)], "0")
    assert Specification.of_whole(forked) == Nondeterminism(edge=1)
    assert Specification.of_whole(LTS.from_edges([(0, "a", 1), (2, "a", 3)], "0")) == Unreachable(state=2, count=2)


def test_a_part_may_be_walked_against_its_edges():
    spec = Specification.of_part(LTS.from_edges([(1, "a", 0), (2, "b", 3)], "0"), (), ())
    assert spec.forest.tokens([5, 7], {0: 1, 1: 2}).tolist() == [5, 4, 7, 9]


def test_all_edges_can_be_demanded_without_state_separation():
    ring = LTS.from_edges([("0", "a", "1"), ("1", "a", "0")], initial="0")
    outcomes = [decide(Question(Specification.of_whole(ring, separate_states=on), Target("general"))) for on in (1, 0)]
    assert (outcomes[0].problem, outcomes[1]) == (Distinct(0, 1), [])


@pytest.mark.parametrize("lts", SYSTEMS, ids=repr)
def test_the_forms_for_many_labels_agree_with_the_tables(lts):
    effect = {label: (-3) ** (label % 5) for label in range(len(lts.labels))}

    def facts(tuning):
        run = Run(tuning=[tuning])
        specs = Specification.of_whole(lts, run), Specification.of_part(without_edge(lts, 0), (), (), run)
        relations = specs[0].enabling.implies, specs[0].enabling.enables, specs[0].enabling.disables
        return (
            [list(relation.pairs()) for relation in relations],
            [[spec.forest.parikh(state) for state in range(spec.state_count)] for spec in specs],
            [spec.forest.tokens([2] * spec.forest.root_count, effect).tolist() for spec in specs],
        )

    for climb_cost in (0, 10**6):
        assert facts(Passes(table_labels=-1, table_cells=-1, lookup_cost=-1, climb_cost=climb_cost)) == facts(Passes())


@pytest.mark.parametrize("lts", SYSTEMS, ids=repr)
def test_the_mean_parikh_vector(lts):
    tree = Specification.of_whole(lts).forest
    means = [tree.tokens([0], {label: 1}).mean() for label in range(len(lts.labels))]
    assert tree.mean_parikh() == pytest.approx(means)
