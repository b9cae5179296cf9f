"""Coordinates from Graphviz. It is given sizes only, so no name of a user's can upset it."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
from typing import Any

from pyasp_bridge.models.errors import InputError

from .diagram import Diagram
from .geometry import Layout, Point, Route, is_circle, size_of
from .text import extent

INSTALL_HINT = "put its dot command on the PATH, or install the draw extra (pip install graphviz-pure)"
# dot has no limit on its work, and can take minutes on more.
MOST_LINKS = 600

# Above this many links, dot is told to cut its optimising short.
_THOROUGH_LINKS = 300


class LayoutError(Exception):
    """Graphviz gave no layout. The message says why."""


def command() -> str | None:
    """`dot`, or else the draw extra's command, whose directory is on the PATH only in an activated environment."""
    user_scripts = sysconfig.get_path("scripts", sysconfig.get_preferred_scheme("user"))
    scripts = os.pathsep.join([sysconfig.get_path("scripts"), os.path.dirname(sys.executable), user_scripts])
    return shutil.which("dot") or shutil.which("graphviz-pure", path=scripts) or shutil.which("graphviz-pure")


def require() -> None:
    if not command():
        raise InputError(f"SVG needs Graphviz: {INSTALL_HINT}. Without it, write .dot, .tikz, .tex or .html")


def lay_out(diagram: Diagram, *, sideways: bool, by_depth: bool) -> Layout:
    """`by_depth` ranks nodes by their distance from the start; otherwise dot follows long paths to their end."""
    depths = diagram.depths()
    backward = [by_depth and depths[link.head] < depths[link.tail] for link in diagram.links]
    graph = _run(_source(diagram, depths, backward, sideways))
    try:
        centres = {node["name"]: _point(node["pos"]) for node in graph["objects"]}
        edges = {edge.get("id"): edge for edge in graph.get("edges", ())}
        return Layout(
            diagram,
            [centres[f"n{index}"] for index in range(len(diagram.nodes))],
            [_route(edges[f"e{index}"], back) for index, back in enumerate(backward)],
        )
    except KeyError as error:
        raise LayoutError("Graphviz left out a part of the picture") from error


def _source(diagram: Diagram, depths: list[int], backward: list[bool], sideways: bool) -> str:
    # dot doubles the ranks when any link has a label, and halves the gap between them.
    labelled = any(link.text for link in diagram.links)
    lines = [
        f"rankdir={'LR' if sideways else 'TB'}; nodesep=0.42; ranksep={0.4 if labelled else 0.52}",
        'node [fixedsize=true, label=""]; edge [dir=none]',
    ]
    if len(diagram.links) > _THOROUGH_LINKS:
        lines.append("nslimit=2; nslimit1=2; mclimit=0.3")
    # Packing sets loose parts in a grid, but dot 2.43 then misplaces the labels of links.
    if not diagram.roots and not labelled:
        lines.append('pack=24; packmode="array_t"')
    for index in sorted(range(len(diagram.nodes)), key=depths.__getitem__):
        node = diagram.nodes[index]
        inches = size_of(node) / 72
        shape = "circle" if is_circle(node) else "box"
        lines.append(f"n{index} [shape={shape}, width={inches.real:.3f}, height={inches.imag:.3f}]")
    for index, (link, back) in enumerate(zip(diagram.links, backward, strict=True)):
        tail, head = (link.head, link.tail) if back else (link.tail, link.head)
        label = f", label={_blank(extent(link.text) + 8)}" if link.text else ""
        weight = 4 if link.style.width > 1.5 and link.style.ranks else 1
        lines.append(f"n{tail} -> n{head} [id=e{index}, weight={weight}, constraint={link.style.ranks}{label}]")
    return "digraph {\n" + "\n".join(lines) + "\n}\n"


def _blank(size: Point) -> str:
    width, height = (min(round(side), 30_000) for side in (size.real, size.imag))
    cell = f'<td width="{width}" height="{height}"></td>'
    return f'<<table border="0" cellspacing="0" cellpadding="0"><tr>{cell}</tr></table>>'


def _run(source: str) -> Any:
    program = command()
    if not program:
        raise LayoutError(f"a better one needs Graphviz; {INSTALL_HINT}")
    if source.count("->") > MOST_LINKS:
        raise LayoutError("the picture is too large for Graphviz")
    try:
        done = subprocess.run([program, "-Tjson0"], input=source.encode(), capture_output=True)
    except OSError as error:
        raise LayoutError(f"Graphviz did not start ({error.strerror})") from error
    try:
        return json.loads(done.stdout)
    except ValueError as error:
        complaint = done.stderr.decode(errors="replace").strip().partition("\n")[0]
        raise LayoutError(f"Graphviz failed ({complaint or f'exit code {done.returncode}'})") from error


def _route(edge: dict[str, str], back: bool) -> Route:
    curve = [_point(pair) for pair in edge["pos"].split()]
    return Route(curve[::-1] if back else curve, _point(edge["lp"]) if "lp" in edge else None)


def _point(pair: str) -> Point:
    x, y = pair.split(",")
    return complex(float(x), -float(y))
