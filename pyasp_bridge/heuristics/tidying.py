"""Turn a solution into one that a person wants to read."""

from pyasp_bridge.synthesis.tidy import Tidier

__all__ = ["Tidier"]
