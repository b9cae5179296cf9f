"""petrasp enumerate --obstructions: as text, and as files with pictures."""

import json
from collections.abc import Iterator
from dataclasses import replace

from pyasp_bridge.drawing import image_or_report
from pyasp_bridge.formats import text_of
from pyasp_bridge.formats.atomic import write_atomically
from pyasp_bridge.formats.context import counted
from pyasp_bridge.workbench.claims.oracle import ANY_NET
from pyasp_bridge.workbench.instances.words import spelt
from pyasp_bridge.workbench.obstructions.obstruction import Obstruction, Obstructions


def obstruction_lines(outcome: Obstructions) -> Iterator[str]:
    found = outcome.most_frequent_first()
    yield f"Looked at {outcome.scope}{f', but {outcome.stopped}' if outcome.stopped else ''}."
    if outcome.unsolvable is None:
        yield f"{counted(len(found), 'word')} with no {outcome.target} net, though each proper factor has one."
    else:
        lacking = "no net" if outcome.target == ANY_NET else f"a net but no {outcome.target} net"
        accounted = f"{counted(outcome.unsolvable, 'instance')} with {lacking}"
        yield f"{counted(len(found), 'obstruction')} for the {accounted}."
    if found:
        yield "\nnumber  occurs in  obstruction"
    for number, obstruction in enumerate(found, 1):
        yield f"{number:>6}  {obstruction.occurrences:>9,}  {_in_a_line(obstruction)}"


def write_obstruction(obstruction: Obstruction, stem: str) -> None:
    """Its example, the explanation that `petrasp verify` checks against that, and a picture of the witness."""
    result = obstruction.result
    contents = {".aut": text_of(obstruction.example.to_lts(), "aut"), ".json": json.dumps(result.to_dict()) + "\n"}
    contents |= image_or_report(result, image_of=None if obstruction.is_word else replace(result, lts=None), bare=True)
    for suffix, text in contents.items():
        write_atomically(stem + suffix, text)


def _in_a_line(obstruction: Obstruction) -> str:
    if obstruction.is_word:
        return spelt(obstruction.example)
    witness = obstruction.witness
    edges = ", ".join(f"{source} -{label}-> {target}" for source, label, target in witness.edges)
    disabled = ", ".join(f"no {label} at {state}" for state, label in witness.disabled)
    distinct = ", ".join(f"{state} ≠ {other}" for state, other in witness.distinct)
    return "; ".join(filter(None, (edges, disabled, distinct)))
