"""The results of claims, as text, as JSON and in a notebook."""

import re
import textwrap
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from html import escape
from typing import Any

from pyasp_bridge.formats import text_of
from pyasp_bridge.formats.context import counted
from pyasp_bridge.models.result import JSON_VERSION
from pyasp_bridge.solvers.asp import term_text
from pyasp_bridge.workbench.claims.claim import Claim
from pyasp_bridge.workbench.instances.reach import Stop

from .counterexample import Answered, Counterexample
from .tally import Tally

_MOST_ANSWERS_SHOWN = 8
_STATE_A_PREMISE = "state which instances put it to the test with `premise :- ...`"


@dataclass(repr=False)
class Report:
    """What was found for one claim."""

    name: str
    verdict: str
    """holds, vacuous, refuted or undecided."""
    instances: int
    met_premise: int
    undecided: int
    premises: dict[str, int]
    """For each argument of premise/1, the instances that derived it."""
    classes: list[str]
    """Those that the claim was run for, if it depends on one."""
    counterexample: Counterexample | None
    files: list[str]
    """Where the counterexample was written."""
    _claim: Claim
    _refutable: bool
    _is_provable: Callable[[], bool]

    @classmethod
    def of(
        cls,
        claim: Claim,
        classes: list[str],
        tally: Tally,
        found: Counterexample | None,
        stopped: bool,
        refutable: bool,
        is_provable: Callable[[], bool],
    ) -> "Report":
        verdict = "undecided" if stopped and not found else tally.verdict
        if verdict == "vacuous" and tally.instances and claim.premise_is_violation:
            verdict = "holds"
        if verdict == "holds" and not refutable:
            verdict = "vacuous"
        premises = dict(sorted(tally.premises.items(), key=lambda item: _numbers_padded(item[0])))
        counts = tally.instances, tally.met_premise, tally.undecided
        return cls(claim.file.name, verdict, *counts, premises, classes, found, [], claim, refutable, is_provable)

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "verdict": self.verdict,
            "classes": self.classes,
            "solvable_only": self._claim.needs_a_net,
            "instances": self.instances,
            "met_premise": self.met_premise,
            "undecided": self.undecided,
            "premises": self.premises,
            "counterexample": self.counterexample and self.counterexample.to_dict() | {"files": self.files},
        }

    def __repr__(self) -> str:
        verdict = "holds vacuously" if self.verdict == "vacuous" and self._refutable else self.verdict
        classes = f" (for {', '.join(self.classes)})" if self.classes else ""
        body = "\n".join(filter(None, (self._claim.sentence, *self._counts(), *self._refutation())))
        return f"{self.name}{classes}: {verdict}\n{textwrap.indent(body, '  ')}"

    def _repr_html_(self) -> str:
        picture = self.counterexample.lts._repr_html_() if self.counterexample else ""
        return f"<pre>{escape(str(self))}</pre>{picture}"

    def _counts(self) -> Iterator[str]:
        claim = self._claim
        checked = counted(self.instances, "solvable instance" if claim.needs_a_net else "instance")
        if self.verdict == "holds" and not self.met_premise:
            yield f"{checked} checked, 0 undecided."
            yield f"Only a counterexample would meet the premise that was inferred; {_STATE_A_PREMISE}."
        else:
            yield f"{checked} checked, {self.met_premise:,} met the premise, {self.undecided:,} undecided."
        if self.verdict == "vacuous" and not self._refutable:
            yield "None of these instances could have refuted the claim, so this says nothing about it."
        elif self.verdict == "vacuous":
            yield "No instance met the premise, so this says nothing about the claim."
            if claim.premise_may_be_violation:
                yield f"If that premise is just what the claim denies, {_STATE_A_PREMISE}."
        if not self.counterexample:
            own = claim.file.rule and term_text(claim.file.rule)
            yield from (f"{number:>9,}  {term}" for term, number in self.premises.items() if term != own)
        if self.verdict == "holds" and self._is_provable():
            yield "That is no proof, but `petrasp prove` can look for one."

    def _refutation(self) -> Iterator[str]:
        if not (found := self.counterexample):
            return
        smallest = "The smallest counterexample" + " among those decided" * bool(self.undecided)
        yield f"{smallest}{f', for {found.target}' * (len(self.classes) > 1)}: {', '.join(self.files)}".rstrip()
        is_cyclic = len(found.lts.source) == len(found.lts.states)
        shown = f"the {'cyclic ' * is_cyclic}word {found.word}" if found.word else text_of(found.lts, "aut").rstrip()
        yield textwrap.indent(shown, "  ")
        if found.details:
            yield f"There: {', '.join(found.details)}"
        if earlier := len(found.answers[:-_MOST_ANSWERS_SHOWN]):
            yield f"After {counted(earlier, 'question')} more, which --json lists:"
        yield from map(_answer_line, found.answers[-_MOST_ANSWERS_SHOWN:])
        if found.net:
            yield f"The net behind the last solvable that is true has {text_of(found.net, 'table').rstrip()}"


class Reports(list[Report]):
    """One for each claim. `scope` says in words what they were checked on, and `stopped` why not on all of that."""

    def __init__(self, reports: Iterable[Report], scope: str, stopped: Stop | None) -> None:
        super().__init__(reports)
        self.scope, self.stopped = scope, stopped

    def to_dict(self) -> dict[str, Any]:
        claims, stopped = [report.to_dict() for report in self], self.stopped and self.stopped.to_dict()
        return {"version": JSON_VERSION, "scope": self.scope, "claims": claims, "stopped": stopped}

    def __repr__(self) -> str:
        return "\n\n".join((self._heading(), *map(str, self)))

    def _repr_html_(self) -> str:
        return "\n".join((f"<p>{escape(self._heading())}</p>", *(report._repr_html_() for report in self)))

    def _heading(self) -> str:
        return f"Checked on {self.scope}{f', but {self.stopped}' if self.stopped else ''}."


def _answer_line(answered: Answered) -> str:
    confirmed = ", confirmed by the second engine" * answered.confirmed
    return f"{answered.question}: {'yes' if answered.answer else 'no'}{confirmed}"


def _numbers_padded(term: str) -> str:
    return re.sub(r"\d+", lambda number: number[0].zfill(9), term)
