"""The exit codes that every command shares."""

SUCCESS = 0
REFUTED = 1
BAD_INPUT = 2
UNDECIDED = 3
INTERNAL_ERROR = 4
INTERRUPTED = 130

OF_VERDICT = {"solvable": SUCCESS, "unsolvable": REFUTED, "unknown": UNDECIDED}
