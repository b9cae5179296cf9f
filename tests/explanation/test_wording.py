"""What the explanations say."""

import re

import pytest
from support.cases import listed_cases, named_case
from support.witnesses import check_steps

from pyasp_bridge import LTS, explain, synthesize
from pyasp_bridge.explanation.wording.rule_argument import argument_from
from pyasp_bridge.formats.context import Context
from pyasp_bridge.formats.languages.regex import lts_of_regexes
from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.models.target import Target
from pyasp_bridge.theory.derivation import derive
from pyasp_bridge.theory.selection import Theory


def lts_of(text):
    """From edges such as "0a1 1b0"."""
    return LTS.from_edges([tuple(edge) for edge in text.split()], text[0])


def test_the_token_argument_of_fig5():
    why = explain(named_case("fig5_unsolvable").lts, "general").explanation
    assert why.summary == "no place can disable b in state 2, so the ESSP (2, b) is unsolvable"
    assert why.steps[1:] == (
        "Since b fires in 0 and 0 -a-> 2, we have Δ(a) < 0.",
        "Since b fires in 4 and 2 -a-> 4, we have Δ(a) > 0.",
        "Steps 2 and 3 contradict each other, so there is no such place.",
    )
    assert why.outlook == "No Petri net at all has this reachability graph."


def test_the_fork_is_named():
    why = explain(named_case("trap_fork").lts, "wcp").explanation
    assert why.summary.startswith("the presets fork: c and a must share a place of b")
    by_places = explain(named_case("trap_fork").lts, "wcp", without="beyond").explanation
    assert by_places.summary.startswith("the presets fork: b's lies below those of both")
    assert why.solvable_in == ("general",)


def test_the_third_place_is_named():
    why = explain(named_case("trap_host_needs_three").lts, "brac").explanation
    assert why.summary.startswith("b would need a third place")
    assert why.outlook == "The narrowest wider classes that solve the LTS are ac and wcp."


def test_a_plain_absurdity_comes_before_a_fork_that_follows_from_it():
    case = next(case for case in listed_cases() if case.name == "line 115")
    why = explain(case.lts, "rac").explanation
    check_steps(why)
    assert "fork" not in why.summary


def test_a_derivation_cites_rule_source_and_states():
    lts = lts_of("0a1 0b2 1a3 2b4")
    for why in (explain(lts, "wcp").explanation, synthesize(lts, "wcp").explanation):
        assert why.summary.endswith("(rule case(1))") and why.summary.startswith("a and b are in conflict")
        assert why.rules[-1] == "case(1)"
        assert "state 0 enables both, and 0 -a-> 1 disables b. [Definition 5]" in why.steps[0]
        assert "state 1 enables a but not b, and state 2 enables b but not a. [Definition 4]" in why.steps[1]
        assert why.steps[2].endswith("by steps 1 and 2, no net of the class exists. [Section 3, case 1; rule case(1)]")


def test_a_smaller_witness_is_argued_first_and_the_rules_after_it():
    why = explain(named_case("fig5_unsolvable").lts, "brac").explanation
    check_steps(why)
    assert why.steps[0].startswith("Suppose that a plain place")
    assert "case(1)" in why.rules and "rule case(1)" in why.steps[-1]


@pytest.mark.parametrize(
    ("edges", "net_class", "conditions", "words"),
    [
        ("0a1 1a0", "general", {}, "is a cycle, we have 2Δ(a) = 0"),
        ("0a1 1b2 0b3 3a4", "general", {}, "uses each label as often forwards as backwards"),
        ("0b1 1b2 0c0", "plain", {}, "no plain place"),
        ("0b1 0e2 2e1", "plain", {}, "the unknowns are whole numbers"),
        ("0a0 0b1", "general", {"pure": True}, "a takes tokens and puts none back"),
        ("0a1 1a2", "general", {"bound": 1}, "is at most 1"),
        ("0a1 1a2", "cf", {"bound": 1}, "Without them, the narrowest class that solves the LTS is cf."),
        ("0a1 0b1", "cf", {}, "a and b are in conflict, so they would have to share a place"),
        ("0a1 1b2 2b3 3b4 4a5", "mg", {"pure": True}, "as the net is to be pure"),
        ("0a1", "mg", {}, "each place has exactly one producer and one consumer"),
    ],
)
def test_each_kind_of_argument(edges, net_class, conditions, words):
    why = explain(lts_of(edges), net_class, **conditions).explanation
    check_steps(why)
    assert words in " ".join((why.summary, *why.steps, why.outlook))


def test_a_sum_names_its_factors():
    why = explain(lts_of("0d1 1d2 2a0"), "plain").explanation
    assert why.steps[-1].startswith(
        "Add up step 2 (times 2), step 3 and step 4: 2Δ(d) + Δ(a) + 1 ≥ 2Δ(d) + Δ(a) + 2, which"
    )


def test_each_step_about_arcs_states_its_facts_and_ends_in_a_contradiction():
    why = explain(lts_of("0b1 1a0 1b2 2a1 1c3"), "ac").explanation
    assert "the net being plain" in why.steps[0]
    spared = [step for step in why.steps if " takes nothing from p" in step]
    assert len(spared) == 2
    assert all("the net being plain, returns one at most" in step or "needs a token from it" in step for step in spared)
    assert any(step.endswith("Δ(b) + Δ(a) > Δ(b) + Δ(a), which is false.") for step in why.steps)
    assert all("contradiction" in step or "which is false" in step for step in why.steps if "Suppose not" in step)


def test_the_last_case_split_is_spelled_out():
    why = explain(next(case for case in listed_cases() if case.name == "line 1069").lts, "merge-free,ac").explanation
    check_steps(why)
    opened = [match[1] for step in why.steps if (match := re.match(r"Case ([\d.]+):", step))]
    failed = {match[1] for step in why.steps if (match := re.search(r"So case ([\d.]+) fails", step))}
    assert len(opened) >= 2 and failed == {case for case in opened if f"{case}.1" not in opened}
    assert why.steps[-1] == "Every case fails, so there is no such net."


def test_a_rule_step_states_what_the_class_promises():
    why = explain(lts_of("0a1 0b2 1a3 2b4"), "wcp").explanation
    assert why.steps[2].startswith("In this class, of two labels that share a place, one takes no more")


def test_synthesis_names_the_problems_of_a_conflict():
    summary = synthesize(named_case("trap_host_needs_three").lts, "brac").explanation.summary
    assert "disable b in state" in summary and summary.endswith("do not fit together")


def test_an_unreachable_state_is_named():
    lts = LTS.from_edges([("s", "a", "t"), ("u", "a", "v")], "s")
    why = explain(lts).explanation
    assert why.summary == "state u cannot be reached from the initial state s, nor can 1 other"
    assert (why.unreachable, why.has_witness) == ("u", False)


@pytest.mark.parametrize("label", ["<b>", 'a"b', "\\x", "$&_%", "{0}", "p1"])
def test_names_come_out_as_typed(label):
    for name, net_class in (("trap_host_needs_three", "brac"), ("fig5_unsolvable", "wcp")):
        edges = [(s, label if t == "b" else t, end) for s, t, end in named_case(name).lts.edges()]
        why = explain(LTS.from_edges(edges, "0"), net_class).explanation
        assert f" {label} " in f" {why.summary}"
        assert any(f" {label} " in step for step in why.steps)
        assert not any(f"place {label} " in step for step in why.steps)


def test_control_characters_are_escaped_in_words_only():
    why = explain(LTS.from_edges([("0", "\x1b[2J", "1"), ("1", "\x1b[2J", "0")], "0"), "general").explanation
    assert all(step.isprintable() for step in why.steps)
    assert why.edges[0][1] == "\x1b[2J"


@pytest.mark.parametrize(
    ("regex", "net_class", "conditions"),
    [("aa*b", "general", {}), ("aa*b", "brac", {}), ("(ab)*aab", "general", {}), ("(aabb)*", "plain", {"pure": True})],
)
def test_up_to_language_what_rests_on_a_bound_says_so(regex, net_class, conditions):
    lts = lts_of_regexes([regex], Context())
    why = explain(lts, net_class, **conditions).explanation
    folded = [f"{source} -{label}-> {target}" for source, label, target in set(why.edges) - set(why.paths)]
    assert folded and why.summary.startswith("in a bounded net, ")
    assert synthesize(lts, net_class, **conditions).explanation.summary.startswith("in a bounded net, ")
    for step in why.steps:
        assert "in a bounded net" in step or not any(edge in step for edge in folded), step
    assert "bounded" in why.outlook


def test_a_language_that_only_an_unbounded_net_has():
    why = explain(lts_of_regexes(["aa*b"], Context()), "general").explanation
    assert why.outlook == "No bounded Petri net has this language."
    assert why.steps[0].startswith("Suppose that a place of a bounded net disables b")
    assert [step for step in why.steps if "self-loop" in step] == [
        "Since [a] -a-> [a] is a self-loop in a bounded net, we have Δ(a) = 0."
    ]


@pytest.mark.parametrize("regex", ["abbaa", "abbaac*"])
def test_an_argument_without_a_repetition_holds_of_unbounded_nets_too(regex):
    why = explain(lts_of_regexes([regex], Context()), "general").explanation
    assert why.outlook == "No Petri net at all has this language."
    assert "bounded" not in " ".join((why.summary, *why.steps))


def test_any_rule_is_argued_from_its_declaration_and_premises(tmp_path):
    (tmp_path / "new.lp").write_text(
        """rule(new, necessary, "my notes", ("Such labels would cross,", "if none is equivalent to another.")).
        scope(new, nested_postsets).
        because(new, contradiction,
            (disables(A, B), no(disables(B, A)), no(implies(A, C)), no(self_loop(A)), occurs(C))) :-
            disables(A, B), not disables(B, A), not implies(A, C), not self_loop(A), occurs(C), A != C, active(new)."""
    )
    spec = Specification.of_whole(lts_of("0a1 0b2 2a3 1c4"))
    theory = Theory(rule_files=(str(tmp_path / "new.lp"),))
    argument = argument_from(spec, derive(spec, Target("ac"), theory))
    assert argument.steps == [
        "In this class, of two places with a common consumer, one has all the consumers of the other. "
        "Labels are called equivalent if they are enabled in the same states. "
        "Such labels would cross, if none is equivalent to another. So, as a can disable b (state 0 enables both, and "
        "0 -a-> 1 disables b), as b never disables a, as state 2 enables a but not b, as a is no self-loop and "
        "as b occurs (0 -b-> 2), no net of the class exists. [my notes; rule new]"
    ]
    assert argument.summary.endswith("a is no self-loop and b occurs, which the rule new forbids")
    assert len(argument.examples.witness.problems) == 2 and argument.labels == [0, 1]
