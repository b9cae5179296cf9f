import pytest

from pyasp_bridge.models import deadline


class Clock:
    """It moves on only when it is read."""

    now, step = 0.0, 0.01

    def __call__(self):
        self.now += self.step
        return self.now


@pytest.fixture
def clock(monkeypatch):
    monkeypatch.setattr(deadline, "monotonic", ticking := Clock())
    return ticking
