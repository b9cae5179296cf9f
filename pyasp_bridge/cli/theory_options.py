"""The options that change which rules take part."""

import argparse

from pyasp_bridge.models.deadline import Deadline
from pyasp_bridge.models.target import Target
from pyasp_bridge.theory.selection import EVERY_RULE, Theory

from .target_options import add_constants, constants_of


def add_theory_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("rules")
    group.add_argument(
        "--without",
        action="append",
        default=[],
        metavar="ID",
        help="switch off a rule such as 'triangle(12)', a family such as triangle, or a kind",
    )
    group.add_argument("--rules", action="append", default=[], metavar="FILE.lp", help="add your own rules")
    add_constants(group)


def theory_of(options: argparse.Namespace, target: Target) -> Theory:
    """The theory that the options ask for, once the user's files, a class among them, have been checked."""
    if not (options.without or options.rules or options.constants or target.is_custom):
        return EVERY_RULE
    from pyasp_bridge.theory.user_files import check_user_files

    theory = unchecked_theory(options)
    check_user_files(target, theory, Deadline(getattr(options, "time_limit", None)))
    return theory


def unchecked_theory(options: argparse.Namespace) -> Theory:
    from pyasp_bridge.solvers.asp import parse_term

    return Theory(tuple(map(parse_term, options.without)), tuple(options.rules), constants_of(options))


def add_heuristics_switch(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--no-heuristics",
        dest="heuristics",
        action="store_false",
        help="run the exact kernel alone: rules, planner, regions; slower, and the net is not tidied",
    )
