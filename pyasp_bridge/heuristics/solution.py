"""Regions that solve a question."""

from pyasp_bridge.synthesis.saturation import trimmed
from pyasp_bridge.synthesis.solution import Solution

__all__ = ["Solution", "trimmed"]
