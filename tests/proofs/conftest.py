from functools import partial

import pytest

from pyasp_bridge.models.run import SECOND, Run
from pyasp_bridge.models.tuning.proofs import Proving


@pytest.fixture
def short_search(monkeypatch):
    """For claims that stay open, which would use up all the work that there is."""
    tuning = Proving(rounds=1, enumeration=0.1 * SECOND, finite_model=0.1 * SECOND)
    monkeypatch.setattr("pyasp_bridge.proofs.proving.Run", partial(Run, tuning=[tuning]))
