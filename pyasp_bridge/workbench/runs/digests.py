"""Digests of all that decides what a run finds. None depends on where petrasp lies."""

import os
from collections.abc import Iterable, Sequence
from functools import cache
from hashlib import sha256
from pathlib import Path

from pyasp_bridge.models.asp_files import ASP_FOLDER, asp_file
from pyasp_bridge.models.asp_sources import sources_from
from pyasp_bridge.models.claim_language import OF_RULES
from pyasp_bridge.solvers.asp import term_text
from pyasp_bridge.workbench.claims.claim import Claim

from .checker import Job
from .checkpoint import digest


@cache
def of_code() -> str:
    """Read once, as the code itself is."""
    return _of_files(Path(__file__).parents[2], "**/*.py")


def of_theory(*folders: str) -> str:
    """The shipped ASP files in these folders, or all but the claims."""
    names = folders or sorted(
        path.name for path in Path(ASP_FOLDER).iterdir() if path.is_dir() and path.name != "claims"
    )
    return _of_files(Path(ASP_FOLDER), *["*.lp"] * (not folders), *(f"{name}/**/*.lp" for name in names))


def of_statement(claim: Claim) -> str:
    """The claim, the class files that it names, and the shipped rules if it reads them."""
    files = [file for target in claim.own_classes().values() for file in target.class_paths]
    files += [asp_file("rules.lp")] * bool(claim.reads & OF_RULES)
    return digest([claim.text(), [source.text for file in files for source in sources_from(file)]])


def asked(job: Job, claims: Sequence[Claim]) -> list[object]:
    """What the user chose, and nothing that a later release may change. Checkpoints hold its digest."""
    files = [*(claim.file.path for claim in claims), *job.theory.rule_files]
    files += [file for claim in claims for file in claim.named_files()]
    files += [file for target in (job.target, job.only) if target for file in target.class_paths]
    sources = (source for file in files for source in sources_from(file))
    return [
        [claim.file.name for claim in claims],
        [*map(term_text, job.theory.without)],
        job.theory.constants,
        [job.target, job.only],
        job.time_limit,
        [source.text for source in sources if not os.path.abspath(source.path).startswith(ASP_FOLDER + os.sep)],
        *["language"] * job.language,
    ]


def _of_files(folder: Path, *patterns: str) -> str:
    paths: Iterable[Path] = (path for pattern in patterns for path in sorted(folder.glob(pattern)))
    # Line ends may differ from one checkout to another.
    hashes = {
        p.relative_to(folder).as_posix(): sha256(p.read_bytes().replace(b"\r\n", b"\n")).hexdigest() for p in paths
    }
    return digest(hashes)
