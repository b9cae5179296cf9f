"""Transition systems, nets and results: plain data that every other layer builds on."""
