import csv

import pytest
from support.files import ROOT

from pyasp_bridge import read_lts
from pyasp_bridge.cli.main import main

NETS = ROOT / "examples/benchmarks/nets"


@pytest.fixture
def net(tmp_path):
    def saved(flows):
        path = tmp_path / "net.apt"
        path.write_text(f".type PN .places p q r .transitions a b .flows {flows} .initial_marking {{p}}")
        return str(path)

    return saved


def test_the_graph_goes_to_standard_output_as_aut(net, capsys):
    assert main(["reach", net("a: {p} -> {q} b: {q} -> {p}")]) == 0
    assert capsys.readouterr() == ('des (0, 2, 2)\n(0,"a",1)\n(1,"b",0)\n', "")


def test_the_suffix_chooses_the_format(net, tmp_path):
    assert main(["reach", net("a: {p} -> {q} b: {r} -> {}"), "-o", str(tmp_path / "graph.apt")]) == 0
    assert read_lts(tmp_path / "graph.apt").labels == ("a", "b")


def test_an_unbounded_net_is_reported_with_its_pump_and_the_output_stays(net, tmp_path, capsys):
    (tmp_path / "old.aut").write_text("old")
    assert main(["reach", net("a: {p} -> {q} b: {q} -> {q, r}"), "-o", str(tmp_path / "old.aut")]) == 2
    assert capsys.readouterr().err.endswith(
        "net.apt: the net is unbounded: after [a], the sequence [b] can be repeated for ever, "
        "and each round adds tokens to r\n"
    )
    assert (tmp_path / "old.aut").read_text() == "old"


@pytest.mark.parametrize("limit", [["--time-limit", "0"], ["--limit", "states=1k"]])
def test_a_limit_is_undecided(limit, capsys):
    assert main(["reach", str(NETS / "stations_7_7.apt"), *limit]) == 3
    assert "unknown" in capsys.readouterr().err


def test_a_format_for_nets_is_refused_before_the_search(capsys):
    assert main(["reach", "absent.apt", "--to", "pnml"]) == 2
    assert "cannot hold a transition system" in capsys.readouterr().err


def test_the_benchmark_nets_have_their_listed_sizes(capsys):
    rows = csv.DictReader((NETS / "nets.tsv").read_text().splitlines(), delimiter="\t")
    rows = [row for row in rows if int(row["states"]) < 50_000]
    assert main(["reach", *(str(NETS / row["file"]) for row in rows)]) == 0
    assert capsys.readouterr().out.splitlines() == [
        f"{NETS / row['file']}: {int(row['states']):,} states, {int(row['edges']):,} edges, {row['labels']} labels"
        for row in rows
    ]
