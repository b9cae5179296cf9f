import pytest
from support.files import assert_refused, content, silently_parsed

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
