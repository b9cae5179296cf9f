"""The manners of the process as a whole: its streams, Ctrl-C, and a quick start and end."""

import _thread
import io
import os
import signal
import sys
import time
from contextlib import suppress
from typing import NoReturn

from . import exit_codes

# How long a command has, after Ctrl-C, to unwind by itself.
_GRACE_SECONDS = 0.7


def prepare() -> None:
    # Our matrices are integers, which BLAS never sees, but it would start a thread for each core on import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    if os.name == "posix":
        _watch_for_interrupt()


def _watch_for_interrupt() -> None:
    """Python raises KeyboardInterrupt only between its own steps, so a thread ends a run that is deep in a solver."""
    signals, wakeup = os.pipe()
    os.set_blocking(wakeup, False)
    signal.set_wakeup_fd(wakeup, warn_on_full_buffer=False)
    os.register_at_fork(after_in_child=lambda: signal.set_wakeup_fd(-1))

    def watch() -> None:
        while signal.SIGINT not in os.read(signals, 64):
            pass
        time.sleep(_GRACE_SECONDS)
        try:
            if atomic := sys.modules.get("pyasp_bridge.formats.atomic"):
                atomic.discard_drafts()
            if multiprocessing := sys.modules.get("multiprocessing"):
                for child in multiprocessing.active_children():
                    child.terminate()
        finally:
            os._exit(exit_codes.INTERRUPTED)

    _thread.start_new_thread(watch, ())


def end(code: int) -> NoReturn:
    """Skip the interpreter's teardown, unless worker processes or a profiler need it."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            # What a closed pipe did not take would be tried again, noisily, at teardown.
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    if "multiprocessing" in sys.modules or sys.getprofile() or sys.gettrace():
        sys.exit(code)
    os._exit(code)
