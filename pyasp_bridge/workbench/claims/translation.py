"""Hand a claim to `logic`, with the very files and facts that `check` gives to clingo."""

from collections.abc import Callable
from functools import partial

from pyasp_bridge.logic.claims import Logic, Translation
from pyasp_bridge.logic.formulas import UntranslatableError
from pyasp_bridge.logic.quantifiers import Quantifiers
from pyasp_bridge.logic.syntax import read
from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.target import Target
from pyasp_bridge.solvers.terms import Term
from pyasp_bridge.theory.facts import side_condition_facts
from pyasp_bridge.theory.selection import Theory

from .claim import Claim
from .questions import Reading, reading_of

_NO_LANGUAGES = "a class up to language cannot be translated"


class Translator:
    def __init__(self, theory: Theory) -> None:
        self._theory, self._logic = theory, Logic(_target_of, theory.constants)

    def translation(self, claim: Claim, reading: Reading) -> Translation:
        """It reads the claim's file now, and translates when asked. Either may raise UntranslatableError."""
        if reading.language:
            raise UntranslatableError(_NO_LANGUAGES, claim.file.path)
        files = (*self._theory.files_without_net(reading.target), asp_file("workbench/relations.lp"))
        rules = read([claim.file.path])
        return Translation(self._logic, rules, reading.term(), files, self.facts(reading.target), claim.file.rule)

    def reach(self, claim: Claim, reading: Reading) -> Callable[[], bool]:
        """It tells whether a proof can be looked for. One that needs another net than the given one is never found."""
        try:
            return partial(_is_within_reach, self.translation(claim, reading))
        except UntranslatableError:
            return bool

    def facts(self, target: Target) -> tuple[Term, ...]:
        return *side_condition_facts(target), *(("switched_off", term) for term in self._theory.without)


def _is_within_reach(translation: Translation) -> bool:
    try:
        cases, quantifiers = list(translation.cases()), Quantifiers()
        for condition in (condition for case in cases for condition in case.conditions):
            quantifiers.named(condition, "", ())
    except InputError:
        return False
    return bool(cases) and not any(case.denies_a_net for case in cases)


def _target_of(term: Term) -> Target:
    if (reading := reading_of(term)).language:
        raise UntranslatableError(_NO_LANGUAGES)
    return reading.target
