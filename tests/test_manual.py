"""The manual does what it shows, and leaves nothing out. `mkdocs build --strict` checks the links within docs/."""

import re
import shutil

import pytest
from support.files import ROOT
from support.manual import blocks, run_console_examples

import pyasp_bridge

README = ROOT / "README.md"
DOCS = sorted((ROOT / "docs").glob("*.md"))


def pages_with(language):
    # The tutorial runs in a folder of its own, in workbench/test_examples.py.
    pages = [page for page in (README, *DOCS) if blocks(page, language) and page.name != "tutorial.md"]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture
def clone(tmp_path, monkeypatch):
    for folder in ("examples", "tests/cases"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pages_with("console")
def test_commands_print_what_the_page_shows(page, clone, capsys):
    for listing in blocks(page, "prolog"):
        if named := re.match(r"% (\w+\.lp):", listing):
            (clone / named[1]).write_text(listing, encoding="utf-8")
    assert run_console_examples(page, capsys)


@pages_with("python")
def test_python_examples_run(page, clone):
    for example in blocks(page, "python"):
        exec(compile(example, page.name, "exec"), {})


def test_the_primer_shows_its_file():
    assert blocks(ROOT / "docs/primer.md", "text") == [(ROOT / "examples/drinks.aut").read_text(encoding="utf-8")]


def test_the_reference_has_every_public_name():
    listed = re.findall(r"^::: pyasp_bridge\.(\w+)$", (ROOT / "docs/python.md").read_text(encoding="utf-8"), re.M)
    assert sorted(listed) == sorted(pyasp_bridge.__all__)


def test_the_readme_leads_to_every_page_and_no_other():
    linked = set(re.findall(r"\]\(docs/(\w+\.md)", README.read_text(encoding="utf-8")))
    assert linked == {page.name for page in DOCS} - {"index.md"}
