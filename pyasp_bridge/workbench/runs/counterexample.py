"""A counterexample in full: the questions behind it, checked a second time, a net to look at, and its files."""

import os
import re
from dataclasses import dataclass
from itertools import count
from typing import Any

from pyasp_bridge.formats import text_of
from pyasp_bridge.formats.atomic import write_atomically
from pyasp_bridge.models.claim_language import OF_NETS, OF_REGIONS
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net
from pyasp_bridge.solvers.asp import term_text
from pyasp_bridge.solvers.terms import Term, arguments_of, name_of
from pyasp_bridge.workbench.claims.oracle import Oracles
from pyasp_bridge.workbench.claims.questions import Reading
from pyasp_bridge.workbench.claims.second_engine import confirm
from pyasp_bridge.workbench.instances.instance import Instance

from .checker import Checker

# The terms whose numbers stand for labels or states.
_SORTS = OF_NETS | OF_REGIONS | {"dashed": ("label", "label"), "state": ("state",)}


@dataclass(frozen=True)
class Answered:
    question: str
    answer: bool
    confirmed: bool
    """By the second engine."""


@dataclass(frozen=True)
class Counterexample:
    lts: LTS
    target: Reading | None
    """The class that the claim was run for, if it depends on one."""
    details: list[str]
    answers: list[Answered]
    net: Net | None
    """The net behind the last `solvable` that was true."""
    word: str | None = None
    """What the LTS spells, if the claim was checked on words."""

    def to_dict(self) -> dict[str, Any]:
        return {
            "class": self.target and str(self.target),
            "initial": self.lts.states[self.lts.initial],
            "edges": [list(edge) for edge in self.lts.edges()],
            "details": self.details,
            "answers": [vars(answered) for answered in self.answers],
            "net": self.net and self.net.to_dict(),
        } | ({"word": self.word} if self.word else {})


def examine(checker: Checker, index: int, instance: Instance, word: str | None) -> Counterexample:
    # It was decided once, so the time limit has done its work. This time the general search answers.
    oracle = Oracles.by_synthesis_alone(checker.job.theory.constants).of(instance)
    reading, finding, exchanges = checker.refutation(index, oracle)
    lts = instance.to_lts()
    confirmed = confirm(lts, ((exchange.query, exchange.answer) for exchange in exchanges))
    answers = [Answered(_named(e.question, lts), e.answer, e.query in confirmed) for e in exchanges]
    solved = [exchange.query for exchange in exchanges if exchange.answer and not exchange.query.one_region]
    last = solved[-1] if solved else None
    net = (oracle.of_language if last.language else oracle).net(last.target, last.formula) if last else None
    details = [_named(term, lts) for term in finding.terms]
    return Counterexample(lts, reading if checker.claims[index].depends_on_class else None, details, answers, net, word)


def write_counterexample(lts: LTS, claim: str, folder: str) -> list[str]:
    """Under the claim's name, with a number added if another counterexample has that name already."""
    from pyasp_bridge.drawing import image_or_report

    contents = {".aut": text_of(lts, "aut"), **image_or_report(lts)}
    os.makedirs(folder, exist_ok=True)
    name = re.sub(r"[^\w-]+", "_", os.path.basename(claim).removesuffix(".lp")).strip("_")
    stems = (os.path.join(folder, f"{name}-counterexample{f'-{n}' * (n > 1)}") for n in count(1))
    stem = os.path.normpath(next(stem for stem in stems if _is_free(f"{stem}.aut", contents[".aut"])))
    for suffix, text in contents.items():
        write_atomically(stem + suffix, text)
    return [stem + suffix for suffix in contents]


def _is_free(path: str, text: str) -> bool:
    if not os.path.isfile(path):
        return not os.path.exists(path)
    with open(path, "rb") as file:
        return file.read() == text.encode()


def _named(term: Term, lts: LTS) -> str:
    """The term with names for the numbers that are known to stand for labels or states."""
    if not isinstance(term, tuple):
        return term_text(term)
    name, arguments = name_of(term), arguments_of(term)
    sorts = _SORTS.get(name, ("label",) * len(arguments) if name == "labels" else ())
    names = {"label": lts.labels, "state": lts.states}
    shown = [_named(argument, lts) for argument in arguments]
    if len(sorts) == len(arguments):
        for place, (argument, sort) in enumerate(zip(arguments, sorts, strict=True)):
            if isinstance(argument, int) and 0 <= argument < len(names[sort]):
                shown[place] = names[sort][argument]
    return f"{name}({', '.join(shown)})"
