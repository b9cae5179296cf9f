"""Silent marks and final markings are kept, or their loss is announced."""

from pathlib import Path

import pytest
from support.files import parsed, run, with_warnings

from pyasp_bridge import reachability_graph, synthesize
from pyasp_bridge.formats import text_of

FAULTS = Path(__file__).parent / "faults"
FINAL, SAME_NAME, DUMMY = (
    (FAULTS / name).read_text() for name in ("invisible_final.pnml", "invisible_same_name.pnml", "dummy.g")
)
MARKING = '<marking><place idref="o"><text>1</text></place></marking>'


def copied(model, format_name):
    text, remarks = with_warnings(text_of, model, format_name)
    return parsed(text)[0], remarks


@pytest.mark.parametrize(
    ("text", "silent"), [(FINAL, "skip"), (FINAL.replace('"$inv', r'"skip\n\n$inv'), "skip"), (SAME_NAME, "t2")]
)
def test_pnml_keeps_both(text, silent):
    net = parsed(text)[0]
    copy, remarks = copied(net, "pnml")
    assert (copy, copy.silent, copy.final_markings, remarks) == (net, {silent}, ({"o": 1},), "")


@pytest.mark.parametrize(
    ("old", "new", "markings"),
    [
        (MARKING, "", ()),
        (MARKING, MARKING.replace(">1<", ">0<") + MARKING.replace('"o"', '"m"'), ({}, {"m": 1})),
        ('<place id="o"/>', '<place id="o"><name><text>the end</text></name></place>', ({"the end": 1},)),
        ('<place id="o"/>', '<place id="o"><capacity>3</capacity></place>', ({"o": 1, "o_free": 2},)),
        (f"<finalmarkings>{MARKING}</finalmarkings>", "", None),
    ],
)
def test_final_markings_of_every_kind(old, new, markings):
    net = parsed(FINAL.replace(old, new))[0]
    assert copied(net, "pnml")[0].final_markings == markings
    assert copied(net, "apt")[0].final_markings == (markings or None)


@pytest.mark.parametrize(("old", "new"), [('idref="o"', 'idref="x"'), (MARKING, MARKING.replace(">1<", ">x<"))])
def test_a_faulty_final_marking_refuses_no_net(old, new):
    net, remarks = parsed(FINAL.replace(old, new))
    assert net == parsed(FINAL)[0] and "final marking" in remarks


@pytest.mark.parametrize("format_name", ["apt", "petrify", "json", "tina", "lola"])
def test_other_formats_for_nets_say_what_they_lose(format_name):
    copy, remarks = copied(parsed(FINAL)[0], format_name)
    assert not copy.silent and "cannot mark 'skip' as silent" in remarks
    assert bool(copy.final_markings) != ("cannot hold final markings" in remarks)


def test_so_does_a_reachability_graph():
    code, _, errors = run("convert", "-", "--to", "aut", stdin=SAME_NAME.encode())
    assert code == 0 and "cannot hold final markings" in errors and "cannot mark 'check (silent)'" in errors


def test_dummies_beside_signals_are_silent_wherever_they_go():
    net, remarks = parsed(DUMMY)
    assert net.silent == {"d", "d/1"} and "'d' is read as an ordinary label" in remarks
    graph = reachability_graph(net)
    for model, format_name in [(net, "petrify"), (net, "pnml"), (graph, "petrify")]:
        copy, remarks = copied(model, format_name)
        assert (copy.silent, remarks) == (model.silent, "")
    found = synthesize(graph, "general", split=True).net
    assert set(map(found.label_of, found.silent)) == {"d"}


def test_dummies_that_stand_for_ordinary_labels_are_not():
    assert not parsed(".dummy a b\n.state graph\ns a t b s\n.marking {s}\n.end")[0].silent
    assert not copied(parsed("des (0,2,2)\n(0,x+,1)\n(1,d,0)")[0], "petrify")[0].silent
