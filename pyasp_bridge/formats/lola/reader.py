"""Read LoLA's place/transition nets."""

import re
from collections.abc import Iterator

from pyasp_bridge.formats.context import Context, shown
from pyasp_bridge.formats.names import decoded
from pyasp_bridge.formats.net_builder import PlaceDraft, assemble
from pyasp_bridge.formats.tokens import Tokens
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.net import Net

from .writer import COMMENT_VERSION, KEYWORDS

# As in LoLA, a comment in braces ends at the last brace of its line.
_GAP = r"\s++|\{.*\}|\{[^}]*+\}|/\*(?s:.*?)\*/"
_NAME = r"(?!/\*)[^\s,;:(){}]++"
# LoLA 1 takes one of these after the net.
_TASKS = ("FORMULA", "ANALYSE", "AUTOMATON")
_HIGH_LEVEL_WORDS = ("SORT", "FUNCTION", "CONSTANT", "VAR", "GUARD")
_HIGH_LEVEL = "this is a high-level net; only place/transition nets are read, so unfold it first"

Entries = list[tuple[str, int]]


def read(data: bytes, context: Context) -> Net:
    text = data.decode()
    parser = _Parser(text, context)
    parser.parse()
    return _with_original_names(parser.places, parser.transitions, _comments(text), context)


class _Parser:
    def __init__(self, text: str, context: Context) -> None:
        self._tokens, self._context = Tokens(text, _GAP, _NAME, context), context
        self.places: dict[str, PlaceDraft] = {}
        self.transitions: dict[str, tuple[Entries, Entries]] = {}
        self._remarks: dict[str, int] = {}

    def parse(self) -> None:
        tokens = self._tokens
        self._expect("PLACE")
        while not tokens.skip("MARKING"):
            self._place_list()
        for name, count in self._entries():
            self.places[name].tokens += count
        while tokens.current and tokens.current not in _TASKS:
            self._transition()
        if tokens.current:
            self._pass_over_task()
        for remark, line in self._remarks.items():
            self._context.warn(remark, line)

    def _pass_over_task(self) -> None:
        tokens, task = self._tokens, self._tokens.current
        self._remarks[f"{task} and what follows are ignored: it is a question about the net"] = tokens.line
        while tokens.take():
            if tokens.current == "CONSUME":
                raise InputError(f"a transition follows {task}, which must stand after the net", line=tokens.line)

    def _place_list(self) -> None:
        tokens = self._tokens
        if tokens.skip("SAFE"):
            # LoLA only packs markings by it, and never stops a transition for it.
            self._remarks.setdefault("SAFE is ignored: it promises a bound, and enforces none", tokens.line)
            if tokens.current != ":":
                self._number("the bound after SAFE")
            tokens.expect(":")
        for line, name in self._listed("a place, or MARKING"):
            if name in self.places:
                raise InputError(f"the place {shown(name)} is declared twice", line=line)
            if tokens.current == ":":
                raise InputError(f"the place {shown(name)} has a sort, so {_HIGH_LEVEL}", line=line)
            self.places[name] = PlaceDraft(name, line)
            self._context.limits.check("states", len(self.places), line)

    def _transition(self) -> None:
        tokens = self._tokens
        self._expect("TRANSITION")
        line, name = tokens.line, self._name("a transition")
        if tokens.skip("WEAK") or tokens.skip("STRONG"):
            self._remarks.setdefault("fairness is ignored: it has no bearing on what can fire", line)
            tokens.expect("FAIR")
        self._expect("CONSUME")
        takes = self._entries()
        self._expect("PRODUCE")
        arcs = takes, self._entries()
        if self.transitions.setdefault(name, arcs) != arcs:
            raise InputError(f"the transition {shown(name)} is declared twice", line=line)
        self._context.limits.check("labels", len(self.transitions), line)

    def _entries(self) -> Entries:
        entries = []
        for line, name in self._listed("a place"):
            if name not in self.places:
                raise InputError(f"{shown(name)} is not declared under PLACE", line=line)
            entries.append((name, self._number(f"the count of {shown(name)}") if self._tokens.skip(":") else 1))
        return entries

    def _listed(self, meaning: str) -> Iterator[tuple[int, str]]:
        """The names up to a semicolon, with their lines. The caller takes what follows a name."""
        tokens = self._tokens
        while not tokens.skip(";"):
            yield tokens.line, self._name(meaning)
            if not tokens.skip(",") and tokens.current != ";":
                raise tokens.unexpected("',' or ';'")

    def _name(self, meaning: str) -> str:
        if self._tokens.current in KEYWORDS or not re.fullmatch(_NAME, self._tokens.current):
            raise self._tokens.unexpected(meaning)
        return self._tokens.take()

    def _number(self, meaning: str) -> int:
        line = self._tokens.line
        return self._context.number(self._tokens.take(), meaning, line)

    def _expect(self, keyword: str) -> None:
        if self._tokens.current.upper() in _HIGH_LEVEL_WORDS:
            raise InputError(_HIGH_LEVEL, line=self._tokens.line)
        self._tokens.expect(keyword)


def _comments(text: str) -> dict[tuple[str, str], str]:
    """What our own comments say, by their kind and the name in the file."""
    for version in re.findall(r"\{ petrasp-version (\S++) \}", text):
        if version != COMMENT_VERSION:
            raise InputError(
                f"petrasp's names have version {shown(version)} here, and this petrasp reads {COMMENT_VERSION}"
            )
    pattern = r"\{ petrasp-(place|transition|label|filler) (\S++)(?: =(\S*+))? \}"
    return {(kind, name): decoded(value) for kind, name, value in re.findall(pattern, text)}


def _with_original_names(
    places: dict[str, PlaceDraft],
    transitions: dict[str, tuple[Entries, Entries]],
    comments: dict[tuple[str, str], str],
    context: Context,
) -> Net:
    _drop_fillers(places, transitions, {name for kind, name in comments if kind == "filler"})
    labels: dict[str, str] = {}
    for key, (takes, puts) in transitions.items():
        if (name := comments.get(("transition", key), key)) in labels:
            raise InputError(f"a petrasp-transition comment gives two transitions the name {shown(name)}")
        labels[name] = comments.get(("label", key), name)
        for entries, consumes in ((takes, True), (puts, False)):
            for place, weight in entries:
                places[place].connect(name, weight, consumes=consumes)
    for key, draft in places.items():
        draft.name = comments.get(("place", key), key)
    return assemble(labels, list(places.values()), context)


def _drop_fillers(
    places: dict[str, PlaceDraft], transitions: dict[str, tuple[Entries, Entries]], fillers: set[str]
) -> None:
    """What was written only for the grammar's sake goes, unless it has been given a part in the net since."""
    for place in sorted(fillers & places.keys())[:1]:
        users = {name: arcs for name, arcs in transitions.items() if place in dict(arcs[0] + arcs[1])}
        if not places[place].tokens and all(
            name in fillers and arcs == ([(place, 1)], []) for name, arcs in users.items()
        ):
            del places[place]
            for name in users:
                del transitions[name]
