import gzip
import os
from pathlib import Path

import pytest
from support.files import content, run

from pyasp_bridge import read_lts, read_net
from pyasp_bridge.cli.main import main

AUT = 'des (0, 2, 2)\n(0,"a+",1)\n(1,"é",0)\n'


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("x.aut").write_text(AUT, encoding="utf-8")
    Path("n.apt").write_text(".type PN .places p .transitions a .flows a: {p} -> {} .initial_marking {p}")
    Path("bad.aut").write_text("des (0,1,1)\nnonsense")
    Path("out").mkdir()


def test_a_chain_of_conversions_ends_where_it_began(capsys):
    chain = ["x.aut", "x.apt", "x.sg.gz", "x.dot", "x.tsv"]
    for index in range(1, len(chain)):
        assert main(["convert", chain[index - 1], "-o", chain[index]]) == 0
    assert main(["convert", "x.tsv"]) == 0
    assert capsys.readouterr() == (AUT, "")


def test_a_net_stays_a_net_where_the_format_allows():
    assert main(["convert", "n.apt", "-o", "n.pnml"]) == main(["convert", "n.apt", "-o", "n.csv"]) == 0
    assert read_net("n.pnml") == read_net("n.apt")
    assert content(read_lts("n.csv")) == content(read_lts("n.apt"))


@pytest.mark.parametrize(("word", "labels"), [("aba", "aba"), ("req, ack", ["req", "ack"]), ("", [])])
def test_a_word(word, labels):
    assert main(["convert", "--word", word, "-o", "w.aut"]) == 0
    assert list(read_lts("w.aut").edges()) == [(str(i), label, str(i + 1)) for i, label in enumerate(labels)]


def test_packed_standard_input_gives_utf8_in_any_locale():
    assert run("convert", "-", stdin=gzip.compress(AUT.encode()), env={"PYTHONIOENCODING": "ascii"}) == (
        0,
        AUT.encode(),
        "",
    )


def test_many_files_get_a_line_each_and_a_bad_one_stops_nothing(capsys):
    assert main(["convert", "bad.aut", "x.aut", "--to", "sg", "n.apt", "-o", "out"]) == 2
    bad, lts, net = capsys.readouterr().out.splitlines()
    assert bad.startswith("bad.aut: error: line 2: expected one edge")
    assert lts == "x.aut: 2 states, 2 edges, 2 labels, written to out/x.sg"
    assert net.startswith("n.apt: 1 place, 1 transition")
    assert len(os.listdir("out")) == 2


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "name a FILE"),
        ("absent.aut", "absent.aut: cannot read it: No such file"),
        ("out", "out: cannot read it"),
        ("bad.aut", "bad.aut:2: expected one edge"),
        ("x.aut --word ab", "not both"),
        ("x.aut -o x.docx", "suffix names no format"),
        ("x.aut -o x.pnml", "cannot hold a transition system"),
        ("x.aut --format xls", "'xls' is not one of"),
        ("x.aut -o absent/x.aut", "folder does not exist"),
        ("x.aut n.apt -o both.aut", "must name a folder"),
        ("x.aut ./x.aut --to apt -o out", "same name"),
        ("x.aut --to aut -o .", "would replace it"),
        ("x.aut --limit states=1", "--limit states=N"),
    ],
)
def test_refusals_write_nothing(arguments, cause, capsys):
    assert main(["convert", *arguments.split()]) == 2
    output, errors = capsys.readouterr()
    assert cause in errors
    assert (output, sorted(os.listdir()), os.listdir("out")) == ("", ["bad.aut", "n.apt", "out", "x.aut"], [])
