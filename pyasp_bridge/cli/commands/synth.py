"""petrasp synth: find a net, or say why there is none."""

import argparse

from pyasp_bridge.answers.exact import EXTRA_SEARCH_SECONDS
from pyasp_bridge.answers.options import SynthesisOptions, default_class
from pyasp_bridge.cli.results import add_synthesis_options, run_synthesis


def configure(parser: argparse.ArgumentParser) -> None:
    add_synthesis_options(parser)
    parser.set_defaults(net_class=None)
    parser.add_argument(
        "--over-approximate",
        action="store_true",
        help="find the least net that can do all that the input can; the class is general unless given",
    )
    parser.add_argument(
        "--compact",
        action="store_true",
        help="find a net with few places, transitions and arcs, splitting labels where that pays; "
        "the class is plain unless given",
    )
    group = parser.add_argument_group(
        "choice of net", f"These search for {EXTRA_SEARCH_SECONDS} s, or until --time-limit."
    )
    group.add_argument(
        "--minimize",
        action="store_true",
        help="find the fewest places, or with --split the fewest transitions, and say whether that was proved",
    )
    group.add_argument(
        "-n", dest="solutions", type=int, default=1, metavar="K", help="list up to K nets with different presets"
    )
    parser.epilog = """\
Exit 0 with a verified net, 1 if no net of the class exists, 3 if a limit left it open.

examples:
  petrasp synth examples/fig1.aut --class brac           the net as a table
  petrasp synth graph.aut --class wcp --pure -o net.pnml
  petrasp synth graph.aut --compact                      a small net for any LTS
  petrasp synth graph.aut --split                        one with as few labels split as can be
  petrasp synth --word abbaa --class general --json
  petrasp synth graph.aut --up-to language --hide tau    the same firing sequences, whatever the states
  petrasp synth graph.aut --over-approximate --safe      the closest safe net, and a word that it adds
  petrasp synth *.aut --class ac --time-limit 10         a line for each file"""


def execute(options: argparse.Namespace) -> int:
    options.net_class = options.net_class or default_class(options.over_approximate, options.compact)
    wanted = SynthesisOptions(
        fewest_places=options.minimize,
        solutions=options.solutions,
        over_approximate=options.over_approximate,
        compact=options.compact,
    )
    return run_synthesis(options, wanted)
