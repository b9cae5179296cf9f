"""The translation says what clingo says: a formula is spelt out for one net or LTS, and evaluated."""

import itertools
import random

import pytest
import z3
from support.cases import sample_cases
from support.random_nets import token_game

import pyasp_bridge
from pyasp_bridge.logic.claims import Logic, Translation
from pyasp_bridge.logic.completion import NET
from pyasp_bridge.logic.expansion import Expansion, any_of
from pyasp_bridge.logic.formulas import UntranslatableError, Variable, both, exists
from pyasp_bridge.logic.nets import Nets
from pyasp_bridge.logic.quantifiers import Quantifiers
from pyasp_bridge.logic.syntax import read
from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.net import Net, Place
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import ALL_CLASSES, Target
from pyasp_bridge.theory.facts import side_condition_facts
from pyasp_bridge.theory.membership import offence
from pyasp_bridge.theory.selection import EVERY_RULE
from pyasp_bridge.workbench.instances.instance import Instance


def is_true(formula, sizes, values, depth):
    """`values` has, for each function, its value by the numbers of its arguments."""
    elements = {sort: [Variable(f"{sort}{n}", sort) for n in range(size)] for sort, size in sizes.items()}

    def known(function, arguments):
        return str(values[function](*(elements[a.sort].index(a) for a in arguments))).lower()

    expansion = Expansion(elements, Run(), known, depth=depth)
    text = any_of([expansion.formula(formula, {NET: elements["Net"][0]})])
    solver = z3.Solver()
    solver.from_string("\n".join([*expansion.lines, f"(assert {text})"]))
    return solver.check() == z3.sat


def nets(count):
    """Each with its markings. Most are sparse and plain, so that every class has members."""
    rng, names = random.Random(5), ("a", "b", "c")
    while count:
        weights = rng.choice([(0, 0, 1), (0, 1), (0, 0, 1, 1, 2), (0, 0, 0, 1)])
        arcs = [[{t: w for t in names if (w := rng.choice(weights))} for _ in "io"] for _ in range(rng.randint(1, 3))]
        net = Net(names, tuple(Place(f"p{n}", rng.randint(0, 2), *pair) for n, pair in enumerate(arcs)))
        if rng.random() < 0.1:
            ring = [Place(f"p{n}", int(not n), {names[n]: 1}, {names[n - 1]: 1}) for n in range(3)]
            net = Net(names, (*ring, *net.places[: rng.randint(0, 1)]))
        if lts := token_game(net, 8):
            markings = {"0": [place.tokens for place in net.places]}
            for source, t, target in lts.edges():
                changes = (place.produce.get(t, 0) - place.consume.get(t, 0) for place in net.places)
                markings[target] = [tokens + change for tokens, change in zip(markings[source], changes, strict=True)]
            count -= 1
            yield net, list(markings.values())


def check_class(target, count, constants=()):
    member, seen = Nets(constants).member(target).of([NET]), set()
    for net, markings in nets(count):
        takes, puts = ([[getattr(p, arc).get(t, 0) for t in net.transitions] for p in net.places] for arc in ARCS)
        values = {
            "place": lambda n, p: True,
            "takes": lambda p, t, takes=takes: takes[p][t],
            "puts": lambda p, t, puts=puts: puts[p][t],
            "tokens": lambda p, s, markings=markings: markings[s][p],
            "enabled": lambda s, t, m=markings, takes=takes: all(
                n >= row[t] for n, row in zip(m[s], takes, strict=True)
            ),
            "label_number": lambda t: t,
        }
        sizes = {"Label": 3, "Place": len(net.places), "State": len(markings), "Net": 1}
        keeps_bound = not target.bound or max(map(max, markings)) <= target.bound
        expected = offence(net, target, constants) is None and keeps_bound
        assert is_true(member, sizes, values, 6) == expected, net
        seen.add(expected)
    return seen


ARCS = ("consume", "produce")


@pytest.mark.parametrize("name", ALL_CLASSES)
def test_a_shipped_class_has_the_nets_that_its_file_has(name):
    assert check_class(Target(name), 40) == ({True} if name == "general" else {True, False})


def test_side_conditions_and_combinations():
    assert check_class(Target("ec,merge-free", pure=True, bound=2), 60) == {True, False}


OWN_CLASSES = [
    "#const n = 1. violation(T) :- label(T), #count { P : consumes(P, T) } > n.",
    "violation(P) :- place(P), not consumes(P, _).",
    ":- place(P), N = #count { T : produces(P, T) }, N * 2 - 1 >= 3.",
    "violation(T) :- label(T), 3 <= #sum { W, P : weight(P, T, W); 1 : produces(_, T) }.",
    "violation(P) :- place(P), #count { W : weight(P, _, W) } = 2.",
    "violation(P) :- place(P), not 1 { consumes(P, _) } 2.",
    "violation(P) :- place(P), #count { T : consumes(P, T); 0 : place(P) } > 1.",
    "violation(P) :- place(P), consumes(P, T) : produces(P, T).",
    "violation(P) :- consumes(P, 0..1), not produces(P, (1; 2)).",
    "violation(P) :- consumes(P, A), produces(P, B), not A < B < 2.",
    "violation(P) :- weight(P, T, W), X = f(W + T), X = f(2).",
    "feeds(A, B) :- produces(P, A), consumes(P, B). feeds(A, C) :- feeds(A, B), feeds(B, C). :- feeds(A, A).",
    "kind(big(P)) :- heavy(P). kind(small(P)) :- place(P), not heavy(P). violation(P) :- kind(small(P)), kind(big(_)).",
    "violation(A) :- too_few_for_both(_, A, B), not not share(A, B).",
    "violation(A) :- label(A), label(B), A < B, not enabled_together(A, B), not heavier(A, B), meet(_, _).",
]


@pytest.mark.parametrize("text", OWN_CLASSES)
def test_so_has_a_class_of_a_user(text, tmp_path):
    (path := tmp_path / "own.lp").write_text(f"class_has(weights). {text}")
    assert check_class(Target(str(path)), 40) == {True, False}


def test_a_constant_can_be_set(tmp_path):
    (path := tmp_path / "own.lp").write_text(f"class_has(weights). {OWN_CLASSES[0]}")
    assert check_class(Target(str(path)), 20, (("n", "3"),)) == {True}


def cases_of(path, net_class="brac"):
    target = Target(net_class)
    files = (*EVERY_RULE.files(target), asp_file("workbench/relations.lp"))
    return list(
        Translation(Logic(Target), read([str(path)]), net_class, files, tuple(side_condition_facts(target))).cases()
    )


CLAIMS = [
    "counterexample :- implies(A, B), not disables(B, A).",
    "counterexample :- label(A), self_loop(A), not disables(_, A).",
    "counterexample :- falls_under(A, B, (2; 6)), not stricter(B, A).",
    "counterexample :- disjoint(A, B), included(_, A).",
    "counterexample :- contradiction.",
    "counterexample :- because(case(N), _, _), N > 4.",
    "counterexample :- persistent, not deadlock.",
    "counterexample :- reversible.",
    "counterexample :- disables_itself(A), not live(A), backward_deterministic.",
    "counterexample :- initial(S), edge(S, A, T), T = 1, A = 0, not edge(T, A + 1, _).",
    "counterexample :- #count { A, B : conflict(A, B) } > 2.",
    "bad(A) :- label(A), enabled(S, A) : state(S), S > 0. counterexample(A) :- bad(A). :- label(2).",
    "persistent :- label(2). counterexample :- persistent.",
]


@pytest.mark.parametrize("count", [4, pytest.param(20, marks=pytest.mark.exhaustive)])
@pytest.mark.parametrize("text", CLAIMS)
@pytest.mark.filterwarnings("ignore")
def test_a_claim_is_read_as_check_reads_it(text, count, tmp_path):
    (path := tmp_path / "claim.lp").write_text(text)
    cases, seen = cases_of(path), set()
    graphs = [case.lts for case in sample_cases(14, max_labels=3, max_states=5)]
    graphs += itertools.islice(pyasp_bridge.enumerate_lts(states=2, labels=2), 2, None, 4)
    for number, lts in enumerate(graphs):
        if number >= count and len(seen) == 2:
            break
        verdict = pyasp_bridge.check(path, on=lts)[0].verdict
        if number >= count and (verdict == "refuted") in seen:
            continue
        instance = Instance.of_lts(lts)
        edges = set(instance.edges())
        values = {
            "edge": lambda *edge, edges=edges: edge in edges,
            "enabled": lambda s, t, edges=edges: any(edge[:2] == (s, t) for edge in edges),
            "label_number": lambda t: t,
            "state_number": lambda s: s,
        }
        sizes = {"Label": instance.labels, "State": instance.states, "Place": 0, "Net": 1}
        found = any(is_true(exists(case.variables, both(*case.conditions)), sizes, values, 5) for case in cases)
        assert found == (verdict == "refuted"), list(lts.edges())
        seen.add(found)
    assert seen == {True, False}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("{ picked(A) } :- label(A).\ncounterexample :- picked(_).", "a choice"),
        ("#external odd. [true]\ncounterexample :- odd.", "`#external`"),
        ("counterexample :- 1 = #min { A : self_loop(A) }.", "an aggregate other than"),
        ("counterexample :- #sum { A : self_loop(A) } > 2.", "cannot add up"),
        ("counterexample :- label(A), label(B), A * B = 2.", r"\* on unknown numbers"),
        ("counterexample :- label(A), edge(_, B + 1, A), not label(B).", "only arithmetic binds"),
        ("counterexample :- small_cycle(_).", "small_cycle/1"),
        (
            "odd(A) :- label(A), not even(A). even(A) :- label(A), not odd(A).\ncounterexample :- odd(_).",
            "own negation",
        ),
        ("n(0). n(s(X)) :- n(X), label(_).\ncounterexample :- n(s(0)).", "ever new terms"),
        ("-odd :- label(_).\ncounterexample :- -odd.", "classical negation"),
    ],
)
def test_what_has_no_formula_is_named_with_its_line(text, cause, tmp_path):
    (path := tmp_path / "claim.lp").write_text(f"% a comment\n{text}")
    with pytest.raises(UntranslatableError, match=cause) as raised:
        [Quantifiers().named(part, "", ()) for case in cases_of(path) for part in case.conditions]
    assert (raised.value.file, raised.value.line) == (str(path), 3 if "classical" in cause else 2)
