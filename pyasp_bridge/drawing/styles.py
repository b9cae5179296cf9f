"""The look of each kind of node and link, shared by all formats. No meaning rests on colour alone."""

from dataclasses import dataclass, replace
from typing import Literal

# For the sequential components of a net. The first few differ most, also to the colour-blind.
HUES = {
    "azure": "#0069b4",
    "orange": "#d55e00",
    "green": "#00875f",
    "magenta": "#c2359b",
    "ochre": "#a68200",
    "indigo": "#5e3fc4",
    "teal": "#0097b2",
    "brown": "#7d4a25",
    "lime": "#629100",
    "crimson": "#c4163c",
}


def _tint(code: str, share: float) -> str:
    """The colour mixed with white."""
    return "#" + bytes(round(255 - share * (255 - part)) for part in bytes.fromhex(code[1:])).hex()


COLOURS = {
    "ink": "#1f2933",
    "grey": "#6b7785",
    "faint": "#b3bcc6",
    "paper": "#ffffff",
    "mist": "#eef1f5",
    "blue": "#1560bd",
    "sky": "#e1edfc",
    "red": "#c62828",
    "violet": "#8632b5",
    **HUES,
    **{f"light-{hue}": _tint(code, 0.38) for hue, code in HUES.items()},
    **{f"pale-{hue}": _tint(code, 0.07) for hue, code in HUES.items()},
}

Stroke = Literal["solid", "dashed", "dotted"]


@dataclass(frozen=True)
class NodeStyle:
    name: str
    shape: Literal["round", "place", "box", "text", "cross", "point"]
    line: str = "ink"
    fill: str = "paper"
    text: str = "ink"
    width: float = 1.2
    stroke: Stroke = "solid"
    meaning: str = ""


@dataclass(frozen=True)
class LinkStyle:
    name: str
    line: str = "ink"
    text: str = "ink"
    width: float = 1.2
    stroke: Stroke = "solid"
    arrows: Literal["forward", "both", "none"] = "forward"
    ranks: bool = True
    """Whether the layout should put the head after the tail."""
    meaning: str = ""


def coloured(place: NodeStyle, hue: str) -> NodeStyle:
    return replace(place, line=hue, fill=f"light-{hue}")


START = NodeStyle("start", "point")
STATE = NodeStyle("state", "round", fill="mist")
CUT_STATE = replace(STATE, name="cut state", stroke="dashed", meaning="has further edges")
UNREACHABLE_STATE = NodeStyle("unreachable state", "round", line="red", text="red", width=2.4, meaning="unreachable")
WITNESS_STATE = NodeStyle("witness state", "round", line="blue", fill="sky", width=2)
OTHER_STATE = NodeStyle("other state", "round", line="faint", text="grey")
DEAD_END = NodeStyle("dead end", "cross", line="red", width=2.2)
PLACE = NodeStyle("place", "place", text="grey", width=1.4)
TRANSITION = NodeStyle("transition", "box", fill="mist")
LABEL = NodeStyle("action", "text")
LOOP_LABEL = NodeStyle("looping action", "round", line="grey", fill="mist", width=0.8, meaning="self-loop")

ENTRY = LinkStyle("entry")
ARC = LinkStyle("arc")
DOUBLE_ARC = LinkStyle("double arc", arrows="both")
UNEVEN_ARC = LinkStyle("uneven arc", arrows="both", meaning="−2 +3: takes 2 and puts back 3")
OTHER_EDGE = LinkStyle("other edge", "faint", "grey", width=1)
FIRES = LinkStyle("fires", "blue", "blue", width=2.2, meaning="must fire")
DISABLED = LinkStyle("disabled", "red", "red", 1.8, "dashed", "none", meaning="must be disabled")
DISTINCT = LinkStyle("distinct", "violet", "violet", 2.2, "dotted", "none", ranks=False, meaning="must differ")

# By the value of `LabelPair.presets`. As in the paper, disjoint presets get no line.
OF_PRESETS = {
    "equal": LinkStyle("equal", arrows="none", meaning="equal presets"),
    "included": LinkStyle("included", meaning="properly included"),
    "dashed": LinkStyle("maybe included", stroke="dashed", meaning="included or disjoint"),
    "overlap": LinkStyle("overlap", "blue", "blue", 1.8, "dotted", "none", meaning="share a place"),
    "contradiction": LinkStyle("contradiction", "red", "red", 2.2, arrows="none", meaning="contradiction"),
    "unknown": LinkStyle("unsettled", "faint", "grey", 1.2, "dashed", "none", meaning="no rule applies"),
}
