"""petrasp classify: the classes that solve an LTS, or that a net belongs to."""

import argparse

from pyasp_bridge.answers.classification import Classification, Membership, classification
from pyasp_bridge.cli import exit_codes
from pyasp_bridge.cli.batch import Outcome, run_each
from pyasp_bridge.cli.equivalence_options import add_up_to
from pyasp_bridge.cli.inputs import add_files_argument, add_input_options, context_of, load
from pyasp_bridge.cli.target_options import add_apt_options, add_side_conditions, add_time_limit, target_of
from pyasp_bridge.cli.theory_options import add_heuristics_switch
from pyasp_bridge.models.equivalence import names_of
from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import ALL_CLASSES, CLASSES

_ANSWERS = {True: "yes", False: "no", None: "unknown"}


def configure(parser: argparse.ArgumentParser) -> None:
    add_files_argument(parser, many=True)
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument("--all", action="store_true", help=f"all {len(ALL_CLASSES)} classes, not only the first twelve")
    add_up_to(parser)
    add_side_conditions(parser)
    add_apt_options(parser)
    add_time_limit(parser)
    add_heuristics_switch(parser)
    add_input_options(parser)
    parser.epilog = """\
Exit 0 if some class holds, 1 if none does, 3 if any is undecided.

examples:
  petrasp classify graph.aut                     the classes with a net for this LTS
  petrasp classify *.aut --pure --safe           a line for each file, under side conditions
  petrasp classify net.pnml                      the classes of this net, and what rules out the others
  petrasp reach net.pnml | petrasp classify -    the classes with a net that behaves like this one"""


def execute(options: argparse.Namespace) -> int:
    widest, names = target_of(options), ALL_CLASSES if options.all else CLASSES

    def handle(source: str) -> Outcome:
        run = Run(options.time_limit, heuristics=options.heuristics)
        try:
            model = load(source, options, run)
        except UndecidedError as limit:
            found = Classification(None, widest, dict.fromkeys(names, Membership(None, str(limit))))
        else:
            found = classification(
                model,
                widest,
                run,
                context_of(source, options).limits,
                options.up_to,
                names_of(options.hide),
                names,
            )
        code = exit_codes.UNDECIDED if found.unknown else exit_codes.SUCCESS if found.holding else exit_codes.REFUTED
        return Outcome(code, _summary(found), _table(found), found.to_dict())

    return run_each(options, handle)


def _summary(found: Classification) -> str:
    parts = []
    if found.holding:
        parts.append(f"{'belongs to' if found.is_net else 'solvable in'} {', '.join(found.holding)}")
    if found.unknown:
        parts.append(f"unknown for {', '.join(found.unknown)}")
    return "; ".join(parts) or f"{'in' if found.is_net else 'solvable in'} no class: {found.classes['general'].reason}"


def _table(found: Classification) -> str:
    rows = [("class", "member" if found.is_net else "solvable", "")]
    rows += [(name, _ANSWERS[membership.holds], membership.reason) for name, membership in found.classes.items()]
    width = 2 + max(map(len, found.classes))
    lines = [f"{name:<{width}}{answer:<10}{reason}".rstrip() for name, answer, reason in rows]
    if found.widest.side_conditions:
        lines.append(f"side conditions: {', '.join(found.widest.side_conditions)}")
    if found.up_to != "isomorphism":
        lines.append(f"up to {found.up_to}")
    if found.holding:
        lines.append(f"narrowest{' known' if found.unknown else ''}: {', '.join(found.narrowest)}")
    return "\n".join(lines)
