"""Read a text with one trace a line, and tell it from a list of edges."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import dropwhile, islice

from pyasp_bridge.formats.context import Context, shown
from pyasp_bridge.formats.csv.reader import header_columns, is_event_log
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.lts import LTS

from .brackets import has_stray_bracket, without_brackets
from .words import labels_of, prefix_tree

_LINES_INSPECTED = 200


def read(data: bytes, context: Context) -> LTS:
    """One separator holds for the whole file: else a trace of one long label would fall into characters."""
    bare = without_brackets(_lines(data))
    separator = _separator(bare or _lines(data), context)
    lts = prefix_tree((labels_of(text, separator, line) for line, text in bare or _lines(data)), context)
    if not lts.labels:
        raise InputError("there are no traces")
    labels = set(lts.labels)
    for label in lts.labels:
        if len(parts := re.split(r"[,;\s]+", label)) > 1 and labels.intersection(parts):
            context.warn(f"{shown(label)} is read as one label, because the file separates labels by {separator!r}")
            break
    if stray := next(filter(has_stray_bracket, lts.labels), None):
        context.warn(f"{shown(stray)} is read as a label; brackets are dropped only if each line is one trace in them")
    if separator and is_event_log([text.split(separator) for _, text in islice(_lines(data), _LINES_INSPECTED)]):
        context.warn("this looks like an event log with a row for each event, but each line is read as a whole trace")
    return lts


def has_brackets(data: bytes) -> bool:
    """Whether each line is a trace in brackets, with its labels separated as no XML tag is."""
    return any("," in text for _, text in without_brackets(_lines(data)))


def announced_as_traces(context: Context) -> str:
    context.warn("read as one trace a line; --format traces, or the suffix .traces, says so")
    return "traces"


def format_of_text(data: bytes, context: Context) -> str:
    """For a .txt file, whose suffix does not tell: "csv" or "traces". A guess is announced."""
    lines = [text for _, text in islice(_lines(data), _LINES_INSPECTED)]
    for delimiter in ",\t;|":
        try:
            rows = [list(filter(None, map(str.strip, row))) for row in csv.reader(lines, delimiter=delimiter)]
        except csv.Error:
            continue
        if is_event_log(rows) or any(len(row) >= 3 and header_columns(row) for row in rows):
            return "csv"
        sources, labels, targets = _columns(rows)
        if sources and len(sources & targets) >= max(len(sources & labels), len(labels & targets)):
            context.warn("read as a list of edges; if each line is a trace, use --format traces")
            return "csv"
    sources, labels, targets = _columns([line.split() for line in lines])
    if sources & targets and labels.isdisjoint(sources | targets):
        raise InputError("if these lines are edges, put commas between their parts; if traces, use --format traces")
    return announced_as_traces(context)


def _columns(rows: list[list[str]]) -> list[set[str]]:
    """The three columns, if most rows below any titles have three cells."""
    rows = list(dropwhile(lambda row: len(row) < 3, rows))
    triples = [row for row in rows if len(row) == 3]
    return [{row[column] for row in triples if 2 * len(triples) > len(rows)} for column in range(3)]


def _lines(data: bytes) -> Iterator[tuple[int, str]]:
    for line, raw in enumerate(io.BytesIO(data), 1):
        if (text := raw.decode().strip()) and not text.startswith("#"):
            yield line, text


def _separator(lines: Iterable[tuple[int, str]], context: Context) -> str:
    found: set[str] = set()
    for _, text in lines:
        context.deadline.check()
        bare = re.sub(r'"[^"]*"', '""', text)
        found.update(sign for sign in '\t;, "' if sign in bare)
    return next((sign for sign in "\t;, " if sign in found), " " if found else "")
