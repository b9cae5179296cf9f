"""What discovery finds, as text, as JSON and as a file of rules."""

import os
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

from pyasp_bridge.explanation.wording.phrases import DENIALS, STATEMENTS, listed
from pyasp_bridge.formats import text_of
from pyasp_bridge.formats.atomic import write_atomically
from pyasp_bridge.formats.context import counted
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.result import JSON_VERSION
from pyasp_bridge.models.target import Target

from .patterns import Fact

FORMAT_VERSION = 1
_VARIABLES = "ABC"


@dataclass(repr=False)
class DiscoveredRule:
    """No net of the class has so many different labels with these facts."""

    _labels: int
    _literals: list[tuple[Fact, bool]]
    proved: bool = False
    """If not, it is a conjecture."""
    reason: str | None = None
    """Why it is not proved."""
    id: str = ""
    lts: LTS | None = None
    """The smallest that it refutes, and that the rules in force do not. One with a net is preferred."""

    @property
    def facts(self) -> list[str]:
        return ["not " * (not value) + _atom(fact) for fact, value in self._literals]

    @property
    def body(self) -> str:
        """The facts about different labels, as clingo reads them."""
        related = [set(fact[1:]) for fact, value in self._literals if value]
        unbound = (label for label in range(self._labels) if not any(label in labels for labels in related))
        apart = (pair for pair in combinations(range(self._labels), 2) if set(pair) not in related)
        occurring = (_atom(("occurs", label)) for label in unbound)
        return ", ".join((*occurring, *self.facts, *(f"{_VARIABLES[a]} != {_VARIABLES[b]}" for a, b in apart)))

    @property
    def sentence(self) -> str:
        if not self._literals:
            return f"There are never {self._labels} different labels."
        *others, (last, value) = self._literals
        named = {label for fact, _ in self._literals for label in fact[1:]}
        conditions = [_words(*literal) for literal in others]
        conditions += (
            f"there is a further label {_VARIABLES[n].lower()}" for n in range(self._labels) if n not in named
        )
        return f"{f'If {listed(conditions)}, then' if conditions else 'Always,'} {_words(last, not value)}."

    def asp(self) -> str:
        premises = ", ".join(_atom(fact) if value else f"no({_atom(fact)})" for fact, value in self._literals)
        lines = (
            f'rule({self.id}, necessary, "petrasp discover",\n    "{self.sentence}").',
            f"because({self.id}, contradiction, ({premises}{',' * (len(self._literals) == 1)})) :-",
            f"    {self.body}, active({self.id}).",
        )
        text = "\n".join(lines)
        return text if self.proved else textwrap.indent(f"A conjecture, neither proved nor refuted.\n{text}", "% ")

    def to_dict(self) -> dict[str, Any]:
        lts = self.lts and {"initial": self.lts.states[self.lts.initial], "edges": [list(e) for e in self.lts.edges()]}
        verdict = "proved" if self.proved else "conjecture"
        return {
            "id": self.id,
            "verdict": verdict,
            "reason": self.reason,
            "sentence": self.sentence,
            "facts": self.facts,
            "lts": lts,
        }

    def __repr__(self) -> str:
        lines = [textwrap.fill(self.sentence, 110), f"never: {', '.join(self.facts)}", self.reason]
        if self.lts:
            lines.append(f"The smallest LTS that needs it:\n{textwrap.indent(text_of(self.lts, 'aut').rstrip(), '  ')}")
        body = textwrap.indent("\n".join(filter(None, lines)), "  ")
        return f"{self.id}: {'proved' if self.proved else 'a conjecture'}\n{body}"


def _atom(fact: Fact) -> str:
    return f"{fact[0]}({', '.join(_VARIABLES[label] for label in fact[1:])})"


def _words(fact: Fact, value: bool) -> str:
    return (STATEMENTS if value else DENIALS)[fact[0]].format(*(_VARIABLES[label].lower() for label in fact[1:]))


@dataclass(repr=False)
class Discovery:
    """The rules that were found, and what is known of all combinations of facts about so many labels."""

    target: Target
    labels: int
    rules: list[DiscoveredRule] = field(default_factory=list)
    combinations: dict[str, int] = field(default_factory=dict)
    """How many are shown by a net, in no LTS, refuted by the rules in force, refuted by the new ones, and open."""
    stopped: str | None = None
    """The limit that ended the search."""

    @property
    def complete(self) -> bool:
        """Whether each combination is shown by a net or has a proof that none shows it."""
        return not self.stopped and not self.combinations["open"]

    def save(self, path: str | os.PathLike[str]) -> None:
        """As a file that `rules=` and `--rules` take."""
        # A class file may have any name.
        heading = (
            f"petrasp rules, version {FORMAT_VERSION}. They are true of {self.target} nets, and perhaps of no others."
        )
        write_atomically(
            path, "\n\n".join((f"% {' '.join(heading.split())}", *(rule.asp() for rule in self.rules))) + "\n"
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "version": JSON_VERSION,
            "class": self.target.net_class,
            "side_conditions": self.target.side_conditions_dict(),
            "labels": self.labels,
            "complete": self.complete,
            "combinations": self.combinations,
            "rules": [rule.to_dict() for rule in self.rules],
            "stopped": self.stopped,
        }

    def __repr__(self) -> str:
        return "\n\n".join((*map(str, self.rules), "\n".join(self._summary())))

    def _summary(self) -> Iterator[str]:
        proved = sum(rule.proved for rule in self.rules)
        conjectures = f" and {counted(len(self.rules) - proved, 'conjecture')}" * (proved < len(self.rules))
        yield f"Found {counted(proved, 'new rule')}{conjectures} for {self.target}."
        yield f"Of the {sum(self.combinations.values()):,} combinations of facts about {self.labels} labels,"
        yield from (f"{count:>9,}  {_MEANINGS[kind]}" for kind, count in self.combinations.items() if count)
        if self.complete:
            yield f"The theory is complete on {self.labels} labels: no rule about their facts can refute more."
        else:
            yield f"The theory is not known to be complete{f', as {self.stopped}' if self.stopped else ''}."


_MEANINGS = {
    "shown": "are shown by a net",
    "in_no_lts": "occur in no LTS",
    "refuted_before": "are refuted by the rules in force",
    "refuted_now": "are refuted by the new rules",
    "open": "are open",
}
