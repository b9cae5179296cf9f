import json
import re
from pathlib import Path

import pytest
from support.cases import named_case

from pyasp_bridge import LTS, InputError, discover, enumerate_lts, prove, relations, synthesize, write
from pyasp_bridge.cli.main import main
from pyasp_bridge.discovery.patterns import Facts
from pyasp_bridge.discovery.random_nets import RandomNets
from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.models.tuning.proofs import Discovering
from pyasp_bridge.proofs.proving import ClaimProver
from pyasp_bridge.proofs.report import Judgement
from pyasp_bridge.theory.facts import label_facts

HERE = Path(__file__).resolve().parent
PAGE = (HERE.parents[1] / "docs/beyond.md").read_text(encoding="utf-8")


def lts_of(text):
    return LTS.from_edges([tuple(edge) for edge in text.split()], "0")


def check_does_the_work_of_case_1(rules, lts, folder):
    write(lts, folder / "lts.aut")
    command = ["relations", str(folder / "lts.aut"), "--class", "wcp", "--without", "case(1)"]
    assert (main(command), main([*command, "--rules", str(rules)])) == (0, 1)


def test_a_rule_that_is_switched_off_is_found_again(tmp_path, capsys):
    path = tmp_path / "found.lp"
    assert main(["discover", "--class", "wcp", "--labels", "2", "--without", "case(1)", "-o", str(path), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    (rule,) = found["rules"]
    assert found["complete"] and (rule["verdict"], sum(found["combinations"].values())) == ("proved", 64)
    smallest = LTS.from_edges(rule["lts"]["edges"], "0")
    assert synthesize(smallest, "general").net
    check_does_the_work_of_case_1(path, smallest, tmp_path)
    assert prove("discovered-1", net_class="wcp", rules=path)[0].verdict == "proved"
    assert path.read_text(encoding="utf-8") == (HERE / "rules_v1.lp").read_text(encoding="utf-8")


def test_a_file_of_version_1_is_taken(tmp_path):
    check_does_the_work_of_case_1(HERE / "rules_v1.lp", lts_of("0a1 1a2 0b3 3b4"), tmp_path)


def test_a_class_of_a_user(tmp_path):
    (path := tmp_path / "own.lp").write_text("violation(P) :- place(P), consumes(P, A), consumes(P, B), A < B.")
    found = discover(path, labels=2)
    assert found.complete and [rule.sentence for rule in found.rules] == ["Always, b never disables a."]
    assert "complete on 2 labels" in str(found)


def test_a_class_that_has_no_net_with_two_labels(tmp_path):
    (path := tmp_path / "own.lp").write_text("violation(A) :- label(A), label(B), A != B.")
    found = discover(path, labels=2)
    found.save(rules := tmp_path / "found.lp")
    assert [rule.sentence for rule in found.rules] == ["There are never 2 different labels."]
    assert prove("discovered-1", net_class=path, rules=rules)[0].verdict == "proved"


def test_a_conjecture_is_commented_out_and_leaves_the_theory_incomplete(tmp_path, monkeypatch):
    judgement = ClaimProver.judgement

    def never_proved(*arguments):
        found = judgement(*arguments)
        return Judgement("", "").left_open("too hard") if found.verdict == "proved" else found

    monkeypatch.setattr(ClaimProver, "judgement", never_proved)
    found = discover("wcp", labels=2, without="case(1)")
    found.save(path := tmp_path / "found.lp")
    assert not found.complete and found.rules and not any(rule.proved for rule in found.rules)
    assert all(line.startswith("%") for line in path.read_text().splitlines() if line)
    assert "a conjecture" in str(found) and found.combinations["open"]


def test_a_wrong_rule_does_not_make_the_theory_complete(tmp_path):
    (path := tmp_path / "wrong.lp").write_text("because(wrong, contradiction, ()) :- disables(A, B), disables(B, A).")
    with pytest.raises(InputError, match="refute an LTS that has a net"):
        discover("wcp", labels=2, rules=path)


def test_a_random_net_shows_the_pattern_that_it_is_picked_for():
    facts, nets = Facts(3), RandomNets(3, Target("ac"), (), Run(tuning=[Discovering(random_nets=30_000)]))
    shown = [
        (("implies", 2, 0), True),
        (("disables", 1, 2), True),
        (("disables", 0, 1), False),
        (("self_loop", 0), True),
    ]
    model = next(nets.showing(shown))
    entries = [("start", f"h{state}", str(state)) for state in range(len(model.markings))]
    edges = [(str(source), "abc"[label], str(target)) for source, label, target in model.edges]
    lts = LTS.from_edges([*entries, *edges], "start")
    assert synthesize(lts, "ac").net and any(facts.matching(shown, 3)[each] for each in combinations(lts))
    assert next(nets.showing([(("self_loop", 0), True), (("disables", 0, 1), True)]), None) is None


def test_limits_and_bad_input(capsys):
    assert main(["discover", "--time-limit", "0"]) == 3 and "time limit" in capsys.readouterr().out
    with pytest.raises(InputError, match="2 or 3 labels"):
        discover(labels=4)


@pytest.mark.exhaustive
@pytest.mark.parametrize("net_class", ["general", "wcp", "brac", "ac"])
def test_the_shipped_theory_is_complete_on_three_labels(net_class):
    found = discover(net_class)
    assert found.complete and found.rules == []


@pytest.mark.exhaustive
def test_the_fork_is_found_again():
    found = discover("wcp", without="beyond(fork)")
    assert found.complete and found.rules and all(relations(r.lts, "wcp").contradiction for r in found.rules)


@pytest.mark.parametrize(
    ("rule", "net_class", "wider", "edges"),
    [
        ("idle_loop", "ac", None, "0a1 0b0 1a1"),
        ("endless_firing", "ac", None, "0a1 0b1 1a0 1b0"),
        ("fork", "wcp", "general", "0a0 0b1 1b2 1c0"),
        ("crossing_at_winner", "ac", "plain", "0c0 0b1 0a2 1c1 2b3"),
        ("crossing_at_loser", "ac", "plain", "0a0 0b1 0c2 1c0 2b0"),
    ],
)
def test_each_new_rule_takes_part_and_can_be_switched_off(rule, net_class, wider, edges):
    lts, rule = lts_of(edges), f"beyond({rule})"
    assert rule in synthesize(lts, net_class).explanation.rules
    for name in (rule, "beyond"):
        assert rule not in synthesize(lts, net_class, without=name).explanation.rules
    assert wider is None or synthesize(lts, wider).net


def test_the_rules_for_ac_spare_weighted_nets():
    lts = lts_of("0a0 0b1 0c2 1c0 2b0")
    assert relations(lts, "ac").contradiction and not relations(lts, "wac").contradiction
    assert not relations(named_case("fig1_rac").lts, "ac").contradiction


def combinations(lts):
    facts = Facts(min(len(lts.labels), 3))
    return facts.shown_by(set(label_facts(Specification.of_whole(lts))), len(lts.labels))


def shown_in_the_docs():
    rows = re.findall(r"^\| `(0 -.*)` \| `(0 -.*)` \|$", PAGE, re.M)
    return [[LTS.from_edges(re.findall(r"(\d) -(\w)-> (\d)", text), "0") for text in row] for row in rows]


def test_a_fourth_label_gives_brac_the_facts_that_three_cannot():
    rows = shown_in_the_docs()
    assert len(rows) == 2
    for without_net, with_net in rows:
        assert [synthesize(lts, "brac").verdict for lts in (without_net, with_net)] == ["unsolvable", "solvable"]
        assert combinations(without_net) <= combinations(with_net)


@pytest.mark.exhaustive
def test_so_no_rule_about_labels_refutes_more_for_brac():
    small = [*enumerate_lts(states=4, labels=3, solvable="brac"), lts_of("0a1 1a2 1b3 1c1 2c2 3a4 3c3 4c4")]
    assert synthesize(small[-1], "brac").net
    shown = set().union(*map(combinations, small))
    left = [lts for lts in enumerate_lts(states=4, labels=3, solvable=True) if not combinations(lts) <= shown]
    left = [lts for lts in left if not relations(lts, "brac").contradiction]
    shown = set().union(*(combinations(with_net) for _, with_net in shown_in_the_docs()))
    assert len(left) == 18 and all(combinations(lts) <= shown for lts in left)
