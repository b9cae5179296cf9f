"""A slip in a claim, a rule or a class is an error with its line, and never a claim that holds."""

import random
import re
import string
from pathlib import Path

import pytest
from support.cases import named_case

from pyasp_bridge import LTS, InputError, check, synthesize
from pyasp_bridge.cli.main import main

ROOT = Path(__file__).resolve().parents[2]
APART = "demand(apart, disjoint(A, B)) :- label(A), label(B), A < B."
ASKS = "counterexample :- solvable(ac), not solvable(ac, all(apart))."
RULE = 'rule(mine, without_loss, "", "").'
STEP = "because(mine, disjoint(A, B), ()) :- dashed(A, B)"
CLASH = "violation(x(P, Q)) :- beyond(P, Q)"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (ASKS.replace("apart", "aprat"), "no demand is named aprat (did you mean apart?)"),
        ("demand(aprat, contradiction).", "no question has all(aprat)"),
        ("demand(apart, disjiont(A, A)) :- label(A), label(9).", "disjiont(_,_) is no constraint"),
        ("demand(apart, all(inner(1))).", "no demand is named inner"),
        ("counterexample :- label(9), solvable(pure(brak)).", "unknown class 'brak'"),
        ("pair(ac, wpc).  counterexample :- label(9), pair(_, C), solvable(C).", "unknown class 'wpc'"),
        ('counterexample :- label(9), solvable("ec,gone.lp").', "no such class file"),
        ("counterexample :- label(9), solvable(saef(ac)).", "is no class"),
        ("counterexample :- label(9), solvable(bounded(ac, k)).", "is no class"),
        ("counterexample :- label(9), region(language(plain), consumes(0)).", "general or plain"),
        ("counterexample :- class(wpc).", "did you mean wcp?"),
        ("counterexample :- class(C), C = barc.", "never equal"),
        ("counterexample :- not solvable(rac-strict).", 'needs quotes: "rac-strict"'),
        ("counterexample :- edge(S, a, T).", "labels and states are numbers"),
        ('counterexample :- self_loop("a").', "labels and states are numbers"),
        ("counterexample :- label(A), A = a.", "labels and states are numbers"),
        ("counterexample :- falls_under(_, _, 7).", "can never hold"),
        ("counterexample :- because(_, disjiont(_, _), _).", "did you mean disjoint?"),
        ("counterexample :- because(triangle(26), _, _).", "can never hold"),
        ("counterexample :- because(R, _, _), R != lema(2).", "did you mean lemma?"),
        ("counterexample :- rule_kind(_, neccessary).", "did you mean necessary?"),
        ("kind(loop) :- self_loop(_).  counterexample :- kind(lopo).", "did you mean loop?"),
        ("counterexample :- class(C), label(C).", "C cannot be what it is"),
        ("counterexample :- label(A), A > n.", "n has no value"),
        ("counterexample :- #count { A : label(A) } > n.", "n has no value"),
        ("counterexample :- label(1..n).", "n has no value"),
        ("counterexample :- label(9), label(1 / 0).", "is undefined"),
        ("counterexample :- label(A), 1 / A > 1.", "operation undefined"),
        ("counterexample :- #sum { C : class(C) } > 9.", "tuple ignored"),
        ("counterexample :- label(9), label(@f(1)).", "no scripts"),
        ("counterexample :- label(4294967296).", "32 bits"),
        ("counterexample :- label(0x100000000).", "32 bits"),
        ("counterexample :- label(2 ** 32).", "32 bits"),
        ("#program later.  counterexample.", "would never be used"),
        ("counterexampel :- label(0).", "did you mean counterexample/0?"),
        ("for_clas(wcp).", "did you mean for_class/1?"),
        ("demand(disjoint(0, 0)).", "did you mean demand/2?"),
        ("refuted :- solvable(ac).", "its question is idle"),
    ],
)
def test_a_slip_in_a_claim_is_refused_with_its_line(line, message):
    with pytest.raises(InputError) as refusal:
        check(f"{APART}  {ASKS}\n{line}", words=1)
    assert (refusal.value.file, refusal.value.line) == ("claim", 2) and message in refusal.value.cause


def test_the_demand_that_is_spelt_right_is_refuted():
    assert check(APART + ASKS, states=3, labels=2)[0].verdict == "refuted"


@pytest.mark.parametrize(
    "text",
    [
        "#const mode = lax.  counterexample :- mode = strict.",
        "#const mode = lax.  wanted(strict).  counterexample :- wanted(mode).",
        "is(class, ac; word, foo).  counterexample :- is(class, C), not solvable(C).",
        "item(ac; foo).  counterexample :- item(C), C != foo, not solvable(C).",
        "item(ac; foo).  odd(foo).  counterexample :- item(C), not odd(C), not solvable(C).",
        "in(efc, ac).  in(A, C) :- in(A, B), in(B, C), A != C.  counterexample :- in(A, B), not solvable(A).",
        "list(nil, 0).  list(c(L), N + 1) :- list(L, N), label(N).  counterexample :- list(c(c(c(nil))), _).",
        "size(N) :- N = #max { A : label(A) }.  counterexample :- size(N), -N < -2147483647, N != #inf.",
        '#program base.  #defined later/0.  counterexample :- later.  % 4294967296 "',
    ],
)
def test_what_only_looks_like_a_slip_is_accepted(text):
    assert check(text, words=1)[0].verdict in ("holds", "vacuous")


def test_an_undefined_operation_in_an_included_file_names_that_file(claim_file, capsys):
    claim_file("\n\nodd :- label(A), 1 / A > 1.", "more.lp")
    assert main(["check", claim_file('#include "more.lp".  counterexample :- odd.'), "--words", "1"]) == 2
    assert "more.lp:3: " in capsys.readouterr().err


@pytest.mark.parametrize(
    ("value", "message"), [("4294967297", "32 bits"), ("many", "is no number"), ("f(n)", "defined by itself")]
)
def test_a_constant_from_the_command_line_is_checked_too(value, message, claim_file, capsys):
    assert main(["check", claim_file("counterexample :- label(A), A > n."), "-c", f"n={value}"]) == 2
    assert message in capsys.readouterr().err


@pytest.mark.parametrize(
    ("option", "line", "message"),
    [
        ("--rules", STEP.replace("disjoint", "disjiont") + ".", "did you mean disjoint?"),
        ("--rules", STEP.replace("disjoint(A, B)", "disjoint(A)") + ".", "is no conclusion"),
        ("--rules", STEP.replace("disjoint(A, B)", "disjoint(A, b)") + ".", "is no conclusion"),
        ("--rules", STEP.replace("because", "becuase") + ".", "did you mean because/3?"),
        ("--rules", f"{STEP}, active(mien).", "did you mean mine?"),
        ("--rules", f"{STEP}, self_loop(a).", "labels and states are numbers"),
        ("--rules", f"{STEP}, A < n.", "n has no value"),
        ("--rules", f"{STEP}, class_has(rac-strict).", "needs quotes"),
        ("--rules", f"{STEP}, A < 3000000000.", "32 bits"),
        ("--rules", f"#program step(t).  {STEP}.", "would never be used"),
        ("--rules", 'rule(other, without_los, "", "").', "necessary or without_loss"),
        ("--class", f"{CLASH}, consumes(P, a).", "labels and states are numbers"),
        ("--class", f"{CLASH}, label(T), consumes(T, P).", "cannot be what it is"),
        ("--class", f"{CLASH}, consumes(P, T), T < n.", "n has no value"),
        ("--class", "violation(T) :- label(T), 1 / T > 1.", "operation undefined"),
        ("--class", CLASH.replace("violation", "violaton") + ".", "did you mean violation/1?"),
        ("--class", f"#program check.  {CLASH}.", "would never be used"),
        ("--class", "class_has(wieghts).", "did you mean weights?"),
    ],
)
def test_a_slip_in_rules_or_a_class_is_refused_by_synthesis_too(option, line, message, claim_file, capsys):
    file = claim_file(f"{RULE * (option == '--rules')}\n{line}", "mine.lp")
    assert main(["synth", "--word", "abb", option, file]) == 2
    assert re.search(rf"mine\.lp:2: .*{re.escape(message)}", capsys.readouterr().err)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (STEP.replace("dashed", "dahsed") + ".", "nothing defines dahsed/2"),
        (STEP.replace("mine", "mien") + ", active(mine).", "no rule mien is declared"),
        (f"{STEP}.  scope(mine, blcoks).", "did you mean blocks?"),
        (f"{STEP}.  broken_by(mien, pure).", "no rule mien is declared"),
        (STEP.replace("()", "(dahsed(A, B),)") + ".", "no premise dahsed"),
    ],
)
def test_what_synthesis_warns_of_ends_a_check(line, message, claim_file):
    file = claim_file(f"{RULE}\n{line}", "mine.lp")
    with pytest.warns(UserWarning, match=rf"mine\.lp:2: .*{re.escape(message)}"):
        synthesize(LTS.from_word("a"), rules=file)
    with pytest.raises(InputError, match=rf"mine\.lp:2: .*{re.escape(message)}"):
        check("mine", rules=file, words=1)


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("without_loss", "because(bad, dashed(A, B), ()) :- label(A), label(B), A != B, active(bad)."),
        ("without_loss", "because(bad, dashed(A, B), ()) :- disables(A, B), disables(B, A), active(bad)."),
        ("necessary", "because(bad, contradiction, (disjoint(A, B),)) :- overlap(A, B), active(bad)."),
        ("necessary", ":- included(A, B), active(bad)."),
    ],
)
def test_a_rule_that_loses_a_net_is_refuted_by_an_lts_that_shows_it(kind, text, claim_file):
    file = claim_file(f'rule(bad, {kind}, "", "").  {text}', "bad.lp")
    (result,) = check("bad", rules=file, states=3, net_class="wcp")
    lts = result.counterexample.lts
    assert [synthesize(lts, "wcp", rules=rules).verdict for rules in ((), file)] == ["solvable", "unsolvable"]


def test_a_class_may_call_its_term_anything(claim_file):
    file = claim_file("violation(p(P)) :- produces(P, A), produces(P, B), A != B.", "named.lp")
    verdicts = [synthesize(LTS.from_word(word), file).verdict for word in ("ab", "abb")]
    assert verdicts == [synthesize(LTS.from_word(word), "merge-free", plain=True).verdict for word in ("ab", "abb")]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--pure", '"pure general" does not reach the questions of claim.lp; ask `class(C), solvable(C)`'),
        ("--class wcp", "does not reach the questions"),
        ("--up-to language", "does not reach the questions"),
        ("--without triangle", "changes nothing in claim.lp"),
        ("-c n=3", "no file uses the constant n"),
        ("--pure --solvable", ""),
    ],
)
def test_an_option_that_a_claim_cannot_honour_draws_a_warning(options, message, claim_file, capsys):
    claim = claim_file("counterexample :- solvable(general), not solvable(plain).")
    assert main(["check", claim, "--words", "2", *options.split()]) == 0
    errors = capsys.readouterr().err
    assert message in errors and bool(message) == bool(errors)


def edges(text):
    return LTS.from_edges([tuple(edge) for edge in text.split()], "0")


# Each file with an instance that refutes it, or else one that meets its premise.
MUTATED = {
    "asp/claims/efc-in-rac-strict.lp": edges("0a1 0b2 1a3 1b4"),
    "asp/claims/literal-1.lp": named_case("trap_equivalent_presets").lts,
    "asp/claims/literal-2.lp": named_case("trap_fork").lts,
    "asp/claims/literal-3.lp": named_case("trap_host_needs_three").lts,
    "asp/claims/literal-4.lp": named_case("trap_loop_in_small_block").lts,
    "examples/tutorial/my_rules.lp": edges("0a0 0b0 0c1 1a1 1c2"),
    "examples/tutorial/idle.lp": edges("0a0 0b1 1a1"),
}


def misspelt(name, rng):
    """With a letter dropped, doubled, swapped, replaced or added."""
    at, letter = rng.randrange(len(name)), rng.choice(string.ascii_lowercase)
    head, tail = name[:at], name[at:]
    return rng.choice(
        [head + tail[1:], head + tail[0] + tail, head + tail[1::-1] + tail[2:], head + letter + tail[1:], name + letter]
    )


def mutants(text, rng):
    """One for each occurrence of a predicate, constant or class."""
    known = set(re.findall(r"\w+", " ".join(path.read_text("utf-8") for path in (ROOT / "asp").rglob("*.lp")) + text))
    for match in re.finditer(r'%.*|#include.*|"(?P<quoted>[a-z-]+)"|"[^"]*"|#\w+|\b(?P<name>[a-z]\w*)', text):
        if (group := match.lastgroup) and match[group] != "not":
            while (new := misspelt(match[group], rng)) in known or new == match[group] or not re.match("[a-z]", new):
                pass
            yield text[: match.start(group)] + new + text[match.end(group) :]


def verdict_on(path, text):
    text = text.replace('"../workbench/', f'"{ROOT.as_posix()}/asp/workbench/')
    Path("mutant.lp").write_text(text, encoding="utf-8")
    wishes = {"claims": "never_hosted", "rules": "mutant.lp"} if "my_rules" in path else {"claims": "mutant.lp"}
    try:
        return check(**wishes, on=MUTATED[path])[0].verdict
    except InputError:
        return "refused"


@pytest.mark.parametrize("share", [6, pytest.param(1, marks=pytest.mark.exhaustive)])
@pytest.mark.parametrize("path", MUTATED)
def test_no_mutant_with_a_misspelt_name_holds(path, share):
    rng, text = random.Random(path), (ROOT / path).read_text("utf-8")
    assert verdict_on(path, text) == ("holds" if "idle" in path else "refuted")
    every = list(mutants(text, rng))
    for mutant in every if len(every) < 30 else rng.sample(every, len(every) // share):
        assert verdict_on(path, mutant) in ("refused", "refuted"), mutant
