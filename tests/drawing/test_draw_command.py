"""petrasp draw, and the public function behind it."""

import re
import subprocess
import sys

import pytest
from support.pictures import EXAMPLES, FIG1_NET, texts

from pyasp_bridge import InputError, Net, Place, draw, explain, read_lts, write
from pyasp_bridge.cli.main import main
from pyasp_bridge.drawing import render

FIG5 = str(EXAMPLES / "fig5.aut")


@pytest.mark.parametrize(
    ("name", "sign"),
    [
        ("x.dot", "digraph"),
        ("x.gv", "digraph"),
        ("x.SVG", "<svg"),
        ("x.tikz", r"\begin{tikzpicture}"),
        ("x.tex", r"\documentclass"),
        ("x.html", "<!DOCTYPE html>"),
    ],
)
def test_the_suffix_chooses_the_format(name, sign, tmp_path, engine):
    assert main(["draw", FIG5, "-o", str(tmp_path / name)]) == 0
    assert sign in (tmp_path / name).read_text(encoding="utf-8")


def test_a_net_is_drawn_as_a_net(tmp_path, engine):
    write(FIG1_NET, tmp_path / "net.apt")
    assert main(["draw", str(tmp_path / "net.apt"), "-o", str(tmp_path / "net.svg")]) == 0
    assert texts((tmp_path / "net.svg").read_bytes(), "place") == ["p1", "p2", "p3", "p4", "p5"]


def test_dot_goes_to_standard_output(capsys):
    assert main(["draw", "--word", "ab"]) == 0
    assert '[label="b"]' in capsys.readouterr().out


def test_a_wrong_suffix_is_refused_before_reading(tmp_path, capsys):
    assert main(["draw", "missing.aut", "-o", str(tmp_path / "x.png")]) == 2
    assert "x.png: the name of a picture ends in one of .dot" in capsys.readouterr().err
    with pytest.raises(InputError, match="unknown kind of picture 'png'"):
        render(FIG1_NET, "png")


def test_a_failure_leaves_the_old_picture(tmp_path, no_graphviz):
    path = tmp_path / "net.svg"
    path.write_text("old")
    with pytest.raises(InputError, match="needs Graphviz"):
        draw(read_lts(FIG5), path)
    assert path.read_text() == "old"


def test_asking_for_the_suffixes_loads_nothing_heavy():
    code = "import sys, pyasp_bridge.drawing; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert [name for name in loaded if name.startswith(("numpy", "pyasp_bridge.drawing."))] == []


@pytest.mark.parametrize(
    ("command", "example", "code", "sign"),
    [
        ("synth", "fig1", 0, 'class="place"'),
        ("explain", "fig5", 1, "No net of class brac"),
        ("relations", "fig1", 0, 'class="included"'),
    ],
)
def test_other_commands_draw_their_results(command, example, code, sign, tmp_path):
    assert main([command, str(EXAMPLES / f"{example}.aut"), "-o", str(tmp_path / "out.html")]) == code
    assert sign in (tmp_path / "out.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("suffix", ["svg", "dot"])
def test_a_bare_picture_has_no_title_and_no_legend(suffix, tmp_path, engine):
    result = explain(read_lts(FIG5), "general")
    for bare in (False, True):
        draw(result, tmp_path / f"x.{suffix}", bare=bare)
        text = (tmp_path / f"x.{suffix}").read_text(encoding="utf-8")
        assert ("No net of class" in text) == ("must fire" in text) == (not bare)


@pytest.mark.parametrize("suffix", ["svg", "tikz"])
def test_the_remark_of_a_bare_picture_becomes_a_warning(suffix, tmp_path, capsys, engine):
    assert main(["draw", "--word", "a" * 200, "--bare", "-o", str(tmp_path / f"x.{suffix}")]) == 0
    assert "Only the start" in capsys.readouterr().err
    assert "Only the start" not in (tmp_path / f"x.{suffix}").read_text(encoding="utf-8")


@pytest.mark.parametrize("kind", ["dot", "svg", "tikz", "html"])
def test_transitions_show_their_labels(kind, engine):
    text = render(Net(("first", "second"), (Place("p", 1, {"first": 1}),), {"first": "go<", "second": "go<"}), kind)
    assert text.count({"dot": '="go<"', "tikz": r"go\textless"}.get(kind, ">go&lt;</text>")) == 2 - (kind == "dot")
    assert not re.search("first|second", re.sub(r"<(style|script|details)\b.*?</\1>", "", text, flags=re.DOTALL))
