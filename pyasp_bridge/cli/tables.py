"""Plain-text tables."""

import re
from collections.abc import Sequence


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def natural_order(name: str) -> str:
    """A sort key that puts triangle(2) before triangle(10)."""
    return re.sub(r"\d+", lambda number: number[0].zfill(9), name)
