"""Which rules take part, and the files and facts that hand them to clingo."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..asp_files import asp_file
from ..facts.specification import Specification
from ..models.target import Constants, Target


@dataclass(frozen=True)
class Theory:
    without: tuple[Any, ...] = ()
    """Terms that switch rules off: an id, a family such as `triangle`, or a kind."""
    rule_files: tuple[str, ...] = ()
    """The user's own rules."""
    constants: Constants = ()

    @property
    def options(self) -> list[str]:
        return [f"--const={name}={value}" for name, value in self.constants]

    def files(self, target: Target) -> list[str]:
        return [asp_file("rules.lp"), *class_files(target), *self.rule_files]

    def facts(self, spec: Specification, target: Target) -> Iterator[Any]:
        yield from (("switched_off", term) for term in self.without)
        yield from side_condition_facts(target)
        yield from label_facts(spec)


EVERY_RULE = Theory()
DEFINITIONS_ONLY = Theory(without=("necessary", "without_loss"))


def class_files(target: Target) -> list[str]:
    helpers = ("vocabulary", "postsets", "presets") if target.is_custom else ("vocabulary",)
    return [*(asp_file(f"nets/{name}.lp") for name in helpers), target.class_file]


def side_condition_facts(target: Target) -> Iterator[Any]:
    if target.is_plain:
        yield "class_has", "plain"
    if target.is_custom:
        yield "class_has", "custom"
    if target.pure:
        yield "class_has", "pure"
    if target.bound is not None:
        yield "class_has", "bounded"


def label_facts(spec: Specification) -> Iterator[Any]:
    """A part of an LTS says nothing about where a label is *not* enabled, so it yields no relations."""
    yield from (("label", label) for label in range(spec.label_count))
    if spec.is_whole:
        enabling = spec.enabling
        for name, holds in (("occurs", enabling.occurs), ("self_loop", enabling.self_loop)):
            yield from ((name, label) for label in np.flatnonzero(holds).tolist())
        for name, table in (("implies", enabling.implies), ("disables", enabling.disables)):
            yield from ((name, a, b) for a, b in np.argwhere(table).tolist() if a != b)
