import json
import re
from pathlib import Path

import pytest

from pyasp_bridge import enumerate_lts, read_lts, synthesize
from pyasp_bridge.cli.main import main
from pyasp_bridge.models.classes.file import ALL_CLASSES

DOCS = Path(__file__).resolve().parents[2] / "docs"


@pytest.fixture
def pairs(capsys):
    def printed(line, code=0):
        assert main(["atlas", *line.split(), "--json"]) == code
        return {(pair["inner"], pair["outer"]): pair for pair in json.loads(capsys.readouterr().out)["pairs"]}

    return printed


def solves(net_class, lts):
    return synthesize(lts, net_class).verdict == "solvable"


def test_each_pair_has_the_first_lts_that_synthesis_tells_apart(pairs, claim_file):
    names = ["cf", "plain", "ec,merge-free", "wac", "general"]
    found = pairs(" ".join(f"--class {name}" for name in names) + " --states 3 --labels 2")
    solving = [(lts, {n for n in names if solves(n, lts)}) for lts in enumerate_lts(states=3, labels=2, solvable=True)]
    assert len(found) == 20 and sum(bool(pair["separating"]) for pair in found.values()) > 8
    for (inner, outer), pair in found.items():
        first = next((list(lts.edges()) for lts, classes in solving if inner in classes and outer not in classes), None)
        assert first == (pair["separating"] and list(read_lts(claim_file(pair["separating"], "s.aut")).edges()))
        assert not (first and pair["proof"])
    assert found["general", "wac"]["proof"] and found["cf", "general"]["proof"]


def test_widening_proves_nothing_under_side_conditions(pairs):
    assert not pairs("--class general --class wac --pure --states 2")["general", "wac"]["proof"]


def test_a_class_file_is_placed_among_the_twelve(pairs, claim_file):
    claim_file('#include "efc".  :- produces(P, T).')
    found = pairs("--class claim.lp --states 2")
    assert len(found) == 13 * 12 and found["claim.lp", "brac"]["proof"] and found["efc", "claim.lp"]["separating"]


def test_a_question_left_open_is_no_inclusion(pairs):
    assert pairs("--class ac --class efc --words 2 --time-limit 0", code=3)["ac", "efc"]["undecided"]


def test_the_hasse_diagram_has_only_direct_lines_and_marks_the_unproved(capsys):
    line = "atlas --class efc --class ec --class wcp --class wac --class general --states 3 --labels 2 -o classes.dot"
    assert main(line.split()) == 0
    diagram = capsys.readouterr().out.split("speak for it:\n")[1]
    assert diagram == "  efc ⊂ ec\n  ec ⊂ wcp ≈ wac ≈ general\n  wcp ≈ wac ≈ general\n"
    assert Path("classes.dot").read_text("utf-8").count("->") == 2


@pytest.mark.exhaustive
def test_the_default_bounds_settle_every_pair_of_the_twelve(pairs):
    assert all(pair["proof"] or pair["separating"] for pair in pairs("").values())


def test_the_docs_show_every_shipped_class():
    section = (DOCS / "atlas.md").read_text("utf-8").split("## All shipped classes")[1]
    rows = {name: cells.split() for name, cells in re.findall(r"^    ([a-z-]+) +(.*)", section, re.M)}
    assert {name: len(cells) for name, cells in rows.items()} == dict.fromkeys(ALL_CLASSES, len(ALL_CLASSES) - 1)
