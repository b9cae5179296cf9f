import json
from pathlib import Path

import numpy as np
import pytest
from support.cases import CASES

import pyasp_bridge
from pyasp_bridge.cli.main import main

ROOT = Path(__file__).resolve().parents[2]
FIG5 = CASES / "fig5_unsolvable.aut"


@pytest.fixture
def run(capsys):
    return lambda *arguments: (main([str(argument) for argument in arguments]), capsys.readouterr().out)


def test_all_lists_the_problems_of_fig5(run):
    code, out = run("explain", FIG5, "--class", "general", "--all")
    assert code == 1
    assert out.split("\n\n")[-2].splitlines() == [
        "Unsolvable separation problems:",
        "  ESSP (2, b), (5, b), (7, b)",
        "  ESSP (3, a), (7, a)",
        "  SSP (2, 5)",
        "  SSP (3, 4), (3, 7), (4, 7)",
    ]


def test_all_says_when_each_problem_is_solvable_alone(run):
    _, out = run("explain", CASES / "trap_fork.aut", "--class", "wcp", "--all")
    assert "Each separation problem can be solved on its own" in out


def test_json_is_what_the_function_returns(run):
    _, out = run("explain", FIG5, "--all", "--json")
    assert json.loads(out) == pyasp_bridge.explain(pyasp_bridge.read_lts(FIG5), all_problems=True).to_dict()


def test_a_solvable_input_gets_its_net(run):
    code, out = run("explain", CASES / "fig1_rac.aut", "--all")
    assert code == 0 and out.startswith("solvable as brac")


def test_synth_names_the_problem_and_points_to_explain(run):
    code, out = run("synth", FIG5, "--class", "general")
    assert code == 1 and "ESSP (2, b)" in out and "petrasp explain" in out and "must fire" not in out


@pytest.mark.parametrize("net_class", ["brac", "general"])
def test_a_large_input_is_explained_on_one_screen(run, tmp_path, net_class):
    intact = pyasp_bridge.read_lts(ROOT / "examples/benchmarks/nets/stations_5_5.apt")
    columns = (np.delete(column, 20_000) for column in (intact.source, intact.label, intact.target))
    pyasp_bridge.write(pyasp_bridge.LTS(intact.states, intact.labels, *columns, intact.initial), tmp_path / "cut.aut")
    code, out = run("explain", tmp_path / "cut.aut", "--class", net_class)
    assert code == 1 and "(minimal)" in out
    assert len(out.partition("\nTo get a net")[0].splitlines()) <= 24 and max(map(len, out.splitlines()[1:])) <= 100


def test_a_users_wrong_rule_gives_its_derivation_and_no_witness(run, tmp_path):
    (tmp_path / "mine.lp").write_text("because(mine, contradiction, (included(A, B),)) :- included(A, B).\n")
    code, out = run("explain", CASES / "fig1_rac.aut", "--rules", tmp_path / "mine.lp", "--json")
    why = json.loads(out)["explanation"]
    assert (code, why["edges"], why["disabled"], why["minimal"]) == (1, [], [], False)
    assert why["rules"][-1] == "mine" and why["steps"][-1].endswith("[rule mine]")
