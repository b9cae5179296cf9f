import json

import pytest

from pyasp_bridge.cli.main import main


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    """Counterexamples are written into the current folder."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def claim_file(tmp_path):
    def save(text, name="claim.lp"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return name

    return save


@pytest.fixture
def checked(capsys):
    """Runs `petrasp check` on a line of arguments, and gives the result for each claim."""

    def check(line, code=0):
        assert main(["check", *line.split(), "--json"]) == code
        return json.loads(capsys.readouterr().out)["claims"]

    return check
