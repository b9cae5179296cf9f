import json

import pytest

from pyasp_bridge import LTS, enumerate_lts, relations, synthesize
from pyasp_bridge.cli.main import main


@pytest.fixture
def covered(capsys):
    def cover(line, code=0):
        assert main(["rules", "--coverage", *line.split(), "--json"]) == code
        return json.loads(capsys.readouterr().out)

    return cover


def test_the_counts_are_those_of_synthesis_and_of_the_relations(covered):
    found = covered("--class brac --states 3 --labels 2")
    with_a_net = list(enumerate_lts(states=3, labels=2, solvable=True))
    failing = [lts for lts in with_a_net if not synthesize(lts, "brac").net]
    unexplained = [lts for lts in failing if not relations(lts, "brac").contradiction]
    assert (found["instances"], found["unsolvable"]) == (len(with_a_net), len(failing))
    assert 0 < found["by_search"]["count"] == len(unexplained) == len(failing) - found["by_rules"]["count"]
    smallest = LTS.from_edges(found["by_search"]["smallest"]["edges"], "0")
    assert list(smallest.edges()) == list(unexplained[0].edges())


def test_a_rule_is_needed_for_what_is_lost_without_it(covered):
    line = "--class wcp --states 4 --labels 2"
    whole, lacking = covered(line), covered(f"{line} --without case(1)")
    (rule,) = (rule for rule in whole["rules"] if rule["id"] == "case(1)")
    assert rule["refutes"] >= rule["needed"] == whole["by_rules"]["count"] - lacking["by_rules"]["count"]
    assert rule["refutes"] > 0 and "case(1)" not in [rule["id"] for rule in lacking["rules"]]


def test_a_wrong_rule_is_shown_with_an_lts_that_it_should_not_refute(claim_file, capsys):
    rules = claim_file("because(no_loops, contradiction, (self_loop(A),)) :- self_loop(A).")
    assert main(["rules", "--coverage", "--states", "2", "--labels", "2", "--rules", rules]) == 1
    assert capsys.readouterr().out.endswith('such as\n  des (0, 1, 1)\n  (0,"a",0)\n')


def test_a_spent_budget_is_reported(covered):
    assert covered("--budget 0", code=3)["stopped"]["cause"] == "the budget was spent"


def test_instances_need_the_flag(capsys):
    assert main(["rules", "--states", "3"]) == 2
    assert "need --coverage" in capsys.readouterr().err


@pytest.mark.exhaustive
@pytest.mark.parametrize("row", [("wcp", 548, 212, 355), ("brac", 1396, 506, 506), ("ac", 1371, 0, 95)], ids=str)
def test_the_figures_of_the_docs(row, covered):
    net_class, unsolvable, by_the_paper, by_all = row
    found, paper = covered(f"--class {net_class}"), covered(f"--class {net_class} --without beyond")
    assert (found["instances"], found["unsolvable"]) == (1591, unsolvable)
    assert (paper["by_rules"]["count"], found["by_rules"]["count"]) == (by_the_paper, by_all)
