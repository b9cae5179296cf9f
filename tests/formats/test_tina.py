import pytest
from support.files import assert_refused, content, parsed, silently_parsed

from pyasp_bridge import Net, Place
from pyasp_bridge.formats import text_of


def test_declarations_add_up_from_both_sides():
    net = silently_parsed(
        """# made up
        net Pump-PT-2
        lb u go
        tr t : old [0,w[ p*2 {q \\{1\\}} -> r'*1K
        tr t : go   # the last label counts
        pl p (3M) u*2 -> u
        nt note 1 {any
        text} tr idle : {} tr {tr} ->"""
    )
    assert content(net) == (
        ["idle", "t", "tr", "u"],
        3,
        {"p": (3 * 10**6, {"t": 2, "u": 1}, {"u": 2}), "q {1}": (0, {"t": 1}, {}), "r'": (0, {}, {"t": 1000})},
        {"t": "go", "u": "go"},
    )


def test_repeated_markings_add_up_as_repeated_arcs_do():
    net, remarks = parsed("tr a p -> q\npl p (1)\ntr a p -> q\npl p (1)\npl p\npl p (3)")
    assert net.places[0] == Place("p", 5, {"a": 2}) and "4: a second marking of 'p'" in remarks


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        ("tr t ]1,2] p*2 ->", "x:1: firing times are ignored"),
        ("tr t p*2 ->\npl p : busy", "x:2: the labels of places"),
        ("tr t p ->\npl p -> t", "x:2: a second arc from 'p' to 't'"),
    ],
)
def test_what_is_ignored_or_doubtful_is_announced(text, remark):
    net, remarks = parsed(text, name="x")
    assert net == Net(("t",), (Place("p", 0, {"t": 2}),))
    assert remark in remarks


def test_what_is_written():
    net = Net(("a/1", "b"), (Place("p", 2, {"a/1": 2}, {"b": 1}), Place("pl", 0)), {"a/1": "a"})
    assert text_of(net, "net") == "net petrasp\npl p (2)\npl {pl}\ntr {a/1} : a p*2 ->\ntr b -> p\n"


def test_other_formats_may_begin_with_its_keywords():
    assert parsed("net export\ndes (0,1,1)\n(0,a,0)")[0].labels == ("a",)
    assert parsed("net export\nu,a,v")[0].labels == ("a",)
    assert parsed("tr\ta\tpl\npl\tb\ttr")[0].labels == ("a", "b")
    assert parsed("tr\tt\tp\t->\ntr u", name="x.net")[0].transitions == ("t", "u")


@pytest.mark.parametrize(
    ("text", "cause", "line"),
    [
        ("tr t p?1 -> q", "test arcs", 1),
        ("tr t\ntr t p?-1 -> q", "inhibitor arcs", 2),
        ("pl p -> t?-2", "inhibitor arcs", 1),
        ("tr t p!1 ->", "stopwatch arcs", 1),
        ("tr t p!-1 ->", "stopwatch-inhibitor arcs", 1),
        ("tr t\ntr u\npr t > u", "priorities", 3),
        ("tr t p q\ntr u", "expected '->', but found 'tr'", 2),
        ("tr t p*x ->", "whole number", 1),
        ("tr t p ->\npl p (1", "cut short", 2),
        ("tr t p -> q\ntr u p** -> q", "reset arcs are not supported", 2),
        ("pl p -> t**", "reset arcs are not supported", 1),
        ("tr t [1 p ->", "an interval", 1),
        ("tr t {p -> q", "found '{'", 1),
        ("tr t\nlb u a", "no place or transition", 2),
        ("trr t p -> q\ntr u", "neither a title", 1),
        ("tr t p -> q -> r", "a declaration", 1),
    ],
)
def test_faults(text, cause, line):
    assert_refused(text, cause, line)
