"""What a claim is given about an instance: facts, and the notions of asp/workbench/vocabulary.lp."""

from collections.abc import Collection, Iterator
from functools import lru_cache

from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.solvers.asp import Program
from pyasp_bridge.solvers.asp_syntax import RuleOutline, Signature, outline
from pyasp_bridge.solvers.terms import Term
from pyasp_bridge.workbench.instances.instance import Instance

Facts = tuple[Term, ...]


def state_facts(instance: Instance) -> Iterator[Term]:
    yield "initial", 0
    yield from (("state", state) for state in range(instance.states))
    yield from (("edge", *edge) for edge in instance.edges())


def notion_names() -> set[Signature]:
    return {head.signature for rule in _library() for head in rule.heads if not head.signature[0].startswith("_")}


def notions(wanted: Collection[Signature]) -> list[RuleOutline]:
    """The rules that define these, and no others, since some are costly to ground."""
    rules, needed, size = _library(), set(wanted), -1
    while size != (size := len(needed)):
        needed.update(use.signature for rule in rules if rule.heads[0].signature in needed for use in rule.body)
    return [rule for rule in rules if rule.heads[0].signature in needed]


class Gates:
    """Decides some notions without arguments for all claims at once, which spares most instances their programs."""

    def __init__(self, names: Collection[str]) -> None:
        self._names = names
        self._statements = [rule.statement for rule in notions({(name, 0) for name in names})]
        self.open_for = lru_cache(maxsize=1)(self._true_of)

    def _true_of(self, instance: Instance) -> set[str]:
        labels = (("label", label) for label in range(instance.labels))
        program = Program((), [*state_facts(instance), *labels], statements=self._statements, small=True)
        # The notions are stratified, so grounding decides them.
        return {name for name in self._names if any(program.atoms(name, 0))}


def _library() -> list[RuleOutline]:
    return outline(asp_file("workbench/vocabulary.lp"))[0]
