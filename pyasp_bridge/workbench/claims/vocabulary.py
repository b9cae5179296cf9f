"""What a claim is given about an instance: facts, and the notions of asp/workbench/vocabulary.lp."""

from collections.abc import Collection, Iterator

from pyasp_bridge.models.asp_files import asp_file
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


def _library() -> list[RuleOutline]:
    return outline(asp_file("workbench/vocabulary.lp"))[0]
