"""What synth and explain share: their options, and printing or saving a result."""

import argparse
import os
import sys
from dataclasses import replace

from pyasp_bridge.answers.options import SynthesisOptions
from pyasp_bridge.answers.synthesis import answer
from pyasp_bridge.drawing import PICTURE_SUFFIXES, draw
from pyasp_bridge.formats import format_of_path, text_of, write
from pyasp_bridge.formats.atomic import check_writable, write_atomically
from pyasp_bridge.formats.context import counted
from pyasp_bridge.formats.writing import writer_of
from pyasp_bridge.models.equivalence import names_of
from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.models.limits import Limits
from pyasp_bridge.models.result import Result
from pyasp_bridge.models.run import Run
from pyasp_bridge.verifier.differences import spelled

from . import exit_codes
from .batch import Outcome, run_each
from .equivalence_options import add_up_to
from .inputs import Language, add_files_argument, add_input_options, load_lts
from .picture_options import add_bare_option
from .progress import Progress
from .tables import aligned
from .target_options import add_apt_options, add_class_option, add_side_conditions, add_time_limit, target_of
from .theory_options import add_heuristics_switch, add_theory_options, theory_of


def add_synthesis_options(parser: argparse.ArgumentParser) -> None:
    add_files_argument(parser, many=True)
    add_class_option(parser)
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        help="also save the net (.apt .pnml .g .net .lola .txt), result (.json), picture (.dot .svg .tex .html) "
        "or certificate of a failure (.smt2)",
    )
    add_bare_option(parser)
    parser.add_argument("--stats", action="store_true", help="show the work done: rules fired, systems solved")
    add_time_limit(parser)
    add_heuristics_switch(parser)
    parser.add_argument("--split", action="store_true", help="let several transitions carry one label, where needed")
    add_up_to(parser)
    add_side_conditions(parser)
    add_apt_options(parser)
    add_theory_options(parser)
    add_input_options(parser)


def run_synthesis(options: argparse.Namespace, wanted: SynthesisOptions) -> int:
    target = target_of(options)
    theory = theory_of(options, target)
    wanted = replace(
        wanted,
        split=options.split,
        rule_statistics=options.stats,
        up_to=options.up_to or "",
        hide=names_of(options.hide),
        limits=Limits(**dict(options.limit or ())),
    )
    if wanted.over_approximate:
        from pyasp_bridge.answers.approximation import check_least_exists

        check_least_exists(target, theory)
    if options.output:
        # Better now than after a long search.
        if _suffix(options.output) not in (".json", ".smt2", *PICTURE_SUFFIXES):
            writer_of(format_of_path(options.output), is_net=True)
        check_writable(options.output)

    def handle(source: str) -> Outcome:
        run = Run(options.time_limit, heuristics=options.heuristics)
        try:
            lts = load_lts(source, options, run)
            with Progress("places, transitions and arcs" if wanted.compact else "transitions") as progress:
                remark = "" if wanted.compact else "(at least {:,})"
                watched = replace(wanted, progress=lambda best, least: progress.update(best, remark.format(least)))
                result = answer(lts, target, theory, run, watched)
        except UndecidedError as limit:
            up_to = wanted.up_to or ("language" if isinstance(source, Language) else "isomorphism")
            result = Result("unknown", target, notes=(str(limit),), up_to=up_to)
        if options.output and _suffix(options.output) == ".smt2":
            _save_certificate(result, options.output, wanted.may_split)
        elif options.output:
            _save(result, options.output, options.bare)
        # For a large net, each takes as long as the rest of the run.
        text, document = ("", result.to_dict()) if options.json else (_text(result, wanted), {})
        if result.verdict == "unsolvable" and not (result.caused_by_user_rules or options.json):
            from .remedies import remedies

            text += "\n\n" + remedies(result, lts, was_split=wanted.may_split)
        if options.stats:
            document["stats"] = dict(result.stats)
            text += "\n\n" + "\n".join(aligned([(name, str(count)) for name, count in result.stats.items()]))
        return Outcome(exit_codes.OF_VERDICT[result.verdict], _headline(result), text, document)

    return run_each(options, handle)


def _headline(result: Result) -> str:
    if result.net:
        found = f"{_success(result)}: a verified net with {counted(len(result.net.places), 'place')}"
        found += f" and {counted(result.split.transitions, 'transition')}" if result.split else ""
        return found if result.exact is None else f"{found}; {_exactness(result)}"
    reason = result.explanation.summary if result.explanation else result.notes[0]
    proviso = ", but only under your rules" if result.caused_by_user_rules else ""
    return f"{result.verdict} as {_goal(result)}{proviso}: {reason}"


def _goal(result: Result) -> str:
    return str(result.target) if result.up_to == "isomorphism" else f"{result.target} up to {result.up_to}"


def _success(result: Result) -> str:
    return f"{'over-approximated' if result.exact is False else 'solvable'} as {_goal(result)}"


def _exactness(result: Result) -> str:
    if result.exact:
        return "exact: nothing had to be added"
    if result.extra_word is not None:
        return f"not exact: a shortest extra word is {spelled(result.extra_word)}"
    return f"not exact up to {result.up_to}, but there is no extra word: the language is the same"


def _text(result: Result, wanted: SynthesisOptions) -> str:
    parts = [_headline(result)]
    if result.net:
        parts = [f"{_success(result)}, by this verified net", text_of(result.net, "table")]
    if result.exact is not None:
        parts.append(_exactness(result))
    if result.net and result.split:
        from .splits import size_sentence, split_paragraphs

        labels = len({result.net.labels.get(t, t) for t in result.net.transitions})
        parts += (
            [size_sentence(result.size)] if wanted.compact and result.size else split_paragraphs(result.split, labels)
        )
    for number, net in enumerate(result.alternatives, 2):
        parts += [f"solution {number}", text_of(net, "table")]
    if result.explanation:
        from .explanations import paragraphs

        parts += paragraphs(result.explanation, with_witness=wanted.minimal_witness)
    if result.notes and result.verdict != "unknown":
        parts.append("\n".join(f"note: {note}" for note in result.notes))
    return "\n\n".join(part.rstrip("\n") for part in parts)


def _save(result: Result, path: str, bare: bool) -> None:
    if _suffix(path) == ".json":
        import json

        write_atomically(path, json.dumps(result.to_dict(), indent=2) + "\n")
    elif _suffix(path) in PICTURE_SUFFIXES and result.lts is not None:
        draw(result, path, bare=bare)
    elif result.net:
        write(result.net, path)
    else:
        print(f"petrasp: there is no net, so {path} was not written", file=sys.stderr)


def _save_certificate(result: Result, path: str, was_split: bool) -> None:
    from pyasp_bridge.logic.certificate import NoCertificateError, certificate_of

    try:
        if was_split and result.explanation:
            raise NoCertificateError("it would say nothing of split labels")
        write_atomically(path, certificate_of(result, Run()))
    except NoCertificateError as cause:
        print(f"petrasp: there is no certificate, so {path} was not written: {cause}", file=sys.stderr)


def _suffix(path: str) -> str:
    return os.path.splitext(path)[1].lower()
