"""Read Aldebaran files, as CADP, mCRL2, TINA, LTSmin and synet write them."""

import re
from collections.abc import Collection, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyasp_bridge.formats.context import Context, counted, shown
from pyasp_bridge.formats.names import unescaped
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.hiding import SILENT_NAME
from pyasp_bridge.models.lts import LTS, NumberedStates

Column = NDArray[Any]

# A block this size stays in the processor's cache; below the second size, plain Python is quicker than numpy.
_BLOCK = 1 << 19
_BULK = 1 << 13

_HEADER = re.compile(rb"(?i)des\s*\(\s*(\d+)\s*[,;]\s*(\d+)\s*[,;]\s*(\d+)\s*\)[\s;,]*")
_EDGE = re.compile(rb"\(\s*+(\d++)\s*+[,;](.*)[,;]\s*+(\d++)\s*+\)[\s;,]*+")
# Two edges on one line must not pass for one edge with a long label.
EDGE_BREAK = r"[,;]\s*+\d++\s*+\)[\s;,]*+\(\s*+\d++\s*+[,;]"
_PROBABILISTIC = "this is a probabilistic transition system (a distribution stands for a state), which no net describes"


class _Labels:
    """Numbers the labels in the order of their first use, whichever way each is quoted."""

    def __init__(self, context: Context) -> None:
        self.numbers: dict[str, int] = {}
        self._spellings: dict[bytes, int] = {}
        self._limits = context.limits

    def number(self, spelling: bytes) -> int | None:
        """None if the text between the commas is not one label."""
        if spelling not in self._spellings:
            text = spelling.strip()
            if len(text) >= 2 and text[0] == text[-1] == ord('"'):
                text = text[1:-1]
            elif not text or text.startswith(b'"'):
                return None
            if b")" in text and re.search(EDGE_BREAK.encode(), text):
                return None
            self._spellings[spelling] = self.numbers.setdefault(text.decode(), len(self.numbers))
            self._limits.check("labels", len(self.numbers))
        return self._spellings[spelling]


def read(data: bytes, context: Context) -> LTS:
    first = re.search(rb"\S[^\n]*", data)
    if not first:
        raise InputError("the file is empty")
    header_line = data.count(b"\n", 0, first.start()) + 1
    if not (header := _HEADER.fullmatch(first[0])):
        if re.match(rb"(?i)des\s*+\(\s*+\d++\s++\d++/\d", first[0]):
            raise InputError(_PROBABILISTIC, line=header_line)
        raise InputError(f"expected the header des (initial, edges, states), not {shown(first[0])}", line=header_line)
    initial, edge_count, state_count = (context.number(n.decode(), "a count", header_line) for n in header.groups())

    labels = _Labels(context)
    source, label, target = _edges(data, first.end() + 1, header_line + 1, labels, context)
    numbers, start, source, target = _renumbered(initial, source, target)
    states = [str(number) for number in numbers] if numbers.dtype == object else NumberedStates(numbers)
    lts = LTS(states, labels.numbers, source, label, target, start)

    edges_agree = edge_count in (len(label), len(lts.label))
    if not edges_agree or state_count != len(states):
        context.warn(
            f"the header announces {counted(edge_count, 'edge')} and {counted(state_count, 'state')}, "
            f"but the file has {len(label):,} and {len(states):,}"
            + ("; it may be cut short" if edge_count > len(label) else "")
            + ("; states that no edge mentions are left out" if edges_agree and state_count > len(states) else ""),
            header_line,
        )
    lts = _without_state_descriptions(lts, context)
    lts.labels = tuple(map(unescaped, lts.labels))
    if len(set(lts.labels)) < len(lts.labels):
        raise InputError("a label occurs both as it is and in escaped form")
    return lts


def _edges(data: bytes, start: int, line: int, labels: _Labels, context: Context) -> list[Column]:
    parts = [_line_by_line(b"", line, labels, context)]
    count = 0
    for block in _blocks(data, start):
        context.deadline.check()
        columns = None
        if len(block) >= _BULK and context.limits.digits >= 8:
            from .bulk import regular_edges

            columns = regular_edges(block, labels.number)
        parts.append(columns or _line_by_line(block, line, labels, context))
        line += len(columns[0]) if columns else block.count(b"\n")
        count += len(parts[-1][0])
        context.limits.check("edges", count)
    return [np.concatenate(column) for column in zip(*parts, strict=True)]


def _blocks(data: bytes, start: int) -> Iterator[bytes]:
    while start < len(data):
        end = data.find(b"\n", start + _BLOCK) + 1 or len(data)
        yield data[start:end]
        start = end


def _line_by_line(block: bytes, first_line: int, labels: _Labels, context: Context) -> tuple[Column, Column, Column]:
    sources, numbers, targets = [], [], []
    surely_short = min(context.limits.digits, 18)
    for line, text in enumerate(map(bytes.strip, block.split(b"\n")), first_line):
        if not text:
            continue
        edge = _EDGE.fullmatch(text)
        if not edge or (number := labels.number(edge[2])) is None:
            if text.startswith((b"#", b"//", b"%")) or not text.strip(b",; \t"):
                continue
            raise InputError(_fault(text), line=line)
        source, target = edge[1], edge[3]
        if len(source) > surely_short or len(target) > surely_short:
            for state in (source, target):
                context.number(state.decode(), "a state", line)
        sources.append(int(source))
        numbers.append(number)
        targets.append(int(target))
    return _column(sources), _column(numbers), _column(targets)


def _column(numbers: list[int]) -> Column:
    largest = max(numbers, default=0)
    return np.array(numbers, dtype=np.int32 if largest < 2**31 else np.int64 if largest < 2**63 else object)


def _fault(text: bytes) -> str:
    if re.match(rb"\s*+\d++\s++\d++/\d", text.rpartition(b",")[2]):
        return _PROBABILISTIC
    if re.match(rb"(?i)des\s*\(", text):
        return "a second header: one file holds one transition system"
    if text.startswith(b"(") and b")" not in text[-2:]:
        return f"the edge {shown(text)} does not end with a bracket; the file may be cut short"
    return f"expected one edge (from, label, to) with numbers as states, not {shown(text)}"


def _renumbered(initial: int, source: Column, target: Column) -> tuple[Column, int, Column, Column]:
    """The state numbers that occur, in order, then the three arguments as indices into them."""
    largest = max(initial, int(source.max(initial=0)), int(target.max(initial=0)))
    if largest > 4 * len(source):
        # Numbers this sparse must not size an array.
        numbers, index = np.unique(np.concatenate((_column([initial]), source, target)), return_inverse=True)
        return numbers, int(index[0]), index[1 : len(source) + 1], index[len(source) + 1 :]
    occurs = np.zeros(largest + 1, dtype=np.bool_)
    occurs[source] = occurs[target] = occurs[initial] = True
    if occurs.all():
        return np.arange(largest + 1), initial, source, target
    rank = np.cumsum(occurs, dtype=np.int32) - 1
    return np.flatnonzero(occurs), int(rank[initial]), rank[source], rank[target]


def is_like_tina(labels: Collection[str]) -> bool:
    """TINA labels events `E.…` and silent steps `i`, and puts the names in a description between backquotes."""
    others = [label for label in labels if not label.startswith(("S.", "E."))]
    if not others or any(label.startswith("S.`") for label in labels):
        return True
    return any(label.startswith("E.") for label in labels) and all(re.fullmatch(SILENT_NAME, x) for x in others)


def _without_state_descriptions(lts: LTS, context: Context) -> LTS:
    """TINA describes a state by a self-loop labelled `S.…`."""
    if not is_like_tina(lts.labels):
        return lts
    is_event = np.array([not label.startswith("S.") for label in lts.labels], dtype=np.bool_)
    kept = is_event[lts.label]
    if kept.all() or (lts.source != lts.target)[~kept].any():
        return lts
    context.warn(f"left out {counted(int((~kept).sum()), 'self-loop')} labelled S.…, by which TINA describes states")
    events = [label for label in lts.labels if not label.startswith("S.")]
    label = (np.cumsum(is_event) - 1)[lts.label[kept]]
    return LTS(lts.states, events, lts.source[kept], label, lts.target[kept], lts.initial)
