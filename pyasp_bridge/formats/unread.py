"""Recognise formats that are not read, to say what a file is and how to convert it."""

import re

from pyasp_bridge.models.errors import InputError

from .catalogue import suffix_of

_INSPECTED = 20_000

# Each kind says what a file is and, after a semicolon, what to do with it.
_TO_TRACES = (
    "write the activities of each case on one line, in the order of time, and read that with --format traces. "
    "To discover a model from a log, use pm4py or ProM"
)
_TO_EDGES = "list its edges as CSV, with the header source,label,target"
EVENT_LOG = f"an event log with a row for each event; {_TO_TRACES}"
_MCRL2 = "a binary LTS of mCRL2; convert it with mCRL2: ltsconvert FILE.lts FILE.aut"
_RENEW = "a drawing of Renew (.rnw); export it as a P/T net in PNML"
_SNOOPY = "a net of Snoopy; export it as PNML"
_TINA_SCRIPT = "a script of TINA that composes nets (.tpn); have TINA write its graph: tina -R FILE.tpn FILE.aut"
_TINA_AUTOMATON = "a drawing of an automaton from TINA (.adr); save it as .aut in TINA's editor nd"

_XML_PROLOGUE = rb"(?:\s++|<\?[^>]*+>|<!--(?s:.*?)-->|<!DOCTYPE[^>]*+>)*+<(?:\w++:)?"
_XML_ROOTS = {
    rb"project\b(?=(?s:.*?)<gspn\b)|gspn": "a GreatSPN project; export its net as PNML in GreatSPN's editor",
    rb"log(?=(?s:.*?)<(?:objects|object-types)\b)": f"an object-centric event log (OCEL); {_TO_TRACES}",
    rb"log": f"an XES event log; {_TO_TRACES}",
    rb"WorkflowLog": f"an MXML event log; {_TO_TRACES}",
    rb"tsml": f"a transition system of ProM (TSML); {_TO_EDGES}",
    rb"Snoopy": _SNOOPY,
    rb"TPN": "a time Petri net of Romeo; export it as PNML, or for TINA",
    rb"ptml": "a process tree (PTML); convert it to a net in PNML with pm4py or ProM",
    rb"definitions(?=[^>]*BPMN)": "a BPMN model; convert it to a net in PNML with pm4py or ProM",
    rb"structure(?=(?s:.*?)<automaton\b)": f"an automaton of JFLAP; {_TO_EDGES}",
    rb"graphml": "a graph in GraphML; read it with networkx, and use from_networkx",
}
_TINA_COMMAND = rb"(?m)^[ \t]*+(?:new|dup|(?:merge|sync|chain)[ \t]++\d++|ren[ \t]++\S*/.*)[ \t]*+$"
_TEXTS = {
    rb"\A\s*+PEP\s++(?:PTNet|PetriBox|M-?Net|HLNet|FORMAT_N)": "a net in PEP's format; export it as PNML",
    rb"\A\s*+\|0\|\s++\|": "a net in GreatSPN's older format; open it in GreatSPN's editor and export it as PNML",
    rb"(?m)^[ \t]*+(?:flow[ \t]++\S++[ \t]*+(?:-[-\d ]*+>|<-)|(?:place|transition)[ \t]++\w++[ \t]*+:[:=])": "a net in "
    "synet's format; convert it with APT: apt pn_convert synet apt FILE",
    rb"(?m)^[ \t]*+(?:load|source)[ \t]++\S+\.(?:net|ndr|tpn)\b": _TINA_SCRIPT,
    rb"(?m)^[pt][ \t]++-?\d++\.\d++[ \t]++-?\d++\.\d++[ \t]++\S": "a drawing of TINA (.ndr); convert it with TINA: "
    "ndrio FILE.ndr FILE.net",
    rb"(?m)^s(?:[ \t]++-?\d++\.\d++){2}[ \t]++\S": _TINA_AUTOMATON,
    rb"(?m)^[ \t]*+(?:place [^;\n]{1,200} init \d++ ?;|trans [^;]{1,200}\sin\s[^;]{1,2000}\sout\s)": "a net of ProM or "
    "Woflan (.tpn); open it in ProM and export it as PNML",
    rb"\A\s*+(?:\d++\s++)?(?:de\.renew|CH\.ifa\.draw)\.": _RENEW,
    rb"(?m)^[ \t]*+(?:col)?(?:[qxsch]|gs|xs)?pn\s*+\[[^\]\n]*+\]\s*+\{": "a net of Snoopy or Marcie (ANDL); open it in "
    "Snoopy and export it as PNML",
    rb'\A\s*+\{(?s:.*?)"(?:ocel:[\w-]++|objectTypes)"': f"an object-centric event log (OCEL); {_TO_TRACES}",
}
_TEXT_SUFFIXES = {".rnw": _RENEW, ".adr": _TINA_AUTOMATON, ".tpn": _TINA_SCRIPT} | dict.fromkeys(
    (".andl", ".candl", ".spped", ".spept", ".spstochpn", ".pn", ".xpn", ".spn"), _SNOOPY
)
_BINARY_SUFFIXES = {
    ".bcg": "a binary graph of CADP (.bcg); convert it with CADP: bcg_io FILE.bcg FILE.aut",
    ".lts": _MCRL2,
    ".ktz": "a binary graph of TINA (.ktz); convert it with TINA: ktzio FILE.ktz FILE.aut",
}


def refuse_unread_text(data: bytes, suffix: str) -> None:
    for pattern, kind in _TEXTS.items():
        if re.search(pattern, data[:_INSPECTED]):
            raise refusal(kind)
    # A script without commands is a plain net. In one with them, they would be read as the names of places.
    if (suffix == ".tpn" or re.search(rb"(?m)^tr .*->", data[:_INSPECTED])) and re.search(_TINA_COMMAND, data):
        raise refusal(_TINA_SCRIPT)


def refuse_unread_suffix(suffix: str) -> None:
    """For a text whose content told nothing."""
    if suffix in _TEXT_SUFFIXES:
        raise refusal(_TEXT_SUFFIXES[suffix])


def refuse_unread_xml(data: bytes) -> None:
    for root, kind in _XML_ROOTS.items():
        if re.match(_XML_PROLOGUE + rb"(?:" + root + rb")[\s>/]", data[:_INSPECTED]):
            raise refusal(kind)


def refuse_unread_binary(data: bytes, name: str | None) -> None:
    """For data that is no text. mCRL2's streams of terms begin with a mark; the others have only their suffix."""
    if kind := _MCRL2 if data.startswith(b"\0\x8b\xaf") else _BINARY_SUFFIXES.get(suffix_of(name or "")):
        raise refusal(kind)


def refusal(kind: str) -> InputError:
    what, _, remedy = kind.partition(";")
    return InputError(f"this is {what}, which petrasp does not read;{remedy}")
