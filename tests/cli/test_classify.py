import json

import pytest
from support.cases import CASES, named_case

from pyasp_bridge.cli.main import main
from pyasp_bridge.models.target import CLASSES

PHILOSOPHERS = str(CASES.parents[1] / "examples/benchmarks/nets/philosophers_6.apt")


@pytest.fixture
def classify(monkeypatch, capsys):
    monkeypatch.chdir(CASES)

    def run(*arguments):
        return main(["classify", *arguments]), capsys.readouterr().out

    return run


def test_the_table_of_an_lts(classify):
    code, out = classify("fig1_rac.aut")
    header, *rows, last = out.splitlines()
    assert (code, header.split(), last) == (0, ["class", "solvable"], "narrowest: rac-strict")
    solvable = named_case("fig1_rac").solvable
    assert [row.split()[:2] for row in rows] == [[name, "yes" if name in solvable else "no"] for name in CLASSES]


def test_the_json_of_an_lts(classify):
    code, out = classify("trap_fork.aut", "--json")
    document, case = json.loads(out), named_case("trap_fork")
    assert (code, document["version"], document["input"]) == (0, 1, "lts")
    assert (document["holding"], document["narrowest"]) == (["wac", "general"], ["wac"])
    assert {name: row["verdict"] for name, row in document["classes"].items()} == {n: case.verdict(n) for n in CLASSES}


def test_a_net_gets_its_offenders(classify):
    code, out = classify(PHILOSOPHERS, "--json")
    document = json.loads(out)
    assert (code, document["input"], document["holding"]) == (0, "net", ["ac", "wac", "plain", "general"])
    brac = document["classes"]["brac"]
    assert (brac["verdict"], len(brac["places"]), len(brac["transitions"])) == ("not-member", 3, 2)
    assert brac["reason"] in classify(PHILOSOPHERS)[1]


def test_side_conditions(classify):
    assert classify("--word", "aa")[0] == 0
    code, out = classify("--word", "aa", "--safe")
    assert (code, out.splitlines()[-1]) == (1, "side conditions: safe")


def test_a_nondeterministic_lts_is_solvable_nowhere(classify, tmp_path):
    (tmp_path / "x.aut").write_text('des (0,2,3)\n(0,"go",1)\n(0,"go",2)\n')
    code, out = classify(str(tmp_path / "x.aut"), "--json")
    assert code == 1
    assert all(row["verdict"] == "unsolvable" and "go" in row["reason"] for row in json.loads(out)["classes"].values())


def test_a_time_limit_gives_unknown(classify):
    code, out = classify("fig1_rac.aut", "--time-limit", "0", "--json")
    assert code == 3
    assert {row["verdict"] for row in json.loads(out)["classes"].values()} == {"unknown"}


def test_many_files_give_a_line_each(classify):
    code, out = classify("trap_fork.aut", "fig5_unsolvable.aut", "missing.aut", PHILOSOPHERS)
    fork, unsolvable, missing, net = out.splitlines()
    assert (code, fork) == (2, "trap_fork.aut: solvable in wac, general")
    assert unsolvable.startswith("fig5_unsolvable.aut: solvable in no class: no place can")
    assert missing.startswith("missing.aut: error")
    assert net.endswith("belongs to ac, wac, plain, general")
