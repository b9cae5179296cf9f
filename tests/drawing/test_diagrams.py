"""What each picture shows, whatever its format."""

from itertools import combinations

import pytest
from support.pictures import BRAC, FIG1_NET, example, failure, links, long_cycle

from pyasp_bridge import LTS
from pyasp_bridge.drawing.diagrams.subjects import diagram_of
from pyasp_bridge.models.relations import LabelPair, Relations
from pyasp_bridge.models.result import Result


def nodes(diagram, style):
    return sorted(node.text for node in diagram.nodes if node.style.name == style)


def relations(labels, *pairs, loops=()):
    return Relations(BRAC, tuple(labels), loops, tuple(LabelPair(a, b, "implies", True, 5, p, ()) for a, p, b in pairs))


def grid(side):
    moves = [(x, y, label, x + dx, y + dy) for x in range(side) for y in range(side) for label, dx, dy in _MOVES]
    return LTS.from_edges([(f"{x},{y}", label, f"{u},{v}") for x, y, label, u, v in moves], initial="0,0")


_MOVES = ("right", 1, 0), ("up", 0, 1)


def test_a_small_lts_is_whole_with_its_unreachable_states():
    lts = LTS.from_edges([("x", "a", "y"), ("y", "a", "y")], initial="y", states=["lost"])
    diagram = diagram_of(lts)
    assert nodes(diagram, "state") == ["lost", "x", "y"]
    assert links(diagram, "arc") == sorted(lts.edges())
    assert links(diagram, "entry") == [("", "", "y")]


def test_a_large_lts_is_cut_and_says_where():
    lts = grid(30)
    diagram = diagram_of(lts)
    shown = set(links(diagram, "arc"))
    assert shown < set(lts.edges())
    complete, cut = nodes(diagram, "state"), nodes(diagram, "cut state")
    assert set(cut) == {source for source, _, _ in set(lts.edges()) - shown} & {*complete, *cut}
    assert diagram.remarks == [f"Only the start is shown: 30 of 960 states and {len(shown)} of 1,800 edges."]


def test_a_solved_result_is_its_net():
    assert diagram_of(Result("solvable", BRAC, example("fig1"), FIG1_NET)) == diagram_of(FIG1_NET)


def test_a_witness_stands_out_from_the_rest_of_a_small_lts():
    lts, fired = example("fig5"), (("0", "a", "2"), ("0", "b", "1"))
    diagram = diagram_of(failure(lts, edges=fired, disabled=(("2", "b"),), distinct=(("3", "7"),)))
    assert links(diagram, "fires") == list(fired)
    assert links(diagram, "other edge") == sorted(set(lts.edges()) - set(fired))
    assert links(diagram, "disabled") == [("2", "b", "")]
    assert links(diagram, "distinct") == [("3", "≠", "7")]
    assert nodes(diagram, "other state") == ["4", "5", "6"]


def test_a_witness_in_a_large_lts_comes_with_its_neighbours_only():
    diagram = diagram_of(failure(long_cycle(100_000), edges=(("70", "a", "71"),), disabled=(("71", "b"),)))
    assert links(diagram, "other edge") == [("69", "a", "70"), ("71", "a", "72")]
    assert diagram.remarks == ["This is an excerpt of an LTS of 100,000 states."]


def test_long_paths_of_a_witness_fold_between_the_states_that_matter():
    lts = long_cycle(100_000)
    diagram = diagram_of(failure(lts, edges=tuple(lts.edges()), distinct=(("7", "50001"),)))
    assert links(diagram, "fires") == [("0", "a×7", "7"), ("50001", "b×49999", "0"), ("7", "a×49993 b", "50001")]
    assert links(diagram, "other edge") == []


def test_a_cycle_with_no_state_that_matters_folds_into_a_loop():
    edges = tuple((str(state), f"t{state}", str((state + 1) % 100)) for state in range(100))
    assert links(diagram_of(failure(None, edges=edges)), "fires") == [("0", "t0 t1 t2 t3 … t99\n(100 edges)", "0")]


def test_a_witness_that_does_not_fold_is_cut_around_its_separation_problem():
    lts = grid(30)
    diagram = diagram_of(failure(lts, edges=tuple(lts.edges()), disabled=(("15,15", "down"),)))
    fired = links(diagram, "fires")
    assert len(fired) == 80
    assert {edge for edge in lts.edges() if "15,15" in edge} < set(fired)
    assert "Only a part is shown of a witness of 1,800 edges, 1 disabled label." in diagram.remarks


@pytest.mark.parametrize("lts", [example("fig5"), None])
def test_a_result_without_net_or_witness_is_the_lts_and_the_reason(lts):
    unknown = diagram_of(Result("unknown", BRAC, lts, notes=("Time ran out.",)))
    assert "unknown" in unknown.title
    assert unknown.remarks == ["Time ran out."]
    assert len(links(unknown, "arc")) == (8 if lts else 0)
    assert diagram_of(failure(lts, "State 9 is unreachable.")).remarks == ["State 9 is unreachable."]


@pytest.mark.parametrize("size", [3, 500])
def test_an_unreachable_state_is_marked_even_outside_an_excerpt(size):
    diagram = diagram_of(failure(LTS.from_edges(long_cycle(size).edges(), "0", states=["lost"]), unreachable="lost"))
    assert nodes(diagram, "unreachable state") == ["lost"]
    assert "lost" not in nodes(diagram, "state")


def test_relations_use_the_notation_of_the_paper():
    pairs = ("a", "equal", "b"), ("c", "included", "d"), ("e", "dashed", "d"), ("a", "disjoint", "e")
    diagram = diagram_of(relations("abcdef", *pairs, loops=("e",)))
    looks = [
        (diagram.nodes[k.tail].text, k.style.stroke, k.style.arrows, diagram.nodes[k.head].text) for k in diagram.links
    ]
    assert looks == [("a", "solid", "none", "b"), ("c", "solid", "forward", "d"), ("e", "dashed", "forward", "d")]
    assert nodes(diagram, "looping action") == ["e"]
    assert "f" in nodes(diagram, "action")


def test_equivalent_labels_that_only_share_a_place_do_not_get_the_line_for_equal_presets():
    diagram = diagram_of(Relations(BRAC, ("e", "f"), (), (LabelPair("e", "f", "equivalent", True, 3, "overlap", ()),)))
    assert (links(diagram, "overlap"), links(diagram, "equal")) == ([("e", "≡", "f")], [])


def test_many_relations_merge_only_labels_that_nothing_tells_apart():
    equal = [(a, "equal", b) for a, b in combinations("abcdefghij", 2)]
    diagram = diagram_of(relations([*"abcdefghijz", *map(str, range(180))], *equal, ("z", "included", "j")))
    assert nodes(diagram, "action") == ["a — b — c — d\ne — f — g — h\ni", "j", "z"]
    assert len(diagram.links) == 2
    assert "Not shown: 180 labels with no line to any other." in diagram.remarks


def test_other_objects_are_refused():
    with pytest.raises(TypeError, match="not str"):
        diagram_of("fig1.aut")
