"""Read a claim, and ground it for an instance."""

import os
import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property

from pyasp_bridge.lint.claims import check_predicates
from pyasp_bridge.lint.predicates import heads_of, read_by, settings
from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.claim_language import COUNTEREXAMPLE, INPUTS, OF_CLASS, PREMISE, QUESTIONS, SOLVABLE
from pyasp_bridge.models.deadline import NEVER, Deadline
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.target import Target
from pyasp_bridge.solvers.asp import Program
from pyasp_bridge.solvers.asp_rewriting import with_questions
from pyasp_bridge.solvers.asp_syntax import (
    Operation,
    Pattern,
    RuleOutline,
    Signature,
    parsed,
    parts_of,
    without_comments,
)
from pyasp_bridge.solvers.terms import Term, Text, arguments_of
from pyasp_bridge.theory.selection import EVERY_RULE, Theory
from pyasp_bridge.workbench.instances.properties import PROPERTIES, Where

from .catalogue import ClaimFile
from .questions import Reading, reading_of
from .vocabulary import notion_names, notions


class Claim:
    def __init__(self, file: ClaimFile, theory: Theory = EVERY_RULE) -> None:
        self.file, self._options = file, theory.options
        self.parsed = parsed(file.path)
        self._asking, self._last_question = with_questions(self.parsed, frozenset(QUESTIONS))
        check_predicates(self.parsed, file.path, notion_names())
        self.rules, self.constants = self.parsed.rules, settings([file.path], theory.constants)
        self.heads, self.uses = heads_of(self.rules), read_by(self.rules)
        # A claim that defines a notion itself means its own.
        self._notions = notions(self.uses - self.heads - self.parsed.declared)
        self.reads = INPUTS & (self.uses | read_by(self._notions))
        answering = without_comments(parsed(asp_file("workbench/questions.lp")).statements)
        self._statements = [*answering, *self._asking, *(rule.statement for rule in self._notions)]

    @cached_property
    def classes(self) -> list[Reading]:
        with self.named_in_errors():
            return [reading_of(term) for term in self._declared("for_class")] or [Reading(Target())]

    @cached_property
    def sentence(self) -> str:
        return self.file.rule_sentence or " ".join(t.value for t in self._declared("claim") if isinstance(t, Text))

    @contextmanager
    def named_in_errors(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            # clingo would quote a rule that the user never wrote.
            cause = re.sub(r" in: _asked.*?\.;", " in a question, which the rest of its rule must bind:", error.cause)
            raise InputError(cause, error.file or self._file_with(error.line), error.line) from None

    def program(self, facts: Iterable[Term], deadline: Deadline = NEVER) -> Program:
        with self.named_in_errors():
            facts = [*facts, *self._implicit_premise]
            return Program((), facts, deadline, options=self._options, statements=self._statements, small=True)

    def text(self) -> str:
        """The claim as clingo reads it, with the files that it includes and the notions that it uses."""
        return "\n".join(map(str, self._statements))

    def named_files(self) -> list[str]:
        """Each mention of a file in a string. The identity of a checkpoint rests on just this list."""
        mentioned = re.findall(r'"([^"]*\.lp)"', "\n".join(map(str, self._asking)))
        return [path for path in mentioned if os.path.isfile(path)]

    def own_classes(self) -> dict[str, Target]:
        """The strings that name class files of the user's."""
        found = {}
        for text in sorted({part.value for part in self.parts() if isinstance(part, Text) and ".lp" in part.value}):
            with suppress(InputError):
                found[text] = Target(text)
        return found

    def parts(self) -> Iterator[Pattern]:
        """Every term of the claim and of the constants, at any depth."""
        yield from (part for value in self.constants.values() for part in parts_of(value))
        yield from (part for rule in self.rules for part in rule.parts())

    @property
    def depends_on_class(self) -> bool:
        return not self.reads.isdisjoint(OF_CLASS)

    @cached_property
    def speaks_of_languages(self) -> bool:
        return any(isinstance(part, tuple) and part[0] == "language" for part in self.parts())

    @cached_property
    def needs_a_net(self) -> bool:
        """Whether every way to derive a counterexample rests on a `solvable` that is true."""
        return self._rests_on(SOLVABLE, COUNTEREXAMPLE)

    @cached_property
    def required_properties(self) -> Where:
        """The notions such as `persistent` without which an instance neither meets the premise nor refutes it."""
        if not all(rule in self._last_question for rule in self._inferred_from):
            return Where()
        used = (name for name in PROPERTIES if (name, 0) in heads_of(self._notions))
        return Where(tuple(name for name in used if self._rests_on({(name, 0)}, COUNTEREXAMPLE | PREMISE)))

    def may_derive(self, goals: set[Signature], without: Collection[RuleOutline]) -> bool:
        rules = [rule for rule in self.rules if rule not in without]
        while True:
            derived = heads_of(rules)
            applicable = [rule for rule in rules if rule.needs & self.heads <= derived]
            if len(applicable) == len(rules):
                return bool(derived & goals)
            rules = applicable

    def _rests_on(self, grounds: set[Signature], goals: set[Signature]) -> bool:
        return not self.may_derive(goals, [rule for rule in self.rules if rule.needs & grounds])

    @property
    def premise_may_be_violation(self) -> bool:
        """Whether the last question only asks for a net, so that the inferred premise has all the rest of the claim."""
        return bool(self._inferred_from) and all(map(_only_asks_for_a_net, self._inferred_from))

    @property
    def premise_is_violation(self) -> bool:
        """Whether, besides, each rule denies something, or goes on after that question."""
        return self.premise_may_be_violation and all(
            body[-1].signature not in QUESTIONS or any(u.negated for u in body if u.signature not in QUESTIONS)
            for body in (rule.body for rule in self._inferred_from)
        )

    @cached_property
    def _inferred_from(self) -> list[RuleOutline]:
        """The rules for counterexample, if the claim states no premise."""
        return [] if self.heads & PREMISE else [rule for rule in self.rules if heads_of([rule]) & COUNTEREXAMPLE]

    @cached_property
    def _implicit_premise(self) -> list[Term]:
        return [("_last_question", self._last_question.get(rule, -1)) for rule in self._inferred_from]

    def _declared(self, name: str) -> list[Term]:
        with self.named_in_errors():
            facts = Program((), options=self._options, statements=self.parsed.facts())
            if facts.shown() is None:
                raise InputError("its facts contradict each other")
        return [arguments_of(atom)[0] for atom, _ in facts.atoms(name, 1)]

    def _file_with(self, line: int | None) -> str:
        """clingo knows only the line of a term."""
        there = (rule for rule in self.rules if line and rule.line <= line <= rule.last_line)
        return next((r.file for r in there if any(isinstance(p, Operation) for p in r.parts())), self.file.path)


def _only_asks_for_a_net(rule: RuleOutline) -> bool:
    asked = [use for use in rule.body if use.signature in QUESTIONS]
    return bool(asked) and not asked[-1].negated and asked[-1].signature == ("solvable", 1)
