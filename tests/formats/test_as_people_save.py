import gzip
import re

import pytest
from support.files import assert_refused, content, parsed, silently_parsed

from pyasp_bridge import LTS, Net, Place
from pyasp_bridge.formats import text_of

SYSTEM = LTS.from_edges([("0", "café", "1"), ("1", "b", "2"), ("2", "c+", "0"), ("1", "d", "0")], "0")
NET = Net(("café", "b"), (Place("p", 3, {"café": 2}, {"b": 2}), Place("größe", 0, {"b": 1}, {"café": 1})))
SAMPLES = [(SYSTEM, name) for name in ("aut", "apt", "petrify", "dot", "csv", "tsv")]
SAMPLES += [(NET, name) for name in ("apt", "petrify", "pnml", "json", "tina", "lola")]

SAVINGS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "latin-1": lambda text: text.encode("latin-1"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip("\n").encode(),
    "blank lines": lambda text: ("\n \n" + text.replace("\n", "\n\n")).encode(),
    "trailing blanks": lambda text: text.replace("\n", "  \n").encode(),
    "title": lambda text: f"Export of the controller, second try\n\n{text}".encode(),
    "gzip": lambda text: gzip.compress(text.replace("\n", "\r\n").encode("utf-16")),
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_every_format_survives(saving):
    for model, name in SAMPLES:
        assert content(parsed(SAVINGS[saving](text_of(model, name)))[0]) == content(model), name
    fsm = 'x(1) Nat "0"\n---\n0\n0\n---\n2 1 "café"\n2 1 "café"\n---\n2\n'
    assert content(parsed(SAVINGS[saving](fsm))[0]) == ("2", ["1", "2"], ["café"], [("2", "café", "1")])


@pytest.mark.parametrize("name", ["aut", "apt", "petrify", "csv"])
def test_semicolons(name):
    text = text_of(SYSTEM, name)
    assert content(silently_parsed(text.replace(",", ";"))) == content(SYSTEM)
    assert content(silently_parsed(text.replace(",", ";").replace("\n", ";\n"))) == content(SYSTEM)


@pytest.mark.parametrize(
    ("model", "name", "edge"),
    [
        (SYSTEM, "aut", '"b"'),
        (SYSTEM, "apt", " b "),
        (SYSTEM, "petrify", "s1 b"),
        (SYSTEM, "dot", '"b"'),
        (SYSTEM, "csv", ",b,"),
        (SYSTEM, "tsv", "\tb\t"),
        (NET, "apt", "b:"),
        (NET, "petrify", "b p"),
        (NET, "pnml", "arc-1"),
    ],
)
def test_a_repeated_edge_counts_once(model, name, edge):
    text, count = re.subn(f"(?m)^.*{edge}.*\n", lambda line: 2 * line[0], text_of(model, name))
    assert count == 1
    assert content(silently_parsed(text)) == content(model)


def test_a_guessed_encoding_is_announced_and_can_be_named():
    data = 'des (0,1,1)\n(0,"да",0)\n'.encode("cp1251")
    assert "x:2: not UTF-8" in parsed(data, name="x")[1]
    assert silently_parsed(data, encoding="cp1251").labels == ("да",)
    assert_refused(data, "unknown encoding", encoding="klingon")
    assert_refused(data, "not text in utf-8", encoding="utf-8")


def test_a_name_is_one_in_lines_of_two_encodings():
    assert parsed("des (0,2,2)\n(0,é,1)\n".encode() + "(1,é,0)".encode("latin-1"))[0].labels == ("é",)


def test_xml_follows_its_declaration():
    text = '<?xml version="1.0" encoding="{}"?><pnml><net><transition id="{}"/></net></pnml>'
    assert silently_parsed(text.format("windows-1251", "да").encode("cp1251")).transitions == ("да",)
    assert silently_parsed(text.format("ISO-8859-1", "é").encode("latin-1")).transitions == ("é",)
    assert silently_parsed(text.format("ISO-8859-1", "é").encode()).transitions == ("é",)
    assert silently_parsed(text.format("UTF-16", "é").encode()).transitions == ("é",)


def test_a_title_is_announced_and_keeps_the_line_numbers():
    assert "x:1: skipped 'My system' as a title" in parsed("My system\ndes (0,0,1)", name="x")[1]
    assert_refused("My system\n\ndes (0,1,1)\n(0,a)", "expected one edge", 4)
    assert_refused("My net\n<pnml>\n<net></pnml>", "mismatched tag", 3)
    assert_refused("(0,a,1)\ndes (0,1,2)\n(1,b,0)", "neither a title", 1)


@pytest.mark.parametrize(
    ("data", "cause", "line"),
    [
        (b"", "empty", None),
        (b" \n\n", "empty", None),
        (b"Dear colleague", "none of the formats", None),
        (b"\x7fELF\n\x02\0\0\0\0\0\0", "not a text file", 2),
        (b"PK\x03\x04", "spreadsheet", None),
        (gzip.compress(b"des (0,0,1)", mtime=0)[:-5], "cut short", None),
        ("des (0,0,1)".encode("utf-16")[:-1], "cut short", None),
    ],
)
def test_what_is_no_model_is_named(data, cause, line):
    assert_refused(data, cause, line)


def test_initial_and_pruning_hold_for_every_format():
    lts = LTS.from_edges([("0", "a", "1"), ("1", "b", "2"), ("2", "c", "1")], "0")
    for name in ("aut", "apt", "petrify", "dot", "csv"):
        part, remarks = parsed(text_of(lts, name), initial="2", prune_unreachable=True)
        assert content(part) == ("2", ["1", "2"], ["b", "c"], [("1", "b", "2"), ("2", "c", "1")])
        assert remarks == "dropped 1 unreachable state"
        assert_refused(text_of(lts, name), "no state '7'", initial="7")
    assert_refused(text_of(NET, "apt"), "this is a net", initial="p")


@pytest.mark.parametrize("label", ["i", "tau", "tau split"])
def test_silent_steps_are_ordinary_labels_with_a_note(label):
    lts, remarks = parsed(f'des (0,2,2)\n(0,"{label}",1)\n(1,taurus,0)')
    assert lts.labels == (label, "taurus")
    assert remarks.startswith(f"{label!r} is read as an ordinary label, not as a silent step")
    assert "--hide LABEL with --up-to language" in remarks
