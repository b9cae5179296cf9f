import json

import pytest
from support.cases import CASES

from pyasp_bridge.cli.main import main


@pytest.fixture
def relations(capsys):
    def run(name, *options):
        code = main(["relations", str(CASES / f"{name}.aut"), *options])
        return code, " ".join("".join(capsys.readouterr()).split())

    return run


def test_the_table_of_fig1_is_the_papers(relations):
    code, out = relations("fig1_rac", "--class", "wcp")
    assert code == 0
    assert "a ▷ b yes 5 b → a case(5)" in out and "d ▷ c yes 5 c → d case(5)" in out
    assert "f ≡ e yes 3 f — e case(3)" in out


@pytest.mark.parametrize("pair", [("a", "b"), ("b", "a")])
def test_why_shows_the_states_and_the_rule(relations, pair):
    code, out = relations("fig1_rac", "--why", *pair)
    assert code == 0
    assert "state 0 enables both, and 0 -a-> 1 disables b" in out and "state 9 enables b but not a" in out
    assert out.endswith("b's preset lies properly below a's. [Section 3, case 5; rule case(5)]")


@pytest.mark.parametrize(
    ("name", "options", "ending"),
    [
        ("fig1_rac", "--why a e", "a and e share no place. [Section 3, case 2; rule case(2)]"),
        ("fig1_rac", "--why a e --class ac", "left to the search."),
        ("fig6_disjoint", "--why b c --class wcp", "b and c share no place. [Fig. 7; rule triangle(2)]"),
    ],
)
def test_why_for_other_pairs(relations, name, options, ending):
    assert relations(name, *options.split())[1].endswith(ending)


def test_a_contradiction_is_exit_1(relations):
    code, out = relations("fig5_unsolvable", "--why", "a", "b", "--json")
    document = json.loads(out)
    assert code == 1 and "case(1)" in document["contradiction"]
    assert document["why"]["labels"] == ["a", "b"] and "no net of the class exists" in document["why"]["steps"][-1]


@pytest.mark.parametrize(("pair", "cause"), [(("a", "z"), "there is no label 'z'"), (("a", "a"), "two different")])
def test_why_needs_two_labels_of_the_lts(relations, pair, cause):
    code, out = relations("fig1_rac", "--why", *pair)
    assert code == 2 and cause in out
