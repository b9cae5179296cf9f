"""Parse the command line, run one command, and turn every ending into an exit code."""

import argparse
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from importlib import import_module

from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.version import __version__

from . import exit_codes, process
from .failures import failure_of

# Each name is a module of `commands`, imported only when its command runs.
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
    "prove": "prove a claim for all nets, or refute it",
    "discover": "find and prove the rules about two or three labels that a class obeys",
    "atlas": "compare the classes: for each pair, an inclusion or the smallest LTS that tells them apart",
}

# What a shell reports for a program that SIGPIPE ended.
_CLOSED_PIPE = 141

_EPILOG = """\
examples:
  petrasp synth graph.aut --class brac       a verified net, or why there is none
  petrasp synth graph.sg -o net.pnml         the net in the format of the suffix
  petrasp explain --word abbaa --class wcp   the few edges that rule a net out
  petrasp classify *.aut                     a line for each file
  petrasp reach net.pnml | petrasp synth -   any FILE may be a net, or - for standard input
  petrasp synth --help                       the options of one command

exit codes:
  0 success   1 no net exists, or a claim is refuted   2 bad input or usage
  3 undecided   4 internal error   130 interrupted"""


def main(arguments: Sequence[str]) -> int:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("always", category=UserWarning, module="pyasp_bridge")
            warnings.showwarning = _show_warning
            try:
                return _dispatch(list(arguments))
            finally:
                sys.stdout.flush()
    except BrokenPipeError:
        return _CLOSED_PIPE
    except KeyboardInterrupt:
        return exit_codes.INTERRUPTED
    except Exception as error:
        code, message = failure_of(error)
    _tell(message)
    return code


def run() -> None:
    process.prepare()
    try:
        process.end(main(sys.argv[1:]))
    except KeyboardInterrupt:
        process.end(exit_codes.INTERRUPTED)


def _dispatch(arguments: list[str]) -> int:
    if not arguments or arguments[0] not in COMMANDS:
        return _without_command(arguments)
    name, *rest = arguments
    parser = argparse.ArgumentParser(
        prog=f"petrasp {name}",
        description=COMMANDS[name],
        formatter_class=argparse.RawDescriptionHelpFormatter,
        # An abbreviation that works today would break when an option is added.
        allow_abbrev=False,
    )
    module = import_module(f".commands.{name}", __package__)
    module.configure(parser)
    # `rules` has a -v of its own, which may ask for the log too.
    with suppress(argparse.ArgumentError):
        parser.add_argument("-v", "--verbose", action="count", help="log the work on standard error; -vv for details")
    options, unplaced = parser.parse_known_args(rest)
    if any(argument != "-" and argument.startswith("-") for argument in unplaced):
        parser.error(f"unrecognized arguments: {' '.join(unplaced)}")
    if unplaced:
        # Files on both sides of an option.
        options = parser.parse_intermixed_args(rest)
    with _logging(options.verbose) if options.verbose else nullcontext():
        return int(module.execute(options))


@contextmanager
def _logging(verbosity: int) -> Iterator[None]:
    import logging

    from pyasp_bridge.models.run import LOGGER

    logger, handler = logging.getLogger(LOGGER), logging.StreamHandler()
    handler.setFormatter(logging.Formatter("%(relativeCreated)7d ms  %(message)s"))
    level = logger.level
    logger.setLevel(logging.INFO if verbosity == 1 else logging.DEBUG)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


def _without_command(arguments: list[str]) -> int:
    if arguments and not arguments[0].startswith("-") and arguments[0] != "help":
        from difflib import get_close_matches

        near = get_close_matches(arguments[0].lower(), COMMANDS, n=1, cutoff=0.55)
        hint = f"did you mean {near[0]!r}?" if near else f"choose from {', '.join(COMMANDS)}"
        raise InputError(f"unknown command {arguments[0]!r}; {hint}")
    if arguments[:1] == ["help"]:
        return _dispatch([*arguments[1:2], "--help"] if arguments[1:2] != ["help"] else ["--help"])
    commands = "".join(f"\n  {name:<11}{summary}" for name, summary in COMMANDS.items())
    parser = argparse.ArgumentParser(
        prog="petrasp",
        usage="petrasp COMMAND [options]",
        description=f"Petri net synthesis from transition systems.\n\ncommands:{commands}",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"petrasp {__version__}")
    parser.parse_args(arguments)
    parser.print_help(sys.stderr)
    return exit_codes.BAD_INPUT


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    _tell(f"warning: {message}")


def _tell(message: str) -> None:
    with suppress(OSError):
        print(f"petrasp: {message}", file=sys.stderr)
