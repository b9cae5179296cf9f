"""A synthesis question, and the ways it can fail."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.regions.conditions import Condition, Problem
from pyasp_bridge.regions.finder import Refutation, RegionFinder
from pyasp_bridge.regions.region import Region
from pyasp_bridge.regions.rivals import enabled_together, shortages
from pyasp_bridge.solvers.terms import Term
from pyasp_bridge.theory.class_traits import demands_places
from pyasp_bridge.theory.facts import behaviour_facts, location_facts, net_facts
from pyasp_bridge.theory.selection import EVERY_RULE, Theory

if TYPE_CHECKING:
    from pyasp_bridge.theory.derivation import Derivation
    from pyasp_bridge.theory.membership import Violation


@dataclass(frozen=True)
class Question:
    """Is there a net of the target class that meets the specification?"""

    spec: Specification
    target: Target
    theory: Theory = EVERY_RULE
    run: Run = field(default_factory=Run, compare=False)
    required: tuple[Condition, ...] = ()
    """Demands on the presets of labels a, b: disjoint(a, b) and at_most(a, b), or their negations overlap(a, b) and
    exceeds(a, b). They are not known to the rules that hold without loss, so those are left out."""
    banned: tuple[frozenset[int], ...] = ()
    """Postsets that no place may have."""
    place_limit: int | None = None
    weights_untold: bool = False
    """Whether the class is kept from reading weight/3, which leaves a wider class that the planner can search."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "target", self.target.located(self.spec.lts))

    @property
    def may_need_places(self) -> bool:
        """Whether a net can leave the class by losing a place."""
        return demands_places(self.target)

    @property
    def compares_weights(self) -> bool:
        """Whether the class looks at weights in a way that the planner cannot foresee."""
        return self.arcs_matter and not (self.weights_untold or self.target.is_plain) and self.target.reads("weight")

    @property
    def is_restricted(self) -> bool:
        return bool(self.required or self.banned) or self.place_limit is not None

    @property
    def arcs_matter(self) -> bool:
        """Whether places constrain each other or their own arcs, beyond the side conditions."""
        return not self.target.is_unstructured or bool(self.required or self.banned or self.theory.rule_files)

    def new_finder(self) -> RegionFinder:
        return RegionFinder(self.spec, self.target, self.run)

    def restriction_facts(self) -> list[Term]:
        banned = [("banned", number, label) for number, postset in enumerate(self.banned) for label in sorted(postset)]
        return [*(("require", demand) for demand in self.required), *banned]

    def setting_facts(self) -> list[Term]:
        """What the class may read that does not depend on the places."""
        together = enabled_together(self.spec) if self.target.reads_behaviour else ()
        return [*location_facts(self.target, self.spec.lts.labels), *behaviour_facts(together)]

    def clashes(self, regions: Sequence[Region], relations: Iterable[Term] = ()) -> "list[Violation]":
        """What keeps these regions from being a net of the class that obeys the restrictions and the relations."""
        if not self.arcs_matter:
            return []
        # Imported here because the unconstrained classes need no clingo.
        from pyasp_bridge.theory.membership import violations_among

        self.run.stats["class checks"] += 1
        arcs = [(region.consume, region.produce) for region in regions]
        weights = self.target.reads("weight") and not self.weights_untold
        facts = [*net_facts(arcs, weights=weights), *self.setting_facts()]
        if self.target.reads("too_few_for_both"):
            short = ((n, *pair) for n, region in enumerate(regions) for pair, _ in shortages(self.spec, region))
            facts += behaviour_facts((), short)
        restrictions = [*relations, *self.restriction_facts()]
        return violations_among(facts, self.spec.label_count, self.target, self.theory, restrictions, self.run)


@dataclass(frozen=True)
class Unsolvable:
    """No region at all solves this separation problem."""

    problem: Problem
    refutation: Refutation


@dataclass(frozen=True)
class Misfit:
    """The places that these problems need do not fit together in the class.

    Each cut says that no region meets its blamed conditions. If there is none, the rules may contradict each other.
    """

    problems: tuple[Condition, ...]
    cuts: tuple[Refutation, ...]
    edges: tuple[int, ...] = ()
    """Those that show which labels are enabled, where the class or a chain rests on that."""
    derivation: "Derivation | None" = None
    """How the rules refute a few labels, if that is all that was needed."""
    is_chain: bool = False
    """Whether the problems have one label, and search/chain.lp refutes them with the cuts."""


Failure = Unsolvable | Misfit
Outcome = list[Region] | Failure
