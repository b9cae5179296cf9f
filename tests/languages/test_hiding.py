import json
from pathlib import Path

import pytest
from support.files import parsed
from support.words import lts_of, words_of_net

from pyasp_bridge import FormatWarning, InputError, classify, explain, reachability_graph, synthesize, verify
from pyasp_bridge.cli.main import main

FAULTS = Path(__file__).parents[1] / "formats" / "faults"
SAME_NAME = FAULTS / "invisible_same_name.pnml"
SILENT = {"up_to": "language", "hide_silent": True}


def graph(text):
    return reachability_graph(parsed(text)[0])


@pytest.mark.parametrize("name", ["check", "tau", "i"])
def test_a_visible_transition_of_the_same_name_stays(name):
    net = parsed(SAME_NAME.read_text().replace("check", name))[0]
    lts = reachability_graph(net)
    assert (lts.labels, len(lts.source)) == ((name, "ship"), 2)
    result = synthesize(lts, "general", **SILENT)
    assert words_of_net(result.net, 3) == {(), (name,), (name, "ship"), ("ship",)}
    assert (
        result.hidden
        == (f"{name} (silent)",)
        == classify(lts, **SILENT).hidden
        == verify(result.net, lts, **SILENT).hidden
    )
    assert verify(result, lts) and verify(result.net, lts, **SILENT) and not verify(result.net, lts, up_to="language")
    assert verify(explain(lts, "mg", **SILENT), lts)


def test_a_mark_hides_nothing_on_the_other_side():
    net = parsed((FAULTS / "invisible_final.pnml").read_text())[0]
    visible = parsed("des (0,3,3)\n(0,check,1)\n(0,skip,1)\n(1,ship,2)")[0]
    assert verify(net, visible) and not verify(net, visible, **SILENT)
    unmarked = synthesize(visible, "general").net
    assert verify(unmarked, reachability_graph(net), **SILENT).hidden == ("skip (silent)",)


def test_dummies_and_signals():
    lts = graph((FAULTS / "dummy.g").read_text())
    result = synthesize(lts, hide="x", **SILENT)
    assert set(result.hidden) == {"x+", "x-", "d"}
    assert max(words_of_net(result.net, 5), key=len) == ("r+", "k+", "r-", "k-", "r+")
    assert verify(result.net, lts, hide="x", **SILENT)


def test_names_that_say_silent():
    lts = parsed("des (0,4,5)\n(0,tau,1)\n(1,i,2)\n(2,taurus,3)\n(3,tau_1,4)")[0]
    assert synthesize(lts, **SILENT).net.transitions == ("taurus",)
    signals = parsed(".inputs i tau\n.dummy d\n.state graph\ns i t tau+ u d s\n.marking {s}\n.end")[0]
    assert synthesize(signals, **SILENT).hidden == ("d",)


def test_with_nothing_to_hide_or_another_relation():
    with pytest.warns(FormatWarning, match="hides nothing"):
        assert synthesize(lts_of("0a1"), **SILENT).hidden == ()
    with pytest.raises(InputError, match="only --up-to language"):
        synthesize(lts_of("0i1"), hide_silent=True)


def test_every_command_that_hides(tmp_path, capsys):
    flags, net, why = ["--up-to", "language", "--hide-silent"], str(tmp_path / "net.pnml"), str(tmp_path / "why.json")
    assert main(["synth", str(SAME_NAME), *flags, "--class", "general", "-o", net, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["hidden"] == ["check (silent)"]
    assert main(["verify", net, str(SAME_NAME), *flags]) == main(["verify", str(SAME_NAME), net, *flags]) == 0
    assert main(["explain", str(SAME_NAME), *flags, "--class", "mg", "-o", why]) == 1
    assert main(["verify", why, str(SAME_NAME), *flags]) == 0
    assert not capsys.readouterr().err
    assert main(["verify", why, str(SAME_NAME)]) == 0
    assert "--hide-silent with" in capsys.readouterr().err
