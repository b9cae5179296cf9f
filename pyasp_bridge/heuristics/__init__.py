"""The search with its heuristics. The kernel in `synthesis` is complete without them."""

from pyasp_bridge.synthesis.solve import decide, solve

__all__ = ["decide", "solve"]
