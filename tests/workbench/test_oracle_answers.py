"""The answers to a claim's questions, against searches that share nothing with them."""

import random
from itertools import permutations

import pytest
from support import oracle
from support.cases import named_case, sample_cases

from pyasp_bridge.models.errors import InternalError
from pyasp_bridge.models.target import Target
from pyasp_bridge.solvers.asp import parse_term
from pyasp_bridge.workbench.claims.oracle import Oracles
from pyasp_bridge.workbench.claims.questions import Query, query_of
from pyasp_bridge.workbench.claims.second_engine import confirm, second_answer
from pyasp_bridge.workbench.instances.instance import Instance
from pyasp_bridge.workbench.instances.solvability import KnownEffects
from pyasp_bridge.workbench.instances.sources import Sample, TransitionSystems

PLAIN = ["brac", "ac", "rac", '"rac-strict"', "efc", "mg", "plain", "pure(brac)", "plain(wcp)", "bounded(ac,1)"]
WEIGHTED = ["wcp", "ec", "cf", "general", "pure(wcp)", "bounded(wcp,2)"]
SIZES = [30, pytest.param(400, marks=pytest.mark.exhaustive)]


def instances(count):
    drawn = Sample(TransitionSystems(5, 4), 2 * count, seed=1).instances(True, lambda _: None)
    return random.Random(0).sample([instance for instance in drawn if instance.labels > 1], count)


def query(text, instance):
    return query_of(parse_term(text), {}, {"label": instance.labels, "state": instance.states})


def some_constraint(rng, instance, names):
    def part():
        a, b = rng.choice(list(permutations(range(instance.labels), 2)))
        name = rng.choice(names)
        atom = f"{name}({a})" if name in ("consumes", "produces") else f"{name}({a},{b})"
        return rng.choice([atom, f"no({atom})"])

    return "(" + "".join(f"{part()}," for _ in range(rng.choice([1, 1, 2, 3]))) + ")"


def by_the_general_search(instance):
    return Oracles.by_synthesis_alone().of(instance)


def preset_questions(count, classes, make=by_the_general_search):
    rng = random.Random(count)
    for instance in instances(count):
        ours = make(instance)
        for name in rng.choices(classes, k=2):
            for _ in range(2):
                constraint = some_constraint(rng, instance, ["disjoint", "overlap", "equal", "included", "at_most"])
                yield ours, query(f"solvable({name},{constraint})", instance)


@pytest.mark.parametrize("count", SIZES)
def test_preset_constraints_in_plain_classes_agree_with_the_second_engine(count):
    answers = []
    for ours, asked in preset_questions(count, PLAIN):
        answers.append(ours.answer(asked))
        assert answers[-1] == second_answer(ours.instance.to_lts(), asked), (ours.instance, asked)
    assert set(answers) == {True, False}


def z3_answer(lts, asked):
    """A place for each separation problem and each condition is enough, and spare places can be empty."""
    formula = oracle._Formula(oracle.Spec.of_lts(lts), asked.target)

    def text(part, places):
        name, *rest = part
        if name in ("and", "or"):
            return f"({name} {'true' if name == 'and' else 'false'} {' '.join(text(each, places) for each in rest)})"
        a, b = rest
        sharing = name in ("overlap", "disjoint")
        each = (f"(and (> b{a}_{p} 0) (> b{b}_{p} 0))" if sharing else f"(> b{a}_{p} b{b}_{p})" for p in places)
        somewhere = f"(or false {' '.join(each)})"
        return somewhere if name in ("overlap", "exceeds") else f"(not {somewhere})"

    for _ in range(str(asked.formula).count("overlap") + str(asked.formula).count("exceeds")):
        formula.add_place()
    while formula.holds_with(text(asked.formula, range(formula.places))):
        regions = formula.regions()
        pending = [problem for problem in formula.problems if not any(oracle._solves(r, problem) for r in regions)]
        if not pending:
            return True
        formula.add(formula.solved(pending[0], [formula.add_place()]))
    return False


@pytest.mark.parametrize("count", [12, SIZES[1]])
def test_preset_constraints_in_weighted_classes_agree_with_z3(count):
    answers = []
    for ours, asked in preset_questions(count, WEIGHTED):
        answers.append(ours.answer(asked))
        assert answers[-1] == z3_answer(ours.instance.to_lts(), asked), (ours.instance, asked)
    assert set(answers) == {True, False}


@pytest.mark.parametrize("count", [10, pytest.param(1500, marks=pytest.mark.exhaustive)])
@pytest.mark.parametrize(
    "classes",
    [
        PLAIN,
        [*WEIGHTED, "pure(ec)", "language(wcp)", "language(brac)"],
        ["fc", '"brac-places"', "homogeneous", "plain(wac)", '"homogeneous,wcp"', '"rac,fc"', 'plain("brac-weights")'],
    ],
)
def test_the_search_by_postsets_agrees_with_the_general_search(count, classes):
    answers = []
    for ours, asked in preset_questions(count, classes, Oracles().of):
        answers.append(ours.answer(asked))
        assert answers[-1] == by_the_general_search(ours.instance).answer(asked), (ours.instance, asked)
    assert set(answers) == {True, False}


def test_single_regions_agree_with_the_second_engine():
    rng, answers = random.Random(3), []
    for instance in instances(60):
        state, label = rng.randrange(instance.states), rng.randrange(instance.labels)
        problem = rng.choice([f"disabled({state},{label})", f"distinct(0,{state})"])
        constraint = some_constraint(rng, instance, ["consumes", "produces", "equal", "at_most"])
        asked = query(f"region({rng.choice(['plain', 'pure(plain)'])},({problem},{constraint}))", instance)
        answers.append(by_the_general_search(instance).answer(asked))
        assert answers[-1] == Oracles().of(instance).answer(asked), (instance, asked)
        assert answers[-1] == second_answer(instance.to_lts(), asked), (instance, asked)
    assert set(answers) == {True, False}


def test_verdicts_are_the_listed_ones_whichever_class_is_asked_first():
    rng, oracles = random.Random(0), Oracles.by_synthesis_alone()
    classes = ["general", "plain", "wac", "wcp", "ac", "brac", "rac", "rac-strict", "ec", "efc", "cf", "mg"]
    for case in sample_cases(20, max_labels=4, max_states=8):
        ours = oracles.of(Instance.of_lts(case.lts))
        solving = {name for name in rng.sample(classes, len(classes)) if ours.answer(Query(Target(name)))}
        assert solving == case.solvable, case


@pytest.mark.parametrize("count", [60, pytest.param(1165, marks=pytest.mark.exhaustive)])
def test_the_search_by_postsets_gives_the_listed_verdicts(count):
    oracles, classes = Oracles(), ["cf", "efc", "ec", "rac-strict", "rac", "brac", "ac", "wcp", "plain"]
    for case in sample_cases(count):
        ours = oracles.of(Instance.of_lts(case.lts))
        assert {name for name in classes if ours.answer(Query(Target(name)))} == case.solvable & {*classes}, case


def test_known_effects_give_the_listed_verdicts():
    effects = KnownEffects()
    for case in sample_cases(300):
        assert effects.solvable(Instance.of_lts(case.lts)) == ("general" in case.solvable), case


def test_a_wrong_answer_does_not_get_past_the_second_engine():
    lts, brac = named_case("trap_host_needs_three").lts, Query(Target("brac"))
    assert confirm(lts, [(brac, False), (Query(Target("wcp")), True)]) == [brac]
    with pytest.raises(InternalError, match="disagree"):
        confirm(lts, [(brac, True)])
