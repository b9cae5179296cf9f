import pytest

from pyasp_bridge.drawing import graphviz


@pytest.fixture
def engine():
    return graphviz.command() or pytest.skip("neither dot nor the draw extra is installed")


@pytest.fixture
def no_graphviz(monkeypatch):
    monkeypatch.setattr(graphviz, "command", lambda: None)
