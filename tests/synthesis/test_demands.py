"""Classes that demand places. Work is counted, so these bounds hold on any machine."""

import pytest
from support.files import ROOT

from pyasp_bridge import LTS, read_lts
from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.heuristics import decide
from pyasp_bridge.models.run import SECOND, Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.synthesis.question import Question
from pyasp_bridge.synthesis.solve import verified_net

NEARLY_A_STATE_MACHINE = read_lts(ROOT / "tests/cases/slow_state_machine.aut")


def has_net(lts, net_class, **switches):
    question = Question(Specification.of_whole(lts), Target(net_class), run=Run(**switches))
    with question.run.budget(3 * SECOND):
        outcome = decide(question)
        return isinstance(outcome, list) and bool(verified_net(question, outcome))
    pytest.fail("no verdict within the budget")


@pytest.mark.parametrize("heuristics", [True, False])
def test_one_label_on_two_edges_is_refuted_in_good_time(heuristics):
    # Both edges of t3 put the one token on one place, and yet they lead to different states.
    assert not has_net(NEARLY_A_STATE_MACHINE, "sm", heuristics=heuristics)


def test_the_demands_of_a_users_class_are_met_in_good_time(tmp_path):
    (file := tmp_path / "open_ends.lp").write_text(
        "violation(no_input(T)) :- label(T), not consumes(_, T)."
        "violation(no_output(T)) :- label(T), not produces(_, T)."
    )
    assert has_net(NEARLY_A_STATE_MACHINE, f"{file},efc")


@pytest.mark.parametrize(
    "rules",
    [
        "violation(unfilled(T)) :- label(T), not some. some :- produces(_, _), consumes(_, _).",
        "lacks(T) :- label(T), not produces(_, T). violation(one(T); two(T)) :- lacks(T).",
        "violation(in(T)) :- label(T), not consumes(_, T). violation(leak(T)) :- consumes(_, T), not produces(_, T).",
    ],
)
def test_postponed_demands_leave_enough_spare_places(tmp_path, rules):
    (file := tmp_path / "demanding.lp").write_text(rules)
    assert has_net(LTS.from_edges([(0, "a", 1), (1, "b", 1), (0, "c", 1)], "0"), str(file), heuristics=False)
