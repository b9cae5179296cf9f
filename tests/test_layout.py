"""The shape of the tree. import-linter checks the layers."""

from pathlib import Path

ROOT = Path(__file__).parent.parent


def test_at_most_three_modules_lie_loose_at_the_top():
    assert 0 < len(list((ROOT / "pyasp_bridge").glob("*.py"))) <= 3
