"""The HTML report in Chromium, under a real mouse and keyboard."""

import shutil
from dataclasses import replace

import pytest
from support.pictures import AWKWARD, BRAC, FIG1_NET, example, failure, long_cycle, ring
from support.smt import cvc5_says

from pyasp_bridge import LTS, Net, Place, draw, explain, write
from pyasp_bridge.models.result import Result

playwright = pytest.importorskip("playwright.sync_api")

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
OFFLINE = "disable-gpu disable-quic no-first-run disable-background-networking disable-component-update disable-sync"
FIG1 = Result("solvable", BRAC, example("fig1"), FIG1_NET)

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="no chromium on the PATH")


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver:
        chromium = driver.chromium.launch(executable_path=CHROMIUM, args=[f"--{flag}" for flag in OFFLINE.split()])
        yield chromium
        chromium.close()


@pytest.fixture(scope="module")
def tab(browser):
    """A page, and all that it complains of or asks for."""
    page, events = browser.new_page(viewport={"width": 1200, "height": 900}), []
    for event in "pageerror", "console", "dialog":
        page.on(event, lambda problem: events.append(str(problem)))
    page.on("request", lambda request: events.append(request.url))
    return page, events


@pytest.fixture
def opened(tab, tmp_path):
    (page, events), path = tab, tmp_path / "report.html"

    def open_report(subject):
        draw(subject, path)
        page.goto(path.as_uri())
        return page

    events.clear()
    yield open_report
    assert events == [path.as_uri()]


def shown(page, selector):
    return page.locator(selector).all_text_contents()


def node(page, kind, name):
    return page.locator(f"svg .{kind}").filter(has=page.get_by_text(name, exact=True)).first


def state(page):
    return page.locator(".game .state").text_content()


def view(page):
    return [float(number) for number in page.locator("svg").first.get_attribute("viewBox").split()]


def successor(lts, source, label):
    (target,) = (target for start, own, target in lts.edges() if (start, own) == (source, label))
    return target


def test_clicks_fire_transitions_and_the_state_moves_along(opened):
    page, lts = opened(FIG1), FIG1.lts
    states = [lts.states[lts.initial]]
    node(page, "transition", "d").click(force=True)
    for label in "acadf":
        assert sorted(shown(page, "svg .enabled")) == sorted(own for at, own, _ in lts.edges() if at == states[-1])
        node(page, "transition", label).click()
        states.append(successor(lts, states[-1], label))
        assert [state(page)] == shown(page, "svg .current") == states[-1:]
    assert (shown(page, ".fired"), shown(page, ".marking")) == (["a c a d f"], ["p1, p3"])
    assert [place.locator(".token").count() for place in page.locator("svg .place").all()] == [1, 0, 1, 0, 0]
    page.get_by_role("button", name="Back").click()
    assert state(page) == states[-2]
    page.get_by_role("button", name="Reset").click()
    assert (state(page), shown(page, ".marking")) == (states[0], ["2×p1, p2"])


def test_the_mouse_zooms_pans_and_shows_a_node_s_arcs(opened):
    page = opened(FIG1_NET)
    whole, a = view(page), node(page, "transition", "a")
    a.hover()
    assert sorted(shown(page, "svg .near[data-node]")) == ["a", "p1", "p2", "p3", "p4"]
    opacities = page.locator("[data-ends]").evaluate_all("all => all.map(line => getComputedStyle(line).opacity)")
    assert opacities.count("1") == 4 < len(opacities)

    def middle():
        box = a.locator("rect").bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    x, y = middle()
    page.mouse.wheel(0, -100)
    page.wait_for_selector("svg.zoomed")
    assert view(page)[2] < whole[2]
    assert middle() == pytest.approx((x, y), abs=2)
    page.mouse.down()
    page.mouse.move(x + 30, y + 20, steps=3)
    page.mouse.up()
    assert middle() == pytest.approx((x + 30, y + 20), abs=2)
    assert shown(page, ".fired") == ["nothing yet"]
    page.get_by_role("button", name="Fit").click()
    assert view(page) == whole
    assert page.locator(".faded").count() == 0


def test_the_keyboard_alone_does_it_all(opened):
    page = opened(FIG1)
    whole, start, press = view(page), state(page), page.keyboard.press
    press("Tab")
    press("+")
    zoomed = view(page)
    press("ArrowRight")
    assert zoomed[2] < whole[2] and view(page)[0] > zoomed[0]
    press("0")
    assert view(page) == whole
    press("n")
    assert sorted(shown(page, "svg .near[data-node]")) == ["a", "f", "p1"]
    press("Tab")
    press("Enter")
    assert state(page) == successor(FIG1.lts, start, "a")
    # On past the other enabled transitions to their buttons, where the focus stays from step to step.
    for _ in range(page.locator("svg .enabled").count() + 1):
        press("Tab")
    press("Space")
    press("Enter")
    assert shown(page, ".fired") == ["a c a"]
    press("Backspace")
    assert shown(page, ".fired") == ["a c"]
    press("r")
    assert state(page) == start


def test_of_two_edges_with_one_label_the_lts_takes_that_of_the_transition(opened):
    lts = LTS.from_edges([("start", "a", "goes on"), ("start", "a", "stuck"), ("goes on", "b", "start")], "start")
    places = Place("p", 1, {"a1": 1, "a2": 1}, {"b": 1}), Place("q", 0, {"b": 1}, {"a2": 1})
    page = opened(Result("solvable", BRAC, lts, Net(("b", "a1", "a2"), places, {"a1": "a", "a2": "a"})))
    page.locator("svg .enabled").nth(1).click()
    assert state(page) == "goes on"
    node(page, "transition", "b").click()
    page.locator("svg .enabled").nth(0).click()
    assert (state(page), shown(page, ".game .enabled")) == ("stuck", ["nothing: a deadlock"])


def test_hidden_labels_are_passed_and_a_word_too_many_leaves_the_lts(opened):
    lts = LTS.from_edges([("0", "tau", "1"), ("1", "a", "2")], "0")
    net = Net(("a",), (Place("p", 2**70, {"a": 1}),))
    page = opened(Result("solvable", BRAC, lts, net, up_to="language", hidden=("tau",), exact=False))
    states = [state(page)]
    for _ in range(2):
        node(page, "transition", "a").click()
        states.append(state(page))
    assert states == ["0 or 1", "2", "none: the LTS cannot do this"]
    assert shown(page, "svg .token") == [str(2**70 - 2)]


def test_a_state_beyond_the_excerpt_is_named(opened):
    page = opened(Result("solvable", BRAC, long_cycle(400), Net(("a",), ())))
    page.locator(".game button").focus()
    for _ in range(31):
        page.keyboard.press("Enter")
    assert (state(page), shown(page, "svg .current")) == ("31 (not in the picture)", [])


def test_names_stay_text_in_the_game(opened):
    names = (*AWKWARD, "</script><img src=x onerror=alert(1)>", "__proto__", "' onclick='x")
    net = Net(names, (Place("<b>", 1, dict.fromkeys(names, 1), dict.fromkeys(names, 1)),))
    page = opened(Result("solvable", BRAC, ring(names), net))
    assert shown(page, ".game button") == list(names)
    for cell, following in zip(page.locator("svg .transition").all(), [*names[1:], names[0]], strict=True):
        cell.dispatch_event("click")
        assert state(page) == following
    assert shown(page, ".fired bdi") == list(names)
    assert page.locator("b, img, link, [src], [href]").count() == 0
    assert page.locator("script").count() == 1


def test_names_stay_text_in_a_witness_and_nothing_is_cut_off(opened):
    lts, summary = ring(AWKWARD), " and ".join(AWKWARD)
    result = failure(lts, summary, edges=tuple(lts.edges()), disabled=(("<b>", "\\x"),), steps=AWKWARD)
    page = opened(replace(result, notes=("<img src=x>",)))
    assert sorted(shown(page, "svg .fires text")) == sorted(shown(page, "svg .witness-state text")) == sorted(AWKWARD)
    texts = [shown(page, selector) for selector in (".verdict", ".summary", ".steps li", ".notes li", ".disabled text")]
    assert texts == [["unsolvable"], [summary], list(AWKWARD), ["<img src=x>"], ["\\x"]]
    assert page.locator("b, img, link, [src]").count() == 0
    clipped = """texts => texts.filter(text => {
      const a = text.getBoundingClientRect(), b = text.ownerSVGElement.getBoundingClientRect();
      return a.left < b.left || a.right > b.right || a.top < b.top || a.bottom > b.bottom;
    }).length"""
    assert page.locator("svg text").evaluate_all(clipped) == 0
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert page.locator(".verdict").evaluate("badge => getComputedStyle(badge).backgroundColor") == "rgb(198, 40, 40)"


def test_the_certificate_is_a_download(opened, tmp_path):
    result = explain(
        LTS.from_edges(zip("01234", ["é", "</a>", "</a>", "é", "é"], "12345", strict=True), "0"), "general"
    )
    page = opened(result)
    with page.expect_download() as download:
        page.get_by_role("link", name="why.smt2").press("Enter")
    write(result, tmp_path / "written.smt2")
    assert download.value.suggested_filename == "why.smt2"
    assert download.value.path().read_bytes() == (tmp_path / "written.smt2").read_bytes()
    assert cvc5_says(download.value.path().read_text(encoding="utf-8")) == "unsat"
