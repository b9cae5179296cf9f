"""What a class file states about its class. Its statements are plain facts, so they are read without clingo."""

import os
import re
from dataclasses import dataclass
from functools import cache

from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.asp_sources import Source, sources_from

# Narrow classes first: every class stands before all that contain it.
CLASSES = ("mg", "cf", "efc", "ec", "rac-strict", "rac", "brac", "ac", "wcp", "wac", "plain", "general")
ALL_CLASSES = (
    *("mg", "wmg", "t-net", "cf", "sm", "fc", "efc", "ec", "rac-strict", "rac", "brac", "brac-places", "brac-weights"),
    *("ac", "wcp", "wac", "conflict-free", "plain", "merge-free", "bcf", "bicf", "homogeneous", "general"),
)
WIDEST_CLASS = "general"
DEFAULT_CLASS = "brac"

INCLUSIONS = ("lies_within", "lies_within_if_plain")
STATEMENTS = ("class_has", "class_is", "class_allows", "class_in_words", "also_called", *INCLUSIONS)
CLASS_OUTPUT = {(name, 1) for name in ("violation", *STATEMENTS)}
_HELPERS = {"nets/postsets.lp": ("meet", "beyond"), "nets/presets.lp": ("share", "heavier")}

_STRING = r'"(?:\\.|[^"\\\n])*"'
_STRING_OR_COMMENT = re.compile(rf"({_STRING})|%\*.*?\*%|%[^\n]*", re.S)
# Strings are matched too, so that nothing inside one is taken for a statement.
_STATEMENT = re.compile(
    rf'(?:\A|(?<=[.\]]))\s*(?P<name>{"|".join(STATEMENTS)})\s*\((?P<pool>(?:{_STRING}|[^()"])*)\)\s*\.|{_STRING}'
)


@dataclass(frozen=True)
class ClassFile:
    """A file together with those that it includes."""

    path: str
    name: str | None
    """That of the shipped class which it is, or is a copy of."""
    sources: tuple[Source, ...]

    def stated(self, predicate: str) -> frozenset[str]:
        """The arguments of the facts of a predicate such as class_has/1."""
        return frozenset(value for source in self.sources for value, _ in statements(source, predicate))

    def stated_itself(self, predicate: str) -> tuple[str, ...]:
        """The same without the included files, in the order in which they stand."""
        return tuple(value for value, _ in statements(self.sources[0], predicate))

    @property
    def words(self) -> str:
        """The definition as a clause, or nothing. A long one is stated in pieces."""
        return " ".join(self.stated_itself("class_in_words"))

    def reads(self, predicate: str) -> bool:
        """Whether a predicate with arguments is mentioned, other than where the vocabulary declares it."""
        return any(predicate in _predicates(source) for source in self.sources)

    @property
    def helper_files(self) -> list[str]:
        """A user's class has these without including them."""
        return [asp_file(file) for file, names in _HELPERS.items() if not self.name and any(map(self.reads, names))]

    @property
    def is_plain(self) -> bool:
        properties = self.stated("class_has")
        return "plain" in properties or "weights" not in properties

    @property
    def containers(self) -> frozenset[str]:
        """The shipped classes that it names or includes. Including a class can only add violations."""
        included = (_shipped_name(source.path) for source in self.sources)
        return self.stated("lies_within").union(filter(None, included), [WIDEST_CLASS])


@cache
def shipped_class(name: str) -> ClassFile:
    path = asp_file(f"classes/{name}.lp")
    return ClassFile(path, name, tuple(sources_from(path)))


def class_file_at(path: str) -> ClassFile:
    file = ClassFile(path, None, tuple(sources_from(path)))
    return next((shipped for shipped in map(shipped_class, ALL_CLASSES) if _is_copy(file, shipped)), file)


def _is_copy(file: ClassFile, shipped: ClassFile) -> bool:
    """It may state less, as the copy of an earlier release does, but for whether arcs have weights."""
    return (
        [*map(_rules, file.sources)] == [*map(_rules, shipped.sources)]
        and all(file.stated(name) <= shipped.stated(name) for name in STATEMENTS if name != "class_in_words")
        and (shipped.stated("class_has") - file.stated("class_has")).isdisjoint(("plain", "weights"))
    )


@cache
def statements(source: Source, predicate: str) -> tuple[tuple[str, int], ...]:
    """The argument and the line of each fact, pools unfolded."""
    text = _uncommented(source)
    return tuple(
        (_unquoted(value.strip()), text.count("\n", 0, match.start("pool")) + 1)
        for match in _STATEMENT.finditer(text)
        if match["name"] == predicate
        for value in re.findall(rf'(?:{_STRING}|[^;"])+', match["pool"])
    )


def _unquoted(value: str) -> str:
    return re.sub(
        r"\\(.)", lambda escape: " " if escape[1] == "n" else escape[1], value.removeprefix('"').removesuffix('"')
    )


@cache
def _uncommented(source: Source) -> str:
    return _STRING_OR_COMMENT.sub(lambda match: match[1] or "\n" * match[0].count("\n"), source.text)


@cache
def _rules(source: Source) -> list[str]:
    """The words of all but the comments and the statements."""
    return _STATEMENT.sub(lambda match: "" if match["name"] else match[0], _uncommented(source)).split()


@cache
def _predicates(source: Source) -> frozenset[str]:
    is_vocabulary = "#defined place/1" in source.code and os.path.samefile(source.path, asp_file("nets/vocabulary.lp"))
    return frozenset(() if is_vocabulary else re.findall(r"(\w+)\s*\(", source.code))


def _shipped_name(path: str) -> str | None:
    name = os.path.basename(path).removesuffix(".lp")
    return name if name in ALL_CLASSES and os.path.samefile(path, shipped_class(name).path) else None
