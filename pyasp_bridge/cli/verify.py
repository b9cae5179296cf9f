"""petrasp verify: check a net against an LTS."""

import argparse

from ..errors import InputError
from ..formats.reading import as_net
from ..verification import Verification, verify
from . import exit_codes
from .inputs import Word, add_input_options, load, load_lts, name_of
from .target_options import add_class_option, add_side_conditions, target_of


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("net", metavar="NET", help="a net, or the JSON of `petrasp synth`; - is standard input")
    parser.add_argument(
        "lts", nargs="?", metavar="LTS", help="a transition system, or a net for its reachability graph"
    )
    parser.add_argument("--word", type=Word, metavar="W", help="in place of LTS, a word: abbaa, or req,ack,req")
    add_class_option(parser, default="general")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    add_side_conditions(parser)
    add_input_options(parser)
    parser.epilog = """\
Exit 0 if the net is in the class and its reachability graph is isomorphic to the LTS.
Else exit 1, with the shortest firing sequence on which they differ, or the offending places.
--format, --initial and --prune-unreachable apply to the LTS only.

examples:
  petrasp verify net.pnml graph.aut                       the behaviour alone
  petrasp verify net.apt graph.aut --class brac --safe    the class and a bound too
  petrasp verify new.pnml old.pnml                        whether two nets behave alike"""


def execute(options: argparse.Namespace) -> int:
    target = target_of(options)
    if (options.lts is None) == (options.word is None):
        raise InputError("after NET, give either an LTS or a --word")
    if options.net == options.lts == "-":
        raise InputError("standard input can be read only once")
    for_net = argparse.Namespace(**vars(options) | {"format": None, "initial": None, "prune_unreachable": False})
    net = as_net(load(options.net, for_net), name_of(options.net))
    lts = load_lts(options.word if options.lts is None else options.lts, options)
    outcome = verify(net, lts, target.net_class, plain=target.plain, pure=target.pure, bound=target.bound)
    if options.json:
        import json

        print(json.dumps(outcome.to_dict(), indent=2))
    else:
        print(*_lines(outcome), sep="\n")
    return exit_codes.SUCCESS if outcome else exit_codes.REFUTED


def _lines(outcome: Verification) -> list[str]:
    target, found = outcome.target, outcome.difference
    if outcome:
        membership = "" if str(target) == "general" else f"the net is {target}, and "
        return [f"verified: {membership}the reachability graph is isomorphic to the LTS"]
    lines = []
    if found:
        lines.append(f"{f'not {target}' if found.kind == 'bound' else 'different'}: {found.message}")
        if found.sequence:
            lines.append("sequence: " + " ".join(_quoted(label) for label in found.sequence))
    else:
        lines.append("the reachability graph is isomorphic to the LTS")
    if outcome.class_fault:
        lines.append(f"not {target}: {outcome.class_fault.message}")
    return lines


def _quoted(label: str) -> str:
    return label if label.isprintable() and label and " " not in label else repr(label)
