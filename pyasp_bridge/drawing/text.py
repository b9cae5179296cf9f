"""Users' names as they are shown, and the room that they take."""

import re
import unicodedata

FONT_SIZE = 14
SMALL_FONT_SIZE = 12
LINE_SPACING = 1.2

# Controls other than the newline, what XML cannot hold, and marks that would reorder the text around them.
_UNSHOWABLE = re.compile("[\0-\t\v-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")

# Upper bounds for Helvetica and its look-alikes, in ems.
_WIDTHS = {
    character: width
    for characters, width in [
        (" !',./:;I[\\]fijlt|", 0.29),
        ('"()*-`r{}', 0.39),
        ("#$0123456789?J^_Labcdeghknopqsuvxyz", 0.56),
        ("%@MWm", 0.95),
    ]
    for character in characters
}


def visible(text: str) -> str:
    """The text with each character that has no picture spelt out, as in [U+0007]."""
    return _UNSHOWABLE.sub(lambda match: f"[U+{ord(match[0]):04X}]", text)


def lines_of(text: str) -> list[str]:
    return visible(text).split("\n")


def extent(text: str, font_size: float = FONT_SIZE) -> tuple[float, float]:
    """An estimate of width and height in points. It asks no font, so a layout is the same on every machine."""
    lines = lines_of(text)
    return font_size * max(sum(map(_width, line)) for line in lines), font_size * LINE_SPACING * len(lines)


def _width(character: str) -> float:
    return _WIDTHS.get(character) or (1.1 if unicodedata.east_asian_width(character) in "WF" else 0.72)
