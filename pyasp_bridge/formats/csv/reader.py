"""Read a list of edges as a spreadsheet or a script saves it: CSV or TSV."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from pyasp_bridge.formats import edge_table
from pyasp_bridge.formats.context import Context, shown
from pyasp_bridge.formats.edge_table import EdgeTable, IrregularError
from pyasp_bridge.formats.names import ESCAPE_PREFIX, unescaped
from pyasp_bridge.formats.pruning import warn_unless_all_reached
from pyasp_bridge.formats.unread import EVENT_LOG, refusal
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.lts import LTS

from .rows import Row, Rows, csv_reader

_DELIMITERS = ",\t;|"
_ROWS_INSPECTED = 30
_HEADINGS = (
    r"(?:source|src|from|tail|start|origin|current|pre)(?:state|node|id)?|state(?:from|1)?",
    r"(?:label|action|event|transition|activity|symbol|input|letter|edge)(?:name|label)?",
    r"(?:target|tgt|to|head|end|dest|dst|destination|next|successor|post)(?:state|node|id)?|state(?:to|2)",
)
_CASE = r"(?:case|trace)(?:id|no|number|name|key|conceptname)?"
_ACTIVITY = r"(?:activity|event|task|action)(?:id|name|label)?|conceptname"
_DATE = r"\d{4}[-/.]\d\d?[-/.]\d\d?(?:[T ].*)?|\d\d?[-/.]\d\d?[-/.]\d{4}(?:[T :].*)?"
_ADD_HEADER = "begin the file with a header such as source,label,target"


@dataclass(frozen=True)
class _Table:
    delimiter: str
    header: list[str] | None
    columns: list[int]
    """Those of source, label and target."""
    declarations: tuple[list[str], ...] = field(default_factory=lambda: ([], [], []))
    """The names that stand alone in a row, by their columns."""

    @property
    def width(self) -> int:
        return len(self.header) if self.header else max(self.columns) + 1

    def edges(self, rows: Iterable[Row]) -> Iterator[tuple[str, str, str]]:
        header, columns, width = self.header, self.columns, self.width
        for line, cells in rows:
            if cells == header:
                continue
            if len(cells) > width or (not header and any(cells[: columns[0]])):
                hint = f"quote a name that holds {self.delimiter!r}" + ("" if header else f", or {_ADD_HEADER}")
                raise InputError(f"this row has {len(cells)} cells, not {width}; {hint}", line=line)
            source, label, target = triple = [cells[column] if column < len(cells) else "" for column in columns]
            if source and label and target:
                yield unescaped(source), unescaped(label), unescaped(target)
            elif triple.count("") == 2 and (name := source or label or target).startswith(ESCAPE_PREFIX):
                self.declarations[triple.index(name)].append(unescaped(name))
            else:
                raise InputError(f"this row has no {('source', 'label', 'target')[triple.index('')]}", line=line)

    def name_in(self, cell: str) -> str:
        """For reading in bulk, which cannot tell an edge from a declaration or a repeated header."""
        if cell.isalnum() and cell not in (self.header or ()):
            return cell
        if '"' in cell:
            cell = cell.lstrip(" ")[1:-1].replace('""', '"')
        if not (name := cell.strip()) or (self.header and name == self.header[self.columns[0]]):
            raise IrregularError
        return unescaped(name)


def read(data: bytes, context: Context) -> LTS:
    beginning = data[:100_000].decode(errors="ignore")
    declared = re.match(r'"?sep=([^\w\s"]|\t)"?[,;\t]*(?=\n)', beginning)
    delimiter = declared[1] if declared else max(_DELIMITERS, key=lambda candidate: _fitness(beginning, candidate))
    start = len(declared[0].encode()) if declared else 0
    top = list(islice(Rows(data, start, delimiter).until(len(data)), _ROWS_INSPECTED))
    if is_event_log([cells for _, cells in top]):
        raise refusal(EVENT_LOG)
    titles, header, columns = _layout(top, context)
    rows = Rows(data, start, delimiter)
    for line, cells in islice(rows.until(len(data)), titles):
        context.warn(f"skipped {shown(' '.join(cells).strip())} as a title", line)

    table = _Table(delimiter, header, columns)
    edges = _edges(data, rows, table, context)
    if not header:
        _check_order(edges, top[titles][0])
    states, labels, initials = table.declarations
    if not edges and not initials:
        raise InputError("there are no edges")
    initial = initials[0] if initials else next(iter(edges.states))
    lts = edges.lts(initial, [edges.states[state] for state in states], labels)
    _warn_of_lookalikes("states", lts.states, lambda name: name.casefold().removesuffix(".0").rstrip("."), context)
    _warn_of_lookalikes("labels", lts.labels, str, context)
    # Two states that both reach all others give the same verdicts up to isomorphism, so only this case needs a word.
    if context.initial is None and not initials:
        warn_unless_all_reached(lts, f"the first source, {shown(initial)},", context)
    return lts


def _edges(data: bytes, rows: Rows, table: _Table, context: Context) -> EdgeTable:
    edges = EdgeTable(data, context, table.name_in)
    # The first row may be the header.
    edges.add(table.edges(islice(rows.until(len(data)), 1)))
    while (start := rows.position) < len(data):
        end = edge_table.block_end(data, start)
        if end - start >= edge_table.BULK and (table.header or not table.columns[0]):
            from pyasp_bridge.formats.bulk.cells import cells

            if edges.add_in_bulk(cells(edges.text, start, end, table.delimiter, table.width), table.columns):
                rows.skip_to(end)
                continue
        edges.add(table.edges(rows.until(end)))
    return edges


def _fitness(text: str, delimiter: str) -> tuple[bool, int, int]:
    """A header decides; without one, the rows with three cells do."""
    try:
        rows = list(islice(csv_reader(io.StringIO(text), delimiter), _ROWS_INSPECTED))
    except csv.Error:
        return False, 0, 0
    sizes = [sum(map(bool, row)) for row in rows]
    return any(map(header_columns, rows)), sizes.count(3), sum(size > 1 for size in sizes)


def header_columns(cells: list[str]) -> list[int] | None:
    """If the row is a header, the columns of source, label and target; -1 for a label that it lacks."""
    words = _words(cells)
    sources, labels, targets = ([i for i, word in enumerate(words) if re.fullmatch(h, word)] for h in _HEADINGS)
    if not sources or not targets:
        return None
    others = [i for i, word in enumerate(words) if word and i not in (sources[0], targets[0])]
    labels = [i for i in labels if words[i] == "label"] or labels or (others if len(others) == 1 else [-1])
    return [sources[0], labels[0], targets[0]]


def is_event_log(rows: list[list[str]]) -> bool:
    """Whether the first rows have columns for case and activity, or one of dates, and none for states."""
    # The start and end of an event are times.
    if any((columns := header_columns(row)) and _words(row)[columns[0]] != "start" for row in rows):
        return False
    if any(all(any(re.fullmatch(h, word) for word in _words(row)) for h in (_CASE, _ACTIVITY)) for row in rows[:3]):
        return True
    table = zip(*(row for row in rows[1:] if len(row) > 2), strict=False)
    dated = [all(re.fullmatch(_DATE, cell) for cell in column) for column in table]
    # An edge may have dates for both of its states, or for its label.
    return any(dated) and dated not in ([True, False, True], [False, True, False])


def _words(cells: list[str]) -> list[str]:
    return [re.sub(r"[\W_]", "", cell.lower()) for cell in cells]


def _layout(top: list[Row], context: Context) -> tuple[int, list[str] | None, list[int]]:
    """The number of title rows, the header if there is one, and the columns of source, label and target."""
    full_rows = 0
    for index, (line, cells) in enumerate(top):
        columns = header_columns(cells)
        # States may be called start and end, so a header is one whose names do not return as states below it.
        if columns and not _recur([cells[columns[0]], cells[columns[2]]], cells, top[:index] + top[index + 1 :]):
            if full_rows > 1:
                break
            _check_header(cells, columns, line, context)
            return index, cells, columns
        full_rows += len(cells) >= 3 and all(cells)
    for index, (_, cells) in enumerate(top):
        if sum(map(bool, cells)) >= 3:
            margin = next(column for column, cell in enumerate(cells) if cell)
            return index, None, [margin, margin + 1, margin + 2]
    raise InputError("no row has a source, a label and a target, split by commas, semicolons or tabs")


def _recur(names: list[str], header: list[str], rows: list[Row]) -> bool:
    if {"source", "target"} <= {name.lower() for name in names}:
        return False
    return any(name in cells for _, cells in rows if cells != header for name in names)


def _check_header(cells: list[str], columns: list[int], line: int, context: Context) -> None:
    if any(re.match(r"(?i)prob", cell) for cell in cells):
        raise InputError("this is a probabilistic transition system, which no net describes", line=line)
    if columns[1] < 0:
        raise InputError("the header names no column label, action or event", line=line)
    if ignored := [cell for column, cell in enumerate(cells) if cell and column not in columns]:
        context.warn(f"ignored the columns {', '.join(map(shown, ignored))}", line)


def _warn_of_lookalikes(kind: str, names: Sequence[str], blurred: Callable[[str], str], context: Context) -> None:
    """A table is often typed by hand, and one name spelt in two ways changes the verdict."""
    if (text := "".join(names)).isascii() and "." not in text and text in (text.lower(), text.upper()):
        return
    spellings: dict[str, str] = {}
    for name in names:
        if (other := spellings.setdefault(blurred(unicodedata.normalize("NFKC", name)), name)) != name:
            context.warn(f"{shown(other)} and {shown(name)} look alike, but are read as two {kind}")
            return


def _check_order(table: EdgeTable, line: int) -> None:
    """Without a header, refuse what looks like an unknown header or another order of columns."""
    if len(table) < 2:
        return
    edges = table.edges()
    sources, targets = (np.bincount(edges[:, column], minlength=len(table.states)) for column in (0, 2))
    labels = [table.states[label] for label in table.labels if label in table.states]
    if np.count_nonzero(sources * targets) < max(np.count_nonzero(sources[labels]), np.count_nonzero(targets[labels])):
        raise InputError(f"the label does not seem to be the middle column; {_ADD_HEADER}", line=line)
    if (sources + targets)[np.unique(edges[0, ::2])].sum() == 2:
        raise InputError(f"this row is no known header, nor an edge joined to the others; {_ADD_HEADER}", line=line)
