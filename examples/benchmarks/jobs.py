"""Time `petrasp check all` with one process and with several, in alternating runs. Prints a Markdown table."""

import argparse
import math
import os
import subprocess
import sys
from statistics import median
from tempfile import TemporaryDirectory
from time import monotonic
from typing import NamedTuple

# Some shipped claims are false, so this is the exit code of a run that ends well too.
REFUTED = 1


class Run(NamedTuple):
    seconds: float
    processor_seconds: float
    stolen_seconds: float
    report: bytes


def stolen_so_far() -> float:
    """The processor time that a virtual machine's host has withheld, which can take most of the gain. Linux only."""
    try:
        with open("/proc/stat", encoding="ascii") as statistics:
            return int(statistics.readline().split()[8]) / os.sysconf("SC_CLK_TCK")
    except OSError:
        return math.nan


def checked(states: int, labels: int, jobs: int, folder: str) -> Run:
    options = ["--states", str(states), "--labels", str(labels), "--jobs", str(jobs), "--json", "-o", folder]
    start, before, stolen = monotonic(), os.times(), stolen_so_far()
    done = subprocess.run([sys.executable, "-m", "pyasp_bridge", "check", "all", *options], capture_output=True)
    seconds, after = monotonic() - start, os.times()
    if done.returncode not in (0, REFUTED) or not done.stdout:
        sys.exit(done.stderr.decode(errors="replace"))
    processor = after.children_user + after.children_system - before.children_user - before.children_system
    return Run(seconds, processor, stolen_so_far() - stolen, done.stdout)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in (("states", 4), ("labels", 3), ("jobs", 2), ("pairs", 7)):
        parser.add_argument(f"--{name}", type=int, default=default, help=f"default: {default}")
    options = parser.parse_args()
    if options.pairs < 1:
        parser.error("--pairs must be at least 1")
    print(f"| one, s | {options.jobs}, s | ratio | processor time × | stolen s |\n|--:|--:|--:|--:|--:|")
    ratios = []
    with TemporaryDirectory() as folder:
        for _ in range(options.pairs):
            one, several = (checked(options.states, options.labels, jobs, folder) for jobs in (1, options.jobs))
            if one.report != several.report:
                print("The reports differ.")
                return 1
            ratios.append(one.seconds / several.seconds)
            work = several.processor_seconds / one.processor_seconds
            times, stolen = f"{one.seconds:.1f} | {several.seconds:.1f}", one.stolen_seconds + several.stolen_seconds
            print(f"| {times} | {ratios[-1]:.2f} | {work:.2f} | {stolen:.1f} |", flush=True)
    print(f"\nThe reports agree, and the median ratio is {median(ratios):.2f}.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
