"""petrasp prove: decide claims for all nets."""

import argparse
import json
import os

from pyasp_bridge.cli import exit_codes
from pyasp_bridge.cli.source_options import chosen_target
from pyasp_bridge.cli.target_options import add_class_option, add_side_conditions, add_time_limit
from pyasp_bridge.cli.theory_options import add_theory_options, unchecked_theory
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.proofs.proving import PROMISES, judged


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "claims", nargs="*", metavar="CLAIM", help="FILE.lp, a shipped claim, a rule's id, or a class for its promises"
    )
    add_class_option(parser, default=None)
    parser.add_argument("--json", action="store_true", help="print the results as JSON")
    parser.add_argument("-o", "--output", metavar="FOLDER", help="save proofs as SMT-LIB, and counterexamples")
    add_time_limit(parser)
    add_side_conditions(parser)
    add_theory_options(parser)
    parser.epilog = """\
Exit 0 if every claim is proved for all bounded nets, 1 if one is refuted, 3 if one is left open.
--time-limit applies to each claim, and allows more work than there is without it.

examples:
  petrasp prove case-5 triangle-12
  petrasp prove necessary --class brac               every necessary rule that is in force
  petrasp prove my_claim.lp -o proofs                for any SMT solver to check
  petrasp prove my_rule --rules my_rules.lp --class wcp
  petrasp prove my_class.lp                          its promises, such as lies_within"""


def execute(options: argparse.Namespace) -> int:
    if not (options.claims or options.net_class):
        raise InputError("name a CLAIM: a FILE.lp, or one of those that `petrasp check --list` prints")
    if options.output and os.path.exists(options.output) and not os.path.isdir(options.output):
        raise InputError("-o names the folder for proofs and counterexamples, and this is a file", options.output)
    claims = options.claims or [PROMISES]
    judgements = judged(claims, chosen_target(options), unchecked_theory(options), options.time_limit)
    for judgement in judgements if options.output else ():
        judgement.save(options.output)
    print(json.dumps(judgements.to_dict()) if options.json else judgements)
    verdicts = {judgement.verdict for judgement in judgements}
    if "refuted" in verdicts:
        return exit_codes.REFUTED
    return exit_codes.UNDECIDED if "open" in verdicts else exit_codes.SUCCESS
