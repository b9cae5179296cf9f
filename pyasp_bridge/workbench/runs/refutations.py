"""Which shard has refuted which claim. Counting stops there, so the later shards that are under way can drop it."""

from pyasp_bridge.workbench.claims.shared_cache import SharedCache

from .tally import Tally


class Refutations:
    """Of one run. Without a shared, nothing is ever dropped."""

    def __init__(self, shared: SharedCache | None) -> None:
        self._shared = shared
        self._first_shard: dict[int, int] = {}

    def still_open(self, tallies: dict[int, Tally], shard: int) -> dict[int, Tally]:
        """Tell the others what the shard has refuted so far, and give those of its tallies that may yet count."""
        if not self._shared:
            return tallies
        for index, tally in tallies.items():
            if tally.counterexample and self._learn(index, shard):
                self._shared.post(_key(index), b"%d" % shard)
        self._shared.exchange()
        for index in tallies:
            if notice := self._shared.take(_key(index)):
                self._learn(index, int(notice))
        return {index: tally for index, tally in tallies.items() if self._first_shard.get(index, shard) >= shard}

    def _learn(self, index: int, shard: int) -> bool:
        if is_news := index not in self._first_shard or shard < self._first_shard[index]:
            self._first_shard[index] = shard
        return is_news


def _key(index: int) -> bytes:
    return b"refuted-%d" % index
