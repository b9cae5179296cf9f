"""Moved to .oracle."""

from .oracle import ANY_NET
from .oracle import Oracles as Truths

__all__ = ["ANY_NET", "Truths"]
