"""petrasp explain: as synth, with a minimal witness for a failure."""

import argparse

from ..api import Wishes
from .results import add_synthesis_options, run_synthesis


def configure(parser: argparse.ArgumentParser) -> None:
    add_synthesis_options(parser)


def execute(options: argparse.Namespace) -> int:
    return run_synthesis(options, Wishes(minimal_witness=True))
