"""A false "proved" is a wrong verdict, so most of these tests are about claims that are false."""

import itertools
import json
import random
from pathlib import Path

import pytest
from support.cases import CASES, listed_cases
from support.smt import cvc5_says

import pyasp_bridge
from pyasp_bridge import InputError, check, prove, read_lts, verify
from pyasp_bridge.cli.main import main
from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.theory.facts import label_facts

LISTED = [json.loads(line) for line in (CASES / "claims.jsonl").read_text(encoding="utf-8").splitlines()]
THREE = "label(A), label(B), label(C), A != B, A != C, B != C"


def check_refutation(result, claim, folder, **options):
    """By the file that a user gets, and with a net."""
    assert result.verdict == "refuted", result
    result.save(folder)
    lts = read_lts(result.files[0])
    assert check(claim, on=lts, **options)[0].verdict == "refuted"
    assert result.counterexample.net is None or verify(result.counterexample.net, lts)


@pytest.mark.parametrize("row", LISTED, ids=range(len(LISTED)))
def test_the_listed_claims(row, tmp_path):
    (result,) = prove(row["claim"])
    if row["true"]:
        assert result.verdict == "proved" and [cvc5_says(proof.smtlib()) for proof in result.proofs] == ["unsat"]
    else:
        check_refutation(result, row["claim"], tmp_path)
        assert result.counterexample.net


def shown_pattern(seed):
    """The claim that some facts of a solvable LTS are impossible in one of its classes."""
    rng = random.Random(seed)
    while True:
        case = rng.choice([case for case in listed_cases() if case.solvable])
        facts = set(label_facts(Specification.of_whole(case.lts)))
        if len(occurring := sorted(fact[1] for fact in facts if fact[0] == "occurs")) >= 3:
            break
    labels = dict(zip("ABC", rng.sample(occurring, 3), strict=True))
    atoms = [("self_loop", name) for name in labels]
    atoms += [(name, *pair) for name in ("implies", "disables") for pair in itertools.permutations(labels, 2)]
    literals = (
        "not " * ((name, *map(labels.get, names)) not in facts) + f"{name}({', '.join(names)})"
        for name, *names in rng.sample(atoms, rng.choice((4, 6, 8, 11, 15, 15)))
    )
    return f'counterexample :- {THREE}, {", ".join(literals)}, solvable("{rng.choice(sorted(case.solvable))}").'


MANY = [pytest.param(range(start, start + 100), marks=pytest.mark.exhaustive) for start in range(0, 1000, 100)]


@pytest.mark.parametrize("seeds", [range(1000, 1004), *MANY], ids=str)
def test_a_pattern_that_a_net_shows_is_refuted(seeds):
    verdicts = [prove(shown_pattern(seed))[0].verdict for seed in seeds]
    assert "proved" not in verdicts and verdicts.count("refuted") >= 0.95 * len(verdicts)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "claim",
    [
        # Each question has a net of its own.
        "counterexample :- label(A), label(B), A < B, solvable(wcp, overlap(A, B)), solvable(wcp, disjoint(A, B)).",
        "free(A, B, X) :- label(A), label(B), A < B, X = (overlap(A, B); disjoint(A, B)), solvable(plain, X).\n"
        "counterexample :- free(A, B, overlap(A, B)), free(A, B, disjoint(A, B)).",
        # The relations are between different labels.
        "counterexample :- implies(A, B), implies(B, C), not implies(A, C).",
        # There need be no label, no place and no net.
        "some :- label(_). counterexample :- not some, solvable(general).",
        "counterexample :- label(A), solvable(general, disjoint(A, A)).",
        "counterexample :- self_loop(A), disables(A, _).",
        # A class need not have the net that another has.
        "counterexample :- solvable(wcp), not solvable(ac).",
        "counterexample :- disables(A, B), disables(B, A), solvable(safe(pure(general))).",
        "counterexample :- edge(S, A, T), S != T, region(plain, (disabled(T, A), no(produces(A)))).",
        # These read otherwise than they seem to.
        "#const n = 1. [override] #const n = 0. counterexample :- label(A), A < n.",
        "either(A, B) :- label(A), label(B), enabled(S, (A; B)) : state(S).\n"
        "counterexample :- either(A, B), not either(A, A), not either(B, B).",
        "for_class(general; language(general)). loop(A) :- edge(S, A, S). counterexample :- self_loop(A), not loop(A).",
        # What the rules conclude need not be true.
        "for_class(wcp). counterexample :- equal(A, B), class(C), solvable(C, no(equal(A, B))).",
    ],
)
def test_a_false_claim_is_refuted(claim, tmp_path):
    check_refutation(prove(claim)[0], claim, tmp_path)


@pytest.mark.parametrize(
    "claim",
    [
        "counterexample :- implies(A, B), implies(B, C), A != C, not implies(A, C).",
        "counterexample :- label(A), not self_loop(A), not disables_itself(A), solvable(general).",
        "counterexample :- solvable(general), not backward_deterministic.",
        "counterexample :- solvable(cf), not persistent.",
        "counterexample :- equivalent(A, B), not self_loop(A), solvable(plain, disjoint(A, B)).",
        "counterexample :- implies(C, B), disables(A, C), disables(B, C), no_conflict(A, B), solvable(ac).",
        "counterexample :- conflict(A, B), solvable(bicf).",
        "counterexample :- self_loop(A), disables(_, A), solvable(pure(general)).",
        "counterexample :- stricter(A, B), solvable(general, at_most(A, B)).",
        "counterexample :- solvable(general), state(S), label(A), not enabled(S, A),"
        " not region(general, disabled(S, A)).",
        'counterexample :- solvable("ec,plain"), not solvable(efc).',
    ],
)
def test_a_true_claim_is_proved(claim):
    (result,) = prove(claim)
    assert result.verdict == "proved", result
    assert {cvc5_says(proof.smtlib()) for proof in result.proofs} == {"unsat"}


def test_a_proof_says_what_can_be_dropped():
    body = "disables(A, B), self_loop(A), implies(B, A), solvable(wcp)"
    (proof,) = prove(f"counterexample :- {body}.")[0].proofs
    assert proof.used == ["disables(A, B)", "self_loop(A)", "a net solves the LTS"]
    assert proof.unused == ["implies(B, A)", "the net is wcp"]
    assert "disabling" in proof.axioms and "exhaustion" not in proof.axioms


def test_a_saved_proof_needs_its_conditions_and_names_each_witness_once():
    text = prove("counterexample :- independent(A, B), conflict(A, B), solvable(wcp).")[0].proofs[0].smtlib()
    for line in (line for line in text.splitlines() if ":named" in line and "(not (= " not in line):
        assert cvc5_says(text.replace(line, "")) == "sat", line
    seen = set()
    for line in text[text.index("; The steps.") :].splitlines()[1:-2]:
        atom, matrix = (
            (set(side.strip("()").split()[1:]) for side in line.split(" ; ")[0][12:].split(") (", 1))
            if ") (" in line
            else (set(), set())
        )
        assert not line.endswith("witness") or (matrix - atom and seen.isdisjoint(matrix - atom)), line
        seen |= atom | matrix


@pytest.mark.parametrize(
    ("claim", "reason"),
    [
        (
            "\ncounterexample :- small_cycle(V), not parikh(V, _, _), label(0), solvable(cf).",
            "claim:2: small_cycle/1 cannot",
        ),
        ("\ncounterexample :- solvable(cf), not solvable(language(general)).", "claim:2: a class up to language"),
        ("wac-equals-general", "wac-equals-general:3: this asks for a net that may differ"),
    ],
)
def test_an_open_claim_has_its_reason_with_the_line(claim, reason, short_search):
    (result,) = prove(claim)
    assert result.verdict == "open" and result.reason.startswith(reason)


def test_the_time_limit_leaves_a_claim_open():
    (result,) = prove(LISTED[-1]["claim"], time_limit=0)
    assert (result.verdict, result.reason) == ("open", "the time limit of 0 s was reached")


def test_what_check_refuses_is_not_proved():
    with pytest.raises(InputError, match="claim:1"):
        prove("counterexample :- disables(A, A), solvable(general).")


def test_the_command(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("false.lp").write_text("counterexample :- disables(A, B), self_loop(B), solvable(brac).")
    assert main(["prove", "case-2", "--class", "wcp"]) == 0
    assert capsys.readouterr().out.startswith("case-2 (for wcp): proved\n") and len(list(tmp_path.iterdir())) == 1
    assert main(["prove", "case-2", "false.lp", "-o", "out", "--json"]) == 1
    document = json.loads(capsys.readouterr().out)
    proved, refuted = document["claims"]
    assert document["version"] == 1 and (proved["verdict"], proved["reason"]) == ("proved", None)
    assert [cvc5_says(Path(file).read_text()) for file in proved["files"]] == ["unsat", "unsat"]
    assert main(["check", "false.lp", "--on", refuted["counterexample"]["files"][0]]) == 1
    assert main(["prove", "pattern-1", "--class", "wcp"]) == 3 and "not in force" in capsys.readouterr().out
    assert [main(["prove", *wrong]) for wrong in ([], ["case-2", "-o", "false.lp"], ["case-0"])] == [2, 2, 2]


def test_check_mentions_it_where_a_claim_is_within_reach():
    mentions = [
        "petrasp prove" in str(report) for report in pyasp_bridge.check(["case-2", "case-3", "keller"], states=2)
    ]
    assert mentions == [True, False, False]
