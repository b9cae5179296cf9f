"""Read ASP files before clingo does: a stray byte in one would end the whole process."""

import codecs
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass

from ..errors import InputError

_COMMENT_OR_STRING = re.compile(r'%\*.*?\*%|%[^\n]*|"(?:\\[\\"n]|[^"\\\n])*"', re.S)
_INCLUDE = re.compile(r'#include\s*"([^"\n]*)"')
_FOREIGN_CHARACTER = re.compile(r"[^\t\n\r -~]")


@dataclass(frozen=True)
class Source:
    path: str
    text: str
    is_utf8: bool
    """Whether clingo can read the file as it is."""

    @property
    def code(self) -> str:
        """The text without comments and strings, each line in its place."""
        return _COMMENT_OR_STRING.sub(lambda match: "\n" * match[0].count("\n"), self.text)


def read_source(path: str) -> Source:
    """The file, once it and all that it includes are known to be safe to hand to clingo."""
    first, *included = sources_from(path)
    for source in (first, *included):
        if source is not first and not source.is_utf8:
            raise InputError("an included file must be saved as UTF-8 without a byte-order mark", source.path)
        if foreign := _FOREIGN_CHARACTER.search(code := source.code):
            line = code.count("\n", 0, foreign.start()) + 1
            raise InputError(f"ASP allows {foreign[0]!r} only in comments and strings", source.path, line)
    return first


def sources_from(path: str) -> Iterator[Source]:
    """The file, then those that it includes. A missing one is left for clingo to report, with the line."""
    paths, seen = [path], {os.path.realpath(path)}
    for current in paths:
        yield (source := _decoded(current))
        uncommented = _COMMENT_OR_STRING.sub(lambda match: match[0] if match[0][0] == '"' else " ", source.text)
        for name in _INCLUDE.findall(uncommented):
            for candidate in (name, os.path.join(os.path.dirname(current), name)):
                if os.path.isfile(candidate) and os.path.realpath(candidate) not in seen:
                    seen.add(os.path.realpath(candidate))
                    paths.append(candidate)


def _decoded(path: str) -> Source:
    try:
        with open(path, "rb") as file:
            data = file.read()
    except OSError as error:
        raise InputError(error.strerror or str(error), path) from None
    marked = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if marked else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("latin-1")
    return Source(path, text, text.encode() == data)
