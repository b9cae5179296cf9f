"""Read the FSM files of mCRL2 and LTSmin: parameters, states, edges and perhaps an initial state, split by ---."""

import re
from collections.abc import Iterator

from pyasp_bridge.formats import edge_table
from pyasp_bridge.formats.context import Context, shown
from pyasp_bridge.formats.edge_table import EdgeTable
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.lts import LTS

_PROBABILISTIC = "this is a probabilistic transition system (a distribution stands for a state), which no net describes"
_PARAMETER = re.compile(r"[^\"]+?\(\s*+[0-9]++\s*+\)")
# LTSmin writes any number of labels on an edge, each a text or a number.
_LABEL = re.compile(r'"([^"]*+)"|(-?[0-9]++)')
_EDGE = re.compile(r'0*([1-9][0-9]*+)\s++0*([1-9][0-9]*+)((?:\s*+"[^"]*+"|\s++-?[0-9]++)++)')


class _Labels(dict[str, str]):
    """The label for what follows the states of an edge."""

    joined = ""
    """The first that has several parts."""

    def __missing__(self, text: str) -> str:
        parts = [quoted + number for quoted, number in _LABEL.findall(text)]
        label = self[text] = "|".join(parts)
        if parts[1:] and not self.joined:
            self.joined = label
        return label


def read(data: bytes, context: Context) -> LTS:
    parameters, states, transitions, *initials = _sections(data)
    width = _count_lines(data, parameters, _PARAMETER, 'a parameter such as b(2) Bool "F" "T"', context)
    values = re.compile(rf"(?:-?[0-9]++\s*+){{{width}}}$")
    count = _count_lines(data, states, values, f"a state with {width} numbers", context)
    context.limits.check("states", count)
    if count:
        context.warn("the values of the parameters are ignored: states are known by their numbers alone")

    def state(number: str, line: int) -> str:
        if context.number(number, "a state", line) > count > 0:
            raise InputError(f"there is no state {number}: the file lists {count:,}", line=line)
        return number

    edges, labels = EdgeTable(data, context), _Labels()
    for block in _blocks(data, transitions):
        rows = []
        for line, text in block:
            if not (edge := _EDGE.fullmatch(text)):
                cause = f'expected source, target and "label", with states numbered from 1, not {shown(text)}'
                raise InputError(_PROBABILISTIC if re.match(r"[0-9]++\s*+\[", text) else cause, line=line)
            rows.append((state(edge[1], line), labels[edge[3]], state(edge[2], line)))
        edges.add(rows)
    if labels.joined:
        context.warn(f"the labels of an edge are joined to one, such as {shown(labels.joined)}")
    initial = "1"
    for index, (line, text) in enumerate(row for span in initials for block in _blocks(data, span) for row in block):
        if index or not re.fullmatch(r"0*[1-9][0-9]*+", text):
            cause = _PROBABILISTIC if text[0] == "[" else f"expected one initial state, from 1 on, not {shown(text)}"
            raise InputError(cause, line=line)
        initial = state(text.lstrip("0"), line)
    names = list(map(str, range(1, count + 1))) or sorted({*edges.states, initial}, key=int)
    if int(names[-1]) > len(names):
        context.warn("the numbers of the states have gaps; states that no edge mentions are left out")
    return edges.lts(initial, [edges.states[name] for name in names])


def _sections(data: bytes) -> list[range]:
    sections, start = [], 0
    for rule in re.finditer(rb"(?m)^[ \t]*+---[ \t]*+$", data):
        sections.append(range(start, rule.start()))
        start = rule.end()
        if len(sections) > 3:
            raise InputError("a fifth section: one file holds one system", line=data.count(b"\n", 0, start) + 1)
    if len(sections) < 2:
        raise InputError(
            "expected parameters, states and transitions, split by lines of ---; the file may be cut short"
        )
    return [*sections, range(start, len(data))]


def _blocks(data: bytes, section: range) -> Iterator[list[tuple[int, str]]]:
    """The lines that hold something, with their numbers."""
    start, line = section.start, data.count(b"\n", 0, section.start) + 1
    while start < section.stop:
        end = min(edge_table.block_end(data, start), section.stop)
        lines = data[start:end].decode().split("\n")
        yield [(number, text) for number, text in enumerate(map(str.strip, lines), line) if text]
        start, line = end, line + len(lines) - 1


def _count_lines(data: bytes, section: range, pattern: re.Pattern[str], wanted: str, context: Context) -> int:
    count = 0
    for block in _blocks(data, section):
        context.deadline.check()
        for line, text in block:
            if not pattern.match(text):
                raise InputError(f"expected {wanted}, not {shown(text)}", line=line)
        count += len(block)
    return count
