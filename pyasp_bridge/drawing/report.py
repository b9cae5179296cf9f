"""One HTML page, or one notebook cell, with all that is known about a subject. It loads nothing."""

import json
from base64 import b64encode
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from hashlib import sha256
from html import escape
from importlib.resources import files
from typing import Any

from pyasp_bridge.formats.context import counted
from pyasp_bridge.models.explanation import Explanation, UnsolvableProblems
from pyasp_bridge.models.lts import LTS
from pyasp_bridge.models.net import Net
from pyasp_bridge.models.relations import Relations
from pyasp_bridge.models.result import Result
from pyasp_bridge.models.split import Split, SplitLabel
from pyasp_bridge.models.version import __version__

from . import game, layout, svg
from .diagram import Diagram
from .diagrams.subjects import Subject, diagram_of, headline
from .diagrams.witness import witness_size
from .text import visible

MOST_ROWS = 2000
MOST_NAMES = 50
OPEN_ROWS = 30

# Without the script, a picture shrinks to the page's width down to this share of its size; beyond that it scrolls.
_LEAST_SCALE = 0.6

_PRESETS = {
    "equal": "{} — {}",
    "included": "{} → {}",
    "dashed": "{} ⇢ {}",
    "disjoint": "disjoint",
    "overlap": "share a place",
    "contradiction": "contradiction",
    "unknown": "no rule applies",
}
_ENABLING = {"equivalent": "{0} ≡ {1}", "implies": "{1} ▷ {0}", "independent": "independent"}


def page(subject: Subject) -> str:
    """All can be read without the script, and the browser is told to run no other."""
    script = _resource("report.js")
    digest = b64encode(sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>{_text(_title(subject))}</title>
<style>
body {{ margin: 0; }}
{_resource("report.css")}</style>
</head>
<body>
<main class="petrasp page">
{_body(subject, brief=False)}
<footer>petrasp {__version__}</footer>
</main>
<script>{script}</script>
</body>
</html>
"""


def cell(subject: Subject) -> str:
    """The report for a notebook, without the script and the parts that repeat the question."""
    style_sheet = _resource("report.css")
    return f'<style>\n{style_sheet}</style>\n<div class="petrasp cell">\n{_body(subject, brief=True)}\n</div>'


def _resource(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _title(subject: Subject) -> str:
    match subject:
        case Result():
            return headline(subject)
        case Net():
            return "Petri net"
        case LTS():
            return "Labelled transition system"
    return diagram_of(subject).title


def _body(subject: Subject, *, brief: bool) -> str:
    verdict = f'<span class="verdict {subject.verdict}">{subject.verdict}</span>' if isinstance(subject, Result) else ""
    parts = [f"<header>{verdict}<h1>{_text(_title(subject))}</h1></header>"]
    match subject:
        case Result():
            parts += _result(subject, brief=brief)
        case Net():
            parts += _net(subject, None)
        case LTS():
            parts += _lts(subject)
        case Relations():
            parts += _relations(subject)
    return "\n".join(parts)


def _result(result: Result, *, brief: bool) -> Iterator[str]:
    explanation = result.explanation
    if explanation:
        yield f'<p class="summary">{_text(explanation.summary)}</p>'
    if result.extra_word is not None:
        yield f'<p class="summary">A shortest word that the net adds: {" ".join(map(_name, result.extra_word))}</p>'
    if result.hidden:
        yield _facts("Hidden labels: " + ", ".join(result.hidden))
    if result.notes:
        yield _list("ul", "notes", result.notes)
    # A notebook has no game, so its nets need no LTS to follow.
    played = None if brief else result
    if result.net and result.lts and played:
        sections = _solution(result.net, result, played), _question(result.lts, result)
        yield '<div class="beside">'
        yield from ("\n".join(["<section>", *section, "</section>"]) for section in sections)
        yield "</div>"
    elif result.net:
        yield from _solution(result.net, result, played)
    for label in result.split.labels if result.split else ():
        yield from _split_label(label)
    for number, net in enumerate(result.alternatives, start=1):
        yield f"<h2>Alternative {number}</h2>"
        yield from _net(net, played)
    if explanation:
        yield from _explanation(explanation, result)
        yield from () if brief else _certificate(result)
    witnessed = explanation and explanation.has_witness
    if result.lts and not (result.net or witnessed or brief):
        yield from _question(result.lts, result)


def _solution(net: Net, result: Result, played: Result | None) -> Iterator[str]:
    yield "<h2>Net</h2>"
    fewest = {True: "no net has fewer places", False: "not proved to have the fewest places", None: ""}
    verified = "verified to include the LTS" if result.exact is False else "verified against the LTS"
    split = _split_fact(result.split) if result.split else ""
    size = f"size {result.size.total:,} (the state machine: {result.size.state_machine:,})" if result.size else ""
    yield from _net(net, played, size, verified, fewest[result.fewest_places], split)


def _question(lts: LTS, result: Result) -> Iterator[str]:
    yield "<h2>Transition system</h2>"
    yield from _lts(lts, result)
    if result.net and not game.followed_lts(result):
        yield _facts(f"The token game does not follow an LTS of more than {game.MOST_EDGES:,} edges.")


def _split_fact(split: Split) -> str:
    if split.fewest:
        return "no split has fewer transitions"
    return f"not proved to have the fewest transitions; at least {split.lower_bound:,} are needed"


def _split_label(split: SplitLabel) -> Iterator[str]:
    yield f"<h2>Why {_name(split.label)} is split</h2>"
    if split.reason:
        yield f'<p class="summary">With one transition for it: {_text(split.reason.summary)}</p>'
        yield _list("ol", "steps", split.reason.steps)
    else:
        yield _facts("No reason was found within the limits.")
    rows = [
        (_name(name), _name(source), _name(target)) for name, own in split.edges.items() for source, _, target in own
    ]
    yield _table("Edges", ("Transition", "From", "To"), rows)


def _explanation(explanation: Explanation, result: Result) -> Iterator[str]:
    if explanation.has_witness:
        yield "<h2>Witness</h2>"
        minimal = "minimal: no item can be dropped" if explanation.minimal else "not known to be minimal"
        yield _facts(witness_size(explanation), minimal)
        yield _figure(diagram_of(result))
        yield _witness_table(explanation)
    if explanation.steps or explanation.rules:
        yield "<h2>Derivation</h2>"
        yield _list("ol", "steps", explanation.steps)
        if explanation.rules:
            yield _facts("Rules used: " + ", ".join(explanation.rules))
    if explanation.outlook:
        yield f'<p class="outlook">{_text(explanation.outlook)}</p>'
    if explanation.unsolvable_problems:
        yield "<h2>Unsolvable separation problems</h2>"
        yield from _problems(explanation.unsolvable_problems)


def _certificate(result: Result) -> Iterator[str]:
    from pyasp_bridge.logic.certificate import NoCertificateError, brief_certificate

    yield "<h2>Certificate</h2>"
    try:
        text = brief_certificate(result)
    except NoCertificateError as reason:
        yield _facts(f"There is none: {reason}.")
        return
    if text is None:
        yield _facts("It is too large for a report. petrasp explain writes it with -o why.smt2.")
        return
    address = "data:text/plain;charset=utf-8;base64," + b64encode(text.encode()).decode()
    yield (
        f'<p><a download="why.smt2" href="{address}">why.smt2</a> holds the witness and the class in SMT-LIB.'
        " A solver that finds it unsatisfiable confirms that no net of the class,"
        " with one transition for each label, meets the witness.</p>"
    )


def _problems(problems: UnsolvableProblems) -> Iterator[str]:
    def listed(states: Sequence[str]) -> str:
        rest = len(states) - MOST_NAMES
        return ", ".join(map(_name, states[:MOST_NAMES])) + (f" and {rest:,} more" if rest > 0 else "")

    rows = [(f"disable {_name(label)} in", listed(states)) for label, states in problems.disabled.items()]
    rows += [("tell apart any two of", listed(group)) for group in problems.distinct]
    yield _table("Groups of problems", ("No place can", "States"), rows)
    if not problems.complete:
        yield _facts("The list may be incomplete: a limit was reached.")
    elif not rows:
        yield _facts("None: the cause is not a single separation problem.")


def _net(net: Net, played: Result | None, *facts: str) -> Iterator[str]:
    yield _facts(counted(len(net.places), "place"), counted(len(net.transitions), "transition"), *facts)
    diagram = diagram_of(net)
    yield _figure(diagram, net=game.net_data(net, played))
    components = [
        (part.hue, ", ".join(_name(node.text) for node in diagram.nodes if part.hue in node.hues))
        for part in diagram.components
    ]
    yield _table("Sequential components", ("Colour", "Places that always hold one token between them"), components)
    rows = [(_name(p.name), str(p.tokens), _weights(p.consume), _weights(p.produce)) for p in net.places]
    yield _table("Places", ("Place", "Tokens", "Taken by", "Filled by"), rows)
    labelled = [(_name(transition), _name(label)) for transition, label in net.labels.items()]
    yield _table("Labels", ("Transition", "Label"), labelled)


def _lts(lts: LTS, result: Result | None = None) -> Iterator[str]:
    sizes = counted(len(lts.states), "state"), counted(len(lts.source), "edge"), counted(len(lts.labels), "label")
    yield _facts(*sizes, f"initial state {lts.states[lts.initial]}")
    diagram = diagram_of(lts)
    if result and game.followed_lts(result):
        yield _figure(diagram, lts=game.lts_data(lts, result.hidden, diagram))
    else:
        yield _figure(diagram)


def _relations(relations: Relations) -> Iterator[str]:
    if relations.contradiction:
        yield f'<p class="summary">{_text(relations.contradiction)}</p>'
    yield _facts(counted(len(relations.labels), "label"), "no line is drawn for disjoint presets or for case 2")
    yield _figure(diagram_of(replace(relations, contradiction=None)))
    rows = []
    for pair in relations.pairs:
        names = _name(pair.first), _name(pair.second)
        enabling, presets = _ENABLING[pair.enabling].format(*names), _PRESETS[pair.presets].format(*names)
        deactivation = "yes" if pair.deactivation else "no"
        rows.append((", ".join(names), enabling, deactivation, str(pair.case), presets, _text(", ".join(pair.rules))))
    yield _table("Related pairs", ("Labels", "Enabling", "Deactivation", "Case", "Presets", "Rules"), rows)


def _witness_table(witness: Explanation) -> str:
    rows = [
        *(("must be disabled", f"{_name(label)} at {_name(state)}") for state, label in witness.disabled),
        *(("must differ", f"{_name(first)} and {_name(second)}") for first, second in witness.distinct),
        *(("must fire", "{1} from {0} to {2}".format(*map(_name, edge))) for edge in witness.edges),
    ]
    return _table("The witness item by item", ("Demand", "On"), rows, open_rows=0)


def _figure(diagram: Diagram, **for_script: Any) -> str:
    arranged = layout.arrange(replace(diagram, title=""))
    texts = {key: json.dumps(value, separators=(",", ":")) for key, value in for_script.items()}
    data = "".join(f' data-{key}="{escape(text)}"' for key, text in texts.items())
    canvas = f'<div class="canvas" style="min-width: {arranged.size.real * _LEAST_SCALE:.0f}px">'
    return f"<figure{data}>{canvas}\n{svg.write(arranged)}</div></figure>"


def _table(caption: str, heads: Sequence[str], rows: Sequence[Sequence[str]], open_rows: int = OPEN_ROWS) -> str:
    """`rows` hold HTML. A long table starts folded."""
    if not rows:
        return ""
    lines = [
        f"<details{' open' if len(rows) <= open_rows else ''}><summary>{caption} ({len(rows):,})</summary><table>",
        "<thead><tr>" + "".join(f"<th>{head}</th>" for head in heads) + "</tr></thead><tbody>",
        *("<tr>" + "".join(f"<td>{entry}</td>" for entry in row) + "</tr>" for row in rows[:MOST_ROWS]),
        f"</tbody></table>{_rest(len(rows))}</details>",
    ]
    return "\n".join(lines)


def _list(tag: str, kind: str, items: Sequence[str]) -> str:
    entries = "".join(f"<li>{_text(item)}</li>\n" for item in items[:MOST_ROWS])
    return f'<{tag} class="{kind}">\n{entries}</{tag}>{_rest(len(items))}' if items else ""


def _rest(total: int) -> str:
    return (
        _facts(f"The other {total - MOST_ROWS:,} are left out; the JSON output has all.") if total > MOST_ROWS else ""
    )


def _facts(*facts: str) -> str:
    return f'<p class="facts">{_text(" · ".join(fact for fact in facts if fact))}</p>'


def _weights(weights: Mapping[str, int]) -> str:
    terms = (("" if weight == 1 else f"{weight}×") + _name(name) for name, weight in weights.items())
    return ", ".join(terms) or "–"


def _name(name: str) -> str:
    return f"<bdi>{_text(name)}</bdi>"


def _text(text: str) -> str:
    return escape(visible(text))
