"""--split on the command line, and the flags that are suggested after "unsolvable"."""

import json
import re

import pytest

from pyasp_bridge.cli.main import main


def printed(capsys, *arguments):
    return main([str(argument) for argument in arguments]), capsys.readouterr().out


def test_a_split_net_is_saved_and_verified(tmp_path, capsys):
    code, text = printed(capsys, "synth", "--word", "abbaa", "--class", "general", "--split", "-o", tmp_path / "r.json")
    assert code == 0 and "3 transitions for 2 labels, and no split has fewer." in text
    assert json.loads((tmp_path / "r.json").read_text())["split"] == {
        "transitions": 3,
        "lower_bound": 3,
        "fewest": True,
    }
    assert printed(capsys, "verify", tmp_path / "r.json", "--word", "abbaa")[0] == 0


def test_explain_lists_the_edges_and_argues(capsys):
    code, text = printed(capsys, "explain", "--word", "abbaa", "--class", "general", "--split")
    assert code == 0 and re.search(r"\w is split into 2 transitions:\n  \w/1  \d -\w-> \d", text)
    assert "must be disabled" in text and "contradict" in text


@pytest.mark.parametrize(
    ("edges", "options"),
    [
        ("(0,a,1)\n(0,a,2)", []),
        ("(0,a,1)\n(0,b,2)", ["--class", "mg"]),
        ("(0,a,1)\n(1,b,1)\n(1,c,2)", ["--pure"]),
    ],
)
def test_a_flag_that_is_said_to_give_a_net_does(edges, options, tmp_path, capsys):
    (path := tmp_path / "in.aut").write_text(f"des (0,{edges.count('(')},3)\n{edges}\n")
    code, text = printed(capsys, "synth", path, *options)
    (flags,) = re.findall(r"^  (--\S+(?: \S+)*)  +gives ", text, re.M)
    assert "--compact" in flags and code == 1
    for chosen in (flags, flags.replace("--compact", "--split")):
        assert chosen in text and printed(capsys, "synth", path, *options, *chosen.split())[0] == 0


def test_a_compact_net_is_plain_and_stands_beside_the_state_machine(tmp_path, capsys):
    code, text = printed(capsys, "synth", "--word", "abc", "--compact", "-o", tmp_path / "r.json")
    assert code == 0 and "as plain" in text and "The state machine has size 13." in text
    size = json.loads((tmp_path / "r.json").read_text())["size"]
    assert size == {"total": 11, "places": 3, "transitions": 3, "arcs": 5, "state_machine": 13}
    assert printed(capsys, "verify", tmp_path / "r.json", "--word", "abc")[0] == 0
