"""The benchmark runs without APT and reports what it found. Its times are not judged here."""

import sys
from xml.etree import ElementTree

import pytest
from support.files import ROOT, run

from pyasp_bridge.heuristics import PROPOSERS
from pyasp_bridge.heuristics.tidying import Tidier, Tidying


def test_the_benchmark_reports_our_side_alone(tmp_path):
    script = [sys.executable, str(ROOT / "examples/benchmarks/run.py")]
    options = ("--only", "fig1", "probes", "--repeats", "1", "--chart", tmp_path / "chart.svg")
    code, output, errors = run(*options, command=script)
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in output.decode().splitlines()]
    places = {(row[0], row[2]): row[5] for row in rows[: rows.index([], 4)] if row}
    assert code == 0, errors
    assert (places["fig1", "general"], places["probes_5_5_cut", "general"]) == ("5", "none")
    pytest.importorskip("matplotlib", reason="the tables hold, but the chart needs matplotlib")
    chart = ElementTree.parse(tmp_path / "chart.svg")
    assert "probes" in {text.text for text in chart.iterfind(".//{*}text")}


def test_a_folder_of_models_gets_tables_of_its_own(tmp_path):
    (tmp_path / "ring.apt").write_bytes((ROOT / "examples/benchmarks/nets/ring_8_5.apt").read_bytes())
    (tmp_path / "ring_notes.txt").write_text("not a net")
    script = [sys.executable, str(ROOT / "examples/benchmarks/run.py")]
    code, output, errors = run("--models", tmp_path, "--only", "ring", "--repeats", "1", command=script)
    assert code == 0 and "left out" in errors, errors
    assert "More places than the source: none." in output.decode()
    assert "and 1 within 120 s" in output.decode()


def test_splitting_is_counted_for_a_folder_of_graphs(tmp_path):
    (tmp_path / "fork.aut").write_text('des (0,2,3)\n(0,"a",1)\n(1,"a",2)\n')
    script = [sys.executable, str(ROOT / "examples/benchmarks/splitting.py")]
    code, output, errors = run("--graphs", tmp_path, "--only", "fork", command=script)
    assert code == 0, errors
    assert "| fork.aut | 1 | 1 / 3 | 1 / 3 |" in output.decode()


def test_the_ablation_has_a_row_for_each_heuristic():
    script = [sys.executable, str(ROOT / "examples/benchmarks/ablation.py")]
    code, output, errors = run("--only", "chained", "--cap", "60", command=script)
    assert code == 0, errors
    for name in (*(proposer.name for proposer in PROPOSERS), Tidying.name, *Tidier.STEPS):
        assert f"\n| {name} | " in output.decode()
