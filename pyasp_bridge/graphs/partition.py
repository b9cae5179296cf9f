"""Sets that are joined two at a time. networkx has this too, but takes longer to import than most questions take."""


class Partition:
    """Of the integers, each of which is alone at first."""

    def __init__(self) -> None:
        self._above: dict[int, int] = {}

    def leader(self, item: int) -> int:
        """The same for all items of one set."""
        above = self._above
        while item in above:
            # Skipping a step keeps the paths short.
            above[item] = above.get(above[item], above[item])
            item = above[item]
        return item

    def join(self, item: int, other: int) -> bool:
        """Whether they were apart. The other's leader leads both."""
        first, second = self.leader(item), self.leader(other)
        if first != second:
            self._above[first] = second
        return first != second
