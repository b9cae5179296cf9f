"""The examples on the pages of the manual."""

import re
import shlex
import subprocess
import sysconfig
from pathlib import Path

from pyasp_bridge.cli.main import main


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)


def run_console_examples(page, capsys):
    """Their exit codes. Each must print what the page shows, which may skip lines with ... and stop early."""
    codes = []
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.M)[1:]:
        command, _, shown = example.partition("\n")
        code, printed = _run(*shlex.split(command, comments=True), capsys=capsys)
        is_shown = re.match(".*".join(map(re.escape, shown.split("..."))), printed, re.S)
        assert is_shown and code in (0, 1), f"{command} ends with {code} and prints:\n{printed}"
        codes.append(code)
    return codes


def _run(program, *arguments, capsys):
    if program == "petrasp":
        return main(list(arguments)), capsys.readouterr().out
    done = subprocess.run([Path(sysconfig.get_path("scripts"), program), *arguments], capture_output=True, text=True)
    return done.returncode, done.stdout
