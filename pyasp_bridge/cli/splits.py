"""Label splitting as text for the terminal, and the flags to suggest where there is no net."""

from collections.abc import Iterator

from pyasp_bridge.explanation.wording.phrases import name
from pyasp_bridge.formats.context import counted
from pyasp_bridge.models.split import Size, Split, SplitLabel

from .explanations import edge_row, paragraphs


def size_sentence(size: Size) -> str:
    parts = (
        f"{counted(size.places, 'place')}, {counted(size.transitions, 'transition')} and {counted(size.arcs, 'arc')}"
    )
    return f"Size {size.total:,}: {parts}. The state machine has size {size.state_machine:,}."


def split_paragraphs(split: Split, labels: int) -> Iterator[str]:
    sizes = f"{split.transitions:,} transitions for {counted(labels, 'label')}"
    if split.transitions == labels:
        yield "No label needs to be split."
    elif split.fewest:
        yield f"{sizes}, and no split has fewer."
    else:
        yield f"{sizes}; at least {split.lower_bound:,} are needed."
    for label in split.labels:
        yield from _reason(label)


def _reason(split: SplitLabel) -> Iterator[str]:
    label, width = name(split.label), max(len(name(transition)) for transition in split.edges)
    rows = (edge_row(f"  {name(transition):<{width}} ", edges) for transition, edges in split.edges.items())
    yield "\n".join((f"{label} is split into {len(split.edges):,} transitions:", *rows))
    if split.reason is None:
        yield f"A limit was reached before it was shown that {label} must be split."
    else:
        yield f"With one transition for {label}, and the other labels as they are:\n{split.reason.summary}."
        yield from paragraphs(split.reason, with_witness=True)
