"""The options that change which rules take part."""

import argparse
import re

from ..models.target import Target
from ..synthesis.theory import EVERY_RULE, Theory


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
    group.add_argument(
        "-c", dest="constants", action="append", default=[], type=_constant, metavar="NAME=VALUE", help="as in clingo"
    )


def theory_of(options: argparse.Namespace, target: Target) -> Theory:
    """The theory that the options ask for, once the user's files, a class among them, have been checked."""
    if not (options.without or options.rules or options.constants or target.is_custom):
        return EVERY_RULE
    from ..solvers.asp import parse_term, term_text
    from ..synthesis.user_files import check_user_files

    constants = {name: term_text(parse_term(value)) for name, value in options.constants}
    theory = Theory(tuple(map(parse_term, options.without)), tuple(options.rules), tuple(constants.items()))
    check_user_files(target, theory)
    return theory


def _constant(text: str) -> tuple[str, str]:
    if match := re.fullmatch(r"\s*(_*[a-z][A-Za-z0-9_']*)\s*=(.+)", text):
        return match[1], match[2]
    raise argparse.ArgumentTypeError(f"{text!r} is not NAME=VALUE with a name that starts in lower case")
