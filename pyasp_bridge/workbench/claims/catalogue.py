"""Find a claim by name or path."""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from difflib import get_close_matches

from pyasp_bridge.models.asp_files import asp_file
from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.target import Target
from pyasp_bridge.solvers.asp import parse_term
from pyasp_bridge.solvers.terms import Term
from pyasp_bridge.theory.derivation import derive_from
from pyasp_bridge.theory.selection import EVERY_RULE, Theory

# The shipped rules that have no claim file, because the rule itself is the statement.
_FAMILIES = ("triangle", "pattern")
NECESSARY = "necessary"


@dataclass(frozen=True)
class ClaimFile:
    """All that a worker needs to find a claim."""

    name: str
    path: str
    rule: "Term | None" = None
    """If the claim is that one rule is true: its id."""
    rule_sentence: str = ""
    rule_kind: str = field(default="", compare=False, repr=False)


def shipped_claims() -> list[ClaimFile]:
    names = sorted(name.removesuffix(".lp") for name in os.listdir(asp_file("claims")) if name.endswith(".lp"))
    of_rules = [claim for claim in _rule_claims(EVERY_RULE, "one_rule") if claim.name.startswith(_FAMILIES)]
    return [*(ClaimFile(name, asp_file(f"claims/{name}.lp")) for name in names), *of_rules]


def find_claims(names: Iterable[str | ClaimFile], theory: Theory) -> list[ClaimFile]:
    """A name is a path, a shipped claim, a family of these such as `triangle`, a rule's id, `necessary` for
    the rules of that kind, or `all`."""
    shipped = shipped_claims()
    own = _rule_claims(theory, "own_rule") if theory.rule_files else []
    known = {claim.name: claim for claim in (*own, *_rule_claims(EVERY_RULE, "one_rule"), *shipped)}
    found: list[ClaimFile] = []
    for name in names:
        if isinstance(name, ClaimFile):
            found.append(name)
            continue
        family = [claim for claim in shipped if name == "all" or re.fullmatch(rf"{re.escape(name)}-\d+", claim.name)]
        if name.endswith(".lp") or os.sep in name:
            found.append(ClaimFile(name, os.path.abspath(name)))
        elif name == NECESSARY and name not in known:
            rules = {claim.name: claim for claim in (*own, *_rule_claims(EVERY_RULE, "one_rule"))}
            found += (claim for claim in rules.values() if claim.rule_kind == NECESSARY)
        elif _dashed(name) in known or family:
            found += [known[_dashed(name)]] if _dashed(name) in known else family
        else:
            near = get_close_matches(name, known, n=1)
            hint = f"did you mean {near[0]!r}? " if near else ""
            raise InputError(f"there is no claim {name!r}; {hint}`petrasp check --list` names them, or give a FILE.lp")
    return list(dict.fromkeys(found))


def _rule_claims(theory: Theory, statement: str) -> list[ClaimFile]:
    rules = derive_from((), Target(), theory).rules
    ids = sorted(rules, key=lambda text: (text.split("(")[0], len(text), text))
    path = asp_file(f"workbench/{statement}.lp")
    return [ClaimFile(_dashed(text), path, parse_term(text), rules[text].sentence, rules[text].kind) for text in ids]


def _dashed(name: str) -> str:
    """triangle(12) as triangle-12, which a shell takes without quotes."""
    return re.sub(r"\((\d+|(?<=^beyond\()\w+)\)$", r"-\1", name)
