import pytest
from support.files import assert_refused, content, parsed, silently_parsed

from pyasp_bridge import Net, Place
from pyasp_bridge.drawing import render

CYCLE = 'u -> v [label=a]; v -> u [label="b"];'


@pytest.mark.parametrize(
    "mark",
    [
        '__start0 [label="" shape="none"]; __start0 -> v;',
        "ghost [style=invis]; ghost->v",
        "start -> v",
        '"" -> v',
        "dot [shape=point] dot -> v",
        "v [peripheries=2]",
        "v [initial=true]",
    ],
)
def test_the_marks_of_the_start(mark):
    lts = silently_parsed(f"digraph {{ {CYCLE} {mark} }}")
    assert content(lts) == ("v", ["u", "v"], ["a", "b"], [("u", "a", "v"), ("v", "b", "u")])


def test_a_state_may_be_called_start():
    assert content(silently_parsed("digraph { start -> x [label=a] }", initial="start"))[1] == ["start", "x"]


def test_without_a_mark_only_a_state_that_reaches_all_is_taken_or_suggested():
    lts, remarks = parsed(f"digraph {{ {CYCLE} w -> u [label=c] }}")
    assert lts.states[lts.initial] == "w" and "'w' is taken" in remarks
    assert_refused(f"digraph {{ w {CYCLE} u -> w [label=c] }}", "--initial 'u'")
    assert_refused(f"digraph {{ {CYCLE} v [shape=doublecircle, label=idle] }}", "--initial 'v' .shown as 'idle'")
    assert_refused(f"digraph {{ {CYCLE} w }}", "no state reaches all")
    assert "unlike 'u'" in parsed("digraph { u -> v [label=a]; v [peripheries=2] }")[1]


def test_the_initial_state_may_be_given_by_what_it_shows():
    text = f"digraph {{ {CYCLE} u [label=v]; v [label=idle]; x [label=twin]; y [label=twin] }}"
    assert content(silently_parsed(text, initial="idle"))[0] == "v"
    assert "takes the node with the id 'v', not 'u'" in parsed(text, initial="v")[1]
    assert_refused(text, "both 'x' and 'y' show 'twin'", initial="twin")


@pytest.mark.parametrize(
    "text",
    [
        "digraph { node [shape=rect] t; node [shape=ellipse]; p -> t -> q }",
        'digraph { t [shape=plaintext]; t -> p [label="w=2"]; p [peripheries=2] }',
        render(Net(("t",), (Place("p", 1, {"t": 2}),)), "dot"),
    ],
)
def test_a_drawing_of_a_net_is_no_lts(text):
    assert_refused(text, "draws a net", initial="p")


def test_states_of_two_shapes_make_no_net():
    assert silently_parsed(f"digraph {{ {CYCLE} u [shape=box] }}", initial="u").labels == ("a", "b")
    assert silently_parsed("digraph { start -> u; u -> v [label=1]; u [shape=box] }").labels == ("1",)


@pytest.mark.parametrize("spelling", ["a:0.{}", "a [.{}]", "0.{}", "a ({}0%)", "a:{}/10", "a; prob 0.{}", "rate {}"])
def test_a_choice_between_labels_with_probabilities_is_announced(spelling):
    first, second = (f'[label="{spelling.format(tenths)}"]' for tenths in (3, 7))
    assert "probability" in parsed(f"digraph {{ u -> v {first}; u -> w {second} }}", initial="u")[1]
    silently_parsed(f"digraph {{ u -> v {first}; v -> w {second} }}", initial="u")


@pytest.mark.parametrize("labels", [("0/1", "1/0"), ("a/1", "a/2"), ("v1.5", "10.0.5.1")])
def test_other_numbers_in_labels_pass(labels):
    assert silently_parsed('digraph {{ u -> v [label="{}"]; u -> w [label="{}"] }}'.format(*labels), initial="u")


def test_a_brace_that_closes_nothing():
    assert_refused("},{", "closes nothing", 1, format="dot")


def test_the_whole_language():
    lts = silently_parsed(
        """/* a */ strict digraph "two words" { // b
        # c
        charset="latin1"; rankdir=LR; edge [label=é]
        1 [label=2]; 1:n -> "%2" -> 3
        subgraph s { edge [label="<b>" + "\\\\"] 3 -> {1 "%2"} }
        3 -> 1 [label=<<font color="#f00">x &amp; y</font>>]; 1 -> 3 [style=invis, label=""] }""",
        initial="1",
    )
    assert set(lts.edges()) == {
        ("1", "é", "%2"),
        ("%2", "é", "3"),
        ("3", "<b>\\", "1"),
        ("3", "<b>\\", "%2"),
        ("3", "x & y", "1"),
    }


@pytest.mark.parametrize(
    ("text", "cause", "line"),
    [
        (f"digraph {{ {CYCLE} u [shape=doublecircle] }}", "--initial 'u'", None),
        (f"digraph {{ {CYCLE} start -> u; start -> v }}", "both 'u' and 'v'", None),
        (f"digraph {{ {CYCLE} u -> u }}", "from 'u' to 'u' has no label", None),
        ("digraph { u -> v [label=a, prob=0.5] }", "probabilistic", None),
        ("digraph { edge [Probability=1]; u -> v [label=a] }", "probabilistic", None),
        ("digraph { u -> v [label=a, dir=both] }", "dir=both", None),
        ("graph { u -- v }", "undirected", None),
        ("digraph { {} [ { ] } }", "syntax error", 1),
        ("digraph { }", "no states", None),
        ("digraph {\n\nu -> ; }", "syntax error", 3),
        ("digraph {\nu -> 1v [label=a] }", "badly delimited", 2),
        ('digraph {\nu -> v [label="a] }', "not closed", 2),
        (f"digraph {{ {CYCLE}", "not closed", 1),
        ("digraph { u }\ndigraph { v }", "one graph", 2),
    ],
)
def test_faults(text, cause, line, capfd):
    assert_refused(text, cause, line)
    assert capfd.readouterr() == ("", "")
