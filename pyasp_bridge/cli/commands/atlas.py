"""petrasp atlas: which class solves more than which."""

import argparse
import json
import os
from collections.abc import Iterator
from dataclasses import replace

from pyasp_bridge.answers.targets import checked_target
from pyasp_bridge.cli import exit_codes
from pyasp_bridge.cli.source_options import add_bounds, bounds_of
from pyasp_bridge.cli.stopping import add_budget, tell, watching
from pyasp_bridge.cli.tables import aligned
from pyasp_bridge.cli.target_options import add_side_conditions, add_time_limit
from pyasp_bridge.drawing import graphviz
from pyasp_bridge.drawing.hasse import HASSE_SUFFIXES, hasse_picture
from pyasp_bridge.formats.atomic import check_writable, write_atomically
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import ALL_CLASSES, CLASSES, Target
from pyasp_bridge.workbench.atlas import Atlas, Pair, atlas
from pyasp_bridge.workbench.instances.instance import Instance, label_name
from pyasp_bridge.workbench.listing import Listing

_DEFAULT_STATES = 5


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--class",
        dest="classes",
        action="append",
        default=[],
        metavar="CLASS",
        help="a name, FILE.lp, or A,B for both. Once: place it among the usual twelve. Repeated: compare just these",
    )
    parser.add_argument("--all", action="store_true", help="compare all shipped classes")
    parser.add_argument("--json", action="store_true", help="print every pair as JSON")
    parser.add_argument("-o", "--output", metavar="FILE", help=f"draw the Hasse diagram: {', '.join(HASSE_SUFFIXES)}")
    add_time_limit(parser)
    add_budget(parser)
    add_bounds(parser, _DEFAULT_STATES)
    add_side_conditions(parser)
    parser.epilog = """\
Exit 0, or 3 if a limit left a pair open. --time-limit applies to each class on each instance.

examples:
  petrasp atlas -o classes.svg
  petrasp atlas --class my_class.lp --states 4
  petrasp atlas --class cf --class ec,merge-free --pure"""


def execute(options: argparse.Namespace) -> int:
    budget, classes = Run(options.budget), _classes(options)
    suffix = _picture_suffix(options.output) if options.output else ""
    bounds = bounds_of(options)
    if not (bounds.states or bounds.words or bounds.transitions):
        bounds = replace(bounds, states=_DEFAULT_STATES)
    with watching() as watcher:
        found = atlas(classes, Listing(bounds, None, True, budget), options.time_limit, budget, watcher)
    print(json.dumps(found.to_dict()) if options.json else "\n".join(_lines(found)))
    if options.output:
        covers = ((found.name(low), found.name(high), proved) for low, high, proved in found.covers())
        title = " ".join(("The LTS that each class of", *classes[0].side_conditions, "nets solves"))
        write_atomically(options.output, hasse_picture(title, [*map(found.name, found.groups())], covers, suffix))
    if found.stopped:
        tell(found.stopped)
    is_open = found.stopped or any(pair.undecided and not pair.separating for pair in found.pairs.values())
    return exit_codes.UNDECIDED if is_open else exit_codes.SUCCESS


def _classes(options: argparse.Namespace) -> list[Target]:
    shipped = ALL_CLASSES if options.all else CLASSES if len(set(options.classes)) < 2 else ()
    names = dict.fromkeys((*shipped, *options.classes))
    return [checked_target(name, options.plain, options.pure, options.bound) for name in names]


def _picture_suffix(path: str) -> str:
    if (suffix := os.path.splitext(path)[1].lower()) not in HASSE_SUFFIXES:
        raise InputError(f"the name of this picture ends in one of {', '.join(HASSE_SUFFIXES)}", path)
    if suffix == ".svg":
        graphviz.require()
    check_writable(path)
    return suffix


def _lines(found: Atlas) -> Iterator[str]:
    separating = sorted({p.separating for p in found.pairs.values() if p.separating}, key=lambda i: (i.size, i))
    numbers = {instance: str(number) for number, instance in enumerate(separating, 1)}

    def cell(pair: Pair | None) -> str:
        if pair is None or pair.proof:
            return "⊆" if pair else ""
        return (numbers[pair.separating] if pair.separating else "·") + "?" * bool(pair.undecided)

    conditions = " ".join((*found.classes[0].side_conditions, "nets"))
    yield f"Classes of {conditions}, compared on {found.scope}{f', but {found.stopped}' if found.stopped else ''}."
    yield "A number is the smallest LTS that the row's class solves and the column's does not."
    yield "⊆ is a proved inclusion, and · means that no such LTS was found."
    if any(pair.undecided for pair in found.pairs.values()):
        yield "? means that an instance which might be one was left undecided."
    yield ""
    rows = [[a.net_class, *(cell(found.pairs.get((a, b))) for b in found.classes)] for a in found.classes]
    yield from aligned([["", *(target.net_class for target in found.classes)], *rows])
    yield ""
    yield from (f"{number:>3}  {_edges(instance)}" for instance, number in numbers.items())
    yield ""
    yield "The Hasse diagram, with ≈ and ? where only the bounds speak for it:"
    covers = found.covers()
    for group in found.groups():
        above = "; ".join(found.name(high) + "?" * (not proved) for low, high, proved in covers if low == group)
        yield f"  {found.name(group)}{f' ⊂ {above}' * bool(above)}"


def _edges(instance: Instance) -> str:
    return (
        ", ".join(f"{source} -{label_name(label)}-> {target}" for source, label, target in instance.edges())
        or "no edge"
    )
