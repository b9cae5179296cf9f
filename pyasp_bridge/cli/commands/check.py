"""petrasp check: check claims on every small instance, or find their smallest counterexamples."""

import argparse
import json
import os
import re

from pyasp_bridge.cli import exit_codes
from pyasp_bridge.cli.source_options import add_source_options, at_least, bounds_of, chosen_target
from pyasp_bridge.cli.stopping import add_budget, tell, watching
from pyasp_bridge.cli.tables import aligned
from pyasp_bridge.cli.target_options import add_time_limit
from pyasp_bridge.cli.theory_options import add_theory_options, unchecked_theory
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.result import JSON_VERSION
from pyasp_bridge.models.run import Run
from pyasp_bridge.workbench.checking import RunOptions, checked, job_of, source_for
from pyasp_bridge.workbench.claims.catalogue import shipped_claims
from pyasp_bridge.workbench.claims.claim import Claim
from pyasp_bridge.workbench.instances.bounds import NAMES
from pyasp_bridge.workbench.runs.counterexample import write_counterexample


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("claims", nargs="*", metavar="CLAIM", help="FILE.lp, a shipped claim, a rule's id, or all")
    parser.add_argument("--list", action="store_true", help="list the shipped claims")
    parser.add_argument("--json", action="store_true", help="print the results as JSON")
    parser.add_argument(
        "-o", "--output", default=".", metavar="FOLDER", help="where counterexamples are written (default: here)"
    )
    parser.add_argument("--on", nargs="+", metavar="FILE", help="check these LTS or nets instead of enumerating")
    parser.add_argument(
        "--aim", type=at_least(1), metavar="COUNT", help="search random nets until COUNT graphs meet each premise"
    )
    parser.add_argument(
        "--up-to", choices=("isomorphism", "language"), default="isomorphism", help="read class(C) as language(C)"
    )
    add_time_limit(parser)
    add_source_options(parser, "the class of the nets, and the one in place of a claim's for_class")
    add_theory_options(parser)
    group = parser.add_argument_group("long runs")
    where = group.add_mutually_exclusive_group()
    where.add_argument("--jobs", type=at_least(1), default=1, metavar="N", help="use N processes")
    where.add_argument("--scheduler", metavar="ADDRESS", help="use the workers of this Dask scheduler")
    add_budget(group)
    group.add_argument("--checkpoint", metavar="FILE", help="keep the state here, and resume from it")
    group.add_argument("--shard", type=_part, default=(1, 1), metavar="I/N", help="do only the I-th of N parts")
    parser.epilog = """\
Exit 0 if every claim holds, 1 if one is refuted, 3 if instances are left undecided.
--time-limit applies to each question about an instance, and --budget to the whole run.

examples:
  petrasp check literal-2 --states 4 --labels 3
  petrasp check my_claim.lp --transitions 4 --places 2 --tokens 2
  petrasp check my_rule --rules my_rules.lp          is what this rule concludes true?
  petrasp check lemma-2 --aim 100                    for a premise that few small LTS meet
  petrasp check all --states 5 --labels 3 --jobs 4 --checkpoint run.json"""


def execute(options: argparse.Namespace) -> int:
    if options.list:
        return _list_claims(options.json)
    if not options.claims:
        raise InputError("name a CLAIM: a FILE.lp, or one of those that `petrasp check --list` prints")
    if os.path.exists(options.output) and not os.path.isdir(options.output):
        raise InputError("-o names the folder for counterexamples, and this is a file", options.output)
    how = RunOptions(Run(options.budget), options.jobs, options.scheduler, options.checkpoint, options.shard)
    wanted = {"solvable": options.solvable, "time_limit": options.time_limit, "up_to": options.up_to}
    job = job_of(options.claims, chosen_target(options), unchecked_theory(options), **wanted)
    hint = "the same command resumes it" if options.checkpoint else "with --checkpoint, a run can be resumed"
    reports = checked(job, source_for(job, bounds_of(options), _given(options)), how, lambda: watching(hint))
    for report in reports:
        if report.counterexample:
            report.files = write_counterexample(report.counterexample.lts, report.name, options.output)
    print(json.dumps(reports.to_dict()) if options.json else reports)
    if reports.stopped:
        tell(reports.stopped, hint)
    verdicts = {report.verdict for report in reports}
    if "refuted" in verdicts:
        return exit_codes.REFUTED
    return exit_codes.UNDECIDED if "undecided" in verdicts else exit_codes.SUCCESS


def _given(options: argparse.Namespace) -> list[tuple[LTS, str | None]] | None:
    if not options.on:
        return None
    from pyasp_bridge.api.files import read_lts

    bounds_of(options).refuse(NAMES, "does not go with --on")
    return [(read_lts(path), path) for path in options.on]


def _list_claims(as_json: bool) -> int:
    sentences = {file.name: Claim(file).sentence for file in shipped_claims()}
    if as_json:
        claims = [{"name": name, "sentence": sentence} for name, sentence in sentences.items()]
        print(json.dumps({"version": JSON_VERSION, "claims": claims}))
    else:
        print("\n".join(aligned(list(sentences.items()))))
    return exit_codes.SUCCESS


def _part(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", text)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise argparse.ArgumentTypeError(f"{text!r} is not I/N with I from 1 to N")
    return int(match[1]), int(match[2])
