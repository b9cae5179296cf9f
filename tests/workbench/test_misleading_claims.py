"""Claims that would hold, or fail, for a reason that their author cannot have meant."""

import warnings

import pytest

from pyasp_bridge import LTS, InputError, check, synthesize

DECLARED = 'rule(mine, necessary, "", "").\n'
TRANSITIVE = "counterexample :- implies(A, B), implies(B, C), not implies(A, C)"


def outcome(claim, **options):
    """The verdict, and the warnings as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        (report,) = check(claim, **options)
    return report.verdict, " ".join(str(warning.message) for warning in caught)


@pytest.mark.parametrize(
    "step",
    [
        "because(mine, equal(A, B), (equal(A, B),)) :- equivalent(A, B), active(mine).",
        "because(mine, equal(A, B), equal(B, A)) :- equivalent(A, B).",
        "because(mine, included(A, B), (stricter(B, A), included(A, B))) :- stricter(B, A).",
        "because(mine, contradiction, (contradiction,)) :- conflict(_, _).",
    ],
)
def test_a_step_that_assumes_its_conclusion_is_refused(step, claim_file):
    file = claim_file(DECLARED + step, "mine.lp")
    with pytest.raises(InputError, match=r"mine\.lp:2: the premise .* is the conclusion, and is not in the body"):
        check("mine", rules=file, states=2)
    with pytest.warns(UserWarning, match="is the conclusion"):
        synthesize(LTS.from_word("a"), rules=file)


@pytest.mark.parametrize("claim", ["mine", "rules"])
@pytest.mark.parametrize(
    "steps",
    [
        "because(mine, equal(A, B), (equivalent(A, B),)) :- equivalent(A, B).",
        "twin(A, B) :- equivalent(A, B).  because(mine, equal(A, B), (equal(A, B),)) :- twin(A, B).",
        "because(mine, equal(A, B), (equal(C, B),)) :- equivalent(A, B), C = A.",
        "because(mine, equal(A, B), (overlap(A, B),)) :- equivalent(A, B), self_loop(A).\n"
        "because(mine, overlap(A, B), (equal(B, A),)) :- equivalent(A, B), self_loop(A).",
    ],
)
def test_a_circle_of_premises_excuses_no_step(claim, steps, claim_file):
    file = claim_file(DECLARED + steps, "mine.lp")
    assert outcome(claim, rules=file, states=1, labels=2, net_class="plain")[0] == "refuted"


@pytest.mark.parametrize(
    "steps",
    [
        "because(mine, equal(A, C), (equal(A, B), equal(B, C))) :- equal(A, B), equal(B, C), A != C.",
        "same(A, B) :- equal(A, B).  because(mine, equal(A, C), (equal(A, B), equal(B, C))) :-"
        " same(A, B), same(B, C), A != C.",
    ],
)
def test_a_premise_that_is_derived_without_a_circle_still_counts(steps, claim_file):
    file = claim_file(DECLARED + steps, "mine.lp")
    verdict, warned = outcome("mine", rules=file, states=1, labels=3, net_class="wcp")
    assert verdict == "holds" and "one label" not in warned


@pytest.mark.parametrize(
    "step",
    ["P) :- equivalent(A, B), P = (equal(A, B),).", "(equal(C, A),)) :- equivalent(A, B), C = B."],
)
def test_a_step_that_assumes_in_disguise_what_another_rule_concludes_is_no_test(step, claim_file):
    file = claim_file(f"{DECLARED} because(mine, equal(A, B), {step}", "mine.lp")
    assert outcome("mine", rules=file, states=2, labels=2, net_class="wcp")[0] == "vacuous"


@pytest.mark.parametrize(
    "claim",
    [
        "counterexample :- disables(A, A), solvable(general).",
        "counterexample :- label(A), not implies(A, A).",
        "counterexample :- conflict(A, B), A = B.",
        "counterexample :- equivalent(0, 0).",
        "counterexample :- falls_under(A, A, 3), solvable((wcp; brac)).",
        "counterexample :- #count { A : disables(A, A) } > 0.",
        "kills(A, B) :- disables(A, B).  kills(B, A) :- kills(A, B).  counterexample :- kills(A, A).",
    ],
)
def test_a_label_cannot_be_related_to_itself(claim):
    with pytest.raises(InputError, match="relates different labels only"):
        check(claim, words=1)


@pytest.mark.parametrize(
    ("claim", "verdict", "warning"),
    [
        (f"{TRANSITIVE}.", "refuted", "implies(A, A) is never true; add A != C"),
        (f"imp(A, B) :- implies(A, B).  {TRANSITIVE.replace('implies', 'imp')}.", "refuted", "add A != C"),
        ("counterexample :- label(A), label(1), implies(A, B) : label(B).", "holds", "add A != B"),
        ("counterexample :- label(A), not equivalent(A, 0).", "refuted", "add A != 0"),
        ("counterexample :- stricter(A, A).", "holds", "different labels only"),
        ("counterexample :- label(A), label(B), implies((A; B), (A; B)).", "refuted", "different labels only"),
    ],
)
def test_labels_that_may_coincide_draw_a_warning(claim, verdict, warning):
    found, warned = outcome(claim, states=2, labels=2)
    assert found == verdict and warning in warned


@pytest.mark.parametrize(
    "claim",
    [
        f"{TRANSITIVE}, A != C.",
        f"{TRANSITIVE}, not A = C.",
        f"{TRANSITIVE}, self_loop(A), not self_loop(C).",
        f"{TRANSITIVE}, edge(S, A, T), not edge(S, C, _).",
        f"two(A, B) :- label(A), label(B), A < B.  {TRANSITIVE}, two(C, A).",
        "counterexample :- stricter(A, B), not disables(B, A).",
        "counterexample :- because(_, dashed(A, B), _), not implies(B, A).",
        "counterexample :- label(A), not implies(A, _), not disables(A, A + 1).",
        "counterexample :- label(A), implies(A, B) : label(B), B != A.",
        "below(A, B) :- implies(A, B), not implies(B, A).  counterexample :- below(A, A).",
        "after(A, B) :- disables(A, B).  after(A, C) :- after(A, B), after(B, C).  counterexample :- after(A, A).",
    ],
)
def test_labels_that_are_kept_apart_draw_none(claim):
    assert outcome(claim, words=1)[1] == ""


def test_a_rule_that_relates_a_label_to_itself_ends_only_a_check(claim_file):
    file = claim_file(f"{DECLARED}because(mine, contradiction, ()) :- disables(A, A).", "mine.lp")
    with pytest.warns(UserWarning, match=r"mine\.lp:2: disables\(A, A\) is never true"):
        assert synthesize(LTS.from_word("a"), rules=file).verdict == "solvable"
    with pytest.raises(InputError, match="different labels only"):
        check("mine", rules=file, words=1)


def test_a_label_may_disable_itself():
    (report,) = check("counterexample :- disables_itself(A), solvable(general).", states=3)
    assert list(report.counterexample.lts.edges()) == [("0", "a", "1")]
    own = "disables_itself(A) :- label(A), label(9).  counterexample :- disables_itself(A)."
    assert outcome(own, states=2) == ("holds", "")


NETS = {"transitions": 2, "places": 1}


@pytest.mark.parametrize(
    ("claim", "options"),
    [
        ("counterexample :- persistent, reversible, not solvable(general).", {"aim": 3}),
        ("counterexample :- not solvable(language(general)).", NETS | {"random": 3}),
        ("counterexample :- solvable(general), not solvable(plain).", NETS),
        ("counterexample :- class(C), not solvable(C).", NETS | {"net_class": "wcp", "pure": True}),
        ("counterexample :- not solvable(bounded(ac, 2)).", {"words": 3, "solvable": "brac", "bound": 1}),
        ("counterexample :- state(S), label(A), not enabled(S, A), not region(general, disabled(S, A)).", NETS),
        ("want(general; plain).  counterexample :- want(C), not solvable(language(C)).", NETS),
        ("good :- live, solvable(general).  bad :- live, not good.  counterexample :- bad.", NETS),
        ("premise.  counterexample :- solvable(cf), not persistent.", {"states": 2, "where": "persistent"}),
        ("counterexample :- deadlock.", {"states": 2, "where": "not deadlock"}),
    ],
)
def test_instances_that_could_not_refute_a_claim_do_not_confirm_it(claim, options):
    verdict, warned = outcome(claim, **options)
    assert verdict == "vacuous" and "none could refute it" in warned


@pytest.mark.parametrize(
    ("claim", "options"),
    [
        ("counterexample :- not solvable(plain).", {"transitions": 1, "places": 1, "weight": 2}),
        ("counterexample :- not solvable(pure(general)).", {"transitions": 1, "places": 1}),
        ("counterexample :- solvable(brac), not solvable(general).", NETS),
        ("want(general; wcp).  counterexample :- want(C), not solvable(C).", NETS),
        ("want(general; other).  counterexample :- want(C), C != other, not solvable(C).", NETS),
        ("counterexample :- not solvable(general).", {"words": 3, "solvable": True, "up_to": "language"}),
        ("good :- label(0), solvable(general).  counterexample :- not good, label(1).", NETS),
    ],
)
def test_instances_that_might_have_refuted_it_do(claim, options):
    verdict, warned = outcome(claim, **options)
    assert verdict == "holds" and "refute" not in warned


def test_a_part_of_a_claim_that_the_instances_cannot_test_draws_a_warning():
    verdict, warned = outcome("counterexample :- label(9).\ncounterexample :- not solvable(general).", **NETS)
    assert verdict == "holds" and ":2: these instances all have a plain general net" in warned
