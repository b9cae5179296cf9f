"""Time whole processes. This module stays small, because a child's peak memory starts at its parent's."""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

# A run that takes longer than this is not repeated.
REPEAT_BELOW_SECONDS = 5


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    exit_code: int
    output: Path
    """A file, since holding a large result would add to the next child's memory."""
    capped: bool


def median_run(command: Sequence[str], output: Path, cap: float, repeats: int) -> Run:
    runs = [run_once(command, output, cap)]
    while len(runs) < repeats and runs[0].seconds < REPEAT_BELOW_SECONDS:
        runs.append(run_once(command, output, cap))
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def run_once(command: Sequence[str], output: Path, cap: float) -> Run:
    with output.open("wb") as file:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=file, stderr=subprocess.DEVNULL)
        timer = threading.Timer(cap, process.kill)
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        except KeyboardInterrupt:
            process.kill()
            raise
        finally:
            timer.cancel()
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        return Run(min(seconds, cap), megabytes, process.returncode, output, seconds >= cap)
