"""A job with the text of its files, so that a worker needs none of them and can reuse no older one."""

import os
from dataclasses import dataclass, replace

from pyasp_bridge.lint.predicates import is_shipped
from pyasp_bridge.models.asp_files import ASP_FOLDER, asp_file
from pyasp_bridge.models.asp_sources import sources_from
from pyasp_bridge.solvers.asp import term_text
from pyasp_bridge.solvers.terms import Text

from .checker import Checker, Job


@dataclass(frozen=True)
class PackedJob:
    job: Job
    classes: dict[str, list[str]]
    """For each class of the job or in a string of a claim, the files or names of its parts."""
    texts: dict[str, tuple[str, list[str]]]
    """For each file, its text and the files that it includes."""
    shipped: dict[str, str]
    """The files that the worker has itself, with their paths below asp/."""

    @classmethod
    def of(cls, checker: Checker) -> "PackedJob":
        job = checker.job
        targets = {text: target for claim in checker.claims for text, target in claim.own_classes().items()}
        targets |= {target.net_class: target for target in (job.target, job.only) if target}
        classes = {text: [part.name or part.path for part in target.parts] for text, target in targets.items()}
        files = [*(claim.path for claim in job.claims), *job.theory.rule_files]
        files += [file for target in targets.values() for file in target.user_files]
        texts: dict[str, tuple[str, list[str]]] = {}
        shipped: dict[str, str] = {}
        for file in files:
            below = os.path.relpath(os.path.realpath(file), os.path.realpath(ASP_FOLDER)) if is_shipped(file) else ""
            if below and not below.startswith("claims"):
                shipped[file] = below.replace(os.sep, "/")
            elif file not in texts:
                source = sources_from(file)[0]
                texts[file] = source.text, [os.path.realpath(source.locate(*include)) for include in source.includes]
                files += texts[file][1]
        return cls(job, classes, texts, shipped)

    def unpack(self, folder: str) -> tuple[Job, dict[str, str]]:
        """The job with its files in the folder, and what each new path or name of a class was before."""
        paths = {file: os.path.join(folder, f"file-{number}.lp") for number, file in enumerate(self.texts)}
        paths |= {file: asp_file(below) for file, below in self.shipped.items()}
        classes = {text: ",".join(paths.get(part, part) for part in parts) for text, parts in self.classes.items()}

        def renamed(code: str) -> str:
            for old, new in classes.items():
                code = code.replace(term_text(Text(old)), term_text(Text(new))) if ".lp" in old else code
            return code

        for file, (text, includes) in self.texts.items():
            lines = (f'#include "{paths[included].replace(os.sep, "/")}".' for included in includes)
            with open(paths[file], "w", encoding="utf-8") as copy:
                copy.write("\n".join((renamed(text), *lines)))
        job, theory = self.job, self.job.theory
        constants = tuple((name, renamed(value)) for name, value in theory.constants)
        theory = replace(theory, rule_files=tuple(paths[file] for file in theory.rule_files), constants=constants)
        target, only = (t and replace(t, net_class=classes[t.net_class]) for t in (job.target, job.only))
        claims = tuple(replace(claim, path=paths[claim.path]) for claim in job.claims)
        origins = {new: old for old, new in (*paths.items(), *classes.items())}
        return replace(job, claims=claims, theory=theory, target=target, only=only), origins
