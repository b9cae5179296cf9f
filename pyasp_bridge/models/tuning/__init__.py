"""Every value that trades time against the quality of an answer. None can change a verdict from yes to no.

A module holds the values of one area as a NamedTuple, each with what it trades and what it was measured on. Code reads
them with `run.tuned(Area)`, and `Run(tuning=[Area(value=...)])` changes them for one run.
"""
