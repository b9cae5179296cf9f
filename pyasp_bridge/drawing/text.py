"""Users' names as they are shown, and the room that they take."""

import re
import unicodedata
from itertools import accumulate

FONT_SIZE = 14
SMALL_FONT_SIZE = 12
LINE_SPACING = 1.2
WRAP_WIDTH = 210

# What a break after each character costs, as a share of the line by which it may miss the middle.
_BREAK_AFTER = {"/": 0.0} | dict.fromkeys(" |;", 0.15) | dict.fromkeys(",:(", 0.25) | dict.fromkeys("_.+-&=)", 0.3)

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


def lines_of(text: str, width: float = WRAP_WIDTH) -> list[str]:
    return [part for line in visible(text).split("\n") for part in _wrapped(line, width)]


def extent(text: str, font_size: float = FONT_SIZE) -> complex:
    """An estimate of width and height in points. It asks no font, so a layout is the same on every machine."""
    lines = lines_of(text)
    return complex(max(width_of(line, font_size) for line in lines), font_size * LINE_SPACING * len(lines))


def width_of(line: str, font_size: float = FONT_SIZE) -> float:
    return font_size * sum(map(_ems, line))


def _wrapped(line: str, width: float) -> list[str]:
    """The line cut in two near its middle, best after punctuation, until the parts fit. No character is dropped."""
    whole = width_of(line)
    if whole <= width:
        return [line]
    before = list(accumulate(map(width_of, line), initial=0))

    def badness(cut: int) -> float:
        splits_a_letter = unicodedata.category(line[cut])[0] == "M" or "\u200d" in line[cut - 1 : cut + 1]
        return abs(before[cut] / whole - 0.5) + _BREAK_AFTER.get(line[cut - 1], 0.5) + splits_a_letter

    cut = min(range(1, len(line)), key=badness)
    return _wrapped(line[:cut], width) + _wrapped(line[cut:], width)


def _ems(character: str) -> float:
    return _WIDTHS.get(character) or (1.1 if unicodedata.east_asian_width(character) in "WF" else 0.72)
