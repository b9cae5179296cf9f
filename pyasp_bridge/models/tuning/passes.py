"""Where one exact method gives way to another, in the passes over graphs and in the linear programs.

These trade time and memory alone. They are estimates of where the two methods cost the same, and were not swept.
"""

from typing import NamedTuple


class Passes(NamedTuple):
    table_labels: int = 128
    table_cells: int = 1 << 23
    """Up to either, Parikh vectors are a table of states by labels, which is many times faster than a walk."""
    climb_cost: int = 200
    """Climbing one edge in Python costs as much as this many steps of a pass in numpy."""
    lookup_cost: int = 16
    """Looking up one label beside one edge costs as much as handling this many words of labels."""
    sampled_chords: int = 256
    """So many, or two a label, are tried as cycles before each pass over all edges."""
    refining_rounds: int = 48
    """About this many rounds of bisimulation cost as much as refining state by state."""
    few_classes_a_round: int = 16
    many_states_a_class: int = 64
    """A graph seems deep if after some rounds it still has only so few classes, and so many states in each."""


class Programs(NamedTuple):
    idle_rows: int = 48
    """Rows that are switched off stay in the model, which keeps its basis, until there are this many."""
    few_rows: int = 24
    """So small a system is checked faster row by row than in arrays."""
    dives: int = 12
    steps_a_row: int = 4
    """A mere proposal is given up after so many roundings, or simplex steps."""
