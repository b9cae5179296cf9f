import json
import re
from pathlib import Path

import pytest
from support.cases import CASES

from pyasp_bridge import LTS, synthesize
from pyasp_bridge.cli.main import main

DOCS = Path(__file__).resolve().parents[2] / "docs"
FALSE = {"literal-1", "literal-2", "literal-3", "literal-4", "efc-in-rac-strict"}


def lts_of(result):
    return LTS.from_edges(result["counterexample"]["edges"], result["counterexample"]["initial"])


def test_literal_1_falls_to_small_nets(checked):
    (result,) = checked("literal-1 --transitions 3 --places 2 --tokens 2", code=1)
    assert [(a["answer"], a["confirmed"]) for a in result["counterexample"]["answers"]] == [(True, True), (False, True)]
    assert len(lts_of(result).states) == 9


def test_literal_2_falls_to_four_states(checked):
    (result,) = checked("literal-2 --states 4 --labels 3", code=1)
    assert len(result["counterexample"]["edges"]) == 4
    assert [synthesize(lts_of(result), name).verdict for name in ("general", "wcp")] == ["solvable", "unsolvable"]


@pytest.mark.parametrize(
    ("name", "refuting", "other"),
    [("literal-3", "trap_host_needs_three", "trap_wrong_host"), ("literal-4", "trap_loop_in_small_block", "fig1_rac")],
)
def test_literals_3_and_4_fall_to_their_own_examples_alone(name, refuting, other, checked):
    checked(f"{name} --on {CASES / refuting}.aut", code=1)
    assert checked(f"{name} --on {CASES / other}.aut")[0]["verdict"] == "holds"


def test_literal_3_says_nothing_where_case_5_applies(checked, claim_file):
    edges = ["0a0", "0b1", "0c2", "0d3", "1a1", "1b4", "1c5", "1d6", "2a2", "4a4", "5a5"]
    lts = claim_file("des (0,11,7)\n" + "".join("({},{},{})\n".format(*edge) for edge in edges), "lts.aut")
    assert checked(f"literal-3 --on {lts}")[0]["verdict"] == "vacuous"


def test_the_true_claims_hold_on_the_figures_and_traps(checked):
    names = ["fig6_disjoint", "fig6_included", "trap_fork", "trap_loop_in_small_block", "trap_host_needs_three"]
    results = checked(f"all --on {' '.join(f'{CASES / name}.aut' for name in names)}", code=1)
    verdicts = {result["name"]: result["verdict"] for result in results}
    assert {name for name, verdict in verdicts.items() if verdict not in ("holds", "vacuous")} <= FALSE
    assert {verdicts[name] for name in ("case-2", "case-5", "case-6", "corollary-1", "rules", "triangle-2")} == {
        "holds"
    }


def test_the_default_seed_finds_the_rarest_premise(checked):
    (result,) = checked("lemma-2 --aim 1")
    assert (result["verdict"], result["met_premise"]) == ("holds", 1)


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", ["lemma-2", *(f"triangle-{number}" for number in (5, 6, 15, 16, 19, 21, 24, 25))])
def test_claims_with_rare_premises_hold_on_a_hundred_aimed_instances(name, checked):
    (result,) = checked(f"{name} --aim 100")
    assert (result["verdict"], result["met_premise"]) == ("holds", 100)


@pytest.mark.parametrize("line", ["case-2 --class general", "case-5 --class ac"])
def test_the_cases_fail_outside_their_classes(line, checked):
    assert checked(f"{line} --states 3 --labels 3", code=1)[0]["verdict"] == "refuted"


@pytest.mark.parametrize(
    ("kind", "step", "detail"),
    [
        ("necessary", "disjoint(A, B), (dashed(A, B),)) :- dashed(A, B)", "wrong(mine, disjoint("),
        ("necessary", "contradiction, (included(A, B),)) :- included(A, B)", "wrong(mine, contradiction)"),
        ("necessary", "dashed(A, B), ()) :- included(B, A)", "wrong(mine, dashed("),
        ("without_loss", "equal(A, B), ()) :- independent(A, B)", "no_net_obeys(equal("),
    ],
)
def test_a_wrong_rule_is_found_out_by_its_id_and_among_all_rules(kind, step, detail, checked, claim_file):
    rules = claim_file(f'rule(mine, {kind}, "", "").  because(mine, {step}, active(mine).', "mine.lp")
    line = f"--rules {rules} --class wcp --states 3 --labels 2"
    by_id, among_all = checked(f"mine rules {line}", code=1)
    assert by_id["counterexample"]["details"][0].startswith(detail)
    assert among_all["verdict"] == "refuted"
    assert checked(f"mine {line} --without mine")[0]["verdict"] == "vacuous"


def test_a_rule_id_can_be_written_as_a_term(checked):
    assert [r["name"] for r in checked("triangle(12) triangle-12 pattern --words 1")] == [
        "triangle-12",
        *(f"pattern-{number}" for number in range(1, 6)),
    ]


def test_the_table_in_the_docs_has_every_shipped_claim(capsys):
    assert main(["check", "--list", "--json"]) == 0
    claims = json.loads(capsys.readouterr().out)["claims"]
    assert all(claim["sentence"] for claim in claims)
    table = (DOCS / "claims.md").read_text(encoding="utf-8").split("\n## ")[2]
    named = set()
    for first, more in re.findall(r"`([\w-]+)`((?:, \d+)*)", "".join(re.findall(r"^\| [^|]*", table, re.M))):
        named |= {first, *(f"{first.rsplit('-', 1)[0]}-{number}" for number in re.findall(r"\d+", more))}
    assert named == {claim["name"] for claim in claims}
