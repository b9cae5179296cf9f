"""The sections of an .apt file, before their meaning is known."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from pyasp_bridge.formats import edge_table
from pyasp_bridge.formats.context import Context, shown
from pyasp_bridge.models.errors import InputError

if TYPE_CHECKING:
    from pyasp_bridge.formats.bulk.numbering import Numbering, Text

Options = dict[str, str]
Multiset = list[tuple[str, int]]

_GAP = r"(?:[\s,;]++|//[^\n]*+|/\*.*?\*/)*+"
_TOKEN = re.compile(_GAP + r'(\.[A-Za-z_]++|-?\d++\.\d++|-\d++|\w++|"[^"]*+"|->|/\*|.|\Z)', re.DOTALL)
# Names with nothing between them are split in bulk, a bounded run at a time.
_NAMES = re.compile(r"[A-Za-z0-9_ \t\n]{1,250000}+\w*+")
# APT follows each state with its marking in a comment, and we with its name in an option.
_COMMENTED_NAMES = re.compile(r"(?:\w++\s*+/\*[^*]*+\*/\s*+(?=\w)){1,5000}+")
_RENAMED = r'(\w++)\[petrasp_name="([^"]*+)"\]\s*+(?=\w)'
_IS_NAME = re.compile(r"\w+").fullmatch
LISTS = (".states", ".labels", ".places", ".transitions")


@dataclass
class Flow:
    transition: str
    takes: Multiset
    puts: Multiset
    options: Options
    position: int


@dataclass
class Document:
    text: str
    type: str | None = None
    sections: dict[str, int] = field(default_factory=dict)
    """Where each kind of section first begins."""
    declared: dict[str, list[str]] = field(default_factory=lambda: {section: [] for section in LISTS})
    options: dict[str, dict[str, Options]] = field(default_factory=lambda: {section: {} for section in LISTS})
    symbols: defaultdict[str, int] = field(default_factory=lambda: defaultdict(count().__next__))
    arcs: list[NDArray[np.int32]] = field(default_factory=list)
    """The names under .arcs, as values of `symbols`."""
    flows: list[Flow] = field(default_factory=list)
    marking: Multiset = field(default_factory=list)
    final_markings: list[Multiset] = field(default_factory=list)

    def line(self, position: int) -> int:
        return self.text.count("\n", 0, position) + 1

    def line_of(self, name: str, section: str, occurrence: int = 1) -> int | None:
        """Search again for a name, which is cheaper than keeping the position of each."""
        current, in_options = None, False
        for token in _TOKEN.finditer(self.text):
            word = token[1]
            current = word if word.startswith(".") else current
            in_options = word == "[" or (in_options and word != "]")
            if word == name and current == section and not in_options and not (occurrence := occurrence - 1):
                return self.line(token.start(1))
        return None


class Parser:
    def __init__(self, text: str, context: Context) -> None:
        self._document = Document(text)
        self._text, self._context = text, context
        self._end = self._start = self._steps = 0
        self._token = ""
        self._bulk: tuple[Text, Numbering] | None = None
        self._advance()

    def document(self) -> Document:
        document = self._document
        while self._token:
            section, position = self._token, self._start
            if section in (".type", ".initial_marking") and section in document.sections:
                raise InputError(f"a second {section}", line=document.line(position))
            document.sections.setdefault(section, position)
            if not section.startswith("."):
                raise self._unexpected("a section such as .states or .places")
            self._advance()
            if section in LISTS:
                self._declarations(section)
            elif section == ".arcs":
                self._arcs()
            elif section == ".flows":
                self._flows()
            elif section == ".type":
                if self._token not in ("LTS", "PN", "LPN"):
                    raise self._unexpected("the type LTS, PN or LPN")
                document.type = self._advance()
            elif section in (".name", ".description"):
                if len(self._token) < 2 or self._token[0] != '"':
                    raise self._unexpected("text in quotes")
                self._advance()
            elif section == ".options":
                self._options()
            elif section == ".initial_marking":
                document.marking = self._multiset() if self._token == "{" else []
            elif section == ".final_markings":
                while self._token == "{":
                    document.final_markings.append(self._multiset())
            else:
                from pyasp_bridge.formats.net_builder import refuse_special_arc

                refuse_special_arc(section, document.line(position))
                raise InputError(f"unknown section {shown(section)}", line=document.line(position))
        return document

    def _advance(self) -> str:
        self._steps += 1
        if not self._steps % 4096:
            self._context.deadline.check()
        passed, match = self._token, _TOKEN.match(self._text, self._end)
        assert match is not None
        self._token, (self._start, self._end) = match[1], match.span(1)
        return passed

    def _unexpected(self, wanted: str) -> InputError:
        found = {"": "the end of the file", '"': "a quote that is not closed", "/*": "a comment that is not closed"}
        line = self._document.line(self._start if self._token else len(self._text.rstrip()))
        return InputError(f"expected {wanted}, but found {found.get(self._token) or shown(self._token)}", line=line)

    def _expect(self, token: str) -> None:
        if self._token != token:
            raise self._unexpected(repr(token))
        self._advance()

    def _name(self, meaning: str) -> str:
        if not _IS_NAME(self._token):
            raise self._unexpected(meaning)
        return self._advance()

    def _runs(self) -> Iterator[tuple[int, str, Options]]:
        """Runs of names: where each begins, its text, and the options of its last name."""
        while _IS_NAME(self._token):
            self._context.deadline.check()
            start = self._start
            if run := _NAMES.match(self._text, start):
                self._end = run.end()
            names = self._text[start : self._end]
            self._advance()
            yield start, names, self._bracketed_options()
        if self._token and not self._token.startswith("."):
            raise self._unexpected("a name of letters, digits and _")

    def _declarations(self, section: str) -> None:
        declared = self._document.declared[section]
        for _, names, options in self._runs():
            declared += names.split()
            self._context.limits.check("states" if section in (".states", ".places") else "labels", len(declared))
            if options:
                self._document.options[section][declared[-1]] = options
            self._uniform_declarations(section)

    def _uniform_declarations(self, section: str) -> None:
        """Take in one step a run of declarations that are all written as a program writes them."""
        declared = self._document.declared[section]
        if run := _COMMENTED_NAMES.match(self._text, self._start):
            declared += re.sub(r"/\*[^*]*+\*/", " ", run[0]).split()
        elif run := re.compile(f"(?:{_RENAMED}){{1,5000}}").match(self._text, self._start):
            for name, original in re.findall(_RENAMED, run[0] + "_"):
                declared.append(name)
                self._document.options[section][name] = {"petrasp_name": original}
        else:
            return
        self._end = run.end()
        self._advance()

    def _arcs(self) -> None:
        total = 0
        for start, names, options in self._runs():
            self._document.arcs.append(self._symbols(start, names))
            total += len(self._document.arcs[-1])
            if any(key.lower().startswith("prob") for key in options):
                line = self._document.line(self._start)
                raise InputError("this is a probabilistic transition system, which no net describes", line=line)
        if total % 3:
            line = self._document.line(len(self._text[: self._start].rstrip()))
            raise InputError("an arc under .arcs lacks one of source, label and target", line=line)

    def _symbols(self, start: int, names: str) -> NDArray[np.int32]:
        number_of = self._document.symbols.__getitem__
        if len(names) >= edge_table.BULK and names.isascii():
            from pyasp_bridge.formats.bulk.cells import words
            from pyasp_bridge.formats.bulk.numbering import Numbering, Text

            if not self._bulk:
                # With a byte for each character, positions stay as they are.
                text = Text(self._text.encode("ascii", "replace"))
                self._bulk = text, Numbering(text, number_of)
            if spans := words(self._bulk[0], start, start + len(names)):
                return self._bulk[1].numbers(*spans)
        return np.fromiter(map(number_of, names.split()), np.int32)

    def _flows(self) -> None:
        while self._token and not self._token.startswith("."):
            position = self._start
            transition = self._name("a transition")
            self._expect(":")
            takes = self._multiset()
            self._expect("->")
            self._document.flows.append(Flow(transition, takes, self._multiset(), self._bracketed_options(), position))

    def _multiset(self) -> Multiset:
        self._expect("{")
        entries = []
        while self._token != "}":
            position = self._start
            name, weight = self._name("a place or '}'"), 1
            if self._token == "*":
                try:
                    weight = self._context.number(name, "a multiplicity")
                except InputError as error:
                    raise InputError(error.cause, line=self._document.line(position)) from None
                self._advance()
                name = self._name("a place")
            entries.append((name, weight))
        self._advance()
        return entries

    def _bracketed_options(self) -> Options:
        if self._token != "[":
            return {}
        self._advance()
        options = self._options()
        self._expect("]")
        return options

    def _options(self) -> Options:
        options = {}
        while _IS_NAME(self._token):
            key = self._advance()
            options[key] = ""
            if self._token == "=":
                self._advance()
                if not re.match(r'-?\w|"(?s:.)', self._token):
                    raise self._unexpected("a value")
                options[key] = self._advance().strip('"')
        return options
