"""Traces as papers and programs print them: <a,b>, ('a', 'b') or ["a", "b"], alone or in a list of traces."""

import re
import warnings
from ast import literal_eval
from collections.abc import Iterable
from itertools import chain

Lines = list[tuple[int, str]]

_PAIRS = ("<>", "⟨⟩", "〈〉", "()", "[]")
_OPENING = "".join(pair[0] for pair in _PAIRS)
# A quote opens a label only at its start, so a' stays a label.
_QUOTED = r"""(?<![^\s,;<⟨〈(\[])(?:'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.|"")*+")(?=\s*+(?:[,;>⟩〉)\]]|$)|\s++['"])"""
_BRACKETED = "|".join(
    rf"{left}(?:{_QUOTED}|[^{left}{right}])*+{right}" for left, right in (map(re.escape, pair) for pair in _PAIRS)
)
# How often a trace occurs has no bearing on the language.
_COUNT_BEFORE = r"(?:\d++(?:[ \t]*+[:x×*][ \t]*+|[ \t]++))?"
_TRACE = rf"{_COUNT_BEFORE}({_BRACKETED})(?:[ \t]*+[\^:x×*]?[ \t]*+[\d⁰¹²³⁴-⁹]++)?\s*+,?\s*+"
# A log may have a name, as in L = [...], or be printed by Python's Counter.
_LOG_NAME = r"(?:\w++ *+= *+)?(?:Counter\((?=\{))?"


def without_brackets(numbered: Iterable[tuple[int, str]]) -> Lines:
    """What is inside each trace, with labels quoted as in CSV. Empty unless all of the text is traces in brackets."""
    rest = iter(numbered)
    first = next(rest, None)
    if first is None or not re.match(rf"{_LOG_NAME}{_COUNT_BEFORE}[{{{re.escape(_OPENING)}]", first[1]):
        return []
    lines = list(chain([first], rest))
    whole = "\n".join(text for _, text in lines)
    if log := re.fullmatch(rf"{_LOG_NAME}[\[{{(]\s*+((?:{_TRACE})++)(?:}}\)|[\]}})])", whole):
        return [(first[0], _inside(trace)) for trace in re.findall(_TRACE, log[1])]
    traces = [(line, re.fullmatch(_TRACE, text)) for line, text in lines]
    return [(line, _inside(found[1])) for line, found in traces if found] if all(found for _, found in traces) else []


def has_stray_bracket(label: str) -> bool:
    """Whether it looks like the first label of a trace whose brackets were kept. `x<y` and `x < y` do not."""
    return any(
        label.count(left) > label.count(right) and re.search(rf"(?<!\w){re.escape(left)}[\w'\"]", label)
        for left, right in map(tuple, _PAIRS)
    )


def _inside(trace: str) -> str:
    return re.sub(_QUOTED, _requoted, trace[1:-1].replace("\n", " ").strip())


def _requoted(found: re.Match[str]) -> str:
    if found[0][0] == '"' and "\\" not in found[0]:
        return found[0]
    try:
        with warnings.catch_warnings(action="ignore"):
            label: str = literal_eval(found[0])
    except (SyntaxError, ValueError):
        label = found[0][1:-1]
    return '"' + label.replace('"', '""') + '"'
