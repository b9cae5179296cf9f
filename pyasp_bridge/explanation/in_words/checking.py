"""Moved."""

from pyasp_bridge.explanation.languages.checking import recheck_in_words
from pyasp_bridge.explanation.saved import saved_explanation

__all__ = ["recheck_in_words", "saved_explanation"]
