"""petrasp explain: as synth, with a minimal witness for a failure and the argument for it."""

import argparse

from pyasp_bridge.answers.options import SynthesisOptions
from pyasp_bridge.cli.results import add_synthesis_options, run_synthesis


def configure(parser: argparse.ArgumentParser) -> None:
    add_synthesis_options(parser)
    parser.add_argument("--all", action="store_true", help="also list every unsolvable separation problem")
    parser.epilog = """\
Exit 0 with a verified net, 1 if no net of the class exists, 3 if a limit left it open.
Finding and shrinking the witness each get a fixed amount of work, unless --time-limit gives them a time.

examples:
  petrasp explain examples/fig5.aut --class general --all
  petrasp explain --word abbaa --class wcp
  petrasp explain graph.aut --up-to language      a witness in words
  petrasp explain graph.aut --split               why each split label is split
  petrasp explain graph.aut -o report.html        the witness as a picture, with the argument
  petrasp explain graph.aut -o why.json           for `petrasp verify why.json graph.aut`"""


def execute(options: argparse.Namespace) -> int:
    return run_synthesis(options, SynthesisOptions(minimal_witness=True, all_problems=options.all))
