"""The shipped rules are proved, and a rule that is made false is not."""

import json
import re
from pathlib import Path

import pytest

from pyasp_bridge import InputError, check, prove
from pyasp_bridge.cli.main import main
from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.target import ALL_CLASSES
from pyasp_bridge.theory import standing

# Every other class lies within those of these whose rules it has.
WIDEST = ("general", "ac", "wcp", "brac", "ec", "cf")


def listed(capsys, *arguments):
    assert main(["rules", "--json", *arguments]) == 0
    return json.loads(capsys.readouterr().out)["rules"]


@pytest.mark.parametrize(
    "net_class", [name if name in WIDEST else pytest.param(name, marks=pytest.mark.exhaustive) for name in ALL_CLASSES]
)
def test_each_necessary_rule_is_proved_where_it_is_in_force(net_class, capsys):
    rules = [rule for rule in listed(capsys, "--class", net_class) if rule["kind"] == "necessary"]
    # A limit allows more work, which one triangle needs there.
    results = prove("necessary", net_class=net_class, time_limit=3600 if net_class == "brac-places" else None)
    assert len(results) == len(rules) and [result for result in results if result.verdict != "proved"] == []


def test_the_listing_tells_proved_from_tested(capsys):
    assert standing.digest() == standing.CHECKED_DIGEST, "the rules have changed; once these tests pass, record that"
    rules = listed(capsys)
    assert {(rule["kind"], rule["status"]) for rule in rules} == {("necessary", "proved"), ("without_loss", "tested")}
    assert all(set(rule["classes"]) & set(WIDEST) for rule in rules)


def test_an_edited_rule_is_not_listed_as_proved(capsys, monkeypatch):
    monkeypatch.setattr(standing, "CHECKED_DIGEST", "of other rules")
    assert {rule["status"] for rule in listed(capsys)} == {"unchecked"}


@pytest.mark.parametrize("step", ["because(block, contradiction, ())", "because(Id, contradiction, ())"])
def test_nor_is_one_that_a_user_adds_to(step, tmp_path, capsys):
    (path := tmp_path / "own.lp").write_text(
        f'rule(mine, necessary, "", ""). {step} :- self_loop(_), active(Id).\n'
        "because(mine, contradiction, ()) :- self_loop(_), active(mine)."
    )
    status = {rule["id"]: rule["status"] for rule in listed(capsys, "--rules", str(path))}
    assert status["mine"] == status["block"] == "unchecked"
    assert status["case(1)"] == ("unchecked" if "(Id" in step else "proved")


ATOM = re.compile(r"(?:not )?\w+\([\w, ]+\)")
OTHER_RELATION = {"disjoint": "included", "included": "disjoint", "equal": "disjoint", "overlap": "included"}


def mutants():
    """Each step with another conclusion, with its labels swapped, or without one of its conditions."""
    text = "".join(path.read_text(encoding="utf-8") for path in sorted(Path(asp_file("rules")).glob("*.lp")))
    necessary = re.findall(r"^rule\((\S+), necessary", text, re.M)
    for rule, conclusion, body in re.findall(r"^because\((\S+), (\w+(?:\(.*?\))?), [^:]*:-([^.]*)\.", text, re.M):
        if rule not in necessary or rule.startswith("definition") or conclusion.startswith("open"):
            continue
        atoms = ATOM.findall(body.split("active(")[0])
        orders = re.findall(r"\w+ (?:<|!=) \w+", body)
        name, _, labels = conclusion.partition("(")
        swapped = f"{name}({', '.join(reversed(labels[:-1].split(', ')))})"
        changed = [(swapped, atoms)] * (name in ("included", "dashed"))
        changed += [(f"{OTHER_RELATION[name]}({labels}", atoms)] if name in OTHER_RELATION else []
        changed += [(conclusion, [other for other in atoms if other != atom]) for atom in atoms]
        variables = sorted(set(re.findall(r"\b[A-Z]\w*", body)))
        apart = [f"{a} != {b}" for a in variables for b in variables if a < b]
        for head, kept in changed:
            premises = "".join(f"{atom}, " for atom in kept if atom.split("(")[0] in (*OTHER_RELATION, "dashed"))
            literals = ", ".join((*(f"occurs({variable})" for variable in variables), *kept, *orders, *apart))
            net_class = {"equal_conflict": "ec", "choice_free": "cf", "block": "brac"}.get(rule, "wcp")
            net_class = "brac" if rule.startswith(("pattern", "theorem")) else net_class
            yield net_class, f"because(mutant, {head}, ({premises})) :- {literals}, active(mutant)."


MUTANTS = list(mutants())
PARTS = [pytest.param(MUTANTS[part::4], 4, marks=pytest.mark.exhaustive, id=str(part)) for part in range(4)]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("sample", "states"), [pytest.param(MUTANTS[3::60], 3, id="few"), *PARTS])
def test_no_mutant_that_check_refutes_is_proved(sample, states, tmp_path, short_search):
    refuted = 0
    for number, (net_class, step) in enumerate(sample):
        (path := tmp_path / f"{number}.lp").write_text(f'rule(mutant, necessary, "", "").\n{step}')
        options = {"net_class": net_class, "rules": str(path)}
        try:
            verdict = prove("mutant", **options)[0].verdict
        except InputError:
            continue
        refuted += verdict == "refuted"
        if verdict == "proved":
            assert check("mutant", states=states, **options)[0].verdict != "refuted", step
    assert refuted >= len(sample) / 3


def test_the_claims_that_the_docs_call_proved():
    assert {result.verdict for result in prove(["case-1", "case-2", "case-5", "case-6"])} == {"proved"}
