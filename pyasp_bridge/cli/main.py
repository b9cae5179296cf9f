"""Parse the command line, run one command, and turn every ending into an exit code."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module

from .. import __version__
from ..errors import InputError, UndecidedError
from . import exit_codes

# Each name is a module of this package, imported only when its command runs.
COMMANDS = {
    "synth": "find a net of a class whose reachability graph is the LTS",
    "explain": "like synth, and shrink the reason for a failure to a minimal witness",
    "classify": "list the classes that solve an LTS, or that a net belongs to",
    "verify": "check a net, or a saved explanation, against an LTS",
    "relations": "show what the rules conclude about the presets of labels",
    "reach": "compute the reachability graph of a net",
    "convert": "write an LTS or a net in another format",
    "draw": "draw an LTS or a net",
    "rules": "list the rules of the theory",
    "facts": "print the facts of an LTS as a program for plain clingo",
    "enumerate": "list or count small transition systems, nets or words",
    "check": "check a claim on every small instance, or find its smallest counterexample",
}


def main(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(prog="petrasp", description="Petri net synthesis from transition systems.")
    parser.add_argument("--version", action="version", version=f"petrasp {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    try:
        for name, summary in COMMANDS.items():
            command = commands.add_parser(
                name, help=summary, description=summary, formatter_class=argparse.RawDescriptionHelpFormatter
            )
            if arguments and arguments[0] == name:
                module = import_module(f".{name}", __package__)
                module.configure(command)
                command.set_defaults(execute=module.execute)
        options = parser.parse_args(arguments)
        return int(options.execute(options))
    except InputError as error:
        print(f"petrasp: {error}", file=sys.stderr)
        return exit_codes.BAD_INPUT
    except UndecidedError as error:
        print(f"petrasp: unknown: {error}", file=sys.stderr)
        return exit_codes.UNDECIDED
    except KeyboardInterrupt:
        return exit_codes.INTERRUPTED
    except Exception as error:
        print(f"petrasp: internal error: {type(error).__name__}: {error}", file=sys.stderr)
        return exit_codes.INTERNAL_ERROR


def run() -> None:
    sys.exit(main(sys.argv[1:]))
