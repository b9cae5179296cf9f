"""A set of words as the tree of their prefixes."""

import csv
import re
from array import array
from collections.abc import Iterable, Sequence

from pyasp_bridge.formats.context import Context, shown
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.growth import check_growth
from pyasp_bridge.models.lts import LTS, NumberedStates, letters_of

from .brackets import without_brackets


def lts_of_words(texts: Sequence[str], context: Context) -> LTS:
    return prefix_tree(spelt(texts, context), context)


def spelt(texts: Sequence[str], context: Context) -> list[list[str]]:
    """All words are spelt alike: if one separates its labels, a word without separators is one label."""
    # Without a comma, brackets may well be letters.
    bare = without_brackets(enumerate(texts)) if any("," in text for text in texts) else []
    if len(bare) == len(texts):
        return [labels_of(text, ",") for _, text in bare]
    is_separated = [bool(re.search(r"[,\s]", text)) for text in texts]
    if not any(is_separated):
        return list(map(list, texts))
    labels = {label for text, split in zip(texts, is_separated, strict=True) if split for label in letters_of(text)}
    for text, split in zip(texts, is_separated, strict=True):
        if not split and len(text) > 1 and text not in labels:
            context.warn(f"{shown(text)} is read as one label, because another word separates its labels")
    return [letters_of(text + ",") for text in texts]


def labels_of(text: str, separator: str, line: int | None = None) -> list[str]:
    if not separator:
        return list(text)
    try:
        [cells] = csv.reader([text], delimiter=separator, skipinitialspace=True, strict=True)
    except csv.Error as error:
        raise InputError(f"a label in quotes is not well formed: {error}", line=line) from None
    return list(filter(None, map(str.strip, cells)))


def prefix_tree(words: Iterable[Iterable[str]], context: Context) -> LTS:
    """State 0 is the empty word, and the others are numbered as they are met. Raises UndecidedError at a limit."""
    labels: dict[str, int] = {}
    children: dict[tuple[int, int], int] = {}
    sources, steps = array("i"), array("i")
    for word in words:
        context.deadline.check()
        state = 0
        for letter in word:
            step = state, labels.setdefault(letter, len(labels))
            if (state := children.setdefault(step, len(sources) + 1)) > len(sources):
                sources.append(step[0])
                steps.append(step[1])
                check_growth("the tree of the words", state + 1, state, context.limits, context.deadline)
    lts = LTS(NumberedStates(range(len(sources) + 1)), labels, sources, steps, range(1, len(sources) + 1))
    lts.is_language = True
    return lts
