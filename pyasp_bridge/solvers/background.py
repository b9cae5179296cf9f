"""Work that cannot be interrupted, in a thread that the caller is free to abandon."""

import atexit
import threading
from collections.abc import Callable

from pyasp_bridge.models.deadline import Deadline

POLL_SECONDS = 0.05

_running: set[threading.Thread] = set()


def in_background(work: Callable[[], None], deadline: Deadline) -> None:
    deadline.check()
    raised: list[BaseException] = []

    def guarded() -> None:
        try:
            work()
        except BaseException as error:
            raised.append(error)
        finally:
            _running.discard(thread)

    thread = threading.Thread(target=guarded, daemon=True)
    _running.add(thread)
    thread.start()
    thread.join(POLL_SECONDS)
    while thread.is_alive():
        deadline.check()
        thread.join(POLL_SECONDS)
    if raised:
        raise raised[0]


@atexit.register
def _leave_safely() -> None:
    """After Python has shut down, C++ frees its static tables, and a thread that still uses them crashes.

    With glibc the process can end between the two, with its own exit code. Elsewhere it must wait for the thread.
    """
    if not (abandoned := [thread for thread in list(_running) if thread.is_alive()]):
        return
    import ctypes

    try:
        libc = ctypes.CDLL(None)
        # Handlers run in reverse order, and each is called with the exit code.
        if libc.on_exit(libc._exit, None) == 0:
            libc.fflush(None)
            return
    except (AttributeError, OSError, TypeError):
        pass
    for thread in abandoned:
        thread.join()
