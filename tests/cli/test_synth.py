import json

import pytest
from support.cases import CASES
from support.files import ROOT, run

from pyasp_bridge import read_lts, read_net, synthesize, verify
from pyasp_bridge.cli.main import main
from pyasp_bridge.synthesis import solve

FIG1, FIG5 = (str(ROOT / "examples" / name) for name in ("fig1.aut", "fig5.aut"))


def test_the_main_job_prints_a_table(capsys):
    assert main(["synth", FIG1, "--class", "brac"]) == 0
    output = capsys.readouterr().out
    assert output.startswith("solvable as brac, by this verified net\n\n5 places, 6 transitions\n")
    assert output in (ROOT / "README.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(("file", "code"), [(FIG1, 0), (FIG5, 1)])
def test_json_is_what_the_function_returns(file, code, capsys):
    assert main(["synth", file, "--json"]) == code
    assert json.loads(capsys.readouterr().out) == synthesize(read_lts(file), "brac").to_dict()


def test_a_net_may_come_from_standard_input():
    net = (ROOT / "examples/benchmarks/nets/batches_4_12.apt").read_bytes()
    code, output, _ = run("synth", "-", "--class", "wcp", "--json", stdin=net)
    assert (code, len(json.loads(output)["net"]["places"])) == (0, 4)


@pytest.mark.parametrize("suffix", [".apt", ".pnml", ".json", ".g"])
def test_a_saved_net_reads_back_as_a_solution(suffix, tmp_path):
    path = str(tmp_path / f"net{suffix}")
    assert main(["synth", FIG1, "-o", path]) == 0
    assert verify(read_net(path), read_lts(FIG1), "brac")


def test_no_net_leaves_an_existing_file_alone(tmp_path, capsys):
    (path := tmp_path / "net.pnml").write_text("kept")
    assert main(["synth", FIG5, "-o", str(path)]) == 1
    assert path.read_text() == "kept" and "was not written" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["net.xyz", "net.aut", "missing/net.pnml"])
def test_an_unusable_output_is_refused_before_the_search(name, tmp_path, capsys):
    assert main(["synth", FIG1, "-o", str(tmp_path / name)]) == 2
    assert capsys.readouterr().out == ""


def test_a_time_limit_is_exit_3(capsys):
    assert main(["synth", FIG1, "--time-limit", "0", "--json"]) == 3
    assert json.loads(capsys.readouterr().out)["verdict"] == "unknown"


def test_a_failed_verification_is_exit_4_and_no_net(monkeypatch, capsys, tmp_path):
    monkeypatch.setattr(solve, "fault", lambda *_: "a planted fault")
    assert main(["synth", FIG1, "-o", str(tmp_path / "net.apt")]) == 4
    assert capsys.readouterr().out == "" and not list(tmp_path.iterdir())


def test_side_conditions_reach_the_search(capsys):
    assert main(["synth", FIG1, "--safe"]) == 1
    assert capsys.readouterr().out.startswith("unsolvable as safe brac")
    assert main(["synth", FIG1, "--bound", "2", "--pure"]) == 0


def test_many_files_give_a_line_each(capsys):
    assert main(["synth", FIG1, str(CASES / "trap_fork.aut")]) == 1
    assert [line.split(": ")[1] for line in capsys.readouterr().out.splitlines()] == [
        "solvable as brac",
        "unsolvable as brac",
    ]


def test_options_cannot_be_abbreviated():
    with pytest.raises(SystemExit, match="2"):
        main(["synth", FIG1, "--min"])
