"""What a release wrote must open, whole, for ever. stored_v1 is the output of bb529ee. Never rewrite these files."""

import json
from pathlib import Path

import pytest
from support.files import ROOT, content

from pyasp_bridge import LTS, Net, Place, read_lts, read_net
from pyasp_bridge.cli.main import main

STORED = Path(__file__).parent / "stored_v1"
LATER = Path(__file__).parent / "stored_8ef4872"
NAMES = [
    "a+",
    "a",
    "x-",
    "",
    " a",
    'f(1, "x")',
    "é 中",
    "%41",
    "petrasp:x",
    "a\nb",
    "=1",
    "+1",
    "@x",
    "b/1",
    "&amp;\\",
    "S.x",
]
SYSTEM = LTS.from_edges(
    zip(NAMES, NAMES[::-1], [*NAMES[1:], NAMES[0]], strict=True), NAMES[3], states=[*NAMES, "lost"], labels=["dead+"]
)
NET = Net(
    tuple(NAMES),
    tuple(
        Place(name, index % 3, {name: 1 + index % 2}, {NAMES[index - 1]: 10**20}) for index, name in enumerate(NAMES)
    ),
    {"a": "a+", "b/1": "b", "": "é 中", "%41": ""},
)


@pytest.mark.filterwarnings("ignore:.*does not reach every state")
@pytest.mark.parametrize("suffix", ["apt", "sg", "dot", "csv", "tsv"])
def test_the_names_of_an_lts(suffix):
    assert content(read_lts(STORED / f"lts.{suffix}")) == content(SYSTEM)


@pytest.mark.filterwarnings("ignore:.*header announces")
def test_the_labels_in_aut():
    number = {name: str(index) for index, name in enumerate(SYSTEM.states)}
    lts = read_lts(STORED / "lts.aut")
    assert set(lts.edges()) == {(number[source], label, number[target]) for source, label, target in SYSTEM.edges()}
    assert lts.states[lts.initial] == "3"


@pytest.mark.parametrize("suffix", ["apt", "g", "pnml", "json"])
def test_the_names_of_a_net(suffix):
    assert content(read_net(STORED / f"net.{suffix}")) == content(NET)


@pytest.mark.parametrize("suffix", ["lola", "net"])
def test_the_names_of_a_net_in_later_formats(suffix):
    assert content(read_net(LATER / f"net.{suffix}")) == content(NET)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["split", "signals"])
def test_split_transitions_and_dummies_in_their_old_spelling(name):
    """The JSON is what that release read from its own file."""
    assert read_net(LATER / f"{name}.g") == read_net(LATER / f"{name}.json")


def test_a_result_gives_its_net():
    assert read_net(STORED / "result.json").to_dict() == json.loads((STORED / "result.json").read_text())["net"]
    assert main(["verify", str(STORED / "result.json"), str(ROOT / "examples/fig1.aut"), "--class", "brac"]) == 0


@pytest.mark.parametrize(
    ("name", "case", "other", "method"),
    [("arithmetic", "fig5_unsolvable", "fig1_rac", "by arithmetic"), ("search", "trap_fork", "fig1_rac", "a search")],
)
def test_a_saved_explanation_is_checked(name, case, other, method, capsys):
    explanation = str(STORED / f"explanation_by_{name}.json")
    assert main(["verify", explanation, str(ROOT / f"tests/cases/{case}.aut")]) == 0
    assert method in capsys.readouterr().out
    assert main(["verify", explanation, str(ROOT / f"tests/cases/{other}.aut")]) == 1
