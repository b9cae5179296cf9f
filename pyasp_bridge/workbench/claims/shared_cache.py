"""What the processes of one run share through a folder, so that none works out what another has."""

import os
import pickle
from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import lru_cache
from hashlib import blake2b
from typing import Any, TypeVar

from pyasp_bridge.models.tuning.workbench import Reuse

_Value = TypeVar("_Value")


class SharedCache:
    """Each process appends lines to a file of its own. An entry that is missed only costs time."""

    def __init__(self, folder: str, name: str, reuse: Reuse) -> None:
        self._folder, self._own = folder, f"{name}.cache"
        self._read: dict[str, int] = {}
        self._entries: dict[bytes, bytes] = {}
        self._unwritten: list[bytes] = []
        self._room, self._most_held = reuse.entries_written, reuse.entries_held

    def cached(self, key: bytes, compute: Callable[[], _Value]) -> _Value:
        value: _Value | None = self.take(key)
        if value is None:
            self.put(key, value := compute())
        return value

    def take(self, key: bytes) -> Any:
        """The value that another process has put there, or None. A key has neither blanks nor line ends."""
        entry = self._entries.pop(key, None)
        return None if entry is None else _loaded(entry)

    def put(self, key: bytes, value: Hashable) -> None:
        if self._room:
            self._room -= 1
            self._unwritten.append(b"%s %s\n" % (key, _dumped(value)))

    def exchange(self) -> None:
        """Write what was put, and read what others have."""
        lines, self._unwritten = self._unwritten, []
        try:
            if lines:
                with open(os.path.join(self._folder, self._own), "ab") as file:
                    file.writelines(lines)
        except OSError:
            # After a full disk, half a line must stay the last.
            self._room = 0
        with suppress(OSError):
            for name in os.listdir(self._folder):
                if name.endswith(".cache") and name != self._own and len(self._entries) < self._most_held:
                    self._read_on(name)

    def _read_on(self, name: str) -> None:
        with open(os.path.join(self._folder, name), "rb") as file:
            file.seek(start := self._read.get(name, 0))
            whole, end, _ = file.read().rpartition(b"\n")
        self._read[name] = start + len(whole) + len(end)
        self._entries.update(line.partition(b" ")[::2] for line in whole.splitlines())


@lru_cache(1 << 14)
def key_of(*values: Hashable) -> bytes:
    return blake2b(repr(values).encode(), digest_size=16).hexdigest().encode()


_dumped = lru_cache(1 << 14)(lambda value: pickle.dumps(value).hex().encode())
_loaded = lru_cache(1 << 14)(lambda entry: pickle.loads(bytes.fromhex(entry.decode())))
