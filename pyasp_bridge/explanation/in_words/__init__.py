"""Moved to pyasp_bridge.explanation.languages."""
