"""Time the count of solvable words over {a, b}, as whole processes, beside APT's find_words if its jar is given."""

import argparse
import json
import os
import re
import subprocess
import sys
from collections.abc import Callable
from time import monotonic


def ours(length: int) -> list[int]:
    command = [sys.executable, "-m", "pyasp_bridge", "enumerate", "--words", str(length), "--solvable"]
    printed = subprocess.run([*command, "--count", "--json"], capture_output=True, check=True).stdout
    return [size["count"] for size in json.loads(printed)["sizes"]]


def apts(length: int, jar: str) -> list[int]:
    """find_words goes on for ever, so it is stopped once it has reported the length."""
    counts: list[int] = []
    command = ["java", "-jar", jar, "find_words", "none", "solvable", "ab"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            for line in process.stdout or ():
                counts += map(int, re.findall(r"^Done with length .* (\d+) solvable words", line))
                if len(counts) == length:
                    break
        finally:
            process.kill()
    return counts


def timed(name: str, count: Callable[..., list[int]], *arguments: object) -> tuple[list[int], float]:
    start, before = monotonic(), os.times()
    counts = count(*arguments)
    seconds, after = monotonic() - start, os.times()
    processor = after.children_user + after.children_system - before.children_user - before.children_system
    print(f"{name:<8}{seconds:8.2f} s, {processor:.2f} s of processor time: {' '.join(map(str, counts))}", flush=True)
    return counts, seconds


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--length", type=int, default=20)
    parser.add_argument("--apt", metavar="JAR", help="APT's jar, from github.com/CvO-Theory/apt")
    options = parser.parse_args()
    if options.apt and not os.path.isfile(options.apt):
        parser.error(f"there is no file {options.apt}")
    counts, seconds = timed("petrasp", ours, options.length)
    if not options.apt:
        return 0
    their_counts, their_seconds = timed("APT", apts, options.length, options.apt)
    if counts != their_counts:
        print("The counts differ.")
        return 1
    print(f"The counts agree, and APT takes {their_seconds / seconds:.1f} times as long.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
