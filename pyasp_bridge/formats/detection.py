"""Tell a format by its content, and find where it begins below any title."""

import re
from collections.abc import Iterator
from itertools import islice

from pyasp_bridge.models.errors import InputError

from .catalogue import READERS, SUFFIXES, suffix_of
from .context import Context, shown

_MOST_TITLE_LINES = 10

_FILLER = re.compile(rb"(?:\s++|(?://|#)[^\n]*+|/\*.*?\*/)*+", re.DOTALL)
_APT_SECTIONS = rb"type|description|options|states|labels|arcs|places|transitions|flows|initial_marking|final_markings"
_PETRIFY_SECTIONS = rb"model|inputs|outputs|internals?|dummy|state[ \t]+graph|graph|marking|capacity"
_DOT_HEADING = rb'\s++|//[^\n]*+|/\*.*?\*/|"(?:[^"\\]|\\.)*+"|[\w.\x80-\xff-]++'
# Patterns are compiled on use, and the commonest format stands first.
_OPENINGS = {
    "aut": rb"(?i)des[ \t]*\(",
    "apt": rb'\.(?:name\s*"|(?:' + _APT_SECTIONS + rb")(?![\w,;]))",
    "petrify": rb"\.(?:name|" + _PETRIFY_SECTIONS + rb")(?![\w,;])",
    "pnml": rb"<(?:\?xml|!DOCTYPE|!--|(?:\w+:)?(?:pnml|net)[\s>/])",
    "json": rb'\{\s*"',
    "dot": rb"(?is)(?:strict\s+)?(?:di)?graph\b(?:" + _DOT_HEADING + rb"){0,9}+\{",
}
_TINA_NET = rb"net[ \t]++(?:\{.{0,300}?\}|[^\s,;|]++)(?:\s++|#.*+)*+"
_TINA_NODE = rb"(?:tr|pl|lb|pr|nt) [ \t]*+(?:[\w'\x80-\xff]++|\{(?:[^}\\\n]++|\\.)*+\})(?![ \t]*+[,;|])"
# These could be a title of another format, or a row of a table, so they count only where none of the above is found.
_WEAK_OPENINGS = {
    "lola": rb"(?:\s++|\{.*\}|\{[^}]*+\}|/\*(?s:.*?)\*/)*+"
    rb"(?:PLACE|SORT|FUNCTION|CONSTANT)(?:\s++[^\s,]|[;{])(?=(?s:.*?)\bMARKING\b)",
    "tina": _TINA_NET + rb"\Z|(?:" + _TINA_NET + rb")?" + _TINA_NODE,
    "fsm": rb"(?:(?:[^\s(]++[ \t]*+|.*?\S(?=\([0-9]++\) \w))\([0-9]++\).*+\s++)*+---\s(?:[^\"-]++|-[0-9])*+---",
}
_READ_ONLY_SUFFIXES = {".fsm": "fsm"}


def locate(data: bytes, forced: str | None, context: Context) -> tuple[str, bytes]:
    """The format, and the text with the lines above its beginning emptied."""
    suffix = suffix_of(context.name or "")
    if forced in ("csv", "tsv", "traces") or (not forced and suffix == ".traces"):
        return forced or "traces", data
    suggested = forced or (SUFFIXES | _READ_ONLY_SUFFIXES).get(suffix)
    openings = {name: opening for name, opening in _OPENINGS.items() if forced in (None, name)}
    # TINA allows a tab after a keyword, but without its suffix such a line is more likely a row of a table.
    if suggested == "tina" and re.match(rb"(?:\s++|#.*+)*+(?:net|tr|pl|lb|pr|nt)\t", data):
        return suggested, data
    if suggested in _WEAK_OPENINGS and (found := _begun(data, {suggested: _WEAK_OPENINGS[suggested]}, 0, context)):
        return found
    if found := _begun(data, openings, _MOST_TITLE_LINES, context):
        return found
    if not data.strip():
        raise InputError("the file is empty")
    if suggested not in ("csv", "tsv"):
        from .unread import refuse_unread_text

        refuse_unread_text(data, suffix)
        weak = {name: opening for name, opening in _WEAK_OPENINGS.items() if forced in (None, name)}
        if found := _begun(data, weak, _MOST_TITLE_LINES, context):
            return found
    lines = [line for _, line in islice(_lines(data), _MOST_TITLE_LINES + 1)]
    return forced or _without_opening(lines, data, suggested, context), data


def _lines(data: bytes) -> Iterator[tuple[int, bytes]]:
    """Where each line that is not blank or a comment begins, and its start. A header of columns is the last."""
    position = 0
    while (filler := _FILLER.match(data, position)) and (position := filler.end()) < len(data):
        end = data.find(b"\n", position)
        end = len(data) if end < 0 else end
        yield position, (line := data[position : min(end, position + 200)])
        if re.match(rb'(?i)"?source"?[,;\t]"?label"?[,;\t]"?target', line):
            return
        position = end


def _begun(data: bytes, openings: dict[str, bytes], most_titles: int, context: Context) -> tuple[str, bytes] | None:
    titles: list[tuple[int, bytes]] = []
    for position, line in islice(_lines(data), most_titles + 1):
        for name, opening in openings.items():
            if re.compile(opening).match(data, position):
                _pass_over(titles, name, data, context)
                return name, b"\n" * data.count(b"\n", 0, position) + data[position:] if position else data
        titles.append((position, line))
    return None


def _pass_over(titles: list[tuple[int, bytes]], format_name: str, data: bytes, context: Context) -> None:
    for position, title in titles:
        line = data.count(b"\n", 0, position) + 1
        is_declaration = format_name == "tina" and re.search(rb"->|\(\d+\)$|^(?:tr|pl|lb|pr)\s", title)
        if is_declaration or re.match(rb"\.\w|\(\s*\d+\s*[,;]", title):
            raise InputError(f"{shown(title)} is neither a title nor the beginning of a known format", line=line)
        context.warn(f"skipped {shown(title)} as a title", line)


def _without_opening(lines: list[bytes], data: bytes, suggested: str | None, context: Context) -> str:
    """An edge list has no keyword. For other text, the reader that the suffix suggests can best say what is wrong."""
    if any(re.fullmatch(rb"\(\s*\d+\s*[,;].*[,;]\s*\d+\s*\)\s*", line) for line in lines[:2]):
        return "aut"
    if suggested in (None, "table", "csv") and lines and re.match(rb"[<(\[{]|\xe2", lines[0]):
        from .languages.traces import announced_as_traces, has_brackets

        if has_brackets(data):
            return announced_as_traces(context)
    if lines and re.match(rb"<[\w:]+(?:[\s/][^>]*)?>(?![,;\t])", lines[0]):
        return "pnml"
    if lines and re.match(rb"[\d,]+ places?, [\d,]+ transitions?$|(?:un)?solvable as ", lines[0]):
        raise InputError("this is a table for people, which is not read; save a net as .json, .pnml or .apt")
    if suggested == "table":
        from .languages.traces import format_of_text

        return format_of_text(data, context)
    if suggested in _WEAK_OPENINGS:
        return suggested
    from .unread import refuse_unread_suffix

    refuse_unread_suffix(suffix_of(context.name or ""))
    has_columns = any(line.count(mark) >= 2 for line in lines for mark in b",;\t|")
    if suggested in ("csv", "tsv") or has_columns or any(re.match(rb'(?i)"?(?:source|from)"?[,;\t]', x) for x in lines):
        return "csv"
    if suggested:
        return suggested
    raise InputError(f"this is none of the formats {', '.join(READERS)}; for one trace a line, use --format traces")
