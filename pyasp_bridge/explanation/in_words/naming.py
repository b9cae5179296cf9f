"""Moved."""

from pyasp_bridge.explanation.languages.naming import *  # noqa: F403
