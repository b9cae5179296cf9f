"""Explanations up to language or bisimulation, whose witnesses speak of words."""
