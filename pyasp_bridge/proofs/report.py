"""What was decided of claims, as text, as JSON and as files."""

import os
import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from html import escape
from typing import Any, Literal

from pyasp_bridge.formats import text_of
from pyasp_bridge.formats.atomic import write_atomically
from pyasp_bridge.logic.proof import Proof
from pyasp_bridge.models.result import JSON_VERSION
from pyasp_bridge.workbench.runs.counterexample import Counterexample, write_counterexample

_WIDTH = 90


@dataclass(frozen=True, repr=False)
class CaseProof:
    """That one rule for `counterexample` never applies, or one form of it."""

    net_class: str | None
    _proof: Proof

    @property
    def line(self) -> int:
        return self._proof.case.location[1]

    @property
    def used(self) -> list[str]:
        return self._proof.conditions(used=True)

    @property
    def unused(self) -> list[str]:
        """These conditions can all be dropped."""
        return self._proof.conditions(used=False)

    @property
    def axioms(self) -> list[str]:
        return self._proof.axioms

    def smtlib(self, claim: str = "") -> str:
        """The proof, as a file that any SMT solver finds unsatisfiable."""
        return self._proof.script(f"{claim}{f', for {self.net_class}' * bool(self.net_class)}".lstrip(", "))

    def to_dict(self) -> dict[str, Any]:
        return {
            "class": self.net_class,
            "line": self.line,
            "used": self.used,
            "unused": self.unused,
            "axioms": self.axioms,
        }

    def __repr__(self) -> str:
        rows = {"cannot all hold:": self.used, "not needed:": self.unused, "axioms:": self.axioms or ["none"]}
        return "\n".join(line for name, items in rows.items() for line in _listed(name, items))


def _listed(heading: str, items: list[str]) -> Iterator[str]:
    """No item is broken across lines."""
    lines: list[str] = []
    for item in items:
        if lines and len(lines[-1]) + len(item) < _WIDTH:
            lines[-1] += f"; {item}"
        else:
            lines.append(item)
    return (f"{heading * (not number):17}{line}" for number, line in enumerate(lines))


@dataclass(repr=False)
class Judgement:
    """What was decided of one claim."""

    name: str
    _sentence: str
    classes: list[str] = field(default_factory=list)
    """Those that it was decided for, if it depends on one."""
    verdict: Literal["proved", "refuted", "open"] = "open"
    reason: str | None = None
    """Why it is open."""
    counterexample: Counterexample | None = None
    proofs: list[CaseProof] = field(default_factory=list)
    files: list[str] = field(default_factory=list)
    """Where the proofs or the counterexample were written."""

    def proved_by(self, proofs: list[CaseProof]) -> "Judgement":
        return replace(self, verdict="proved", proofs=proofs)

    def refuted_by(self, counterexample: Counterexample) -> "Judgement":
        return replace(self, verdict="refuted", counterexample=counterexample)

    def left_open(self, reason: str) -> "Judgement":
        return replace(self, reason=reason)

    def save(self, folder: str) -> None:
        if self.counterexample:
            self.files = write_counterexample(self.counterexample.lts, self.name, folder)
        name = re.sub(r"[^\w-]+", "_", os.path.basename(self.name).replace(".lp", "")).strip("_")
        for number, proof in enumerate(self.proofs, 1):
            os.makedirs(folder, exist_ok=True)
            path = os.path.normpath(os.path.join(folder, f"{name}-proof{f'-{number}' * (len(self.proofs) > 1)}.smt2"))
            write_atomically(path, proof.smtlib(self.name))
            self.files = [*self.files, path]

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "verdict": self.verdict,
            "reason": self.reason,
            "classes": self.classes,
            "counterexample": self.counterexample and self.counterexample.to_dict() | {"files": self.files},
            "proofs": [proof.to_dict() for proof in self.proofs],
            "files": self.files,
        }

    def __repr__(self) -> str:
        classes = f" (for {', '.join(self.classes)})" if self.classes else ""
        body = "\n".join(filter(None, (self._sentence, self.reason, *self._proofs(), *self._refutation())))
        return f"{self.name}{classes}: {self.verdict}\n{textwrap.indent(body, '  ')}".rstrip()

    def _repr_html_(self) -> str:
        picture = self.counterexample.lts._repr_html_() if self.counterexample else ""
        return f"<pre>{escape(str(self))}</pre>{picture}"

    def _proofs(self) -> Iterator[str]:
        if self.verdict == "proved" and not self.proofs:
            yield "No rule for counterexample can ever apply."
        for number, proof in enumerate(self.proofs, 1):
            net_class = f", for {proof.net_class}" * (len(self.classes) > 1)
            yield f"Case {number}{net_class}:\n{textwrap.indent(str(proof), '  ')}" if self.proofs[1:] else str(proof)
        if self.proofs and self.files:
            yield f"Saved as {', '.join(self.files)}"

    def _refutation(self) -> Iterator[str]:
        if not (found := self.counterexample):
            return
        yield f"A counterexample{f', for {found.target}' * (len(self.classes) > 1)}: {', '.join(self.files)}".rstrip()
        yield textwrap.indent(text_of(found.lts, "aut").rstrip(), "  ")
        if found.details:
            yield f"There: {', '.join(found.details)}"
        if found.net:
            yield f"A verified net for it has {text_of(found.net, 'table').rstrip()}"


class Judgements(list[Judgement]):
    def to_dict(self) -> dict[str, Any]:
        return {"version": JSON_VERSION, "claims": [judgement.to_dict() for judgement in self]}

    def __repr__(self) -> str:
        return "\n\n".join(map(str, self))

    def _repr_html_(self) -> str:
        return "\n".join(judgement._repr_html_() for judgement in self)
