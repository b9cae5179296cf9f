"""Finding Graphviz, doing without it, and the soundness of either layout."""

import random
import sysconfig
from itertools import combinations
from pathlib import Path

import pytest
from support.pictures import FIG1_NET, example, failure, texts, words

from pyasp_bridge import LTS, InputError, Net, Place
from pyasp_bridge.drawing import PICTURE_SUFFIXES, graphviz, render
from pyasp_bridge.drawing.diagrams.subjects import diagram_of
from pyasp_bridge.drawing.geometry import size_of
from pyasp_bridge.drawing.layout import arrange

needs_extra = pytest.mark.skipif(
    not Path(sysconfig.get_path("scripts"), "graphviz-pure").exists(), reason="the draw extra is not installed"
)


def random_subjects():
    rng = random.Random(4)
    for _ in range(5):
        states = [f"s{index}" * rng.randint(1, 3) for index in range(rng.randint(2, 8))]
        edges = [(rng.choice(states), rng.choice(["a", "b", "long label"]), rng.choice(states)) for _ in range(10)]
        lts = LTS.from_edges(edges, states[0])
        yield lts
        yield failure(lts, edges=tuple(set(edges[:1])), disabled=((states[1], "c"),), distinct=(tuple(states[:2]),))
        arcs = [{name: rng.randint(1, 2) for name in rng.sample("abcd", rng.randint(0, 2))} for _ in range(16)]
        yield Net(tuple("abcd"), tuple(Place(name, rng.randint(0, 6), arcs.pop(), arcs.pop()) for name in states))


def use_script(tmp_path, monkeypatch, script):
    program = tmp_path / "dot"
    program.write_text(f"#!/bin/sh\n{script}\n")
    program.chmod(0o755)
    monkeypatch.setattr(graphviz, "command", lambda: str(program))


@pytest.mark.parametrize("way", ["engine", pytest.param("extra", marks=needs_extra), "no_graphviz"])
def test_links_join_their_nodes_and_nodes_keep_apart(way, request, monkeypatch):
    if way == "extra":
        monkeypatch.setenv("PATH", "")
    else:
        request.getfixturevalue(way)
    for subject in [example("fig1"), FIG1_NET, *random_subjects()]:
        if isinstance(subject, Net) and way != "no_graphviz":
            continue
        layout = arrange(diagram_of(subject))
        assert bool(layout.shortcoming) == (way == "no_graphviz" and not isinstance(subject, Net))
        sizes = [size_of(node) for node in layout.diagram.nodes]
        for link, route in zip(layout.diagram.links, layout.routes, strict=True):
            for node, end in (link.tail, route.curve[0]), (link.head, route.curve[-1]):
                assert abs(end - layout.centres[node]) < abs(sizes[node]) / 2 + 3
            assert (route.text_at is not None) == bool(link.text)
        for first, second in combinations(range(len(sizes)), 2):
            apart, needed = layout.centres[first] - layout.centres[second], (sizes[first] + sizes[second]) / 2
            assert abs(apart.real) >= needed.real or abs(apart.imag) >= needed.imag
        for point in [*layout.centres, *layout.names.values()]:
            assert 0 <= point.real <= layout.size.real and 0 <= point.imag <= layout.size.imag


@needs_extra
def test_the_draw_extra_is_found_off_the_path(monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert Path(graphviz.command()).stem == "graphviz-pure"


def test_without_graphviz_only_the_svg_of_what_is_no_net_fails_and_names_the_fix(no_graphviz):
    with pytest.raises(InputError, match=r"SVG needs Graphviz.*PATH.*draw extra"):
        render(example("fig5"), "svg")
    for suffix in set(PICTURE_SUFFIXES) - {".svg"}:
        assert "alone" in render(LTS.from_edges([("alone", "a", "alone")], initial="alone"), suffix)
    assert texts(render(FIG1_NET, "svg"), "transition") == list("abcdef")


@pytest.mark.parametrize(
    ("script", "reason"),
    [
        ("echo 'trouble in init_rank' >&2; exit 1", "Graphviz failed (trouble in init_rank)"),
        ("echo '{\"objects\": []}'", "Graphviz left out a part"),
    ],
)
def test_a_failing_graphviz_costs_only_beauty(script, reason, tmp_path, monkeypatch):
    use_script(tmp_path, monkeypatch, script)
    svg = render(example("fig5"), "svg")
    assert texts(svg, "state") == list("01234567")
    assert reason in words(svg)


@pytest.mark.parametrize("suffix", PICTURE_SUFFIXES)
def test_an_empty_net_and_a_lone_state_can_be_drawn(suffix, engine):
    assert "Rough" not in render(Net((), ()), suffix)
    assert "alone" in render(LTS.from_edges([], initial="alone"), suffix)
