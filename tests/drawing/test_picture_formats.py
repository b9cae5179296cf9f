"""Names come out as typed in SVG, DOT and TikZ."""

import re
import shutil
import subprocess

import pytest
from support.pictures import AWKWARD, FIG1_NET, SVG, example, failure, groups, long_cycle, ring, texts

from pyasp_bridge import LTS, InputError, Net, Place, draw, read_lts
from pyasp_bridge.drawing import render
from pyasp_bridge.drawing.tex_text import escaped

NAMES = (*AWKWARD, "two\nlines", "bell\a", "nul\0", "\udc80")
SHOWN = sorted([*AWKWARD, "two\nlines", "bell[U+0007]", "nul[U+0000]", "[U+DC80]"])
NET = Net(NAMES, tuple(Place(name, 0, {name: 1}) for name in NAMES))


def chain_net(length):
    places = (Place(f"p{i}", int(i == 0), {f"t{i}": 1}, {f"t{(i - 1) % length}": 1}) for i in range(length))
    return Net(tuple(f"t{i}" for i in range(length)), tuple(places))


def test_names_in_svg(engine):
    lts, net = render(ring(NAMES), "svg"), render(NET, "svg")
    assert texts(lts, "state") == texts(lts, "arc") == texts(net, "place") == texts(net, "transition") == SHOWN


def test_tokens_in_svg_are_dots_or_a_number(engine):
    svg = render(Net((), tuple(Place(f"p{tokens}", tokens) for tokens in (0, 1, 2, 5, 6, 100_000))), "svg")
    assert [len(place.findall(f"{SVG}circle")) - 1 for place in groups(svg, "place")] == [0, 1, 2, 5, 0, 0]
    assert texts(svg, "place") == ["100000\np100000", "6\np6", "p0", "p1", "p2", "p5"]


def test_a_net_of_many_labels_is_drawn_whole(engine):
    svg = render(chain_net(191), "svg")
    assert len(groups(svg, "transition")) == 191
    assert "Rough" not in svg


def test_names_in_dot_as_graphviz_shows_them(engine):
    def shown(subject, kind):
        done = subprocess.run([engine, "-Tsvg"], input=render(subject, "dot").encode(), capture_output=True, check=True)
        return [text for text in texts(done.stdout, kind) if text]

    assert shown(ring(NAMES), "node") == shown(ring(NAMES), "edge") == SHOWN
    assert shown(NET, "node") == sorted(SHOWN * 2)


@pytest.mark.parametrize(
    "lts",
    [
        example("fig1"),
        ring((*AWKWARD, "two\nlines", "bell\a", " padded ", "", "__start", "_1", "node")),
        LTS.from_edges(
            [("x", "a", "y"), ("y", "b", "y"), ("y", "c", "y")], initial="y", states=["lost"], labels=["a b"]
        ),
        long_cycle(300),
    ],
    ids=["fig1", "awkward", "late start", "large"],
)
def test_the_dot_of_an_lts_reads_back(lts, tmp_path):
    draw(lts, tmp_path / "lts.dot")
    again = read_lts(tmp_path / "lts.dot")
    assert sorted(again.edges()) == sorted(lts.edges())
    assert sorted(again.states) == sorted(lts.states)
    assert sorted(again.labels) == sorted(lts.labels)
    assert again.states[again.initial] == lts.states[lts.initial]


@pytest.mark.parametrize(
    "subject", [FIG1_NET, failure(example("fig5"), disabled=(("2", "b"),))], ids=["net", "witness"]
)
def test_other_pictures_are_not_mistaken_for_an_lts(subject, tmp_path):
    draw(subject, tmp_path / "picture.dot")
    with pytest.raises(InputError, match="the edge from"):
        read_lts(tmp_path / "picture.dot")


@pytest.mark.parametrize(
    ("name", "tex"),
    [
        ("<b>", r"\textless{}b\textgreater{}"),
        ('a"b', r"a\texttt{\char34}b"),
        ("\\x", r"\textbackslash{}x"),
        ("$&_%", r"\$\&\_\%"),
        ("a--b", "a-{}-{}b"),
        ("a\n[b]", r"a\\{[}b]"),
        ("λΩ", r"$\lambda$$\Omega$"),
        ("e\u0301", r"\petrasplatin{é}{00E9}"),
    ],
)
def test_names_in_tex(name, tex):
    assert escaped(name) == tex


def test_tikz_stays_within_the_lengths_of_tex(no_graphviz):
    coordinates = re.findall(r"\((-?[\d.]+),(-?[\d.]+)\)", render(chain_net(191), "tikz"))
    assert 100 < max(abs(float(number)) for pair in coordinates for number in pair) < 575
    with pytest.raises(InputError, match="too large for TeX"):
        render(chain_net(300), "tikz")


@pytest.mark.exhaustive
@pytest.mark.skipif(not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs pdflatex and pdftotext")
def test_tikz_compiles_alone_and_in_a_paper(tmp_path):
    witness = failure(example("fig5"), edges=(("0", "a", "2"),), disabled=(("2", "b"),), distinct=(("3", "7"),))
    subjects = [FIG1_NET, witness, NET, chain_net(191), Net((), ())]
    for number, subject in enumerate(subjects):
        draw(subject, tmp_path / f"{number}.tikz")
    draw(ring(NAMES), tmp_path / "alone.tex")
    inputs = "".join(f"\\input{{{number}.tikz}}\n\n" for number in range(len(subjects)))
    preamble = r"\documentclass{article}\usepackage{tikz}\begin{document}"
    (tmp_path / "paper.tex").write_text(preamble + inputs + r"\input{alone.tex} The end.\end{document}")
    for name in "alone", "paper":
        subprocess.run(["pdflatex", "-halt-on-error", name], cwd=tmp_path, input=b"", capture_output=True, check=True)
        printed = subprocess.check_output(["pdftotext", "-raw", f"{name}.pdf", "-"], cwd=tmp_path, text=True)
        assert all(name in printed for name in ("<b>", 'a"b', "\\x", "&amp;", "\\N", "[U+4E2D]"))
    assert "The end." in printed
