"""cvc5 shares nothing with petrasp, not even z3."""

import json
import re
from dataclasses import replace
from unittest.mock import patch

import pytest
from support.cases import all_cases, named_case, sample_cases
from support.smt import cvc5_says

import pyasp_bridge
from pyasp_bridge import LTS, UndecidedError
from pyasp_bridge.cli.main import main
from pyasp_bridge.explanation.wider_classes import WiderClasses
from pyasp_bridge.logic.certificate import certificate_of
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import ALL_CLASSES, CLASSES

ITEM = re.compile(r"^\(assert \(! .* :named item_\d+\)\)$", re.M)
FORK = named_case("trap_fork").lts


def check_certificate(lts, net_class, **options):
    """Returns whether the LTS is unsolvable, and so was put to the test."""
    # The wider classes take most of the time of an explanation.
    with patch("pyasp_bridge.explanation.minimal_reason.wider_classes", return_value=WiderClasses(settled=False)):
        result = pyasp_bridge.explain(lts, net_class, **options)
    if not (witness := result.explanation) or not witness.has_witness:
        return False
    text, context = certificate_of(result, Run()), (net_class, options, list(lts.edges()))
    items = ITEM.findall(text)
    assert len(items) == len(witness.edges) + len(witness.disabled) + len(witness.distinct)
    assert cvc5_says(text) == "unsat", context
    for item in items if witness.minimal else ():
        assert cvc5_says(text.replace(item, "")) == "sat", (item, context)
    return True


@pytest.mark.parametrize("net_class", CLASSES)
def test_a_certificate_is_unsatisfiable_and_needs_each_item(net_class):
    cases = [case for case in sample_cases(120, seed=len(net_class)) if net_class not in case.solvable]
    assert all(check_certificate(case.lts, net_class) for case in cases[:1])


@pytest.mark.exhaustive
@pytest.mark.parametrize("net_class", CLASSES)
@pytest.mark.parametrize("part", range(4))
def test_so_is_that_of_every_listed_case(net_class, part):
    cases = [case for case in all_cases() if net_class not in case.solvable][part::4]
    assert all(check_certificate(case.lts, net_class) for case in cases)


def check_some(net_class, count, seed=0, **options):
    cases = (case for case in sample_cases(200, seed, max_labels=4) if "general" in case.solvable or "up_to" in options)
    checked = 0
    for case in cases:
        lts = case.lts
        if options.get("locations"):
            where = {label: "xy"[index % 2] for index, label in enumerate(lts.labels)}
            lts = LTS(lts.states, lts.labels, lts.source, lts.label, lts.target, lts.initial, locations=where)
        if (checked := checked + check_certificate(lts, net_class, **options)) == count:
            break
    assert checked


SIZES = [1, pytest.param(12, marks=pytest.mark.exhaustive)]


@pytest.mark.parametrize("count", SIZES)
@pytest.mark.parametrize("net_class", [name for name in ALL_CLASSES if name not in CLASSES] + ["ec,merge-free"])
def test_further_classes(net_class, count):
    check_some(net_class, count)


@pytest.mark.parametrize("count", SIZES)
@pytest.mark.parametrize("net_class", ["general", "wcp"])
@pytest.mark.parametrize(
    "options",
    [
        {"plain": True},
        {"pure": True},
        {"bound": 1},
        {"bound": 2, "pure": True},
        {"marking_multiple": 2, "plain": True},
        {"locations": True},
        {"up_to": "language"},
        {"up_to": "bisimulation", "bound": 2},
    ],
    ids=str,
)
def test_side_conditions_and_languages(net_class, options, count):
    check_some(net_class, count, **options)


@pytest.mark.parametrize("count", SIZES)
@pytest.mark.parametrize(
    "text",
    [
        "violation(T) :- label(T), #count { P : consumes(P, T) } > 1.",
        "class_has(weights). :- #count { P : place(P) } > 2.",
        '#include "ec". violation(unfed(T)) :- label(T), not produces(_, T).',
        "feeds(A, B) :- produces(P, A), consumes(P, B). feeds(A, C) :- feeds(A, B), feeds(B, C). :- feeds(A, A).",
    ],
)
def test_a_class_of_a_user(text, count, tmp_path):
    (path := tmp_path / "own.lp").write_text(text)
    check_some(str(path), count)


def test_names_stay_text():
    names = {"a": "x\n(assert false)", "b": '|) ; "', "c": "é.1"}
    lts = LTS.from_edges([(f"{s} \r\u2028", names[t], f"{u} \r\u2028") for s, t, u in FORK.edges()], "0 \r\u2028")
    assert check_certificate(lts, "wcp")


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ("violation(P) :- place(P), not meet(P, _). violation(P) :- beyond(P, _).", "no number of places"),
        ("violation(A) :- share(A, B), not enabled_together(A, B).", "what no marking shows"),
        ("violation(P) :- place(P), 2 = #max { T : consumes(P, T) }.", r"own.lp:1: an aggregate"),
    ],
)
def test_none_is_written_where_it_could_be_unsound(rules, cause, tmp_path):
    (path := tmp_path / "own.lp").write_text(rules)
    result = pyasp_bridge.explain(named_case("fig5_unsolvable").lts, str(path))
    with pytest.raises(UndecidedError, match=cause):
        pyasp_bridge.write(result, tmp_path / "why.smt2")
    assert not (tmp_path / "why.smt2").exists()


def test_the_command_saves_it_and_verify_asks_z3(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pyasp_bridge.write(FORK, "fork.aut")
    assert [main(["explain", "fork.aut", "--class", "wcp", "-o", out]) for out in ("why.smt2", "why.json")] == [1, 1]
    assert cvc5_says((tmp_path / "why.smt2").read_text()) == "unsat"
    capsys.readouterr()
    assert main(["verify", "why.json", "fork.aut", "--method", "smt", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["method"] == "smt"
    assert main(["verify", "why.json", "fork.aut", "--method", "smt", "--class", "general"]) == 1
    assert "z3 finds a general net" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["--word", "ab"], 'the verdict is "solvable"'), (["loop.aut", "--pure", "--split"], "split labels")],
)
def test_the_command_says_why_it_saves_none(arguments, cause, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pyasp_bridge.write(LTS.from_edges([("0", "a", "0"), ("0", "b", "1")], "0"), "loop.aut")
    main(["explain", *arguments, "-o", "why.smt2"])
    assert cause in capsys.readouterr().err and not (tmp_path / "why.smt2").exists()


@pytest.mark.parametrize("up_to", ["isomorphism", "language"])
def test_verify_takes_no_demand_on_trust(up_to):
    lts = named_case("fig5_unsolvable").lts
    witness = pyasp_bridge.explain(lts, "brac", up_to=up_to).explanation
    assert pyasp_bridge.verify(witness, lts, "brac", method="smt")
    forged = replace(witness, disabled=(witness.edges[0][:2],))
    assert "LTS" in pyasp_bridge.verify(forged, lts, "brac", method="smt").fault
    assert "z3 finds" in pyasp_bridge.verify(replace(witness, edges=witness.edges[:1]), lts, method="smt").fault


def test_the_method_is_for_explanations():
    result = pyasp_bridge.synthesize(FORK, "general")
    for method, cause in (("smt", "this is a net"), ("guess", "unknown method")):
        with pytest.raises(pyasp_bridge.InputError, match=cause):
            pyasp_bridge.verify(result, FORK, method=method)
