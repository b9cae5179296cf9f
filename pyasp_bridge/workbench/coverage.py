"""How much the rules explain: of the instances that have a net but none of a class, which do they refute?"""

from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.models.result import JSON_VERSION
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.solvers.asp import parse_term
from pyasp_bridge.solvers.terms import Term
from pyasp_bridge.theory.derivation import Derivation, derive_from
from pyasp_bridge.theory.facts import side_condition_facts
from pyasp_bridge.theory.selection import Theory

from .claims.oracle import Oracles
from .claims.questions import Query
from .instances.bounds import Bounds
from .instances.instance import Instance
from .instances.reach import Stop, Watcher
from .listing import Listing


@dataclass
class Group:
    """Instances of one kind."""

    count: int = 0
    smallest: Instance | None = None

    def add(self, instance: Instance) -> None:
        self.count, self.smallest = self.count + 1, self.smallest or instance

    def to_dict(self) -> dict[str, Any]:
        return {"count": self.count, "smallest": self.smallest and self.smallest.to_dict()}


@dataclass
class Coverage:
    target: Target
    scope: str
    rules: list[str]
    """Those in force."""
    instances: int = 0
    """Those that have a net at all."""
    by_rules: Group = field(default_factory=Group)
    by_search: Group = field(default_factory=Group)
    """No net of the class solves these, and no rule says so."""
    wrongly_refuted: Group = field(default_factory=Group)
    """The rules refute these, though a verified net of the class solves them."""
    undecided: int = 0
    used: Counter[str] = field(default_factory=Counter)
    """For each rule, the instances with a refutation in which it takes part."""
    needed: Counter[str] = field(default_factory=Counter)
    """For each rule, the instances that are left to the search when it is switched off."""
    stopped: Stop | None = None

    @property
    def unsolvable(self) -> int:
        return self.by_rules.count + self.by_search.count

    def to_dict(self) -> dict[str, Any]:
        rules = [
            {"id": rule, "refutes": self.used[rule], "needed": self.needed[rule] if rule in self.rules else None}
            for rule in dict.fromkeys((*self.rules, *self.used))
        ]
        return {
            "version": JSON_VERSION,
            "class": self.target.net_class,
            "side_conditions": self.target.side_conditions_dict(),
            "scope": self.scope,
            "instances": self.instances,
            "unsolvable": self.unsolvable,
            "by_rules": self.by_rules.to_dict(),
            "by_search": self.by_search.to_dict(),
            "wrongly_refuted": self.wrongly_refuted.to_dict(),
            "undecided": self.undecided,
            "rules": rules,
            "stopped": self.stopped and self.stopped.to_dict(),
        }


def coverage(bounds: Bounds, target: Target, theory: Theory, budget: Run, watcher: Watcher) -> Coverage:
    """Whether the class solves an instance is decided with no rule loaded."""
    listing, oracles = Listing(bounds, None, True, budget), Oracles(theory.constants, budget=budget)
    in_force = [rule.id for rule in _derivation((), target, theory).rules.values() if rule.active]
    found = Coverage(target, str(listing.source), in_force)

    @cache
    def refuting(label_facts: tuple[Term, ...]) -> tuple[list[str], list[str]]:
        """The rules that take part, and those that are needed. Many instances have the same facts."""
        used = _refuting_rules(_derivation(label_facts, target, theory))
        lacking = {rule: replace(theory, without=(*theory.without, parse_term(rule))) for rule in used}
        return used, [r for r in used if not _refuting_rules(_derivation(label_facts, target, lacking[r]))]

    def count(instance: Instance) -> None:
        oracle = oracles.of(instance)
        try:
            is_solvable = oracle.answer(Query(target))
        except UndecidedError:
            budget.check()
            found.undecided += 1
        else:
            used, needed = refuting(oracle.label_facts)
            if not is_solvable:
                (found.by_rules if used else found.by_search).add(instance)
                found.used.update(used)
                found.needed.update(needed)
            elif used:
                found.wrongly_refuted.add(instance)
        found.instances += 1

    found.stopped = listing.visit(count, watcher)
    return found


def _derivation(label_facts: tuple[Term, ...], target: Target, theory: Theory) -> Derivation:
    switched_off = (("switched_off", term) for term in theory.without)
    return derive_from([*switched_off, *side_condition_facts(target), *label_facts], target, theory)


def _refuting_rules(derivation: Derivation) -> list[str]:
    """The rules of all steps that lead to a contradiction."""
    wanted: list[Term] = ["contradiction"]
    rules = set()
    for conclusion in wanted:
        for step in (step for step in derivation.steps if step.conclusion == conclusion):
            rules.add(step.rule)
            wanted += [premise for premise in step.premises if premise not in wanted]
    return sorted(rules)
