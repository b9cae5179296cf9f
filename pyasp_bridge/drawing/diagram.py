"""What a picture shows, before it has coordinates or a file format."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from itertools import chain

from .styles import PLACE, LinkStyle, NodeStyle, coloured


@dataclass(frozen=True)
class Node:
    """The text of a place stands beside it; that of any other node inside."""

    text: str
    style: NodeStyle
    tokens: int = 0
    hues: tuple[str, ...] = ()
    """The colours of the components that a place is in."""
    arcs: int = 0
    """How many lines meet at a place, which must be large enough for their arrowheads."""
    further: tuple[str, ...] = ()
    """The other labels in a box that stands for several transitions."""

    @property
    def look(self) -> NodeStyle:
        return coloured(self.style, self.hues[0]) if len(self.hues) == 1 else self.style


@dataclass(frozen=True)
class Link:
    """A line between two nodes, given by their positions in `Diagram.nodes`."""

    tail: int
    head: int
    style: LinkStyle
    text: str = ""
    hue: str = ""
    """The colour of a component that its place is in."""

    @property
    def look(self) -> LinkStyle:
        return replace(self.style, line=self.hue, text=self.hue) if self.hue else self.style


@dataclass(frozen=True)
class Component:
    """A sequential component of a net."""

    hue: str
    nodes: tuple[int, ...]
    """What is drawn close together. No node is in two of these."""
    meaning: str


@dataclass
class Diagram:
    title: str = ""
    remarks: list[str] = field(default_factory=list)
    """What the reader must know to read the picture rightly, such as what it leaves out."""
    nodes: list[Node] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    roots: list[int] = field(default_factory=list)
    """The nodes at which the flow starts."""
    unused_labels: list[str] = field(default_factory=list)
    """Labels that an LTS declares and no edge has. They are not drawn, but DOT keeps them."""
    components: list[Component] = field(default_factory=list)
    is_net: bool = False
    has_legend: bool = True

    def add(self, node: Node) -> int:
        self.nodes.append(node)
        return len(self.nodes) - 1

    def legend(self) -> list[LinkStyle | NodeStyle]:
        """The styles in use that need a word, and a sample of each component's colour."""
        styles: list[LinkStyle | NodeStyle] = [link.style for link in self.links]
        styles += [node.style for node in self.nodes]
        styles += [replace(coloured(PLACE, part.hue), name=part.hue, meaning=part.meaning) for part in self.components]
        return [style for style in dict.fromkeys(styles) if style.meaning and self.has_legend]

    def depths(self) -> list[int]:
        """Each node's distance from a root along the flow. What no root reaches starts anew, sources first."""
        successors = defaultdict(list)
        for link in self.links:
            if link.style.ranks:
                successors[link.tail].append(link.head)
                if link.style.arrows == "both":
                    successors[link.head].append(link.tail)
        entered = set(chain.from_iterable(successors.values()))
        others = sorted(range(len(self.nodes)), key=entered.__contains__)
        depths = [-1] * len(self.nodes)
        for starts in chain([self.roots], ([node] for node in others)):
            queue = [node for node in starts if depths[node] < 0]
            for node in queue:
                depths[node] = 0
            for node in queue:
                for successor in successors[node]:
                    if depths[successor] < 0:
                        depths[successor] = depths[node] + 1
                        queue.append(successor)
        return depths
