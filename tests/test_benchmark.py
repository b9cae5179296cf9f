"""The benchmark runs without APT and reports what it found. Its times are not judged here."""

import sys

from support.files import ROOT, run


def test_the_benchmark_reports_our_side_alone(tmp_path):
    script = [sys.executable, str(ROOT / "examples/benchmarks/run.py")]
    options = ("--only", "fig1", "probes", "--repeats", "1", "--chart", tmp_path / "chart.svg")
    code, output, errors = run(*options, command=script)
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in output.decode().splitlines()]
    places = {(row[0], row[2]): row[5] for row in rows[: rows.index([], 4)] if row}
    assert code == 0, errors
    assert (places["fig1", "general"], places["probes_5_5_cut", "general"]) == ("5", "none")
    assert (tmp_path / "chart.svg").exists() or "matplotlib" in errors
