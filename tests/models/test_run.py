import logging
from typing import NamedTuple

import pytest

from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.models.run import SECOND, Run
from pyasp_bridge.solvers.asp import Program


def spend_all(run):
    while True:
        run.spend(1)


def test_an_inner_budget_gets_no_more_than_the_outer_one_has_left():
    run = Run()
    with run.budget(10):
        with run.budget(100):
            spend_all(run)
        run.check()
        pytest.fail("the outer budget is spent too")
    assert run.work == 11
    run.spend(100)


def test_a_budget_does_not_swallow_the_time_limit():
    run = Run(0)
    with pytest.raises(UndecidedError, match="time limit"), run.budget(10):
        run.spend(1)


def test_another_clock_leaves_the_rest_shared():
    run = Run(0, without=["knots"])
    other = run.with_time_limit(None)
    with run.budget(3):
        spend_all(other)
    other.stats["cuts"] += 1
    assert (run.work, run.stats["cuts"], other.uses("knots"), other.uses("nesting")) == (4, 1, False, True)


def test_tuning_is_changed_for_one_run():
    class Area(NamedTuple):
        patience: int = 3

    assert (Run(tuning=[Area(5)]).tuned(Area).patience, Run().tuned(Area).patience) == (5, 3)


def test_a_budget_ends_one_hard_call_to_clingo(tmp_path):
    (pigeons := tmp_path / "pigeons.lp").write_text("{ in(P, 1..13) } = 1 :- P = 1..14. :- in(P, H), in(Q, H), P < Q.")
    run = Run()
    with run.budget(SECOND / 5):
        Program([str(pigeons)], (), run).solve()
    assert SECOND / 5 < run.work < SECOND / 4


def test_what_lies_within_two_stages_is_a_detail(caplog):
    run = Run()
    with caplog.at_level(logging.INFO, "pyasp_bridge"), run.stage("outer"), run.stage("inner"):
        run.log("%d cuts", 2)
    assert [message.split(" took")[0] for message in caplog.messages] == ["outer", "  inner", "  inner", "outer"]


def test_the_best_answer_within_a_number_of_conflicts(tmp_path):
    (pigeons := tmp_path / "pigeons.lp").write_text(
        "{ in(P, 1..13) } 1 :- P = 1..14. :- in(P, H), in(Q, H), P < Q. #maximize { 1, P : in(P, _) }."
    )
    assert len(Program([str(pigeons)]).best(2000).atoms) == 13
