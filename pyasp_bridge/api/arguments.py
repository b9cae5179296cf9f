"""The arguments that the functions about claims and rules share."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from tempfile import TemporaryDirectory

from pyasp_bridge.models.errors import InputError
from pyasp_bridge.solvers.asp import parse_term, term_text
from pyasp_bridge.theory.selection import Theory
from pyasp_bridge.workbench.claims.catalogue import ClaimFile

Name = str | os.PathLike[str]


def theory_of(
    rules: Name | Iterable[Name], without: str | Iterable[str], constants: Mapping[str, int | str] | None
) -> Theory:
    return Theory(
        tuple(map(parse_term, _texts(without))), _texts(rules), tuple(map(_setting, (constants or {}).items()))
    )


@contextmanager
def claims_named(claims: Name | Iterable[Name]) -> Iterator[list[str | ClaimFile]]:
    """The text of a claim is a file for this long, and an error in it names the claim."""
    with TemporaryDirectory(prefix="petrasp-") as folder:
        named = _claims(_texts(claims), folder)
        try:
            yield named
        except InputError as error:
            names = {claim.path: claim.name for claim in named if isinstance(claim, ClaimFile)}
            raise InputError(error.cause, names.get(error.file or "", error.file), error.line) from None


def _texts(given: Name | Iterable[Name]) -> tuple[str, ...]:
    return tuple(os.fspath(name) for name in ([given] if isinstance(given, str | os.PathLike) else given))


def _setting(constant: tuple[str, int | str]) -> tuple[str, str]:
    name, value = constant
    if not re.fullmatch(r"_*[a-z][A-Za-z0-9_']*", name):
        raise InputError(f"the name of a constant starts in lower case, unlike {name!r}")
    return name, term_text(parse_term(str(value)))


def _claims(given: tuple[str, ...], folder: str) -> list[str | ClaimFile]:
    """The text of a claim becomes a file in the folder. No name has the marks of a rule."""
    if not given:
        raise InputError("name a claim, or give the path or the text of one")
    claims: list[str | ClaimFile] = []
    for number, claim in enumerate(given, 1):
        if re.search(r":-|\n|\.\s*(%.*)?$", claim) and not os.path.isfile(claim):
            with open(path := os.path.join(folder, f"claim-{number}.lp"), "w", encoding="utf-8") as file:
                file.write(claim)
            claims.append(ClaimFile("claim" if len(given) == 1 else f"claim {number}", path))
        else:
            claims.append(claim)
    return claims
