"""The options that say which instances `enumerate` and `check` go through."""

import argparse
from collections.abc import Callable

from pyasp_bridge.models.target import ALL_CLASSES, Target
from pyasp_bridge.workbench.instances.bounds import DEFAULT_LABELS, DEFAULT_LETTERS, DEFAULT_STATES, NAMES, Bounds
from pyasp_bridge.workbench.instances.properties import PROPERTIES, Where

from .target_options import add_side_conditions, target_of


def add_bounds(parser: argparse.ArgumentParser, states: int = DEFAULT_STATES) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("instances (each number is an upper bound)")

    def bound(flag: str, text: str, least: int = 1) -> None:
        group.add_argument(flag, type=at_least(least), metavar="N", help=text)

    bound("--states", f"all LTS with N states (default: {states}); for nets, leave out larger graphs")
    bound("--labels", f"and N labels (default: {DEFAULT_LABELS}, or {DEFAULT_LETTERS} for words)")
    bound("--transitions", "the reachability graphs of all bounded nets with N transitions")
    bound("--places", "and N places", 0)
    bound("--weight", "and arcs of weight N (default: 1)")
    bound("--tokens", "and N tokens on a place at the start (default: 1)", 0)
    bound("--words", "all words of length N")
    group.add_argument("--cyclic", action="store_const", const=True, help="close each word to a cycle")
    group.add_argument("--random", type=at_least(1), metavar="COUNT", help="a sample of these instead of all")
    group.add_argument("--seed", type=int, metavar="N", help="for --random (default: 0)")
    group.add_argument(
        "--where",
        action="append",
        default=[],
        metavar="PROPERTY,...",
        help=f"only those with all of these: {', '.join(sorted(PROPERTIES))}, each perhaps after 'not'",
    )
    return group


def add_source_options(parser: argparse.ArgumentParser, class_help: str) -> None:
    group = add_bounds(parser)
    group.add_argument("--solvable", action="store_true", help="only those that a net solves, of --class if given")
    parser.add_argument(
        "--class",
        dest="net_class",
        metavar="CLASS",
        help=f"{class_help}: one of {', '.join(ALL_CLASSES)}, or FILE.lp; A,B for both",
    )
    add_side_conditions(parser)


def at_least(least: int) -> Callable[[str], int]:
    def number(text: str) -> int:
        if not (text.isascii() and text.isdigit()) or int(text) < least:
            raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of at least {least}")
        return int(text)

    return number


def chosen_target(options: argparse.Namespace) -> Target | None:
    """None if no class or side condition is named."""
    if not (options.net_class or options.plain or options.pure or options.bound is not None):
        return None
    return target_of(options).with_absolute_paths()


def bounds_of(options: argparse.Namespace) -> Bounds:
    numbers = {name: value for name, value in vars(options).items() if name in NAMES}
    return Bounds(**numbers, where=Where.of(options.where))
