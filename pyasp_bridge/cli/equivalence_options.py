"""The options that say how closely a net must match an LTS."""

import argparse
from collections.abc import Sequence

from pyasp_bridge.models.equivalence import EQUIVALENCES
from pyasp_bridge.models.hiding import ALL_SILENT


def add_up_to(parser: argparse.ArgumentParser, choices: Sequence[str] = EQUIVALENCES) -> None:
    group = parser.add_argument_group("how closely the net must match")
    group.add_argument(
        "--up-to",
        choices=choices,
        metavar="RELATION",
        help=f"one of {', '.join(choices)} (default: isomorphism, or language for traces, --regex and several --word)",
    )
    group.add_argument(
        "--hide",
        action="append",
        default=[],
        metavar="LABEL",
        help="make a label, or all edges of a signal, silent; needs --up-to language",
    )
    group.add_argument(
        "--hide-silent",
        action="append_const",
        dest="hide",
        const=ALL_SILENT,
        help="hide what the file marks as silent: tau, i, invisible transitions, dummies; needs --up-to language",
    )
