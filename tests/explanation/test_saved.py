"""`petrasp verify` on a saved explanation."""

import json
import subprocess
import sys

import pytest
from support.cases import CASES, sample_cases

import pyasp_bridge
from pyasp_bridge.cli.main import main

FIG5, FORK = str(CASES / "fig5_unsolvable.aut"), str(CASES / "trap_fork.aut")


def saved(path, net_class, **conditions):
    return json.loads(json.dumps(pyasp_bridge.explain(pyasp_bridge.read_lts(path), net_class, **conditions).to_dict()))


@pytest.fixture
def verify(tmp_path, capsys):
    def run(document, lts, *options):
        (tmp_path / "why.json").write_text(json.dumps(document))
        code = main(["verify", str(tmp_path / "why.json"), lts, *options])
        return code, "".join(capsys.readouterr())

    return run


def test_every_problem_that_no_net_solves_has_multipliers():
    cases = [case for case in sample_cases(400, seed=2) if not case.solvable]
    assert len(cases) >= 10
    for case in cases:
        check = pyasp_bridge.verify(pyasp_bridge.explain(case.lts, "general").explanation, case.lts)
        assert check and check.method == "arithmetic"


def test_multipliers_are_by_name():
    assert saved(FIG5, "general")["explanation"]["multipliers"] == {
        "enabled": [["0", "b", "1", 1], ["4", "b", "5", 1]],
        "effect": [["0", "a", "2", -1], ["2", "a", "4", 1]],
        "disabled": [["2", "b", 2]],
        "distinct": [],
    }


def test_arithmetic_loads_no_solver(tmp_path):
    (tmp_path / "why.json").write_text(json.dumps(saved(FIG5, "general")))
    script = (
        "import sys; from pyasp_bridge.cli.main import main; "
        "sys.exit(main(sys.argv[1:]) or any(name in sys.modules for name in ('clingo', 'highspy')))"
    )
    done = subprocess.run([sys.executable, "-c", script, "verify", tmp_path / "why.json", FIG5], capture_output=True)
    assert (done.returncode, b"by arithmetic" in done.stdout) == (0, True)


def test_a_search_checks_the_rest_for_the_saved_or_the_given_class(verify):
    document = saved(FORK, "wcp")
    code, out = verify(document, FORK, "--json")
    assert (code, json.loads(out)["method"], json.loads(out)["class"]) == (0, "search", "wcp")
    assert verify(document, FORK, "--class", "brac")[0] == 0
    assert verify(document, FORK, "--class", "general") == (1, "rejected: some general net meets the witness\n")
    assert verify(document | {"class": "general"}, FORK)[0] == 1


def test_saved_side_conditions_count(verify):
    document = saved(FORK, "general", plain=True)
    assert verify(document, FORK)[0] == 0
    assert verify(document | {"side_conditions": {}}, FORK)[0] == 1


@pytest.mark.parametrize(("path", "net_class"), [(FIG5, "general"), (FORK, "wcp")])
def test_no_item_of_the_witness_can_be_removed(verify, path, net_class):
    document = saved(path, net_class)
    why = document["explanation"]
    for key in ("edges", "disabled"):
        for item in why[key]:
            rest = [other for other in why[key] if other != item]
            assert verify(document | {"explanation": why | {key: rest}}, path)[0] == 1


@pytest.mark.parametrize(
    ("key", "item", "cause"),
    [
        ("edges", ["0", "a", "1"], "has no edge 'a' from state '0' to state '1'"),
        ("edges", ["x", "a", "2"], "has no edge"),
        ("disabled", ["0", "a"], "enables 'a' in state '0'"),
        ("disabled", ["0", "z"], "has no label 'z'"),
        ("disabled", ["x", "a"], "has no state 'x'"),
        ("distinct", ["3", "3"], "cannot differ from itself"),
    ],
)
def test_a_foreign_item_is_rejected(verify, key, item, cause):
    document = saved(FIG5, "general")
    document["explanation"][key].append(item)
    code, out = verify(document, FIG5)
    assert code == 1 and cause in out


EDGE = ["0", "a", "2"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"disabled": [["2", "b", 3]]}, "does not cancel"),
        ({"effect": [[*EDGE, 1], ["2", "a", "4", 1]]}, "does not cancel"),
        ({"enabled": [], "effect": [], "disabled": []}, "exactly one separation problem"),
        ({"enabled": [], "effect": [], "disabled": [["2", "b", 0]]}, "exactly one separation problem"),
        ({"enabled": [["0", "b", "1", -1]]}, "negative multiplier"),
        ({"effect": [["4", "a", "6", 1]]}, "not in the witness"),
    ],
)
def test_wrong_multipliers_are_rejected(verify, change, cause):
    document = saved(FIG5, "general")
    document["explanation"]["multipliers"] |= change
    code, out = verify(document, FIG5)
    assert code == 1 and cause in out


def test_one_sum_cannot_mix_two_problems(verify, tmp_path):
    """No one place disables both a in 1 and b in 0 here, but two places do."""
    (tmp_path / "toggle.aut").write_text('des (0,2,2)\n(0,"a",1)\n(1,"b",0)\n')
    edges, disabled = [["0", "a", "1"], ["1", "b", "0"]], [["1", "a"], ["0", "b"]]
    multipliers = {"enabled": [[*e, 1] for e in edges], "effect": [], "disabled": [[*p, 1] for p in disabled]}
    why = {"edges": edges, "disabled": disabled, "distinct": [], "multipliers": multipliers | {"distinct": []}}
    code, out = verify({"verdict": "unsolvable", "class": "general", "explanation": why}, str(tmp_path / "toggle.aut"))
    assert code == 1 and "exactly one separation problem" in out


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 2}, "version 2"),
        ({"verdict": "solvable"}, "verdict"),
        ({"class": 3}, '"class"'),
        ({"class": "brak"}, "unknown class"),
        ({"side_conditions": {"bound": "1"}}, '"bound"'),
        ({"explanation": []}, "must be an object"),
        ({"explanation": {"edges": [["0", "a"]]}}, '"edges" must be a list of lists of 3 names'),
        (
            {"explanation": {"edges": [], "disabled": [], "distinct": [], "multipliers": {"enabled": [[*EDGE, 0.5]]}}},
            "whole",
        ),
    ],
)
def test_a_malformed_file_is_bad_input(verify, change, cause):
    code, out = verify(saved(FIG5, "general") | change, FIG5)
    assert code == 2 and "why.json" in out and cause in out


def test_defects_are_checked_too(verify, tmp_path):
    path = str(tmp_path / "defect.aut")
    for text in ('des (0,2,3)\n(0,"a",1)\n(0,"a",2)\n', 'des (0,2,3)\n(0,"a",1)\n(2,"a",1)\n'):
        (tmp_path / "defect.aut").write_text(text)
        document = saved(path, "brac")
        assert verify(document, path)[0] == 0
    document["explanation"]["unreachable"] = "1"
    assert verify(document, path) == (1, "rejected: state '1' can be reached\n")
    document["explanation"]["unreachable"] = None
    assert verify(document, path) == (1, "rejected: the explanation has no witness\n")
