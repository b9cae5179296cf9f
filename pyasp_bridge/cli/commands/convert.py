"""petrasp convert: the same transition system or net in another format."""

import argparse

from pyasp_bridge.cli.inputs import add_files_argument, add_input_options, load, lts_of
from pyasp_bridge.cli.outputs import add_output_options, write_each
from pyasp_bridge.cli.target_options import add_time_limit
from pyasp_bridge.formats.catalogue import NET_WRITERS, WRITABLE
from pyasp_bridge.formats.writing import warn_of_lost_final_markings
from pyasp_bridge.models.deadline import Deadline
from pyasp_bridge.models.hiding import ALL_SILENT
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net


def configure(parser: argparse.ArgumentParser) -> None:
    add_files_argument(parser, many=True)
    add_output_options(parser, WRITABLE)
    add_time_limit(parser)
    add_input_options(parser)
    # Silent steps need no word on reading: their marks are kept, or the writer warns.
    parser.set_defaults(hide=[ALL_SILENT])
    parser.epilog = """\
A net is written as its reachability graph where the format holds no nets.

examples:
  petrasp convert graph.sg -o graph.aut
  petrasp convert net.apt -o net.pnml
  petrasp convert net.pnml                  print the net as a table
  petrasp convert graph.dot --initial s0 --to apt
  petrasp convert *.g --to aut -o folder"""


def execute(options: argparse.Namespace) -> int:
    def model(source: str, format_name: str | None) -> LTS | Net:
        deadline = Deadline(options.time_limit)
        loaded = load(source, options, deadline)
        if isinstance(loaded, LTS) or format_name is None or format_name in NET_WRITERS:
            return loaded
        warn_of_lost_final_markings(loaded, format_name)
        return lts_of(loaded, source, options, deadline)

    return write_each(options, model)
