"""Sizes and shapes that a naive search does not finish. The time limit only keeps a failure from hanging."""

import csv

import pytest
from support.cases import named_case, sample_cases
from support.shapes import NETS, benchmark, product, without_edge, word

from pyasp_bridge import LTS, synthesize
from pyasp_bridge.models.lts import NumberedStates

LIMIT = 120
ROWS = list(csv.DictReader((NETS / "nets.tsv").read_text().splitlines(), delimiter="\t"))


@pytest.mark.parametrize("row", [row for row in ROWS if int(row["states"]) <= 250_000], ids=lambda row: row["file"])
def test_a_benchmark_net_is_found_again_with_no_more_places(row):
    lts = benchmark(row["file"].removesuffix(".apt"))
    narrowest = next(name for name in ("brac", "wcp", "ac") if name in row["classes of this net"].split())
    for net_class in ("general", narrowest):
        assert len(synthesize(lts, net_class, time_limit=LIMIT).net.places) <= int(row["places"])


@pytest.mark.parametrize("name", ["stations_5_5", "workflow_150"])
def test_full_asymmetric_choice_scales(name):
    assert synthesize(benchmark(name), "ac", time_limit=LIMIT).verdict == "solvable"


def test_a_small_clash_is_found_inside_a_large_product():
    small = next(case for case in sample_cases(60) if "plain" in case.solvable and "ac" not in case.solvable)
    lts = product(benchmark("stations_5_5"), small.lts)
    assert len(lts.states) > 10_000
    assert synthesize(lts, "ac", time_limit=LIMIT).verdict == "unsolvable"


def test_a_problem_that_only_weights_solve_is_refuted_among_many_labels():
    lts = without_edge(benchmark("stations_5_5"), -2)
    assert synthesize(lts, "general", time_limit=LIMIT).verdict == "solvable"
    assert synthesize(lts, "plain", time_limit=LIMIT).verdict == "unsolvable"


@pytest.mark.parametrize("edge", [17_159, 40_888])
def test_fractional_candidates_are_tested_on_all_states_before_they_are_split(edge):
    result = synthesize(without_edge(benchmark("stations_5_5"), edge), "ac", time_limit=LIMIT)
    assert result.verdict == "unsolvable" and result.stats["systems solved"] < 300


def test_a_self_loop_beside_every_label():
    lts = product(benchmark("workflow_150"), word("i", cyclic=True))
    assert synthesize(lts, "brac", time_limit=LIMIT).verdict == "solvable"


def test_several_self_loops_are_matched_with_their_hosts():
    lts = product(named_case("trap_wrong_host").lts, product(*[named_case("fig10_included").lts] * 2))
    assert synthesize(lts, "brac", time_limit=LIMIT).verdict == "solvable"


def test_a_long_cycle_a_deep_counter_and_a_long_sequence():
    assert synthesize(word("ab" * 10_000, cyclic=True), "brac").verdict == "unsolvable"
    counter = LTS.from_edges([edge for i in range(40_000) for edge in ((i, "up", i + 1), (i + 1, "down", i))], "0")
    assert [place.tokens for place in synthesize(counter, "brac").net.places] == [40_000, 0]
    assert len(synthesize(word([f"t{i}" for i in range(300)]), "brac").net.places) == 300


def test_more_than_memory_can_hold_is_unknown():
    size = 1_000_000
    lts = LTS(NumberedStates(range(size + 1)), map(str, range(size)), [0] * size, range(size), range(1, size + 1))
    result = synthesize(lts, "general")
    assert result.verdict == "unknown" and "more than there is" in result.notes[0]
