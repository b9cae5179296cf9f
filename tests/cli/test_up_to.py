import json
import re
import sys

import pytest
from support.files import ROOT, run

from pyasp_bridge import InputError, Result, read_lts, synthesize, verify
from pyasp_bridge.cli.main import main

PARCELS = str(ROOT / "examples/parcels.aut")
# What `explain examples/parcels.aut --class ac --safe --up-to language --hide ship` wrote when words came in.
STORED = ROOT / "tests/languages/witness_in_words_v1.json"


def test_json_is_what_the_function_returns(capsys):
    assert main(["synth", PARCELS, "--over-approximate", "--safe", "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    assert document == synthesize(read_lts(PARCELS), over_approximate=True, bound=1).to_dict()
    expected = {"class": "general", "up_to": "isomorphism", "exact": False, "extra_word": ["order", "ship"]}
    assert {key: document[key] for key in expected} == expected


def test_each_relation_has_its_verdict(tmp_path, capsys):
    exact, wider = (str(tmp_path / name) for name in ("exact.pnml", "wider.json"))
    main(["synth", PARCELS, "--class", "general", "--up-to", "language", "-o", exact])
    main(["synth", PARCELS, "--over-approximate", "--safe", "-o", wider])
    for net, codes in ((exact, [1, 0, 0, 0]), (wider, [1, 1, 1, 0])):
        relations = ("isomorphism", "bisimulation", "language", "inclusion")
        assert [main(["verify", net, PARCELS, "--up-to", up_to]) for up_to in relations] == codes
    assert "sequence: order ship\nverified: the net can fire every word of the LTS\n" in capsys.readouterr().out
    assert main(["verify", exact, "--regex", "(order,pack,pack,ship)*"]) == 0
    assert main(["verify", wider, PARCELS, "--up-to", "language", "--hide", "pack"]) == 0
    assert capsys.readouterr().out.endswith("the net has the language of the LTS, with pack hidden\n")


def test_a_stored_witness_in_words_is_checked(tmp_path, capsys):
    assert main(["verify", str(STORED), PARCELS]) == 0
    assert capsys.readouterr().out.endswith("(up to language, with ship hidden, among bounded nets)\n")
    assert main(["verify", str(STORED), "--regex", "(order,pack*,ship)*"]) == 1
    stored = json.loads(STORED.read_text(encoding="utf-8"))
    for change in (
        {"up_to": "trace"},
        {"hidden": "ship"},
        {"explanation": stored["explanation"] | {"paths": [["[]"]]}},
    ):
        (tmp_path / "why.json").write_text(json.dumps(stored | change))
        assert main(["verify", str(tmp_path / "why.json"), PARCELS]) == 2


@pytest.mark.parametrize(
    ("flags", "code", "message"),
    [
        (["--over-approximate", "--class", "efc"], 2, "no least efc net"),
        (["--hide", "ship"], 2, "only --up-to language"),
        (["--up-to", "language", "--time-limit", "0"], 3, "unknown as brac up to language: the time limit"),
    ],
)
def test_what_cannot_be_answered(flags, code, message, capsys):
    assert main(["synth", PARCELS, *flags]) == code
    assert message in "".join(capsys.readouterr())


def test_a_result_is_verified_for_what_it_claims():
    lts = read_lts(PARCELS)
    net, why = (synthesize(lts, name, up_to="language") for name in ("cf", "efc"))
    assert (verify(net, lts).target.net_class, verify(net, lts).up_to) == ("cf", "language")
    assert verify(net, lts) and verify(why, lts)
    assert not verify(net, lts, "efc") and not verify(net, lts, bound=1) and not verify(why, lts, "cf")
    with pytest.raises(InputError, match="neither a net nor an explanation"):
        verify(Result("unknown", net.target), lts)
    with pytest.raises(TypeError, match="not str"):
        verify("net.pnml", lts)


def test_the_benchmark_reports_our_side_alone():
    options = ("--graphs", ROOT / "examples", "--only", "parcels", "--repeats", "1")
    code, output, errors = run(*options, command=[sys.executable, str(ROOT / "examples/benchmarks/languages.py")])
    assert code == 0, errors
    assert re.findall(r"parcels.aut \| (.*?) \|", output.decode()) == ["net", "not exact"]
