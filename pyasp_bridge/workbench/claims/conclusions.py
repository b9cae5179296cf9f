"""What the rules of one class conclude about labels, as far as a claim reads it."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import cache, lru_cache

from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.claim_language import OF_RULES
from pyasp_bridge.models.tuning.workbench import Reuse
from pyasp_bridge.solvers.asp import Core, Program, shared_statements
from pyasp_bridge.solvers.asp_syntax import Signature
from pyasp_bridge.solvers.terms import Term, arguments_of, name_of
from pyasp_bridge.theory.facts import side_condition_facts
from pyasp_bridge.theory.selection import Theory

from .questions import Reading
from .vocabulary import Facts

_STEPS = ("because", "rule_kind")
_NO_ANSWER_SET: list[Term] = ["contradiction", ("because", "constraint", "contradiction", ("",))]

_Index = dict[tuple[Signature, "Term | None"], list[Term]]
"""Facts by their predicate, and steps also by their predicate and rule."""


class Conclusions:
    """It lives no longer than a run, so a rule that is edited between runs is read anew."""

    def __init__(self, reading: Reading, theory: Theory, reuse: Reuse) -> None:
        self.reading, self._theory, self.reuse = reading, theory, reuse
        self._concluded = lru_cache(reuse.conclusions)(lambda label_facts: _indexed(self._derived(label_facts)))
        self._for_any_labels = cache(self._grounded)

    def view(self, label_facts: Facts, reads: Collection[Signature], rule: "Term | None") -> Facts:
        """Of all that does not mention states, what a claim reads. Instances that look alike here share their work.

        With a `rule`, the steps of all other rules are left out.
        """
        facts = [fact for fact in (("class", self.reading.term()), *label_facts) if _signature(fact) in reads]
        if wanted := sorted(OF_RULES.intersection(reads)):
            index = self._concluded(label_facts)
            for signature in wanted:
                for owner in (rule, "constraint") if rule is not None and signature[0] in _STEPS else (None,):
                    facts += index.get((signature, owner), ())
        return tuple(facts)

    def _derived(self, label_facts: Facts) -> list[Term]:
        labels = sum(name_of(fact) == "label" for fact in label_facts)
        if labels > self.reuse.grounded_labels or self._theory.rule_files or self.reading.target.is_custom:
            answer = Program(self._files(), [*self._facts(), *label_facts], options=self._theory.options).solve()
            # Only an integrity constraint in the user's files leaves no answer set, and synthesis then finds no net.
            return _NO_ANSWER_SET if isinstance(answer, Core) else answer.atoms
        program, literals = self._for_any_labels(labels)
        given = set(label_facts)
        shown = program.shown([literal if fact in given else -literal for fact, literal in literals])
        return _NO_ANSWER_SET if shown is None else shown

    def _grounded(self, labels: int) -> tuple[Program, list[tuple[Term, int]]]:
        statements = shared_statements([*self._files(), asp_file("workbench/any_labels.lp")])
        facts = [*self._facts(), *(("label", a) for a in range(labels))]
        program = Program((), facts, options=self._theory.options, statements=statements)
        open_facts = (
            atom for name in (("self_loop", 1), ("implies", 2), ("disables", 2)) for atom in program.atoms(*name)
        )
        return program, [(fact, program.literal(fact)) for fact, _ in open_facts]

    def _files(self) -> list[str]:
        ours = ["relations", "founded"] if self._theory.rule_files else ["relations"]
        theory = self._theory.files_without_net(self.reading.target)
        return [*theory, *(asp_file(f"workbench/{name}.lp") for name in ours)]

    def _facts(self) -> Iterator[Term]:
        yield from (("switched_off", term) for term in self._theory.without)
        yield from side_condition_facts(self.reading.target)
        if self.reading.language:
            yield "class_has", "shared_markings"


def _indexed(facts: Iterable[Term]) -> _Index:
    index: _Index = defaultdict(list)
    for fact in sorted(facts, key=repr):
        index[_signature(fact), None].append(fact)
        if name_of(fact) in _STEPS:
            index[_signature(fact), arguments_of(fact)[0]].append(fact)
    return index


def _signature(fact: Term) -> Signature:
    return name_of(fact), len(arguments_of(fact))
