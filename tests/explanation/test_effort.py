"""What is spent on a reason goes by counted work, and a missing witness is said."""

import json
import logging
import time
from functools import partial

import pytest
from support.cases import named_case
from support.files import ROOT
from support.witnesses import tuned_answer

from pyasp_bridge import LTS, explain, read_lts, synthesize
from pyasp_bridge.models import deadline
from pyasp_bridge.models.run import SECOND

FORK = named_case("trap_fork").lts
GRAPHS = ROOT.parent / "shared" / "samples" / "graphs"


def hurry(monkeypatch, factor):
    for module, name in ((deadline, "monotonic"), (time, "monotonic"), (time, "perf_counter"), (time, "time")):
        monkeypatch.setattr(module, name, partial(lambda clock: factor * clock(), getattr(module, name)))


def test_a_budget_ends_at_the_same_point_however_fast_the_clock_runs(monkeypatch):
    def document(work):
        result = tuned_answer(named_case("trap_host_needs_three").lts, "brac", shrinking_work=work, wider_work=work)
        return json.dumps(result.to_dict())

    budgets = (0.002 * SECOND, 0.02 * SECOND, 20 * SECOND)
    usual = [*map(document, budgets)]
    assert {json.loads(text)["explanation"]["minimal"] for text in usual} == {False, True}
    for factor in (10, 10_000):
        hurry(monkeypatch, factor)
        assert [*map(document, budgets)] == usual


@pytest.mark.exhaustive
@pytest.mark.filterwarnings("ignore::pyasp_bridge.FormatWarning")
@pytest.mark.skipif(not GRAPHS.exists(), reason="../shared/samples is absent")
@pytest.mark.parametrize(
    ("name", "net_class"),
    [
        ("cadp_implem.aut.gz", "brac"),
        ("seto_espinalt.g", "general"),
        ("seto_fair_arb.g", "wcp"),
        ("seto_future.g", "brac"),
        ("seto_intel_div3.g", "plain"),
        ("seto_lin_edac93.g", "brac"),
        ("seto_pulse.g", "efc"),
        ("seto_rcv-setup.g", "brac"),
        ("seto_vme_read.g", "brac"),
        ("vlts_cwi_1_2.aut.gz", "general"),
    ],
)
def test_real_graphs_get_the_same_words_from_a_clock_ten_times_as_fast(monkeypatch, name, net_class):
    lts = read_lts(GRAPHS / name)
    usual = explain(lts, net_class).to_dict()
    hurry(monkeypatch, 10)
    assert usual["verdict"] == "unsolvable" and explain(lts, net_class).to_dict() == usual


def test_synthesis_gives_up_a_dear_witness_and_says_so_where_explain_finds_it():
    quick = tuned_answer(FORK, "wcp", minimal_witness=False, quick_witness_work=0)
    assert quick.verdict == "unsolvable" and quick.explanation.summary and not quick.explanation.has_witness
    assert quick.notes == ("there is no witness: the search for one was given up; `petrasp explain` searches longer",)
    thorough = tuned_answer(FORK, "wcp", quick_witness_work=0)
    assert thorough.explanation.minimal and not thorough.notes


def test_explain_says_when_it_gives_up_too():
    result = tuned_answer(FORK, "wcp", witness_work=0)
    assert result.verdict == "unsolvable" and result.explanation.summary and not result.explanation.has_witness
    assert "--time-limit" in result.notes[0]


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ("violation(none) :- label(_).", "no part of the LTS is to blame"),
        (
            "violation(x(P)) :- consumes(P, A), consumes(P, B), A != B, not enabled_together(A, B).\n"
            "violation(y(P)) :- consumes(P, A), consumes(P, B), A != B.",
            "a part of an LTS cannot show that two labels are never enabled together",
        ),
    ],
)
def test_a_class_that_allows_no_witness_says_why(tmp_path, rules, cause):
    (tmp_path / "mine.lp").write_text(f"class_has(plain).\n{rules}")
    lts = LTS.from_edges([("0", "a", "1"), ("0", "b", "2")] if "together" in cause else [("0", "a", "0")], "0")
    result = synthesize(lts, str(tmp_path / "mine.lp"))
    assert (result.verdict, result.notes) == ("unsolvable", (f"there is no witness: {cause}",))


def test_the_log_names_each_stage(caplog):
    with caplog.at_level(logging.INFO, "pyasp_bridge"):
        explain(FORK, "wcp")
    for stage in ("a witness took", "shrinking a witness", "each is needed", "the argument took", "wider classes took"):
        assert stage in caplog.text
