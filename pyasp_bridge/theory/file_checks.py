"""Moved to pyasp_bridge.lint.predicates."""

from pyasp_bridge.lint.predicates import *  # noqa: F403
