"""The arguments that name inputs, and reading what they name."""

import argparse
import re
from dataclasses import fields

from pyasp_bridge.formats import reading
from pyasp_bridge.formats.catalogue import READERS
from pyasp_bridge.formats.context import Context
from pyasp_bridge.models.deadline import NEVER, Deadline
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.limits import Limits
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net

from .progress import Progress

_FACTORS = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9}
_LONGEST_NAME = 60


class Word(str):
    """The value of --word, which stands where a path would."""


class Language(Word):
    """Several values of --word, or those of --regex, as one source. Its text names it in messages."""

    kind: str
    texts: tuple[str, ...]

    @classmethod
    def of(cls, kind: str, texts: tuple[str, ...]) -> "Language":
        language = cls(f"{kind} {' | '.join(texts)}")
        language.kind, language.texts = kind, texts
        return language


class _AddToLanguage(argparse.Action):
    """--word and --regex both gather in `options.word`."""

    def __call__(
        self, parser: argparse.ArgumentParser, options: argparse.Namespace, text: object, flag: str | None = None
    ) -> None:
        kind, earlier = "regex" if flag == "--regex" else "words", options.word
        if earlier is None:
            options.word = Language.of(kind, (str(text),)) if kind == "regex" else Word(text)
            return
        if not isinstance(earlier, Language):
            earlier = Language.of("words", (earlier,))
        if earlier.kind != kind:
            parser.error("give --word or --regex, not both")
        options.word = Language.of(kind, (*earlier.texts, str(text)))


def add_files_argument(parser: argparse.ArgumentParser, many: bool) -> None:
    """FILE, or several if `many`, or --word in its place. `sources` lists what was given."""
    meaning = "a transition system or a net; - is standard input"
    if many:
        parser.add_argument("files", nargs="*", metavar="FILE", help=f"{meaning}; several give a line each")
    else:
        parser.add_argument("files", nargs="?", metavar="FILE", help=meaning)
    add_language_options(parser, "FILE")


def add_language_options(parser: argparse.ArgumentParser, replaced: str) -> None:
    """--word and --regex. Either leaves in `options.word` a source for `load`."""
    parser.add_argument(
        "--word",
        action=_AddToLanguage,
        metavar="W",
        help=f"in place of {replaced}, a word: abbaa, or req,ack,req; repeated, the language of the words",
    )
    parser.add_argument(
        "--regex",
        action=_AddToLanguage,
        dest="word",
        metavar="R",
        help=f"in place of {replaced}, the language of a regular expression: '(ab|c)*', or '(req,ack){{2}}'",
    )


def add_input_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading")
    group.add_argument("--format", help=f"one of {', '.join(READERS)} (default: by content)")
    group.add_argument("--encoding", help="such as cp1251 (default: UTF-8 or UTF-16, else Windows-1252)")
    group.add_argument("--initial", metavar="STATE", help="the initial state, where the file marks none or another")
    group.add_argument("--prune-unreachable", action="store_true", help="drop the states that cannot be reached")
    group.add_argument(
        "--limit",
        type=_limit,
        action="append",
        metavar="NAME=N",
        help=f"change a limit on inputs, as in states=50M; NAME is one of {', '.join(f.name for f in fields(Limits))}",
    )


def sources(options: argparse.Namespace) -> list[str]:
    """The paths given, or the word; at least one."""
    files = [options.files] if isinstance(options.files, str) else list(options.files or ())
    if options.word is not None:
        if files:
            raise InputError(
                f"give FILE or {'--regex' if name_of(options.word).startswith('regex') else '--word'}, not both"
            )
        return [options.word]
    if not files:
        raise InputError("name a FILE, - for standard input, or a --word")
    if files.count("-") > 1:
        raise InputError("standard input can be read only once")
    return files


def name_of(source: str) -> str:
    if isinstance(source, Language):
        return source if len(source) <= _LONGEST_NAME else f"{source[:_LONGEST_NAME]}..."
    return f"word {source}" if isinstance(source, Word) else reading.file_name(source)


def context_of(source: str, options: argparse.Namespace, deadline: Deadline = NEVER) -> Context:
    return Context(
        name_of(source),
        Limits(**dict(options.limit or ())),
        deadline,
        options.initial,
        uses_locations=bool(getattr(options, "locations", False)),
        hidden=frozenset(getattr(options, "hide", None) or ()),
    )


def load(source: str, options: argparse.Namespace, deadline: Deadline = NEVER) -> LTS | Net:
    context = context_of(source, options, deadline)
    if isinstance(source, Word):
        with reading.naming(context.name):
            return reading.finished(_lts_of_text(source, context), options.prune_unreachable, context)
    return reading.read(
        source, context, format=options.format, encoding=options.encoding, prune_unreachable=options.prune_unreachable
    )


def _lts_of_text(source: Word, context: Context) -> LTS:
    from pyasp_bridge.formats.languages import words

    if not isinstance(source, Language):
        return LTS.from_word(words.spelt([source], context)[0])
    if source.kind == "words":
        return words.lts_of_words(source.texts, context)
    from pyasp_bridge.formats.languages.regex import lts_of_regexes

    return lts_of_regexes(source.texts, context)


def load_lts(source: str, options: argparse.Namespace, deadline: Deadline = NEVER) -> LTS:
    """A net gives its reachability graph."""
    return lts_of(load(source, options, deadline), source, options, deadline)


def lts_of(model: LTS | Net, source: str, options: argparse.Namespace, deadline: Deadline = NEVER) -> LTS:
    with Progress("markings") as progress:
        return reading.as_lts(model, context_of(source, options, deadline), progress.update)


def _limit(text: str) -> tuple[str, int]:
    names = [field.name for field in fields(Limits)]
    match = re.fullmatch(r"(\w+)=([0-9][0-9_,]{0,30})([kmg]?)", text.lower())
    if not match or match[1] not in names:
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=N, with one of {', '.join(names)} and a number")
    return match[1], int(re.sub("[_,]", "", match[2])) * _FACTORS[match[3]]
