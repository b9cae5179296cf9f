"""petrasp verify: check a net, or a saved explanation, against an LTS."""

import argparse
from dataclasses import replace
from typing import Any

from pyasp_bridge.answers.verification import METHODS, Terms, Verification, check_explanation, check_net, narrowed
from pyasp_bridge.cli import exit_codes
from pyasp_bridge.cli.equivalence_options import add_up_to
from pyasp_bridge.cli.inputs import add_input_options, add_language_options, context_of, load_lts, name_of
from pyasp_bridge.cli.target_options import (
    add_apt_options,
    add_class_option,
    add_constants,
    add_side_conditions,
    add_time_limit,
    constants_of,
    target_of,
)
from pyasp_bridge.formats.reading import as_net, naming, parse
from pyasp_bridge.formats.source import load, plain_text
from pyasp_bridge.models.equivalence import COMPARISONS, names_of
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.hiding import ALL_SILENT
from pyasp_bridge.models.limits import Limits
from pyasp_bridge.models.net import Net
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.word_explanation import WordExplanation

_PROVED = {
    "arithmetic": "the witness is part of the LTS, and its multipliers show by arithmetic that no net meets it",
    "search": "the witness is part of the LTS, and a search from the definition finds that no {} net meets it",
    "smt": "the witness is part of the LTS, and z3 finds that no {} net meets it",
    "reachability": "the LTS has a state that cannot be reached, so it is no reachability graph",
}

_MATCHES = {
    "isomorphism": "the reachability graph is isomorphic to the LTS",
    "bisimulation": "the reachability graph is bisimilar to the LTS",
    "language": "the net has the language of the LTS",
    "inclusion": "the net can fire every word of the LTS",
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("net", metavar="NET", help="a net, or the JSON of synth or explain; - is standard input")
    parser.add_argument(
        "lts", nargs="?", metavar="LTS", help="a transition system, or a net for its reachability graph"
    )
    add_language_options(parser, "LTS")
    add_class_option(parser, default=None)
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument("--method", choices=METHODS, help="for an explanation: ask z3, and not petrasp's own search")
    add_constants(parser)
    add_time_limit(parser)
    add_up_to(parser, COMPARISONS)
    add_side_conditions(parser)
    add_apt_options(parser)
    add_input_options(parser)
    parser.epilog = """\
Exit 0 if the net is in the class and its reachability graph matches the LTS.
Else exit 1, with the shortest firing sequence on which they differ, or the offending places; or 3 at a limit.
Up to inclusion, the net must be able to fire every word of the LTS, and may fire more.
Without --class, a net may be of any class.
For a saved explanation, exit 0 if its witness is part of the LTS and rules out the class that it names.
--format, --initial and --prune-unreachable apply to the LTS only.

examples:
  petrasp verify net.pnml graph.aut                       the behaviour alone
  petrasp verify net.apt graph.aut --class brac --safe    the class and a bound too
  petrasp verify net.pnml graph.aut --up-to language      the firing sequences alone
  petrasp verify new.pnml old.pnml                        whether two nets behave alike
  petrasp verify why.json graph.aut                       what `petrasp explain -o why.json` saved
  petrasp verify why.json graph.aut --method smt          the same, by its certificate"""


def execute(options: argparse.Namespace) -> int:
    target = target_of(options)
    if (options.lts is None) == (options.word is None):
        raise InputError("after NET, give either an LTS or a --word")
    if options.net == options.lts == "-":
        raise InputError("standard input can be read only once")
    run, limits = Run(options.time_limit), Limits(**dict(options.limit or ()))
    terms = Terms(options.up_to, names_of(options.hide), constants_of(options), limits, run, options.method)
    subject = _net_or_result(options)
    lts = load_lts(options.word if options.lts is None else options.lts, options, run)
    if isinstance(subject, Net):
        outcome = check_net(subject, lts, target, terms)
        return _report(bool(outcome), outcome.to_dict(), _lines(outcome), options)
    from pyasp_bridge.explanation.saved import claimed_target, saved_explanation

    with naming(name_of(options.net)):
        explanation = saved_explanation(subject)
        target = target if options.net_class else narrowed(claimed_target(subject), target)
    check = check_explanation(explanation, lts, target, terms)
    line = f"verified: {_PROVED[check.method].format(target)}" if check else f"rejected: {check.fault}"
    if check and isinstance(explanation, WordExplanation):
        up_to = options.up_to or explanation.up_to
        line += f" (up to {up_to}{_hiding(terms.hide or explanation.hidden) * (up_to == 'language')}"
        line += ", among bounded nets)"
    return _report(bool(check), check.to_dict(), [line], options)


def _net_or_result(options: argparse.Namespace) -> Net | dict[str, Any]:
    """A net, or the JSON of a result that has an explanation."""
    context = replace(context_of(options.net, options), initial=None)
    with naming(context.name):
        text = plain_text(load(options.net, context), options.encoding, context)
        if text.lstrip().startswith(b"{") and b'"explanation"' in text:
            from pyasp_bridge.formats.json.net import load_document

            if (document := load_document(text, context)).get("explanation") is not None:
                return document
    return as_net(parse(text, name=context.name, limits=context.limits, hidden=context.hidden), context.name)


def _report(verified: bool, document: dict[str, Any], lines: list[str], options: argparse.Namespace) -> int:
    if options.json:
        import json

        print(json.dumps(document, indent=2))
    else:
        print(*lines, sep="\n")
    return exit_codes.SUCCESS if verified else exit_codes.REFUTED


def _lines(outcome: Verification) -> list[str]:
    target, found = outcome.target, outcome.difference
    match = _MATCHES[outcome.up_to] + _hiding(outcome.hidden)
    if outcome:
        membership = "" if str(target) == "general" else f"the net is {target}, and "
        return [f"verified: {membership}{match}"]
    lines = []
    if found:
        lines.append(f"{f'not {target}' if found.kind == 'bound' else 'different'}: {found.message}")
        if found.sequence:
            lines.append("sequence: " + " ".join(_quoted(label) for label in found.sequence))
    else:
        lines.append(match)
    if outcome.class_fault:
        lines.append(f"not {target}: {outcome.class_fault.message}")
    return lines


def _hiding(labels: tuple[str, ...]) -> str:
    names = ("the silent steps" if label == ALL_SILENT else _quoted(label) for label in labels)
    return f", with {', '.join(names)} hidden" if labels else ""


def _quoted(label: str) -> str:
    return label if label.isprintable() and label and " " not in label else repr(label)
