"""The HTML report, as text, and its short form in notebooks."""

import html
import re
from dataclasses import replace

import pytest
from support.pictures import BRAC, FIG1_NET, example, failure, long_cycle

from pyasp_bridge import LTS, Net, Place, synthesize
from pyasp_bridge.drawing import render
from pyasp_bridge.models.explanation import Explanation, UnsolvableProblems
from pyasp_bridge.models.relations import LabelPair, Relations
from pyasp_bridge.models.result import Result
from pyasp_bridge.models.split import Size, Split, SplitLabel

RELATIONS = Relations(BRAC, ("a", "<b>"), (), (LabelPair("<b>", "a", "implies", True, 5, "included", ("case(5)",)),))


def plain(page):
    body = re.sub(r"<style>.*?</style>|<script>.*?</script>|</?bdi>", "", page, flags=re.DOTALL)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", body)).split())


def test_a_solved_report_has_every_net_as_picture_and_table():
    other = Net(("a", "b"), (Place("<q>", 7, {"a": 2}, {"b": 1}),))
    page = render(
        Result("solvable", BRAC, example("fig1"), FIG1_NET, alternatives=(other,), fewest_places=False), "html"
    )
    assert page.count("<svg") == 3
    for part in "p2 1 a, b c, e", "<q> 7 2×a b", "not proved to have the fewest places", "15 states · 24 edges":
        assert part in plain(page)


def test_a_report_lists_all_problems():
    problems = UnsolvableProblems({"b": ("2",)}, (("3", "7"), tuple(map(str, range(60)))), complete=False)
    text = plain(render(failure(example("fig5"), unsolvable_problems=problems), "html"))
    for part in "disable b in 2", "any two of 3, 7", "49 and 10 more", "may be incomplete":
        assert part in text


def test_an_unknown_report_gives_the_limit_and_claims_nothing():
    text = plain(render(Result("unknown", BRAC, example("fig1"), notes=("the time limit was reached",)), "html"))
    assert "is unknown the time limit was reached" in text
    assert "verified" not in text and "Witness" not in text


def test_a_huge_witness_gives_a_small_report():
    lts = long_cycle(50_000)
    page = render(failure(lts, edges=tuple(lts.edges()), distinct=(("0", "1"),)), "html")
    assert len(page) < 300_000
    assert "must differ 0 and 1" in plain(page)
    assert "The other 48,001 are left out" in plain(page)
    assert "too large for a report" in plain(page)


def test_a_report_says_why_it_has_no_certificate(no_graphviz):
    page = render(synthesize(LTS.from_edges([("0", "a", "1"), ("2", "a", "1")], "0")), "html")
    assert "There is none: the cause is a state that cannot be reached" in plain(page)
    assert "href" not in page


def test_a_report_of_relations_lists_the_pairs():
    assert "<b>, a a ▷ <b> yes 5 <b> → a case(5)" in plain(render(RELATIONS, "html"))


@pytest.mark.parametrize(
    "subject", [example("fig1"), FIG1_NET, RELATIONS, Result("solvable", BRAC, example("fig1"), FIG1_NET)]
)
def test_models_show_themselves_in_a_notebook_without_restyling_it(subject):
    cell = subject._repr_html_()
    assert cell.count("<svg") == 1
    assert "<html" not in cell and "<script" not in cell
    style_sheet = re.search("<style>(.*?)</style>", cell, re.DOTALL)[1]
    selectors = ",".join(re.findall(r"([^{}]+)\{", re.sub(r"\(.*?\)", "", style_sheet))).split(",")
    assert all(selector.strip().startswith((".petrasp", "@media")) for selector in selectors)


def test_the_report_says_how_the_net_relates_to_the_lts(no_graphviz):
    solved = Result("solvable", BRAC, net=FIG1_NET, up_to="language", hidden=("tau",))
    page = render(solved, "html")
    assert "solves this LTS up to language</h1>" in page and "Hidden labels: tau" in page
    page = render(replace(solved, exact=False, extra_word=("a", "<b>")), "html")
    assert "The least net of class brac that can do all" in page and "solves" not in page
    assert "verified to include the LTS" in page and "adds: <bdi>a</bdi> <bdi>&lt;b&gt;</bdi>" in page


def test_the_report_says_why_a_label_is_split_and_how_few_transitions_may_do(no_graphviz):
    net = Net(("a/1", "a/2"), (), {"a/1": "a", "a/2": "a"})
    label = SplitLabel("a", {"a/1": (("u", "a", "v"),), "a/2": (("u", "a", "<w>"),)}, Explanation("It branches."))
    page = render(Result("solvable", BRAC, net=net, split=Split(2, 1, (label,))), "html")
    assert "with split labels solves" in page and "not proved to have the fewest transitions; at least 1" in page
    assert "It branches." in page and "<bdi>a/2</bdi></td><td><bdi>u</bdi></td><td><bdi>&lt;w&gt;" in page
    assert "no split has fewer transitions" in render(Result("solvable", BRAC, net=net, split=Split(2, 2)), "html")


def test_the_report_gives_the_size_beside_that_of_the_state_machine():
    result = Result("solvable", BRAC, net=FIG1_NET, size=Size.of(FIG1_NET, example("fig1")))
    assert "5 places · 6 transitions · size 26 (the state machine: 87)" in plain(render(result, "html"))


def test_the_outlook_is_no_step_of_the_argument(no_graphviz):
    page = render(failure(example("fig5"), steps=("First.",), outlook="A wider class helps."), "html")
    assert '<p class="outlook">A wider class helps.</p>' in page
