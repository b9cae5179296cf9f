"""Names come out as typed in SVG, DOT and TikZ."""

import json
import re
import shutil
import subprocess

import pytest
from support.pictures import AWKWARD, FIG1_NET, SVG, example, failure, groups, long_cycle, ring, texts

from pyasp_bridge import LTS, InputError, Net, Place, draw, read_lts
from pyasp_bridge.drawing import render, tikz
from pyasp_bridge.drawing.diagrams.subjects import diagram_of
from pyasp_bridge.drawing.layout import arrange
from pyasp_bridge.drawing.styles import COLOURS
from pyasp_bridge.drawing.tex_text import escaped
from pyasp_bridge.drawing.text import WRAP_WIDTH, lines_of, width_of

NAMES = (*AWKWARD, "two\nlines", "bell\a", "nul\0", "\udc80")
SHOWN = sorted([*AWKWARD, "two\nlines", "bell[U+0007]", "nul[U+0000]", "[U+DC80]"])
NET = Net(NAMES, tuple(Place(name, 0, {name: 1}) for name in NAMES))

LISTED = Net((*NAMES, "{a|b} c"), (Place("p", 1, dict.fromkeys((*NAMES, "{a|b} c"), 1)),))
LONG = "mtu_req/ATT_Exchange_MTU_Response|ATT_Hdr|BTLE|BTLE_DATA|L2CAP_Hdr"
# Fork and join: p is in both components.
FORK = Net(
    ("fork", "left", "right", "join", LONG),
    (
        Place("p", 1, {"fork": 1, LONG: 1}, {"join": 1, LONG: 1}),
        *(Place(f"{side} 1", 0, {side: 1}, {"fork": 1}) for side in ("left", "right")),
        *(Place(f"{side} 2", 0, {"join": 1}, {side: 1}) for side in ("left", "right")),
    ),
)


def chain_net(length):
    places = (Place(f"p{i}", int(i == 0), {f"t{i}": 1}, {f"t{(i - 1) % length}": 1}) for i in range(length))
    return Net(tuple(f"t{i}" for i in range(length)), tuple(places))


def test_names_in_svg(engine):
    lts, net = render(ring(NAMES), "svg"), render(NET, "svg")
    assert texts(lts, "state") == texts(lts, "arc") == texts(net, "place") == texts(net, "transition") == SHOWN
    assert texts(render(LISTED, "svg"), "transition") == sorted([*SHOWN, "{a|b} c"])


def test_tokens_in_svg_are_dots_or_a_number(engine):
    svg = render(Net((), tuple(Place(f"p{tokens}", tokens) for tokens in (0, 1, 2, 5, 6, 100_000))), "svg")
    assert [len(place.findall(f"{SVG}circle")) - 1 for place in groups(svg, "place")] == [0, 1, 2, 5, 0, 0]
    assert texts(svg, "place") == ["100000\np100000", "6\np6", "p0", "p1", "p2", "p5"]


def test_names_in_dot_as_graphviz_shows_them(engine):
    def shown(subject, kind):
        done = subprocess.run([engine, "-Tsvg"], input=render(subject, "dot").encode(), capture_output=True, check=True)
        return [text for text in texts(done.stdout, kind) if text]

    assert shown(ring(NAMES), "node") == shown(ring(NAMES), "edge") == SHOWN
    assert shown(NET, "node") == sorted(SHOWN * 2)
    # Graphviz sets the spaces of a record as it likes.
    box = max(shown(LISTED, "node"), key=len).replace("\xa0", " ")
    assert sorted(box.split("\n")) == sorted("\n".join([*SHOWN, "{a|b} c"]).split("\n"))


@pytest.mark.parametrize("keeps_positions", [True, False])
def test_graphviz_draws_the_dot_of_a_net_as_it_is_arranged_or_anew(keeps_positions, engine):
    source = render(FORK, "dot")
    if not keeps_positions:
        source = re.sub(".*layout=.*", "", source)
    graph = json.loads(subprocess.run([engine, "-Tjson0"], input=source.encode(), capture_output=True).stdout)
    clusters = [part["name"] for part in graph["objects"] if "nodes" in part]
    assert clusters == ["cluster_azure", "cluster_orange"]
    at = {node["name"]: complex(*map(float, node["pos"].split(","))) for node in graph["objects"] if "pos" in node}
    layout = arrange(diagram_of(FORK))
    ours = zip(layout.diagram.nodes, layout.centres, strict=True)
    shifts = [at[node.text] - centre.conjugate() for node, centre in ours]
    assert all(abs(shift - shifts[0]) < 2 for shift in shifts) == keeps_positions


@pytest.mark.parametrize("name", [LONG, "x" * 500, "中" * 40, "e\u0301" * 40, "one two  three " * 5])
def test_a_long_name_is_wrapped_and_loses_nothing(name):
    lines = lines_of(name)
    assert "".join(lines) == name
    assert all(0 < width_of(line) <= WRAP_WIDTH and line[0] != "\u0301" for line in lines)


def test_a_name_breaks_after_punctuation():
    assert lines_of("ACK+PSH(V,V,1)/ACK(NEXT,NEXT,0)") == ["ACK+PSH(V,V,1)/", "ACK(NEXT,NEXT,0)"]


@pytest.mark.parametrize(("kind", "line_break"), [("dot", r"\n"), ("svg", "</text>"), ("tikz", r"\\")])
def test_each_format_wraps_labels_and_colours_components(kind, line_break):
    text = render(FORK, kind)
    assert f"req/{line_break}" in text
    assert all(COLOURS[name][1:] in text.lower() for name in ("azure", "light-orange", "pale-orange"))
    assert "one token in p, left 1, left 2" in text


@pytest.mark.parametrize(
    "lts",
    [
        example("fig1"),
        ring((*AWKWARD, "two\nlines", "bell\a", " padded ", "", "__start", "_1", "node")),
        LTS.from_edges(
            [("x", "a", "y"), ("y", "b", "y"), ("y", "c", "y")], initial="y", states=["lost"], labels=["a b"]
        ),
        long_cycle(300),
        ring((LONG, "short")),
    ],
    ids=["fig1", "awkward", "late start", "large", "long"],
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


def test_tikz_stays_within_the_lengths_of_tex():
    layout = arrange(diagram_of(FIG1_NET))

    def picture(points):
        return tikz.picture(layout.moved(lambda point: point * points / max(layout.size.real, layout.size.imag)))

    coordinates = re.findall(r"\((-?[\d.]+),(-?[\d.]+)\)", picture(30_000))
    assert 400 < max(abs(float(number)) for pair in coordinates for number in pair) < 575
    with pytest.raises(InputError, match="too large for TeX"):
        picture(50_000)


@pytest.mark.exhaustive
@pytest.mark.skipif(not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs pdflatex and pdftotext")
def test_tikz_compiles_alone_and_in_a_paper(tmp_path):
    witness = failure(example("fig5"), edges=(("0", "a", "2"),), disabled=(("2", "b"),), distinct=(("3", "7"),))
    subjects = [FIG1_NET, witness, NET, LISTED, FORK, chain_net(191), Net((), ())]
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
