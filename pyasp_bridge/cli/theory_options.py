"""The options that change which rules take part."""

import argparse

from ..models.target import Target
from ..synthesis.theory import EVERY_RULE, Theory


def add_theory_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("rules")
    group.add_argument("--without", action="append", default=[], metavar="ID", help="switch a rule off")


def theory_of(options: argparse.Namespace, target: Target) -> Theory:
    if not options.without:
        return EVERY_RULE
    from ..solvers.asp import parse_term

    return Theory(tuple(map(parse_term, options.without)))
