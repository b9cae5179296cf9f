import pytest
from support.cases import CASES

from pyasp_bridge import read_lts, synthesize
from pyasp_bridge.cli.main import main
from pyasp_bridge.workbench.claims.catalogue import ClaimFile
from pyasp_bridge.workbench.claims.claim import Claim
from pyasp_bridge.workbench.claims.oracle import Oracle
from pyasp_bridge.workbench.instances.small_lts import small_lts

SMALL = "--states 3 --labels 2"
# Solvable in the first class only: the smallest such LTS is found below by plain synthesis.
PLAIN_SUFFICES = "counterexample :- solvable(general), not solvable(plain)."


def solved(instance, net_class):
    return synthesize(instance.to_lts(), net_class).verdict == "solvable"


def test_the_counterexample_is_the_smallest_and_is_written_with_its_picture(checked, claim_file, tmp_path):
    (result,) = checked(f"{claim_file(PLAIN_SUFFICES)} {SMALL} -o found", code=1)
    solvable = [instance for instance in small_lts(3, 2, True) if solved(instance, "general")]
    first = next(instance for instance in solvable if not solved(instance, "plain"))
    found = result["counterexample"]
    assert found["edges"] == [list(edge) for edge in first.to_lts().edges()]
    assert result["instances"] == result["met_premise"] == solvable.index(first) + 1
    assert [(a["question"], a["answer"], a["confirmed"]) for a in found["answers"]] == [
        ("solvable(general)", True, False),
        ("solvable(plain)", False, True),
    ]
    lts_file, picture = found["files"]
    assert list(read_lts(lts_file).edges()) == list(first.to_lts().edges())
    assert "<svg" in (tmp_path / picture).read_text(encoding="utf-8")


def test_an_earlier_counterexample_is_not_overwritten(checked, claim_file):
    files = [
        checked(f"{claim_file(f'counterexample :- edge({state}, _, _).')} {SMALL}", code=1)[0]["counterexample"][
            "files"
        ]
        for state in (0, 0, 1)
    ]
    assert files[0] == files[1] != files[2]


def test_a_claim_that_holds_says_how_many_met_the_premise(checked, claim_file):
    claim = "counterexample :- self_loop(_), solvable(efc), not solvable(brac)."
    (result,) = checked(f"{claim_file(claim)} {SMALL}")
    solvable = [instance for instance in small_lts(3, 2, True) if solved(instance, "general")]
    looping = [i for i in solvable if any(source == target for source, _, target in i.edges()) and solved(i, "efc")]
    assert (result["verdict"], result["instances"], result["met_premise"]) == ("holds", len(solvable), len(looping))


def test_a_vacuous_claim_is_flagged(claim_file, capsys):
    assert main(["check", claim_file("counterexample :- self_loop(_), solvable(wcp)."), "--words", "4"]) == 0
    assert "holds vacuously" in capsys.readouterr().out


def test_a_premise_is_suggested_where_the_inferred_one_is_the_violation(claim_file, capsys):
    claim = claim_file("counterexample :- solvable(general), not backward_deterministic.")
    assert main(["check", claim, "--states", "2"]) == 0
    output = capsys.readouterr().out
    assert "`premise :- ...`" in output and "vacuous" not in output


def test_a_demand_that_an_instance_lacks_asks_for_nothing(checked, claim_file):
    claim = "demand(none, contradiction) :- label(9).  counterexample :- solvable(ac, all(none))."
    checked(f"{claim_file(claim)} --words 1", code=1)


def test_a_counterexample_from_words_is_a_word(claim_file, capsys):
    assert main(["check", claim_file("counterexample :- not solvable(general)."), "--words", "6"]) == 1
    output = capsys.readouterr().out
    assert "the word abbaa" in output and "des (" not in output


@pytest.mark.parametrize(("both", "code"), [("ec,merge-free", 1), ("ec,wcp", 0)])
def test_an_intersection_is_a_class_like_any_other(both, code, checked, claim_file):
    checked(f"{claim_file('counterexample :- solvable(ec), class(C), not solvable(C).')} {SMALL} --class {both}", code)
    checked(claim_file(f'counterexample :- solvable(ec), not solvable("{both}").') + f" {SMALL}", code)


def test_undecided_instances_are_counted_and_never_pass(checked, claim_file):
    claim = claim_file("counterexample :- solvable(brac), not solvable(wcp).")
    (result,) = checked(f"{claim} --words 3 --time-limit 0", code=3)
    assert (result["verdict"], result["instances"], result["undecided"], result["met_premise"]) == (
        "undecided",
        7,
        7,
        0,
    )


def test_a_claim_about_unsolvable_lts_sees_them_all(checked, claim_file):
    claim = claim_file("premise(loops) :- self_loop(_).  counterexample :- label(7).")
    (result,) = checked(f"{claim} --states 2 --labels 2")
    every = list(small_lts(2, 2, False))
    assert result["instances"] == len(every) and not result["solvable_only"]
    assert result["premises"] == {"loops": sum(any(s == t for s, _, t in i.edges()) for i in every)}
    (result,) = checked(f"{claim} --states 2 --labels 2 --solvable --class efc")
    assert result["instances"] == sum(solved(instance, "efc") for instance in every)


@pytest.mark.parametrize(
    ("text", "needs_a_net"),
    [
        ("counterexample :- solvable(ac).", True),
        ("good :- solvable(ac, disjoint(0, 1)).  counterexample(1) :- good.", True),
        ("counterexample :- not solvable(ac).", False),
        ("good :- solvable(ac).  good :- label(1).  counterexample :- good.", False),
        ("good :- solvable(ac).  counterexample :- not good.", False),
        ("good(1) :- solvable(ac).  counterexample :- good(A) : label(A).", False),
        ("good(1) :- solvable(ac).  counterexample :- #count { A : good(A) } < 1.", False),
        ("counterexample :- solvable(ac).  { counterexample(1) }.", False),
        ("counterexample :- region(plain, consumes(0)).", False),
    ],
)
def test_unsolvable_lts_are_skipped_only_if_none_can_be_a_counterexample(text, needs_a_net, claim_file):
    assert Claim(ClaimFile("claim", claim_file(text))).needs_a_net == needs_a_net


@pytest.mark.parametrize(
    ("body", "is_true"),
    [
        # In this LTS c is below e in every BRAC net, and apart from b.
        ("solvable(brac, included(C, E))", True),
        ("solvable(brac, no(included(C, E)))", False),
        ("solvable(brac, (included(C, E), overlap(C, B)))", False),
        ("solvable(brac, no((included(C, E), overlap(C, B))))", True),
        ("solvable(brac, equal(C, E))", False),
        ("solvable(pure(brac))", False),
        ('solvable("rac-strict")', True),
        ("region(plain, (consumes(C), no(produces(C))))", False),
    ],
)
def test_every_and_some_net_can_both_be_said(body, is_true, checked, claim_file):
    names = "names(B, C, E) :- dashed(C, E), not disjoint(C, E), included(B, _)."
    claim = claim_file(f"{names}\ncounterexample :- names(B, C, E), {body}.")
    (result,) = checked(f"{claim} --on {CASES / 'fig10_included.aut'}", code=int(is_true))
    assert result["met_premise"] == 1


def test_a_question_is_asked_only_where_those_before_it_hold(checked, claim_file, monkeypatch):
    asked, search = [], Oracle._search
    monkeypatch.setattr(Oracle, "_search", lambda self, *rest: asked.append(str(rest[0])) or search(self, *rest))
    checked(f"{claim_file('counterexample :- label(1), not solvable(wac), solvable(ec).')} --words 3")
    assert asked == ["wac"] * 4


def test_a_claim_may_choose(checked, claim_file):
    claim = """{ pick(A) : label(A) } = 2.
    counterexample(labels(A, B)) :- pick(A), pick(B), A < B, solvable(ac, overlap(A, B))."""
    (result,) = checked(f"{claim_file(claim)} --words 3", code=1)
    assert len(result["counterexample"]["details"]) == 1 and len(result["counterexample"]["edges"]) == 2


def test_declarations_count_even_beside_an_integrity_constraint(checked, claim_file):
    claim = claim_file("for_class(ec; cf).  :- not label(1).  counterexample :- class(C), solvable(C), label(2).")
    (result,) = checked(f"{claim} --words 2")
    assert (result["classes"], result["instances"]) == (["ec", "cf"], 3)


def test_a_class_file_named_in_a_question_is_checked_like_any_other(claim_file, capsys):
    claim_file("violation(x(P, Q)) :- beyond(P, Q), P < Q.", "fed.lp")
    assert main(["check", claim_file('counterexample :- solvable("fed.lp").'), "--words", "2"]) == 2
    assert "fed.lp:1" in capsys.readouterr().err


def test_constants_and_class_files_reach_the_claim(checked, claim_file):
    claim_file("#const n = 1.  violation(T) :- label(T), #count { P : consumes(P, T) } > n.", "few.lp")
    claim = claim_file("counterexample :- solvable(plain), class(C), not solvable(C).")
    checked(f"{claim} --words 3 --class few.lp", code=1)
    checked(f"{claim} --words 3 --class few.lp -c n=3")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("premise.", "claim.lp: no rule derives counterexample"),
        ("\ncounterexample :- solvabel(ac).", "claim.lp:2: nothing defines solvabel/1; did you mean solvable/1?"),
        ("\n\ncounterexample :- solvable(C).", "claim.lp:3: unsafe"),
        ("counterexample :- label(A) label(B).", "claim.lp:1: syntax error"),
        ("counterexample :- solvable(brak).", "claim.lp:1: unknown class 'brak'; did you mean 'brac'?"),
        ("counterexample :- solvable(3).", "3 is no class"),
        ("for_class(nope).  counterexample :- label(9).", "claim.lp:1: unknown class 'nope'"),
        ("counterexample :- solvable(ac, apart(0, 0)).", "apart(0,0) is no constraint"),
        ("counterexample :- solvable(ac, disjoint(a, b)).", "a is no label"),
        ("counterexample :- region(brac, consumes(0)).", "general or plain"),
        ("counterexample :- state(S), region(plain, no(disabled(S, 0))).", "cannot be applied"),
        ("solvable(ac).  counterexample.", "claim.lp:1: solvable/1 is given by petrasp"),
        ("for_class(ec) :- label(0).  counterexample.", "claim.lp:1: for_class must be a fact"),
        ("counterexample(1, 2).  counterexample.", "one argument at most"),
        ("counterexample :- solvable(C) : class(C).", "claim.lp:1: a question cannot stand in an aggregate"),
        ("demand(x, equal(0, 0)) :- solvable(ac).  counterexample :- solvable(ac, all(x)).", "from the facts alone"),
        ("demand(x, all(x)).  counterexample :- solvable(ac, all(x)).", "contain themselves"),
    ],
)
def test_slips_in_a_claim_are_errors_and_not_passes(text, message, claim_file, capsys):
    assert main(["check", claim_file(text), "--words", "2"]) == 2
    assert message in capsys.readouterr().err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("lemma1", "did you mean 'lemma-1'?"),
        ("gone.lp", "No such file"),
        ("", "name a CLAIM"),
        ("case-1 --on x --words 2", "--on"),
    ],
)
def test_bad_arguments_are_named(line, message, capsys):
    assert main(["check", *line.split()]) == 2
    assert message in capsys.readouterr().err
