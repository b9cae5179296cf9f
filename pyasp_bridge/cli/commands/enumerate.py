"""petrasp enumerate: stream or count small transition systems, graphs of nets, or words."""

import argparse
import json
import os
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import count

from pyasp_bridge.cli import exit_codes
from pyasp_bridge.cli.source_options import add_source_options, bounds_of, chosen_target
from pyasp_bridge.cli.stopping import add_budget, tell, watching
from pyasp_bridge.formats import text_of, write
from pyasp_bridge.formats.context import counted
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.result import JSON_VERSION
from pyasp_bridge.models.run import Run
from pyasp_bridge.models.target import Target
from pyasp_bridge.workbench.instances.instance import Instance
from pyasp_bridge.workbench.instances.reach import Stop
from pyasp_bridge.workbench.instances.sources import words_of
from pyasp_bridge.workbench.instances.words import spelt
from pyasp_bridge.workbench.listing import Listing


def configure(parser: argparse.ArgumentParser) -> None:
    add_source_options(parser, "the class of the nets, and the one for --solvable")
    parser.add_argument(
        "--obstructions",
        action="store_true",
        help="instead, the minimal witnesses of those that have a net but none of --class, or without it no net at all;"
        " for --words, the minimal unsolvable words",
    )
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--count", action="store_true", help="print only how many there are of each size")
    form.add_argument(
        "-o", "--output", metavar="FOLDER", help="write each as a numbered .aut file; an obstruction with a picture"
    )
    parser.add_argument("--json", action="store_true", help="print a line of JSON for each, or the counts as JSON")
    add_budget(parser)
    parser.epilog = """\
Instances come smallest first, once up to the names of states and labels. Words are printed as
words, all others in the .aut format with a blank line after each.

examples:
  petrasp enumerate --states 3 --labels 2 --count
  petrasp enumerate --words 16 --solvable --count
  petrasp enumerate --class brac --transitions 3 --places 2 --tokens 2 --json
  petrasp enumerate --states 8 --labels 4 --solvable --random 100 -o graphs
  petrasp enumerate --states 5 --where persistent,backward_persistent,reversible --count
  petrasp enumerate --obstructions --class wcp -o obstructions"""


def execute(options: argparse.Namespace) -> int:
    budget = Run(options.budget)
    stop, undecided = (_print_obstructions if options.obstructions else _print_instances)(options, budget)
    if stop:
        tell(stop)
    if undecided:
        tell(f"left out {counted(undecided, 'undecided instance')}")
    return exit_codes.UNDECIDED if stop or undecided else exit_codes.SUCCESS


def _print_instances(options: argparse.Namespace, budget: Run) -> tuple[Stop | None, int]:
    listing = Listing(bounds_of(options), chosen_target(options), options.solvable, budget)
    are_words = words_of(listing.source) is not None
    stems = _numbered_in(options.output)
    sizes: Counter[tuple[int, ...]] = Counter()

    def show(instance: Instance) -> None:
        sizes[instance.size[2:] if are_words else instance.size[:2]] += 1
        if options.output:
            write(instance.to_lts(), f"{next(stems)}.aut")
        elif not options.count:
            print(_shown(instance, are_words, options.json))

    with watching(bar=options.count or options.output or not sys.stdout.isatty()) as watcher:
        stop = listing.visit(show, watcher)
    if options.count or options.output:
        _print_counts(are_words, sizes, options.json, stop)
    return stop, listing.undecided


def _print_obstructions(options: argparse.Namespace, budget: Run) -> tuple[Stop | None, int]:
    from pyasp_bridge.cli.obstructions import obstruction_lines, write_obstruction
    from pyasp_bridge.theory.selection import EVERY_RULE
    from pyasp_bridge.theory.user_files import check_user_files
    from pyasp_bridge.workbench.obstructions.factors import minimal_unsolvable_words
    from pyasp_bridge.workbench.obstructions.witnesses import minimal_witnesses

    if options.solvable:
        raise InputError("--solvable does not go with --obstructions")
    bounds, target = bounds_of(options), chosen_target(options) or Target("general")
    check_user_files(target, EVERY_RULE)
    stems = _numbered_in(options.output)
    are_words = bool(bounds.words and not bounds.cyclic)
    with watching() as watcher:
        outcome = (minimal_unsolvable_words if are_words else minimal_witnesses)(bounds, target, budget, watcher)
    if options.count:
        _print_counts(are_words, Counter(each.size for each in outcome.found), options.json, outcome.stopped)
    elif not options.json:
        print("\n".join(obstruction_lines(outcome)))
    for obstruction in outcome.most_frequent_first():
        if options.json and not options.count:
            print(json.dumps(obstruction.to_dict()))
        if options.output:
            write_obstruction(obstruction, next(stems))
    return outcome.stopped, outcome.undecided


def _numbered_in(folder: str | None) -> Iterator[str]:
    """Paths without a suffix, in a folder that is made sure to be empty."""
    if not folder:
        return iter(())
    os.makedirs(folder, exist_ok=True)
    if os.listdir(folder):
        raise InputError("this folder is not empty; name a new one", folder)
    return (os.path.join(folder, f"{number:06}") for number in count(1))


def _shown(instance: Instance, is_word: bool, as_json: bool) -> str:
    if not as_json:
        return spelt(instance) if is_word else text_of(instance.to_lts(), "aut")
    record = {"version": JSON_VERSION, **instance.to_dict()}
    return json.dumps(record | {"word": spelt(instance)} if is_word else record)


def _print_counts(are_words: bool, sizes: Counter[tuple[int, ...]], as_json: bool, stop: Stop | None) -> None:
    keys = ("length",) if are_words else ("states", "labels")
    columns = (*keys, "count")
    rows = [(*size, number) for size, number in sorted(sizes.items())]
    if as_json:
        by_size = [dict(zip(columns, row, strict=True)) for row in rows]
        stopped = {"stopped": stop.to_dict()} if stop else {}
        print(json.dumps({"version": JSON_VERSION, "total": sizes.total(), "sizes": by_size} | stopped))
        return
    for row in (columns, *rows, (*[""] * (len(keys) - 1), "total", sizes.total())):
        print("".join(f"{cell:>8}" for cell in row[:-1]) + f"{row[-1]:>12}")
