"""What a user's class may state, demand and read."""

from math import inf
from pathlib import Path

import pytest
from support import oracle
from support.cases import listed_cases, named_case, sample_cases
from support.shapes import word
from support.witnesses import check_steps

from pyasp_bridge import LTS, InputError, Net, Place, explain, synthesize, verify
from pyasp_bridge.models.target import ALL_CLASSES, Target
from pyasp_bridge.theory.class_traits import is_hereditary, judges_each_place, spare_places

CHOICE = "violation(choice(P)) :- place(P), #count { T : consumes(P, T) } > 1."
LOOP = LTS.from_edges([("0", "a", "0")], "0")
TWO_TOKENS = LTS.from_edges([(0, "a", 1), (0, "b", 2), (1, "a", 3), (1, "b", 4)], "0")


def text_of(name):
    return Path(Target(name).class_file).read_text(encoding="utf-8")


def agrees_with_oracle(path, target, count, seed=0):
    verdicts = set()
    narrow = [case for case in listed_cases() if {"cf", "efc"} <= case.solvable and len(case.lts.labels) <= 3]
    for case in (*sample_cases(count // 2, seed, max_labels=3), *narrow[: count // 2]):
        verdicts.add(verdict := synthesize(case.lts, path, **target.side_conditions_dict()).verdict)
        assert verdict == ("solvable" if oracle.solvable(case.lts, target) else "unsolvable"), case
    return verdicts


def test_weights_are_stated_in_the_file_and_their_lack_in_the_verdict(class_file):
    plain = synthesize(word("aabb"), class_file(CHOICE))
    assert plain.verdict == "unsolvable" and "read as a class of plain nets" in plain.notes[0]
    heavy = synthesize(word("aabb"), "cf").net
    assert "lacks `class_has(weights).`" in verify(heavy, word("aabb"), class_file(CHOICE)).class_fault.message
    weighted = synthesize(word("aabb"), class_file(f"{CHOICE}\nclass_has(weights)."))
    assert weighted.verdict == "solvable" and not weighted.notes
    assert Target(class_file(f"{CHOICE} % class_has(weights).\n%* class_has(weights). *%")).is_plain


@pytest.mark.parametrize("name", ALL_CLASSES)
def test_a_copy_is_the_class_itself_and_an_altered_one_gives_its_verdicts(class_file, name):
    assert Target(class_file(f"% mine\n{text_of(name)}")).name == name
    altered = class_file(f"{text_of(name)}\n:- 1 = 2.")
    assert Target(altered).is_custom and Target(altered).within >= Target(name).within - {name}
    for lts in (word("aabb"), named_case("trap_fork").lts):
        assert synthesize(lts, altered).verdict == synthesize(lts, name).verdict


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", ALL_CLASSES)
def test_an_altered_copy_agrees_with_the_oracle(class_file, name):
    assert "solvable" in agrees_with_oracle(class_file(f"{text_of(name)}\n:- 1 = 2."), Target(name), 60)


def test_a_copy_that_states_less_is_still_the_class_and_one_that_states_more_is_not(class_file):
    earlier = '#include "../nets/postsets.lp". violation(crossing(P, Q)) :- beyond(P, Q), beyond(Q, P).'
    assert Target(class_file(f"{earlier} class_has(plain).")).name == "ac"
    assert Target(class_file(f"{earlier} class_has(plain; mine).")).is_custom
    assert Target(class_file(f"{earlier} class_has(weights).")).is_custom


def test_what_is_true_of_a_class_as_a_whole_is_not_believed_of_an_altered_one(class_file):
    altered = Target(class_file(f"{text_of('ac')}\n:- #count {{ P : place(P) }} > 2."))
    assert altered.has("nested_postsets")
    assert not altered.allows("copies") and not altered.is_exactly("nested_postsets")


def test_a_class_file_may_give_its_definition_in_words(class_file):
    words = 'class_in_words("no place (of any kind) feeds two; see \\"choice\\". class_has(weights)."; "That is all").'
    path = class_file(f"{words}\n{CHOICE}")
    assert Target(path).is_plain
    steps = " ".join(explain(TWO_TOKENS, path).explanation.steps)
    assert 'no place (of any kind) feeds two; see "choice". class_has(weights). That is all' in steps


def test_a_stated_inclusion_is_checked(class_file):
    with pytest.raises(InputError, match=r"mine\.lp:2: there is no shipped class brak .*brac"):
        synthesize(word("ab"), class_file('\nlies_within("brak").'))
    with pytest.raises(InputError, match=r'lies_within\("cf"\) is false'):
        synthesize(TWO_TOKENS, class_file('lies_within("cf").'))


@pytest.mark.parametrize(
    "rule",
    [
        "violation(T) :- label(T), #count { P : consumes(P, T) } != 1.",
        "violation(T) :- label(T), #count { P : consumes(P, T) } < 2.",
        "violation(T) :- label(T), not consumes(_, T).",
        "violation(T) :- label(T), not 1 { consumes(P, T) : place(P) }.",
        "violation(T) :- label(T), not fed(T). fed(T) :- consumes(P, T).",
        "violation(T) :- label(T), not fed(T). fed(T) :- arc(X, T). arc(X, T) :- consumes(P, T), X = f(P).",
        "not not fed(T) :- label(T). fed(T) :- consumes(P, T).",
        "#const n = 3. violation(T) :- label(T), #count { P : consumes(P, T) } < n.",
    ],
)
def test_a_class_may_demand_input_places(class_file, rule):
    path = class_file(rule)
    net = synthesize(LOOP, path).net
    assert net.places and verify(net, LOOP, path) and not verify(Net(("a",), ()), LOOP, path)
    # A self-loop can take only what it puts back.
    assert synthesize(LOOP, path, pure=True).verdict == "unsolvable"
    assert not is_hereditary(Target(path))


def test_a_demand_of_the_users_own_is_exact(class_file):
    rules = (
        f"violation({side}(T)) :- label(T), #count {{ P : {side}(P, T) }} != 1." for side in ("consumes", "produces")
    )
    assert agrees_with_oracle(class_file("\n".join(rules)), Target("sm"), 6) == {"solvable", "unsolvable"}


def test_a_demand_about_pairs_gets_places_for_every_pair(class_file):
    loops = LTS.from_edges([("0", label, "0") for label in "abcde"], "0")
    pairs = "violation(apart(A, B)) :- label(A), label(B), A < B, not share(A, B)."
    small = "violation(wide(P)) :- place(P), #count { T : consumes(P, T) } > 2."
    assert len(synthesize(loops, class_file(f"{pairs}\n{small}")).net.places) == 10


def test_places_that_demand_places_give_a_net_or_unknown(class_file):
    path = class_file("violation(alone(P)) :- place(P), not meet(P, _).")
    assert spare_places(Target(path), 2, ()) == inf
    assert len(synthesize(word("a"), path).net.places) == 2
    assert synthesize(named_case("fig5_unsolvable").lts, path).verdict == "unsolvable"
    path = class_file("violation(alone(P)) :- place(P), not meet(P, _). violation(met(P)) :- meet(P, _).")
    assert synthesize(word("a"), path).verdict == "unknown"


def test_a_class_may_read_what_is_enabled_together(class_file):
    sharing = class_file("violation(x(A, B)) :- enabled_together(A, B), share(A, B).")
    assert agrees_with_oracle(sharing, Target("bcf", plain=True), 8) == {"solvable", "unsolvable"}
    net = Net(("a", "b"), (Place("p", 1, {"a": 1, "b": 1}),))
    choice = LTS.from_edges([(0, "a", 1), (0, "b", 1)], "0")
    assert "reports x at a, b" in verify(net, choice, sharing).class_fault.message


def test_a_class_that_reads_what_is_never_enabled_together_gets_no_witness(class_file):
    path = class_file("violation(x(A, B)) :- label(A), label(B), A < B, not enabled_together(A, B), consumes(_, A).")
    why = explain(word("ab"), path).explanation
    assert not why.has_witness and "the violation x" in why.summary
    assert synthesize(LTS.from_edges([(0, "a", 1), (0, "b", 1)], "0"), path).verdict == "solvable"


def test_a_class_may_limit_weights(class_file):
    light = class_file("class_has(weights). violation(x(P)) :- heavy(P).")
    assert agrees_with_oracle(light, Target("plain"), 8) == {"solvable", "unsolvable"}
    path = class_file("class_has(weights). violation(x(P)) :- weight(P, _, W), W > 2.")
    assert synthesize(word("aab"), path).verdict == "solvable"
    assert synthesize(word("aaab"), path).verdict == "unknown"


def test_combined_files_keep_their_own_predicates(class_file):
    first = class_file("bad(P) :- consumes(P, A), consumes(P, B), A != B. violation(x(P)) :- bad(P).", name="a,b.lp")
    second = class_file("bad(P) :- consumes(P, _). violation(y(P)) :- place(P), not bad(P).", name="c.lp")
    assert synthesize(word("ab"), f"{first},{second},ac").verdict == "solvable"
    assert synthesize(TWO_TOKENS, f"{second},{first}").verdict == "unsolvable"
    assert judges_each_place(Target(f"{first},{second}")) and not judges_each_place(Target(f"{first},ac"))


@pytest.mark.parametrize("ask", [synthesize, explain])
def test_the_violation_that_cannot_be_avoided_is_named(class_file, ask):
    harmless = "violation(wide(P)) :- place(P), #count { T : consumes(P, T) } > 5."
    path = class_file(f"{harmless}\nviolation(too_many(T)) :- label(T), #count {{ P : consumes(P, T) }} > 1.")
    why = ask(named_case("trap_host_needs_three").lts, path).explanation
    assert "the violation too_many" in why.summary and "mine.lp:2) cannot be avoided" in why.summary
    assert "wide" not in why.summary
    if ask is explain:
        check_steps(why)
