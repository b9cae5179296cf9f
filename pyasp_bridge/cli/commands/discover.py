"""petrasp discover: find the rules that a class obeys, and prove them."""

import argparse
import json

from pyasp_bridge.cli import exit_codes
from pyasp_bridge.cli.progress import Progress
from pyasp_bridge.cli.target_options import add_class_option, add_side_conditions, add_time_limit, target_of
from pyasp_bridge.cli.theory_options import add_theory_options, unchecked_theory
from pyasp_bridge.discovery.search import LABELS, discovered
from pyasp_bridge.formats.atomic import check_writable


def configure(parser: argparse.ArgumentParser) -> None:
    add_class_option(parser)
    parser.add_argument("--labels", type=int, choices=LABELS, default=3, help="the most that a rule names (default: 3)")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument("-o", "--output", metavar="FILE.lp", help="save the rules, for --rules")
    add_time_limit(parser)
    add_side_conditions(parser)
    add_theory_options(parser)
    parser.epilog = """\
Exit 0 if the theory is complete with the new rules, else 3.

examples:
  petrasp discover --class ec -o ec_rules.lp
  petrasp discover --class wcp --labels 2 --without 'case(1)'    finds a rule that does its work
  petrasp discover --class my_class.lp"""


def execute(options: argparse.Namespace) -> int:
    if options.output:
        check_writable(options.output)
    target, theory = target_of(options).with_absolute_paths(), unchecked_theory(options)
    with Progress("guesses") as progress:
        found = discovered(target, theory, options.labels, options.time_limit, progress.update)
    if options.output:
        found.save(options.output)
    print(json.dumps(found.to_dict(), indent=2) if options.json else found)
    return exit_codes.SUCCESS if found.complete else exit_codes.UNDECIDED
