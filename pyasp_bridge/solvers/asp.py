"""The one adapter to clingo."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, cast

import clingo
import clingo.ast

from pyasp_bridge.models.asp_sources import Source, clingo_reads_alike, refuse_wide_integers, sources_from
from pyasp_bridge.models.deadline import NEVER, Deadline
from pyasp_bridge.models.errors import InputError, InternalError

from .background import POLL_SECONDS, in_background
from .terms import Compound, Term, Text, name_of

# Other remarks would use up the twenty messages that clingo passes on.
WARNINGS = ("--warn=none", "--warn=operation-undefined")
# The work of clingo, fitted to its processor time in `explain` on real graphs.
_WORK_A_FILE, _WORK_A_GROUNDING, _WORK_AN_ATOM, _WORK_A_SOLVE, _WORK_A_CONFLICT = 400, 2200, 7, 1400, 57
# In a large program the rules outweigh the atoms. Asking for their number would slow a small one down.
_LARGE_PROGRAM, _WORK_A_RULE, _WORK_A_RULE_A_SOLVE, _WORK_A_RULE_A_CONFLICT = 5000, 3, 0.2, 0.0007
# Work can be counted only between calls, so a call ends after so many conflicts, and each further one after more.
_FIRST_CONFLICTS = 1000
_LOCATED_MESSAGE = re.compile(r"(?P<file>.+?):(?P<line>\d+):[\d:-]+: (?:error|note|info|warning): (?P<cause>.*)", re.S)


@dataclass(frozen=True)
class Answer:
    atoms: list[Term]
    """What the program shows."""
    values: Mapping[Term, int]
    """The integer variables, if there are any."""

    def arguments(self, name: str) -> list[tuple[Term, ...]]:
        """The arguments of each shown atom with this name."""
        return [atom[1:] for atom in self.atoms if isinstance(atom, tuple) and atom[0] == name]

    def numbers(self, name: str) -> list[tuple[int, ...]]:
        """The same, for a predicate about numbers."""
        return cast(list[tuple[int, ...]], self.arguments(name))


@dataclass(frozen=True)
class Core:
    """No answer set makes these assumptions true together. They need not be minimal."""

    assumptions: list[Term]


class Complaints:
    """Collects clingo's errors, and as a context raises the first with the file and line that it names."""

    def __init__(self, unnamed_file: str | None = None) -> None:
        self.unnamed_file = unnamed_file
        self._errors: list[str] = []

    def log(self, code: clingo.MessageCode, text: str) -> None:
        # clingo only informs of an undefined operation, and drops the rule.
        if code in (clingo.MessageCode.RuntimeError, clingo.MessageCode.OperationUndefined):
            self._errors.append(text)

    def __enter__(self) -> "Complaints":
        return self

    def __exit__(self, kind: type[BaseException] | None, error: BaseException | None, _: object) -> None:
        if kind is not RuntimeError and (kind or not self._errors):
            return
        message = self._errors[0] if self._errors else str(error)
        if not (match := _LOCATED_MESSAGE.match(message)):
            raise InputError(" ".join(message.removeprefix("<cmd>: error:").split())) from None
        cause = " ".join(re.sub(r"\n.*:\d+:[\d:-]+: note:", ";", match["cause"]).split())
        file = self.unnamed_file if match["file"] == "<string>" else match["file"]
        raise InputError(cause, file, int(match["line"])) from None


class Program:
    """Files and facts, grounded; more parts can be grounded between calls to `solve`."""

    def __init__(
        self,
        files: Iterable[str],
        facts: Iterable[Term] = (),
        deadline: Deadline = NEVER,
        *,
        options: Sequence[str] = (),
        integers: bool = False,
        statements: Sequence[clingo.ast.AST] = (),
        small: bool = False,
    ) -> None:
        """A `small` program is grounded without a thread, unless there is a time limit."""
        self._needs_thread = not small or deadline.is_set
        self._deadline, self._atoms, files = deadline, 0, tuple(files)
        deadline.spend(_WORK_A_FILE * len(files))
        self._theory, self._rules = None, 0.0
        self._complaints = Complaints()
        with self._complaints:
            options = [*WARNINGS, f"--solve-limit={_FIRST_CONFLICTS}", *options]
            self._control = clingo.Control(options, logger=self._complaints.log)
            if integers:
                from clingcon import ClingconTheory

                self._theory = ClingconTheory()  # type: ignore[no-untyped-call]
                self._theory.register(self._control)
                statements = [*_with_integers(files), *statements]
            else:
                for file in files:
                    self._load(file)
            with clingo.ast.ProgramBuilder(self._control) as builder:
                for statement in statements:
                    builder.add(statement)
        self.ground([("base",)], facts)

    def ground(self, parts: Iterable[Compound], facts: Iterable[Term] = ()) -> None:
        """Add facts, then ground each part, given as (name, *parameters)."""
        with self._control.backend() as backend:
            for count, fact in enumerate(facts):
                backend.add_rule([backend.add_atom(symbol_of(fact))])
                if not count % 4096:
                    self._deadline.check()
        named = [(name_of(part), [symbol_of(parameter) for parameter in part[1:]]) for part in parts]
        with self._complaints:
            # Grounding cannot be interrupted.
            if self._needs_thread:
                in_background(lambda: self._control.ground(named), self._deadline)
            else:
                self._control.ground(named)
        before, self._atoms = self._atoms, len(self._control.symbolic_atoms)
        self._deadline.spend(_WORK_A_GROUNDING + _WORK_AN_ATOM * max(0, self._atoms - before))

    def atoms(self, name: str, arity: int) -> Iterator[tuple[Term, bool]]:
        """Each that may hold, and whether it is a fact."""
        return ((term_of(atom.symbol), atom.is_fact) for atom in self._control.symbolic_atoms.by_signature(name, arity))

    def literal(self, atom: Term) -> int:
        """What to assume for it to hold. The negative assumes the opposite."""
        found = self._control.symbolic_atoms[symbol_of(atom)]
        if found is None:
            raise InternalError(f"assumed an atom that the program lacks: {term_text(atom)}")
        return found.literal

    def shown(self, literals: Sequence[int] = ()) -> list[Term] | None:
        """What the last answer set shows, or None if there is none.

        This is for a small program that is solved many times, where the thread of `solve` would cost more than the
        call. So it blocks, but for a limited number of conflicts at a time.
        """
        symbols: list[Sequence[clingo.Symbol]] = []
        self._deadline.check()
        while self._control.solve(literals, on_last=lambda model: symbols.append(model.symbols(shown=True))).unknown:
            configuration: Any = self._control.configuration
            self._deadline.spend(_WORK_A_CONFLICT * (conflicts := int(configuration.solve.solve_limit.split(",")[0])))
            configuration.solve.solve_limit = str(conflicts + _FIRST_CONFLICTS)
        return [term_of(symbol) for symbol in symbols[-1]] if symbols else None

    def solve(self, assumptions: Iterable[Term] = ()) -> Answer | Core:
        self._deadline.spend(_WORK_A_SOLVE + self._atoms)
        literals = {self.literal(assumption): assumption for assumption in assumptions}
        conflicts = _FIRST_CONFLICTS
        while not (outcome := self._solve_within(conflicts, literals)):
            price = _WORK_A_CONFLICT + _WORK_A_RULE_A_CONFLICT * self._charge_rules()
            self._deadline.spend(price * conflicts)
            conflicts = int(min(2 * conflicts, 1 + self._deadline.work_left / price, 1 << 30))
        self._charge_rules()
        return outcome

    def _charge_rules(self) -> float:
        """Their number, if the program is large. clingo knows it only after a solve."""
        if self._atoms > _LARGE_PROGRAM:
            before, self._rules = self._rules, self._control.statistics["problem"]["lp"]["rules"]
            self._deadline.spend(_WORK_A_RULE * (self._rules - before) + _WORK_A_RULE_A_SOLVE * self._rules)
        return self._rules

    def best(self, conflicts: int) -> Answer | None:
        """For a program that optimises: the best answer set that is found within so many conflicts."""
        return outcome if isinstance(outcome := self._solve_within(conflicts, {}, improving=True), Answer) else None

    def _solve_within(
        self, conflicts: int, literals: Mapping[int, Term], *, improving: bool = False
    ) -> Answer | Core | None:
        configuration: Any = self._control.configuration
        configuration.solve.solve_limit = str(conflicts)
        if self._theory:
            self._theory.prepare(self._control)
        found: list[Answer] = []

        def keep(model: clingo.Model) -> bool:
            values = self._theory.assignment(model.thread_id) if self._theory else ()
            atoms = [term_of(symbol) for symbol in model.symbols(shown=True)]
            found.append(Answer(atoms, {term_of(name): int(str(value)) for name, value in values}))
            return improving

        # A blocking solve would ignore Ctrl-C and the time limit.
        with self._control.solve(list(literals), on_model=keep, async_=True) as handle:
            while not handle.wait(POLL_SECONDS):
                self._deadline.check()
            outcome = handle.get()
            if found:
                return found[-1]
            if not outcome.unsatisfiable:
                return None
            return Core([literals[literal] for literal in handle.core() if literal in literals])

    def _load(self, file: str) -> None:
        if clingo_reads_alike(sources_from(file)):
            self._control.load(file)
        else:
            self._complaints.unnamed_file = file
            with clingo.ast.ProgramBuilder(self._control) as builder:
                for statement in statements_of(file):
                    builder.add(statement)


def statements_of(path: str) -> list[clingo.ast.AST]:
    """Those of a file and of the files it includes, each with its file and line."""
    return [statement for source in sources_from(path) for statement in _statements_in(source)]


def shared_statements(files: Iterable[str]) -> list[clingo.ast.AST]:
    """The same for several files, parsed once for each text. They are only to be added to programs."""
    return [statement for file in files for source in sources_from(file) for statement in _kept_statements(source)]


def _statements_in(source: Source) -> list[clingo.ast.AST]:
    statements: list[clingo.ast.AST] = []
    with Complaints(source.path) as complaints:
        clingo.ast.parse_string(source.text, statements.append, logger=complaints.log)
    located = []
    for statement in statements:
        start, end = (position._replace(filename=source.path) for position in statement.location)
        located.append(statement.update(location=clingo.ast.Location(start, end)))
    return located


_kept_statements = lru_cache(maxsize=256)(_statements_in)


def term_text(term: Term) -> str:
    """A term as clingo writes it."""
    return str(symbol_of(term))


def parse_term(text: str) -> Term:
    refuse_wide_integers(text)
    # clingo cannot report a character outside ASCII without ending the process.
    if text.isascii():
        with suppress(RuntimeError):
            return term_of(clingo.parse_term(text, logger=lambda *_: None))
    raise InputError(f"{text!r} is not an ASP term")


@lru_cache(maxsize=1 << 16)
def symbol_of(term: Term) -> clingo.Symbol:
    if isinstance(term, int):
        return clingo.Number(term)
    if isinstance(term, str):
        return clingo.Function(term)
    if isinstance(term, Text):
        return clingo.String(term.value)
    return clingo.Function(name_of(term), [symbol_of(argument) for argument in term[1:]])


@lru_cache(maxsize=1 << 16)
def term_of(symbol: clingo.Symbol) -> Term:
    kind = symbol.type
    if kind is clingo.SymbolType.Number:
        return symbol.number
    if kind is not clingo.SymbolType.Function:
        return Text(symbol.string if kind is clingo.SymbolType.String else str(symbol))
    name, arguments = symbol.name, symbol.arguments
    return (name, *map(term_of, arguments)) if arguments or not name else name


@lru_cache
def _with_integers(files: tuple[str, ...]) -> list[clingo.ast.AST]:
    from clingcon import ClingconTheory

    theory = ClingconTheory()  # type: ignore[no-untyped-call]
    statements: list[clingo.ast.AST] = []
    clingo.ast.parse_files(files, lambda statement: theory.rewrite_ast(statement, statements.append))
    return statements
