"""However a run is divided, interrupted or distributed, its totals are the same."""

import json
import os
import pty
import re
import signal
import subprocess
import sys
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path

import pytest
from support.files import heed_interrupts

from pyasp_bridge.cli.main import main
from pyasp_bridge.models import deadline
from pyasp_bridge.models.tuning.instances import PartSizes
from pyasp_bridge.workbench.instances import small_lts, words
from pyasp_bridge.workbench.instances.reach import Reach
from pyasp_bridge.workbench.runs import checkpoint

ROOT = Path(__file__).resolve().parents[2]
CLAIM = "premise(loop(A)) :- self_loop(A), solvable(general).  counterexample :- solvable(general), label(9)."
COUNTING_EDGES = (
    "premise(N) :- N = #count { S, A : edge(S, A, _) }, solvable(general).  "
    "counterexample :- solvable(general), label(9)."
)
RUN = "claim.lp --states 4 --labels 3"
_totals = {}


@pytest.fixture
def totals(checked, claim_file):
    claim_file(CLAIM)
    if not _totals:
        _totals.update(checked(RUN)[0])
    return _totals


def started(line, **streams):
    command = [sys.executable, "-m", "pyasp_bridge", "check", *line.split()]
    environment = os.environ | {"PYTHONPATH": str(ROOT), "TERM": "xterm"}
    return subprocess.Popen(command, env=environment, preexec_fn=heed_interrupts, **streams)


def shards_done(at_least):
    """Waits for the checkpoint to show that many."""
    for _ in range(6000):
        with suppress(FileNotFoundError):
            if (stored := json.loads(Path("state.json").read_text()))["shards"] >= at_least:
                return stored
        time.sleep(0.01)
    raise AssertionError("the run makes no progress")


def test_the_parts_add_up_to_the_whole(totals, checked):
    parts = [checked(f"{RUN} --shard {part}/3")[0] for part in (1, 2, 3)]
    assert all(0 < part["instances"] < totals["instances"] for part in parts)
    assert sum(part["instances"] for part in parts) == totals["instances"]
    assert sum((Counter(part["premises"]) for part in parts), Counter()) == totals["premises"]


def test_processes_find_the_same_smallest_counterexample(checked, claim_file):
    line = f"{claim_file('counterexample :- solvable(general), edge(3, 2, 0).')} --states 4 --labels 3"
    alone = checked(line, code=1)
    assert alone[0]["instances"] > 100
    assert checked(f"{line} --jobs 2", code=1) == alone


def test_a_run_killed_outright_resumes_to_the_same_totals_and_leaves_no_worker(totals, checked):
    with started(f"{RUN} --jobs 2 --checkpoint state.json", stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as run:
        shards_done(1)
        run.send_signal(signal.SIGKILL)
        # The workers hold the pipe too, so it closes only when they have ended.
        run.communicate(timeout=60)
    stored = shards_done(1)
    assert not stored["finished"] and 0 < stored["tallies"][0]["instances"] < totals["instances"]
    assert checked(f"{RUN} --checkpoint state.json") == [totals]


def test_a_resumed_run_starts_from_what_is_stored(checked, claim_file):
    line = f"{claim_file(CLAIM)} --words 8 --checkpoint state.json"
    (whole,) = checked(line)
    stored = shards_done(1) | {"finished": False, "shards": 1}
    stored["tallies"][0]["instances"] = 1000
    Path("state.json").write_text(json.dumps(stored))
    assert checked(line)[0]["instances"] == whole["instances"] - 50 + 1000


def test_a_counterexample_survives_in_the_checkpoint(checked):
    line = "case-2 --class general --states 3 --labels 2 --checkpoint state.json"
    assert checked(line, code=1) == checked(line, code=1)


@pytest.mark.parametrize(
    ("change", "line", "message"),
    [
        (None, "--words 4", "other claims, rules or bounds"),
        (None, "--words 3 --without triangle", "other claims, rules or bounds"),
        (("claim.lp", "label(9)", "label(8)"), "--words 3", "other claims, rules or bounds"),
        (("state.json", '"version": 1', '"version": 2'), "--words 3", "has version 2"),
        (("state.json", "{", "["), "--words 3", "no checkpoint"),
        (("state.json", "met_premise", "other"), "--words 3", "no checkpoint"),
    ],
)
def test_another_runs_checkpoint_is_refused_and_kept(change, line, message, checked, claim_file, capsys):
    checked(f"{claim_file(CLAIM)} --words 3 --checkpoint state.json")
    if change:
        Path(change[0]).write_text(Path(change[0]).read_text().replace(*change[1:]))
    before = Path("state.json").read_bytes()
    assert main(["check", "claim.lp", *line.split(), "--checkpoint", "state.json"]) == 2
    assert message in capsys.readouterr().err
    assert Path("state.json").read_bytes() == before


def test_a_terminal_shows_a_bar_and_ctrl_c_ends_the_run():
    screen, terminal = pty.openpty()
    with started("case-5 --states 4 --labels 3", stdout=subprocess.DEVNULL, stderr=terminal) as run:
        os.close(terminal)
        shown = b""
        while b"/2,322 instances" not in shown:
            shown += os.read(screen, 1024)
        run.send_signal(signal.SIGINT)
        assert run.wait() == 130
    os.close(screen)
    assert b"[" in shown


@pytest.mark.parametrize(("ending", "code"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_a_piped_run_that_is_stopped_says_how_far_it_got(ending, code):
    with started("case-5 --states 6 --checkpoint state.json", stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        shards_done(1)
        run.send_signal(ending)
        errors = run.communicate(timeout=60)[1].decode()
    assert run.returncode == code
    assert re.fullmatch(r"petrasp: stopped after [\d,]+ instances, at \d states? and .*resumes it\n", errors)


def test_a_spent_budget_leaves_the_claims_undecided_and_the_run_resumable(totals, checked, monkeypatch, capsys):
    save = checkpoint.save

    def save_and_spend(path, state):
        save(path, state)
        monkeypatch.setattr(deadline, "monotonic", lambda: time.monotonic() + 7200)

    monkeypatch.setattr(checkpoint, "save", save_and_spend)
    assert main(["check", *RUN.split(), "--checkpoint", "state.json", "--budget", "3600", "--json"]) == 3
    output, errors = capsys.readouterr()
    assert json.loads(output)["stopped"] == {"cause": "the budget was spent", "instances": 50, "states": 3, "labels": 3}
    assert json.loads(output)["claims"][0]["verdict"] == "undecided" and "stopped after 50 " in errors
    assert checked(f"{RUN} --checkpoint state.json") == [totals]


@pytest.mark.parametrize(
    "line", ["check case-5 --aim 9", "check case-5 --transitions 9 --places 3", "enumerate", "atlas"]
)
def test_a_budget_ends_the_listing_too(line, capsys):
    assert main([*line.split(), "--budget", "0"]) == 3
    assert "stopped before any instance was done: the budget was spent" in capsys.readouterr().err


@pytest.fixture
def slow_collecting(monkeypatch):
    """Once 60 instances are collected, 80 of 100 seconds have passed."""
    with_listed, passed = Reach.with_listed, [0]

    def noting(reach, listed):
        passed[0] = 80 * (listed >= 60)
        return with_listed(reach, listed)

    monkeypatch.setattr(Reach, "with_listed", noting)
    monkeypatch.setattr(deadline, "monotonic", lambda: passed[0])


@pytest.mark.parametrize("bounds", ["--aim 70", "--random 70", "--transitions 3 --places 2 --tokens 2"])
def test_those_found_are_checked_if_the_budget_does_not_allow_for_all(bounds, slow_collecting, checked, claim_file):
    line = f"{claim_file('premise.  counterexample :- label(9).')} {bounds}"
    (stopped,) = checked(f"{line} --budget 100 --checkpoint state.json", code=3)
    (whole,) = checked(line)
    assert stopped["verdict"] == "undecided" and 60 <= stopped["instances"] < whole["instances"]
    assert checked(f"{line} --checkpoint state.json") == [whole]


def test_a_counterexample_among_those_found_counts(slow_collecting, checked, claim_file):
    (found,) = checked(f"{claim_file('counterexample :- not persistent.')} --random 70 --budget 100", code=1)
    assert found["verdict"] == "refuted"


def test_those_found_are_listed_if_the_budget_does_not_allow_for_all(slow_collecting, capsys):
    assert main(["enumerate", "--random", "70", "--budget", "100", "--count", "--json"]) == 3
    counts = json.loads(capsys.readouterr().out)
    assert counts["total"] == counts["stopped"]["instances"] == 60


@pytest.mark.parametrize("solvable_only", [True, False])
def test_a_listing_in_parts_has_the_order_of_the_whole(solvable_only):
    def listed(steps):
        return list(small_lts.small_lts(4, 2, solvable_only, sizes=PartSizes(table_steps=steps)))

    assert listed(12) == listed(10**9)


@pytest.mark.parametrize(
    "bounds",
    [
        "--transitions 3 --places 2 --class efc",
        "--transitions 3 --places 2 --class narrow.lp",
        "--words 9",
        "--words 8 --cyclic --labels 3",
        "--states 5 --labels 3 --random 120",
    ],
)
def test_processes_list_the_same_instances(bounds, checked, claim_file):
    claim_file("violation(P) :- consumes(P, A), consumes(P, B), A < B.", "narrow.lp")
    line = f"{claim_file(COUNTING_EDGES)} {bounds}"
    alone = checked(line)
    assert len(alone[0]["premises"]) > 3 and checked(f"{line} --jobs 2") == alone


def test_words_in_small_parts_have_the_order_of_the_whole():
    def listed(size):
        sizes = PartSizes(cyclic_words=size, tested_slots=size)
        return [*words.words(6, 3, solvable_only=True, sizes=sizes), *words.cyclic_words(6, 3, sizes=sizes)]

    assert listed(10) == listed(10**6)
