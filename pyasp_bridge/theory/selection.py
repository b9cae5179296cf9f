"""Which rules take part, and the files that hand them to clingo."""

from collections.abc import Iterator
from dataclasses import dataclass

from pyasp_bridge.graphs.specification import Specification
from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.target import Constants, Target
from pyasp_bridge.solvers.terms import Term

from .facts import label_facts, side_condition_facts

SEARCH_FILES = ("nets/restrictions.lp", "search/places.lp", "search/dashed.lp", "search/blocks.lp")
EXTRAS_FILE = "search/extras.lp"


@dataclass(frozen=True)
class Theory:
    without: tuple[Term, ...] = ()
    """Terms that switch rules off: an id, a family such as `triangle`, or a kind."""
    rule_files: tuple[str, ...] = ()
    """The user's own rules."""
    constants: Constants = ()

    @property
    def options(self) -> list[str]:
        return [f"--const={name}={value}" for name, value in self.constants]

    @property
    def without_rules(self) -> "Theory":
        """Constants stay, because a class file may use them."""
        return Theory(DEFINITIONS_ONLY.without, constants=self.constants)

    def files(self, target: Target) -> list[str]:
        return [asp_file("rules.lp"), *class_files(target), *self.rule_files]

    def files_without_net(self, target: Target) -> list[str]:
        """For what the rules conclude of an LTS alone."""
        if not target.is_custom:
            return self.files(target)
        from .combination import demanding_nothing

        return [asp_file("rules.lp"), *map(demanding_nothing, class_files(target)), *self.rule_files]

    def facts(self, spec: Specification, target: Target) -> Iterator[Term]:
        yield from (("switched_off", term) for term in self.without)
        yield from side_condition_facts(target)
        if spec.distinct == ():
            yield "class_has", "shared_markings"
        yield from label_facts(spec)


EVERY_RULE = Theory()
DEFINITIONS_ONLY = Theory(without=("necessary", "without_loss"))


def class_files(target: Target) -> list[str]:
    paths = target.class_paths
    if target.is_custom and len(paths) > 1:
        from .combination import kept_apart

        paths = kept_apart(target.parts)
    helpers = dict.fromkeys(file for part in target.parts for file in part.helper_files)
    return [asp_file("nets/vocabulary.lp"), *helpers, *[asp_file("nets/locations.lp")] * target.locations, *paths]
