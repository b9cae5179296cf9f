"""What a proposer may need of a question. None asks for a class by its name."""

from pyasp_bridge.models.tuning.search import Proposing
from pyasp_bridge.synthesis.question import Question


def many_labels(question: Question) -> bool:
    """A whole LTS, and large enough for the methods that pay on real models."""
    spec = question.spec
    return spec.is_rooted and spec.fixes_enabling and spec.label_count > question.run.tuned(Proposing).few_labels


def free_arcs(question: Question) -> bool:
    """Places need not fit together."""
    return not question.arcs_matter


def constrained_arcs(question: Question) -> bool:
    return question.arcs_matter


def any_number_of_places(question: Question) -> bool:
    return question.place_limit is None


def shipped_theory(question: Question) -> bool:
    """Neither a user's class or rules, nor the restrictions of a further search."""
    return not (question.is_restricted or question.theory.rule_files or question.target.is_custom)


def nested_postsets(question: Question) -> bool:
    """In each net of the class, postsets are nested or disjoint, and arcs plain."""
    target = question.target
    return not target.is_custom and target.is_plain and target.has("nested_postsets")


def only_nested_postsets(question: Question) -> bool:
    """The class asks nothing else."""
    return nested_postsets(question) and question.target.is_exactly("nested_postsets")
