"""How the workbench lists and draws its instances."""

from typing import NamedTuple


class PartSizes(NamedTuple):
    """A listing is cut into parts for the workers. Larger ones cost less to send, but a budget is looked at only
    between them. No value changes the instances or their order."""

    table_steps: int = 20_000
    """Slots filled in a part of the LTS: about a tenth of a second, on 4 states and 3 labels."""
    open_transitions: int = 2
    """The transitions that vary within a part of the nets. Not measured."""
    cyclic_words: int = 2000
    """Not measured."""
    tested_slots: int = 2000
    """Of the tables in a part that is tested for a net. Not measured."""
    batch: int = 8192
    """Instances in which an obstruction is counted at once. Larger batches are slower to build. Not measured."""


class Draws(NamedTuple):
    """These decide which instances a seed gives, so with other values the checkpoints of samples would be wrong."""

    sample_misses: int = 5000
    """A sample ends early after so many draws in a row with nothing new. More would find rarer ones. Not measured."""
    net_states: int = 100
    """Of a random net's graph, unless the user says. One huge graph takes longer than all the others. Not measured."""
    place_attempts: int = 20
    """To draw a place that fits the class, before the net does without it. Not measured."""
    aimed_misses: int = 100_000
    """An aimed search ends after so many nets in a row that meet no wanted premise. The rarest shipped premise takes
    about 8,000 on average, and several times that with some seeds."""
    novel_nets: int = 200
    """Nets that are kept to go on from, as their labels relate in a new way. More give more variety. Not measured."""
    first_transitions: int = 4
    """An aimed search starts with so many, since few are quick to check. Not measured."""
    misses_for_a_transition: int = 200
    """It allows one more after each so many misses in a row. Not measured."""


class Sifting(NamedTuple):
    effects: int = 256
    """The latest places that are tried on an instance before a linear program. Each costs a column. Not measured."""
    explained: int = 1500
    """Unsolvable instances of one size that are explained for --obstructions even if they have a known one. That takes
    longer, but finds more: with 0, the commonest for brac on 4 states and 3 labels is missed."""
    collecting_share: float = 0.75
    """Of a budget, for instances that must be collected before the first is known. The rest is for those found.
    Not measured."""


class Pacing(NamedTuple):
    """The clock decides only when a checkpoint is saved and how soon a progress bar has its total. Not measured."""

    save_seconds: float = 1.0
    """At most this much work is lost when a run is killed, beside the shards under way."""
    head_start_seconds: float = 0.5
    """Half of this goes into listing instances before the first is checked."""
    shards_ahead: int = 10_000
    """Listed, but not checked yet. They take memory."""


PART_SIZES, DRAWS, SIFTING, PACING = PartSizes(), Draws(), Sifting(), Pacing()
