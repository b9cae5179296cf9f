"""Which of the violations that a class file derives cannot be avoided."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from pyasp_bridge.models.tuning.explaining import Explaining
from pyasp_bridge.regions.conditions import Condition
from pyasp_bridge.solvers.asp_rewriting import argument_signatures, statements_in
from pyasp_bridge.solvers.asp_syntax import Signature
from pyasp_bridge.synthesis.planner import Planner
from pyasp_bridge.synthesis.question import Misfit, Question
from pyasp_bridge.synthesis.weighted_choice import as_planned
from pyasp_bridge.theory.selection import class_files


@dataclass(frozen=True)
class Unavoidable:
    """Every net has one of these violations, and none of them can be left out of the list."""

    kinds: list[tuple[str | None, str, int]]
    """The name, file and line of each. A constraint has no name, and nor has a term such as a number."""
    label: int | None = None
    """A label that the violation is sure to name."""


def unavoidable(question: Question, problems: Sequence[Condition]) -> Unavoidable | None:
    """None unless the places for the problems break the class, with no help from a rule."""
    question = as_planned(question)
    planner = Planner(question, question.new_finder())
    sites: dict[Signature | None, tuple[str, int]] = {}
    for file in dict.fromkeys([*question.target.class_paths, *class_files(question.target)]):
        sites = argument_signatures(file, "violation") | sites

    def fails(tolerated: Iterable[Signature], *more: str) -> bool:
        rules = "\n".join([*map(_tolerance, tolerated), *more])
        return isinstance(planner.plan(list(problems), statements_in(rules)), Misfit)

    if not fails(()):
        return None
    needless: list[Signature] = []
    for signature in filter(None, sites):
        if fails([*needless, signature]):
            needless.append(signature)
    named = [signature for signature in sites if signature and signature not in needless]
    kinds: list[tuple[str | None, str, int]] = [(signature[0], *sites[signature]) for signature in named]
    # A constraint cannot be let pass, so it may have a part in the failure.
    kinds += [(None, *sites[None])] if None in sites else []
    may_name_label = len(kinds) == len(named) == 1 and named[0][1] > 0
    suspects = range(question.spec.label_count if may_name_label else 0)[
        : question.run.tuned(Explaining).most_blamed_labels
    ]
    blamed = (label for label in suspects if fails(needless, _tolerance(named[0], label)))
    return Unavoidable(kinds, next(blamed, None)) if kinds else None


def _tolerance(signature: Signature, but_for: int | None = None) -> str:
    name, variables = signature[0], [f"X{index}" for index in range(signature[1])]
    term = f"{name}({', '.join(variables)})"
    exceptions = "".join(f", {variable} != {but_for}" for variable in variables if but_for is not None)
    return f"tolerated_violation({term}) :- violation({term}){exceptions}."
