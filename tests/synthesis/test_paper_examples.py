from support.cases import named_case

from pyasp_bridge import relations, synthesize


def preset(net, transition):
    return {place.name for place in net.places if transition in place.consume}


def test_figure_1_has_the_relations_of_the_text_and_five_places():
    lts = named_case("fig1_rac").lts
    found = {(pair.enabling, pair.second, pair.first) for pair in relations(lts, "brac").pairs}
    assert found == {("equivalent", "e", "f"), ("implies", "a", "b"), ("implies", "d", "c")}
    assert len(synthesize(lts, "brac").net.places) == 5


def test_in_figure_10_the_self_loop_is_hosted():
    net = synthesize(named_case("fig10_included").lts, "brac").net
    assert set() < preset(net, "c") < preset(net, "e")


def test_figure_6_needs_both_readings_of_a_dashed_edge():
    disjoint, included = (synthesize(named_case(f"fig6_{name}").lts, "wcp").net for name in ("disjoint", "included"))
    assert not preset(disjoint, "c") & preset(disjoint, "b")
    assert set() < preset(included, "c") <= preset(included, "b")


def test_equivalent_labels_are_split_where_only_that_separates_states():
    net = synthesize(named_case("trap_equivalent_presets").lts, "brac").net
    assert len({frozenset(preset(net, label)) for label in "abc"}) == 2
