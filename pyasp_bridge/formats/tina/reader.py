"""Read TINA's textual nets. A net is the superposition of its declarations, so a node may have several."""

import re

from pyasp_bridge.formats.context import Context, shown
from pyasp_bridge.formats.names import unescaped
from pyasp_bridge.formats.net_builder import PlaceDraft, assemble, special_arc
from pyasp_bridge.formats.tokens import Tokens
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.net import Net

KEYWORDS = ("net", "tr", "pl", "lb", "pr", "nt")

_NAME = r"[\w']++|\{(?:[^}\\]++|\\(?s:.))*+\}"
_INTERVAL = r"[\[\]]\s*+[0-9]++\s*+,\s*+(?:[0-9]++|w)\s*+[\[\]]"
_SPECIAL_ARCS = {"?": "test", "?-": "inhibitor", "!": "stopwatch", "!-": "stopwatch-inhibitor", "**": "reset"}
# Each multiplies a number by a further thousand.
_FACTORS = "KMGTPE"


def read(data: bytes, context: Context) -> Net:
    return _Parser(data.decode(), context).net()


class _Parser:
    def __init__(self, text: str, context: Context) -> None:
        self._tokens = Tokens(text, r"\s++|#.*+", rf"{_NAME}|->|[?!]-?|\*\*|{_INTERVAL}", context)
        self._context = context
        self._places: dict[str, PlaceDraft] = {}
        self._labels: dict[str, str] = {}
        """For each transition its label, or its name if it has none."""
        self._marked: set[str] = set()
        self._relabelled: list[tuple[str, str | None, int]] = []
        self._remarks: dict[str, tuple[str, int]] = {}
        """The first remark of each kind, with its line."""

    def net(self) -> Net:
        tokens = self._tokens
        while tokens.current:
            line = tokens.line
            if tokens.skip("tr"):
                self._transition_declaration()
            elif tokens.skip("pl"):
                self._place_declaration()
            elif tokens.skip("lb"):
                self._relabelled.append((self._name("a place or transition"), self._label(), line))
            elif tokens.skip("net"):
                self._name("the name of the net")
                # Converters leave a name such as Peterson-PT-2 without its braces.
                while tokens.skip("-") or tokens.skip("."):
                    if tokens.line == line:
                        tokens.take()
            elif tokens.skip("nt"):
                for part in ("the name of a note", "0 or 1", "the text of a note"):
                    self._name(part)
            elif tokens.current == "pr":
                raise InputError("priorities are not supported: only place/transition nets are read", line=line)
            else:
                raise tokens.unexpected("a declaration such as tr or pl")
        self._apply_old_labels()
        for remark, line in self._remarks.values():
            self._context.warn(remark, line)
        return assemble(self._labels, list(self._places.values()), self._context)

    def _transition_declaration(self) -> None:
        tokens, name = self._tokens, self._transition()
        if tokens.skip(":"):
            self._set_label(name, self._label())
        if tokens.current[:1] in ("[", "]"):
            if len(tokens.current) == 1:
                raise tokens.unexpected("an interval such as [0,2] or ]1,w[")
            if "".join(tokens.current.split()) != "[0,w[":
                self._remark("times", "firing times are ignored: the net is read as untimed")
            tokens.take()
        if self._at_name() or tokens.current == "->":
            while self._at_name():
                self._arc(tokens.line, self._place(), name, consumes=True)
            tokens.expect("->")
            while self._at_name():
                self._arc(tokens.line, self._place(), name, consumes=False)

    def _place_declaration(self) -> None:
        tokens, place = self._tokens, self._place()
        if tokens.skip(":"):
            self._remark("labels", "the labels of places are ignored")
            self._label()
        if tokens.skip("("):
            line, count = tokens.line, self._number("a marking")
            tokens.expect(")")
            if place.name in self._marked:
                self._remark("markings", f"a second marking of {shown(place.name)}: the tokens are added", line)
            place.tokens += count
            self._marked.add(place.name)
        if self._at_name() or tokens.current == "->":
            while self._at_name():
                self._arc(tokens.line, place, self._transition(), consumes=False)
            tokens.expect("->")
            while self._at_name():
                self._arc(tokens.line, place, self._transition(), consumes=True)

    def _arc(self, line: int, place: PlaceDraft, transition: str, *, consumes: bool) -> None:
        tokens = self._tokens
        if tokens.current in _SPECIAL_ARCS:
            raise special_arc(_SPECIAL_ARCS[tokens.current], tokens.line)
        weight = self._number("a weight") if tokens.skip("*") else 1
        if transition in (place.consume if consumes else place.produce):
            source, target = (place.name, transition) if consumes else (transition, place.name)
            self._remark("arcs", f"a second arc from {shown(source)} to {shown(target)}: the weights are added", line)
        place.connect(transition, weight, consumes=consumes)

    def _apply_old_labels(self) -> None:
        """`lb` is an older way to give a label, and may precede its node."""
        for name, label, line in self._relabelled:
            if name in self._labels:
                self._set_label(name, label)
            elif name in self._places:
                self._remark("labels", "the labels of places are ignored", line)
            else:
                raise InputError(f"lb names {shown(name)}, which is no place or transition", line=line)

    def _set_label(self, transition: str, label: str | None) -> None:
        self._labels[transition] = transition if label is None else label

    def _transition(self) -> str:
        line, name = self._tokens.line, self._name("a transition")
        self._labels.setdefault(name, name)
        self._context.limits.check("labels", len(self._labels), line)
        return name

    def _place(self) -> PlaceDraft:
        line, name = self._tokens.line, self._name("a place")
        if name not in self._places:
            self._places[name] = PlaceDraft(name, line)
            self._context.limits.check("states", len(self._places), line)
        return self._places[name]

    def _label(self) -> str | None:
        return None if self._tokens.skip("{}") else self._name("a label")

    def _at_name(self) -> bool:
        return self._tokens.current not in KEYWORDS and bool(re.fullmatch(_NAME, self._tokens.current))

    def _name(self, meaning: str) -> str:
        if not self._at_name():
            raise self._tokens.unexpected(meaning)
        token = self._tokens.take()
        return unescaped(re.sub(r"\\([{}\\])", r"\1", token[1:-1])) if token[0] == "{" else token

    def _number(self, meaning: str) -> int:
        line, text = self._tokens.line, self._tokens.take()
        if len(text) > 1 and text[-1] in _FACTORS:
            text = text[:-1] + "000" * (_FACTORS.index(text[-1]) + 1)
        return self._context.number(text, meaning, line)

    def _remark(self, kind: str, remark: str, line: int | None = None) -> None:
        self._remarks.setdefault(kind, (remark, line or self._tokens.line))
