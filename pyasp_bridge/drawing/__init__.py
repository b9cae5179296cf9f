"""Pictures and reports.

`diagrams` turns a model into a `Diagram`, `layout` gives that coordinates, and `dot`, `svg`, `tikz` and `report`
write it down. Importing this package loads none of them.
"""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from pyasp_bridge.models.errors import InputError

if TYPE_CHECKING:
    from .diagram import Diagram
    from .diagrams.subjects import Subject

PICTURE_SUFFIXES = (".dot", ".gv", ".svg", ".tex", ".tikz", ".html")

# A larger net goes to DOT without positions, which would take long and help little.
_MOST_ARRANGED_ARCS = 1000


def render(subject: Subject, kind: str, *, bare: bool = False) -> str:
    """The text of a picture. `kind` is one of the PICTURE_SUFFIXES, with or without its dot."""
    from dataclasses import replace

    from pyasp_bridge.formats.context import warn

    from . import dot, graphviz, layout, report, svg, tikz
    from .diagrams import subjects

    def diagram(*, whole: bool = False, shows_legend: bool = True) -> Diagram:
        full = subjects.diagram_of(subject, whole=whole)
        if not bare:
            return full
        if full.remarks:
            warn(f"the bare picture lacks this remark: {' '.join(full.remarks)}")
        return replace(full, title="", remarks=[], has_legend=False) if shows_legend else replace(full, remarks=[])

    match kind.lower().removeprefix("."):
        case "dot" | "gv":
            whole = diagram(whole=True)
            is_arranged = whole.is_net and 0 < len(whole.links) <= _MOST_ARRANGED_ARCS
            return dot.write(whole, layout.arrange(whole) if is_arranged else None)
        case "svg":
            if not (shown := diagram()).is_net:
                graphviz.require()
            arranged = layout.arrange(shown)
            if bare and arranged.shortcoming:
                warn(arranged.shortcoming)
            return svg.write(replace(arranged, shortcoming="") if bare else arranged)
        # TikZ has title and legend in comments alone, where they are of use for a caption.
        case "tikz":
            return tikz.picture(layout.arrange(diagram(shows_legend=False)))
        case "tex":
            return tikz.document(layout.arrange(diagram(shows_legend=False)))
        case "html":
            if bare:
                warn("a report keeps its title and legends; only a picture can be bare")
            return report.page(subject)
    raise InputError(f"unknown kind of picture {kind!r}; choose from {', '.join(PICTURE_SUFFIXES)}")


def image_or_report(subject: Subject, *, image_of: Subject | None = None, bare: bool = False) -> dict[str, str]:
    """The text by its suffix: an SVG, or without Graphviz a report, which lays the picture out by itself."""
    try:
        return {".svg": render(subject if image_of is None else image_of, "svg", bare=bare)}
    except InputError:
        return {".html": render(subject, "html")}


def kind_of_path(path: str | os.PathLike[str]) -> str:
    suffix = os.path.splitext(path)[1].lower()
    if suffix not in PICTURE_SUFFIXES:
        raise InputError(f"the name of a picture ends in one of {', '.join(PICTURE_SUFFIXES)}", os.fspath(path))
    return suffix


def draw(subject: Subject, path: str | os.PathLike[str], *, bare: bool = False) -> None:
    from pyasp_bridge.formats.atomic import write_atomically

    write_atomically(path, render(subject, kind_of_path(path), bare=bare))
