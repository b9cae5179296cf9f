import pytest
from support.files import assert_refused, content, parsed, silently_parsed, with_warnings

from pyasp_bridge import Net, Place
from pyasp_bridge.formats import text_of

PLACES = "PLACE p;\nMARKING p;\n"
FSM = 'b(2) Bool "F" "T"\nn(0)\n---\n0 7\n1 8\n1 9\n---\n1 2 "on(1, 2)"\n2 1 "off"\n'


def test_lola():
    net, remarks = parsed(
        """{ a net {made up} } /* on two
        lines */ PLACE SAFE 2: p.[1], 7; SAFE: q; r;
        MARKING p.[1]: 2, q, q;
        TRANSITION t WEAK FAIR CONSUME p.[1], p.[1]: 2; PRODUCE 7: 3, r: 0;
        TRANSITION 1 CONSUME; PRODUCE ;""",
        name="x",
    )
    assert net == Net(("t", "1"), (Place("p.[1]", 2, {"t": 3}), Place("7", 0, {}, {"t": 3}), Place("q", 2), Place("r")))
    assert "x:2: SAFE is ignored" in remarks and "x:4: fairness is ignored" in remarks


def test_lola_is_written_with_every_count_and_with_plain_names():
    net = Net(("a/1", "p"), (Place("p", 1, {"a/1": 1}, {"p": 2}),), {"a/1": "a"})
    assert text_of(net, "lola").splitlines() == [
        *("PLACE p_2;", "", "MARKING p_2: 1;", ""),
        *("TRANSITION a_1", "  CONSUME p_2: 1;", "  PRODUCE;", ""),
        *("TRANSITION p", "  CONSUME;", "  PRODUCE p_2: 2;", ""),
        "{ petrasp-version 1 }",
        *("{ petrasp-place p_2 =p }", "{ petrasp-transition a_1 =a/1 }", "{ petrasp-label a_1 =a }"),
    ]


def test_the_fillers_that_lolas_grammar_needs_go_unless_they_are_used():
    text = text_of(Net((), ()), "lola")
    assert "PLACE empty;" in text and "TRANSITION never" in text
    assert silently_parsed(text) == Net((), ())
    assert silently_parsed(text.replace("MARKING", "MARKING empty")).transitions == ("never",)


def test_fsm():
    lts, remarks = parsed(FSM + "---\n2\n")
    assert content(lts) == ("2", ["1", "2", "3"], ["off", "on(1, 2)"], [("1", "on(1, 2)", "2"), ("2", "off", "1")])
    assert "parameters are ignored" in remarks
    bare, remarks = parsed(f'---\n---\n{10**30} 2 "a"\n1 {10**30} ""')
    assert (list(bare.states), bare.initial, bare.labels) == (["1", "2", str(10**30)], 0, ("a", ""))
    assert "have gaps" in remarks


@pytest.mark.parametrize(
    ("text", "cause", "line"),
    [
        ("SORT n = [1, 3];\n" + PLACES, "high-level", 1),
        ("PLACE\np : n;\nMARKING;", "high-level", 2),
        (PLACES + "TRANSITION t\nVAR x : n;", "high-level", 4),
        (PLACES + "TRANSITION t GUARD FALSE", "high-level", 3),
        (PLACES + "TRANSITION t CONSUME q;", "'q' is not declared", 3),
        (PLACES + "TRANSITION t CONSUME p: -1;", "whole number", 3),
        (PLACES + "TRANSITION t CONSUME p p;", "expected ',' or ';'", 3),
        (PLACES + "TRANSITION t CONSUME p;\n", "cut short", 3),
        (PLACES + "TRANSITION t CONSUME; PRODUCE;\nTRANSITION t CONSUME p; PRODUCE;", "declared twice", 4),
        (PLACES + "/* open", "found '/'", 3),
        (PLACES + "{ petrasp-version 2 }", "version '2'", None),
        ("PLACE p,\np; MARKING;", "declared twice", 2),
        (FSM + '1 [2 1/2 3 1/2] "a"', "probabilistic", 10),
        (FSM + "---\n[1 1/2 2 1/2]", "probabilistic", 11),
        (FSM + "---\n1\n2", "one initial state", 12),
        (FSM + '1 4 "a"', "no state 4", 10),
        (FSM + '0 1 "a"', "numbered from 1", 10),
        (FSM + '1 2 "a', "expected source", 10),
        (FSM + "---\n1\n---", "fifth section", 12),
        (FSM.replace("1 8", "1"), "a state with 2 numbers", 5),
    ],
)
def test_faults(text, cause, line):
    assert_refused(text, cause, line)


@pytest.mark.parametrize(
    "task", ["FORMULA(p > 0)", "ANALYSE TRANSITION t", "ANALYSE MARKING p: 1", "AUTOMATON STATE s;"]
)
def test_the_task_after_a_net_of_lola_1_is_passed_over(task):
    text = "PLACE p; MARKING p: 1; TRANSITION t CONSUME p: 1; PRODUCE;\n"
    net, remarks = parsed(text + task)
    assert net == silently_parsed(text) and f"2: {task[:7]}" in remarks
    assert_refused(f"{text}{task}\nTRANSITION u CONSUME; PRODUCE;", "a transition follows", 3)


@pytest.mark.parametrize(
    ("place", "remark"),
    [
        (Place("p", 2**32 - 2, {"t": 65535}), ""),
        (Place("p", 2, {"t": 65536}), "LoLA 2.0 misreads a weight"),
        (Place("p", 2, {}, {"t": 65537}), "LoLA 2.0 misreads a weight"),
        (Place("p", 2**32, {"t": 1}), "LoLA 2.0 misreads a marking"),
    ],
)
def test_a_number_that_lola_would_cut_off_is_announced(place, remark):
    text, remarks = with_warnings(text_of, Net(("t",), (place,)), "lola")
    assert remarks.partition(" above")[0] == remark and silently_parsed(text).places == (place,)


def test_the_fsm_of_ltsmin():
    text = 'x(0) int\ny(0) int\n---\n 0 -7\n -1 2\n---\n1 2 "dec" -3 "x y"\n2 1 "inc"\n2 2 4\n'
    lts, remarks = parsed(text)
    assert list(lts.edges()) == [("1", "dec|-3|x y", "2"), ("2", "inc", "1"), ("2", "4", "2")]
    assert "joined to one, such as 'dec|-3|x y'" in remarks
    assert list(parsed(text.replace("x(0)", "free slots(0)").replace("y(0)", "f(y)(0)"))[0].edges()) == list(
        lts.edges()
    )
    assert_refused(text + "1 1\n", "expected source, target and", 10)
