"""A net's markings and transitions as single integers."""

from collections.abc import Iterable
from functools import cache

import numpy as np

from pyasp_bridge.models.errors import InputError
from pyasp_bridge.models.net import Net

from .hashing import scrambled


class Packing:
    """Each place has a field of at least `width` bits, and above it a guard bit that catches a borrow or a carry.

    Each place also has an alarm level: `(marking + slack) & guards` is non-zero once some place exceeds its own.
    While none does, every successor fits the fields.
    """

    def __init__(self, net: Net, width: int) -> None:
        _check(net)
        self._gains = [max(place.produce.values(), default=0) for place in net.places]
        self._alarms = [max(1, place.tokens, gain) for place, gain in zip(net.places, self._gains, strict=True)]
        self._widths = [
            max(width, (max([alarm, *place.consume.values()]) + gain).bit_length())
            for place, alarm, gain in zip(net.places, self._alarms, self._gains, strict=True)
        ]
        self._offsets, top = [], 0
        for bits in self._widths:
            self._offsets.append(top)
            top += bits + 1
        self.size = top // 8 + 1
        """The bytes of one marking."""
        self.guards = self._packed(1 << bits for bits in self._widths)
        self.slack = self._slack()

        number = {name: index for index, name in enumerate(net.transitions)}
        self.initial = 0
        self.needs, self.effects = [0] * len(number), [0] * len(number)
        consumers: list[list[list[int]]] = [[] for _ in number]
        scrambles = scrambled(np.arange(len(net.places))).tolist()
        for place, offset, scramble in zip(net.places, self._offsets, scrambles, strict=True):
            # Python hashes an integer by folding it, so markings with a few tokens would collide in droves.
            # A scrambled sum of the tokens, kept above the fields, spreads them.
            token = 1 << offset | scramble >> 38 << top
            self.initial += place.tokens * token
            takers = [number[name] for name in place.consume]
            for name in place.consume.keys() | place.produce.keys():
                taken, put = place.consume.get(name, 0), place.produce.get(name, 0)
                self.needs[number[name]] += taken << offset
                if put != taken:
                    self.effects[number[name]] += (put - taken) * token
                    consumers[number[name]].append(takers)
        self.affected = cache(lambda transition: frozenset().union(*consumers[transition]))
        """The transitions that firing a transition may enable or disable."""

    def covers(self, larger: int, smaller: int) -> bool:
        return ((larger | self.guards) - smaller) & self.guards == self.guards

    def tokens(self, marking: int) -> list[int]:
        return [marking >> offset & (1 << bits) - 1 for offset, bits in zip(self._offsets, self._widths, strict=True)]

    def raise_alarms(self, marking: int) -> bool:
        """Lift the alarm levels that the marking exceeds. False if a successor might not fit the fields."""
        for place, tokens in enumerate(self.tokens(marking)):
            if tokens > self._alarms[place]:
                room = (1 << self._widths[place]) - 1 - self._gains[place]
                if tokens > room:
                    return False
                self._alarms[place] = min(2 * tokens, room)
        self.slack = self._slack()
        return True

    def _slack(self) -> int:
        return self._packed((1 << bits) - 1 - alarm for bits, alarm in zip(self._widths, self._alarms, strict=True))

    def _packed(self, fields: Iterable[int]) -> int:
        return sum(value << offset for value, offset in zip(fields, self._offsets, strict=True))


def _check(net: Net) -> None:
    """A net built in Python has passed no reader."""
    transitions = set(net.transitions)
    if len(transitions) < len(net.transitions):
        raise InputError("the net lists a transition twice")
    for place in net.places:
        if any(type(n) is not int or n < 0 for n in (place.tokens, *place.consume.values(), *place.produce.values())):
            raise InputError(f"the tokens and weights of the place {place.name!r} must be int, 0 or more")
        if unknown := (place.consume.keys() | place.produce.keys()) - transitions:
            raise InputError(f"the place {place.name!r} names {min(unknown)!r}, which is not a transition")
