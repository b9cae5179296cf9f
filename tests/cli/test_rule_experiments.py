import json
import re
import shlex
import subprocess
import sys

import pytest
from support.cases import CASES

from pyasp_bridge.cli.main import main

FIG1, FIG5, FIG10 = (str(CASES / f"{name}.aut") for name in ("fig1_rac", "fig5_unsolvable", "fig10_included"))
NEVER_HOSTED = "because(mine, disjoint(A, B), (dashed(A, B),)) :- dashed(A, B)."


@pytest.fixture
def saved(tmp_path):
    def save(text, name="mine.lp"):
        (path := tmp_path / name).write_text(text, encoding="utf-8")
        return str(path)

    return save


@pytest.fixture
def document(capsys):
    def printed(*arguments, code=0):
        assert main([*arguments, "--json"]) == code
        return json.loads(capsys.readouterr().out)

    return printed


def test_every_rule_has_its_kind_classes_place_and_sentence(document):
    rules = {rule["id"]: rule for rule in document("rules")["rules"]}
    families = {"case": 6, "triangle": 25, "pattern": 5, "lemma": 2}
    assert {f"{name}({number + 1})" for name, count in families.items() for number in range(count)} <= set(rules)
    assert all(rule["classes"] and rule["source"] and rule["sentence"].endswith(".") for rule in rules.values())
    without_loss = {name for name, rule in rules.items() if rule["kind"] == "without_loss"}
    assert without_loss == {"case(3)", "case(4)", "lemma(1)", "lemma(2)"}
    assert "wcp" in rules["case(1)"]["classes"] and "ac" not in rules["case(1)"]["classes"]


def test_the_list_follows_class_side_conditions_and_switches(capsys):
    assert main(["rules", "--class", "wcp", "--pure", "--without", "triangle"]) == 0
    listed = {line.split()[0] for line in capsys.readouterr().out.splitlines()}
    assert "case(4)" in listed and not listed & {"case(3)", "triangle(2)", "pattern(1)"}


def test_switching_a_rule_off_changes_the_work_and_not_the_verdict(document):
    full = document("synth", FIG10, "--stats")
    less = document("synth", FIG10, "--stats", "--without", "pattern")
    assert full["verdict"] == less["verdict"] == "solvable"
    assert (full["stats"]["edges settled"], less["stats"]["edges settled"]) == (2, 0)
    assert full["stats"]["rules fired"] > less["stats"]["rules fired"] and less["stats"]["systems solved"]


def test_a_verdict_that_rests_on_the_users_rules_says_so(saved, document, capsys):
    rules = saved(NEVER_HOSTED)
    assert document("synth", FIG10, "--rules", rules, code=1)["caused_by_user_rules"]
    assert not document("synth", FIG5, "--rules", rules, code=1)["caused_by_user_rules"]
    assert main(["synth", FIG10, "--rules", saved(":- dashed(A, B).")]) == 1
    assert "only under your rules" in capsys.readouterr().out


def test_constants_reach_a_class_file(saved, document):
    narrow = saved("#const n = 1.\nviolation(T) :- label(T), #count { P : consumes(P, T) } > n.")
    document("synth", FIG1, "--class", narrow, code=1)
    net = document("synth", FIG1, "--class", narrow, "-c", "n=2")["net"]
    assert max(sum(label in place["consume"] for place in net["places"]) for label in net["transitions"]) == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\nbecause(x, contradiction, ()) :- dashed(A, B)\nfoo.", r"mine\.lp:3: syntax error"),
        ("\nbecause(x, disjoint(A, C), ()) :- dashed(A, B).", r"mine\.lp:2: .*'C' is unsafe"),
        ("\ndisjoint(A, B) :- dashed(A, B).", r"mine\.lp:2: .*with because\("),
    ],
)
def test_errors_in_rules_name_the_line(saved, capsys, text, message):
    assert main(["synth", FIG10, "--rules", saved(text)]) == 2
    assert re.search(message, capsys.readouterr().err)


@pytest.mark.parametrize(
    ("option", "value", "message"),
    [
        ("--without", "triangel(2)", "did you mean triangle(2)"),
        ("--without", "a⇢b", "not an ASP term"),
        ("--rules", "absent.lp", "absent.lp: No such file"),
        ("-c", "plain=1", "petrasp's own constant"),
        ("-c", "n=(", "not an ASP term"),
    ],
)
def test_bad_options_are_named(option, value, message, capsys):
    assert main(["synth", FIG1, option, value]) == 2
    assert message in capsys.readouterr().err


def test_plain_clingo_runs_the_facts_with_the_theory(saved, capsys):
    lts = saved('des (0,3,4)\n(0,"a\\"). x",1)\n(0,"é%",2)\n(1,"é%",3)\n', "awkward.aut")
    assert main(["facts", lts, "--class", "wcp"]) == 0
    program = capsys.readouterr().out
    command = shlex.split(program.splitlines()[1].removeprefix("%"))[1:-1]
    ran = subprocess.run([sys.executable, *command, saved(program)], capture_output=True, encoding="utf-8")
    assert "included(1,0)" in ran.stdout and 'label_name(1,"é%")' in ran.stdout
    assert "error" not in ran.stderr and "does not occur" not in ran.stderr


def test_the_fewest_places_are_not_judged_under_the_users_rules(saved, document):
    lts = saved('des (0,4,3)\n(0,"c",1)\n(1,"a",1)\n(1,"b",2)\n(2,"a",2)\n', "host.aut")
    fewest = document("synth", lts, "--class", "wcp", "--minimize", "--rules", saved(NEVER_HOSTED))
    assert (len(fewest["net"]["places"]), fewest["fewest_places"]) == (2, True)


def test_verify_takes_the_constants_of_a_class_file(saved, tmp_path):
    narrow = saved("#const n = 2.\nviolation(T) :- label(T), #count { P : consumes(P, T) } > n.")
    why, net = str(tmp_path / "why.json"), str(tmp_path / "net.json")
    assert main(["explain", FIG1, "--class", narrow, "-c", "n=1", "-o", why]) == 1
    assert main(["synth", FIG1, "--class", narrow, "-o", net]) == 0
    assert [main(["verify", why, FIG1, *more]) for more in ((), ("-c", "n=1"))] == [1, 0]
    assert [main(["verify", net, FIG1, "--class", narrow, *more]) for more in ((), ("-c", "n=1"))] == [0, 1]
