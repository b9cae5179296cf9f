"""The tutorial does what it shows, and the scripts behind the docs' figures run."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from support.manual import blocks, run_console_examples
from support.smt import cvc5_says

from pyasp_bridge.cli.main import main

ROOT = Path(__file__).resolve().parents[2]


def script(name, *arguments):
    command = [sys.executable, ROOT / "examples" / "benchmarks" / name, *arguments]
    environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONUTF8": "1"}
    return subprocess.run(command, env=environment, capture_output=True, encoding="utf-8", check=True).stdout


def test_the_tutorial_prints_what_it_says(tmp_path, capsys):
    shutil.copytree(ROOT / "examples" / "tutorial", tmp_path, dirs_exist_ok=True)
    page = ROOT / "docs" / "tutorial.md"
    files = [(tmp_path / name).read_text(encoding="utf-8") for name in ("my_rules.lp", "mended.lp")]
    assert blocks(page, "prolog") == files
    assert run_console_examples(page, capsys) == [1, 0, 1, 0, 0]
    assert (tmp_path / "never_hosted-counterexample.svg").exists()
    assert cvc5_says((tmp_path / "proofs/spared-proof.smt2").read_text()) == "unsat"
    assert main(["check", "idle.lp", "--states", "3"]) == 0


def test_the_words_benchmark_counts_without_a_jar():
    assert script("words.py", "--length", "6").endswith(": 1 2 4 8 15 27\n")


def test_the_jobs_benchmark_compares_the_reports():
    assert "The reports agree" in script("jobs.py", "--states", "1", "--labels", "2", "--pairs", "1")


def test_the_growth_table_has_dashed_edges_only_with_self_loops():
    rows = [line.split(" | ") for line in script("self_loops.py", "--transitions", "8", "--nets", "2").splitlines()[2:]]
    assert [row[1] for row in rows] == ["0", "1", "2", "4", "8"] * 2
    assert float(rows[0][2]) == 0 < float(rows[4][2])
