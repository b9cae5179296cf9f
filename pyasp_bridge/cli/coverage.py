"""petrasp rules --coverage: how many of the failures of a class the rules explain."""

import argparse
import json
import textwrap
from collections.abc import Iterator
from dataclasses import replace

from pyasp_bridge.formats import text_of
from pyasp_bridge.formats.context import counted
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.run import Run
from pyasp_bridge.workbench.coverage import Coverage, Group, coverage
from pyasp_bridge.workbench.instances.bounds import Bounds

from . import exit_codes
from .source_options import add_bounds, bounds_of
from .stopping import add_budget, tell, watching
from .tables import aligned, natural_order
from .target_options import target_of
from .theory_options import theory_of


def add_coverage_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--coverage",
        action="store_true",
        help="count what each rule refutes, of the instances with a net but none of --class (default: brac)",
    )
    add_budget(add_bounds(parser))


def wants_coverage(options: argparse.Namespace) -> bool:
    if not options.coverage and (bounds_of(options) != Bounds() or options.budget is not None):
        raise InputError("instances and --budget need --coverage")
    return bool(options.coverage)


def print_coverage(options: argparse.Namespace) -> int:
    budget, target = Run(options.budget), replace(target_of(options), net_class=options.net_class or "brac")
    theory = theory_of(options, target)
    with watching() as watcher:
        found = coverage(bounds_of(options), target, theory, budget, watcher)
    print(json.dumps(found.to_dict(), indent=2) if options.json else "\n".join(_lines(found)))
    if found.stopped:
        tell(found.stopped)
    if found.wrongly_refuted.count:
        return exit_codes.REFUTED
    return exit_codes.UNDECIDED if found.stopped or found.undecided else exit_codes.SUCCESS


def _lines(found: Coverage) -> Iterator[str]:
    yield f"Counted on {found.scope}{f', but {found.stopped}' if found.stopped else ''}."
    undecided = f"; {found.undecided:,} more are undecided" * bool(found.undecided)
    with_a_net = f"{counted(found.instances, 'instance')} with a net"
    yield f"Of {with_a_net}, {found.unsolvable:,} have no {found.target} net{undecided}."
    yield f"The rules refute {found.by_rules.count:,} of these, and only the search refutes {found.by_search.count:,}."
    if found.used:
        yield ""
        yield from _table(found)
        yield "A rule refutes an instance if it takes part in a refutation, and is needed if there is none without it."
    if idle := sorted(set(found.rules) - set(found.used), key=natural_order):
        yield textwrap.fill(f"In force, but part of no refutation: {', '.join(idle)}.", 120)
    yield from _smallest("The smallest that only the search refutes:", found.by_search)
    wrong = counted(found.wrongly_refuted.count, "instance")
    yield from _smallest(f"A rule is wrong: they refute {wrong} that the class solves, such as", found.wrongly_refuted)


def _table(found: Coverage) -> list[str]:
    """A rule that is not declared cannot be switched off, so it is not known where it is needed."""
    rows = [
        (rule, f"{found.used[rule]:>7,}", f"{found.needed[rule]:>6,}" if rule in found.rules else "")
        for rule in sorted(found.used, key=lambda rule: (-found.used[rule], natural_order(rule)))
    ]
    return aligned([("rule", "refutes", "needed"), *rows])


def _smallest(heading: str, group: Group) -> Iterator[str]:
    if group.smallest:
        yield f"\n{heading}"
        yield textwrap.indent(text_of(group.smallest.to_lts(), "aut").rstrip(), "  ")
