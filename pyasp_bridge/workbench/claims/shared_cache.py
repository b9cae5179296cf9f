"""What the processes of one run tell each other through a folder, so that none works out what another has."""

import os
from contextlib import suppress

# A long run soon knows what recurs, so each process posts no more than this.
_MOST_POSTED = 100_000
# Most notices are never taken, and they would fill the memory of each of many processes.
_MOST_HELD = 200_000


class SharedCache:
    """Each process appends lines to a file of its own. A notice that is missed only costs time."""

    def __init__(self, folder: str, name: str) -> None:
        self._folder, self._own = folder, f"{name}.notices"
        self._read: dict[str, int] = {}
        self._notices: dict[bytes, bytes] = {}
        self._unposted: list[bytes] = []
        self._room = _MOST_POSTED

    def take(self, key: bytes) -> bytes | None:
        """A key has neither blanks nor line ends."""
        notice = self._notices.pop(key, None)
        return None if notice is None else bytes.fromhex(notice.decode())

    def post(self, key: bytes, value: bytes) -> None:
        if self._room:
            self._room -= 1
            self._unposted.append(b"%s %s\n" % (key, value.hex().encode()))

    def exchange(self) -> None:
        """Write what was posted, and read what others have."""
        lines, self._unposted = self._unposted, []
        try:
            if lines:
                with open(os.path.join(self._folder, self._own), "ab") as file:
                    file.writelines(lines)
        except OSError:
            # After a full disk, half a line must stay the last.
            self._room = 0
        with suppress(OSError):
            for name in os.listdir(self._folder):
                if name.endswith(".notices") and name != self._own and len(self._notices) < _MOST_HELD:
                    self._read_on(name)

    def _read_on(self, name: str) -> None:
        with open(os.path.join(self._folder, name), "rb") as file:
            file.seek(start := self._read.get(name, 0))
            whole, end, _ = file.read().rpartition(b"\n")
        self._read[name] = start + len(whole) + len(end)
        self._notices.update(line.partition(b" ")[::2] for line in whole.splitlines())
