"""No answer outlives an edit of what decided it, in a checkpoint or on a worker. Clusters run on loopback."""

import json
import os
import pickle
import shutil
import signal
import subprocess
import sys
from concurrent.futures import Future
from contextlib import nullcontext
from pathlib import Path

import pytest

from pyasp_bridge import InputError, check
from pyasp_bridge.cli.main import main
from pyasp_bridge.workbench.runs import checkpoint, serving, workers

ROOT = Path(__file__).resolve().parents[2]
RULE = 'rule(mine, necessary, "", "").  because(mine, {}(A, B), ()) :- disables(A, B), active(mine).'
COUNTING = "premise(loop(A)) :- self_loop(A), solvable(general).  counterexample :- solvable(general), label(9)."
ON_LOOPBACK = {
    "host": "127.0.0.1",
    "dashboard_address": None,
    "worker_dashboard_address": "127.0.0.1:0",
    "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0", "dashboard": False},
}


@pytest.fixture
def copy(tmp_path):
    """Runs Python with another installation of petrasp, in the folder `copy`."""
    for name in ("pyasp_bridge", "asp"):
        shutil.copytree(ROOT / name, tmp_path / "copy" / name)

    def python(*arguments):
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "copy")}
        return subprocess.run([sys.executable, *arguments], env=environment, capture_output=True, encoding="utf-8")

    return python


def edit(path, old, new):
    text = Path(path).read_text("utf-8")
    assert old in text
    Path(path).write_text(text.replace(old, new), "utf-8")


def test_a_checkpoint_does_not_outlive_an_edit_of_a_shipped_claim(copy):
    line = ["-m", "pyasp_bridge", "check", "wac-equals-general", "--words", "3", "--checkpoint", "state.json"]
    assert main(line[2:]) == 0
    edit("copy/asp/claims/wac-equals-general.lp", "solvable(wac)", "solvable(efc)")
    refused = copy(*line)
    assert refused.returncode == 2 and "was edited since this checkpoint" in refused.stderr
    # Under another release the file opens, and the claim that changed is checked afresh.
    edit("state.json", '"release": "', '"release": "0')
    assert copy(*line).returncode == 1


def test_a_checkpoint_of_another_release_keeps_its_counts():
    check("case-5", states=2, checkpoint="state.json")
    stored = json.loads(Path("state.json").read_text()) | {"release": "0", "theory": "0"}
    stored["tallies"][0]["instances"] = 1000
    Path("state.json").write_text(json.dumps(stored))
    with pytest.warns(UserWarning, match="another version"):
        assert check("case-5", states=2, checkpoint="state.json")[0].instances == 1000


def test_a_false_pass_of_the_first_release_is_not_carried_over(claim_file):
    rules = claim_file('rule(bad, without_loss, "", "").  because(bad, dashed(A, B), ()) :- disables(A, B).', "bad.lp")
    check("bad", rules=rules, states=2, checkpoint="state.json")
    stored = json.loads(Path("state.json").read_text())
    stored = {key: stored[key] for key in ("kind", "version", "run", "shards", "finished", "tallies")}
    stored["tallies"][0]["counterexample"] = None
    Path("state.json").write_text(json.dumps(stored | {"release": "0"}))
    with pytest.warns(UserWarning):
        assert check("bad", rules=rules, states=2, checkpoint="state.json")[0].verdict == "refuted"


def test_a_rule_that_is_edited_during_a_run_ends_it(claim_file, monkeypatch):
    rules = claim_file(RULE.format("overlap"), "mine.lp")
    monkeypatch.setattr(checkpoint, "save", lambda *_: claim_file(RULE.format("overlap") + " % edited", "mine.lp"))
    with pytest.raises(InputError, match="edited during the run"):
        check("mine", rules=rules, states=2, checkpoint="state.json")


@pytest.mark.parametrize(
    ("file", "message"), [(None, ""), ("pyasp_bridge/solvers/rows.py", "their code"), ("asp/rules/cases.lp", "asp/")]
)
def test_a_worker_must_have_the_same_petrasp_in_whatever_folder(file, message, copy):
    if file:
        Path("copy", file).write_text(Path("copy", file).read_text("utf-8") + "\n", "utf-8")
    call = f"print(serve({serving.installation()}, {pickle.dumps((abs, (-7,)))}, None))"
    served = copy("-c", f"from pyasp_bridge.workbench.runs.serving import serve; {call}")
    assert (served.stdout == "7\n") == (file is None) and message in served.stderr


@pytest.mark.parametrize("bounds", [{"words": 3}, {"transitions": 2, "places": 2}])
def test_a_worker_needs_none_of_the_users_files(bounds, claim_file, tmp_path, monkeypatch):
    (tmp_path / "work").mkdir()
    claim_file("#const n = 1.  violation(T) :- label(T), #count { P : consumes(P, T) } > n.", "work/limit.lp")
    claim_file('#include "limit.lp".  #include "ac".', "work/few.lp")
    text = 'premise(C) :- class(C), solvable(C).  counterexample :- solvable("work/few.lp,efc"), not solvable(ac).'
    wishes = {"claims": claim_file(text, "work/claim.lp"), "net_class": "work/few.lp"}
    alone = check(**wishes, **bounds).to_dict()

    def send_away(*task):
        os.rename("work", "gone")
        done = Future()
        done.set_result(serving.serve(*task, str(tmp_path)))
        os.rename("gone", "work")
        return done

    def hire(checker):
        return workers._Remote(checker, send_away, lambda: 1, nullcontext)

    monkeypatch.setattr(workers, "in_processes", lambda jobs: nullcontext(hire))
    assert check(**wishes, **bounds, jobs=2).to_dict() == alone and alone["claims"][0]["premises"]


@pytest.fixture
def cluster(monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    return lambda count: distributed.LocalCluster(n_workers=count, threads_per_worker=1, **ON_LOOPBACK)


def on_first_save(monkeypatch, act):
    seen, save = [], checkpoint.save

    def act_and_save(path, state):
        if not seen:
            seen.append(state.finished)
            act()
        save(path, state)

    monkeypatch.setattr(checkpoint, "save", act_and_save)
    return seen


def test_a_cluster_follows_an_edited_rule_and_survives_a_lost_worker(cluster, claim_file, monkeypatch):
    with cluster(2) as ours:
        address = ours.scheduler_address
        for conclusion, verdict in (("overlap", "holds"), ("disjoint", "refuted")):
            rules = claim_file(RULE.format(conclusion), "mine.lp")
            assert check("mine", rules=rules, states=2, scheduler=address)[0].verdict == verdict
        pruned = check(COUNTING, where="persistent", scheduler=address)
        assert pruned.to_dict() == check(COUNTING, where="persistent").to_dict()
        seen = on_first_save(monkeypatch, lambda: os.kill(ours.workers[0].pid, signal.SIGKILL))
        survived = check(COUNTING, states=4, scheduler=address, checkpoint="state.json")
    assert seen == [False] and survived.to_dict() == check(COUNTING, states=4).to_dict()


def test_a_lost_scheduler_is_undecided_with_the_hint_to_resume(cluster, claim_file, monkeypatch, capsys):
    line = ["check", claim_file(COUNTING), "--checkpoint", "state.json"]
    monkeypatch.setattr(workers, "_CONNECT_SECONDS", 3)
    with cluster(1) as ours:
        on_first_save(monkeypatch, ours.close)
        assert main([*line, "--scheduler", ours.scheduler_address]) == 3
    assert "was lost; the same command resumes it" in capsys.readouterr().err
    assert main(line) == 0 and "1,591 solvable instances" in capsys.readouterr().out
