"""Prove that a case cannot occur, find out what that takes, and write the proof down."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf
from textwrap import wrap

from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.errors import InternalError
from pyasp_bridge.models.run import Run

from .claims import Case
from .completion import NET, Completion
from .finite_models import FiniteModel
from .formulas import Apply, Expression, Stated, both, either, exists, negation
from .nets import primitives
from .prover import Instantiation, Prover
from .quantifiers import Quantifiers
from .smtlib import DECLARATIONS, Writer, comment, with_names, words_of
from .solver import Solver
from .syntax import read

FORMAT_VERSION = 1
RECURSION = "recursion"
"""It counts as an axiom: a recursive predicate holds just where one of its rules applies."""

Axioms = Sequence[tuple[str, Expression]]


def axioms() -> Axioms:
    """Those of asp/proofs/axioms.lp, rule by rule. Several may have one name."""
    program = Completion("axiom", read([asp_file("proofs/axioms.lp")]), primitives, context=(NET,))
    return [
        (str(rule.head[1]), negation(exists((NET, *clause.variables), clause.formula)))
        for rule in program.rules["never", 1]
        for clause in program.clauses(rule)
    ]


class Attempt:
    def __init__(self, case: Case, known: Axioms, run: Run) -> None:
        """Raises UntranslatableError."""
        self.case, self._run, quantifiers = case, run, Quantifiers()
        self._prover: Prover | None = None
        scope = with_names({}, case.variables)
        self.words = {
            f"condition_{number}": words_of(condition, scope) if isinstance(condition, Stated) else ""
            for number, condition in enumerate(case.conditions, 1)
        }
        formulas = [*zip(self.words, case.conditions, strict=True), *known]
        self._formulas = [(name, quantifiers.named(formula, name, ())) for name, formula in formulas]
        # The list grows while it is gone through.
        for old, new in quantifiers.recursive:
            atom = Apply(old, old.parameters)
            differs = either(both(atom, negation(old.body)), both(negation(atom), old.body))
            formula = quantifiers.named(negation(exists(old.parameters, differs)), RECURSION, new.atom[:1])
            self._formulas.append((RECURSION, formula))

    def outcome(self, work: float) -> "Proof | FiniteModel | None":
        """A proof, or a model of the case and the axioms, or neither within this work. Another call goes on."""
        with self._run.budget(work):
            prover = self._prover = self._prover or Prover(self.case.variables, self._formulas, self._run)
            if (core := prover.contradiction(dict(self._formulas))) is not None:
                return Proof(self.case, self.words, prover, core)
            assert prover.structure is not None
            return FiniteModel.of(prover.structure)
        return None


@dataclass
class Proof:
    case: Case
    words: dict[str, str]
    """For each condition, by its name. Some have none."""
    prover: Prover
    core: set[str]
    """The conditions and axioms that it uses."""

    def shrink(self, run: Run, work: float) -> None:
        """Do without each condition and axiom that the steps do not need, or that this much work can replace."""
        for name in reversed(dict(self.prover.formulas)):
            if name in self.core and self.words.get(name) != "":
                rest = [other for other in dict(self.prover.formulas) if other in self.core and other != name]
                with run.budget(work or inf):
                    self.core = self.prover.contradiction(rest, new_steps=work > 0) or self.core

    @property
    def axioms(self) -> list[str]:
        return [name for name in dict(self.prover.formulas) if name in self.core and name not in self.words]

    def conditions(self, *, used: bool) -> list[str]:
        kept = {words for name, words in self.words.items() if name in self.core}
        return [words for words in dict.fromkeys(self.words.values()) if words and (words in kept) == used]

    def script(self, heading: str) -> str:
        """SMT-LIB that any solver finds unsatisfiable. z3 has just done so."""
        writer, steps = Writer(), self._needed_steps(run := Run())
        assumed = list(self._assumptions(writer))
        taken = [f"(assert {step.text(writer)}) ; {'witness' if step.is_witness else 'instance'}" for step in steps]
        meanings = list(writer.meanings())
        constants = {
            *self.prover.scope.values(),
            *(name for step in steps for name in (*step.arguments, *step.constants)),
        }
        lines = [
            *map(comment, (f"petrasp proof, version {FORMAT_VERSION}", heading, *wrap(_PREFACE, 110))),
            *("", "(set-logic QF_UFLIA)", *DECLARATIONS, "", *writer.lines, ""),
            comment("What the predicates that are only declared stand for."),
            *map(comment, meanings),
            "",
            *(f"(declare-const {name} {sort})" for name, sort in self.prover.sorts.items() if name in constants),
            *("", comment("The axioms, and the conditions under which the claim would be false."), *assumed),
            *("", comment("The steps."), *taken),
        ]
        (solver := Solver(run)).add(lines)
        if solver.is_satisfiable():
            raise InternalError("z3 does not confirm a proof as it is written down")
        return "\n".join((*lines, "", "(check-sat)", ""))

    def _assumptions(self, writer: Writer) -> Iterator[str]:
        for name in dict(self.prover.formulas):
            if name in self.core:
                formula = both(*(formula for other, formula in self.prover.formulas if other == name))
                yield from [comment(words)] if (words := self.words.get(name)) else []
                yield f"(assert (! {writer.text(formula, self.prover.scope)} :named {name}))"

    def _needed_steps(self, run: Run) -> list[Instantiation]:
        writer, solver, prover = Writer(), Solver(run), self.prover
        switches = {f"step.{number}": step for number, step in enumerate(prover.steps)}
        assertions = [
            *self._assumptions(writer),
            *(f"(assert (=> {n} {step.text(writer)}))" for n, step in switches.items()),
        ]
        constants = [*prover.sorts.items(), *((name, "Bool") for name in switches)]
        solver.add(
            [*DECLARATIONS, *writer.lines, *(f"(declare-const {name} {sort})" for name, sort in constants), *assertions]
        )
        needed = set(switches)
        while not solver.is_satisfiable(name for name in switches if name in needed) and len(solver.core()) < len(
            needed
        ):
            needed = solver.core()
        return [step for name, step in switches.items() if name in needed]


_PREFACE = (
    "The file is unsatisfiable, so no bounded net meets the conditions. It needs no quantifiers: each formula"
    " q(x) = exists y. by(x, y) is known to the solver by its name. A step is either an instance, by(x, c) => q(x),"
    " or a witness, q(x) => by(x, c) for constants c that no earlier step has. Both follow from what q stands for."
)
