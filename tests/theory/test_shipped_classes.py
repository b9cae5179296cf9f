"""What each shipped class file states is true of its nets."""

import random
from dataclasses import replace
from functools import cache
from itertools import combinations_with_replacement, product
from typing import get_args

import pytest

from pyasp_bridge import InputError, Net, Place
from pyasp_bridge.models.classes.file import shipped_class
from pyasp_bridge.models.errors import UndecidedError
from pyasp_bridge.models.target import ALL_CLASSES, CLASSES, NetProperty, Target, class_that_is
from pyasp_bridge.theory.class_form import form_of
from pyasp_bridge.theory.class_traits import demands_places, judges_each_place
from pyasp_bridge.theory.hierarchy import subclasses
from pyasp_bridge.theory.membership import violations
from pyasp_bridge.theory.user_files import check_class_file
from pyasp_bridge.verifier.structure import class_fault, side_condition_fault


def classes_of(net):
    """None if the net is unbounded, which leaves some classes open."""
    try:
        return frozenset(name for name in ALL_CLASSES if class_fault(net, name) is None)
    except UndecidedError:
        return None


@cache
def random_nets():
    """Each transition puts no more than it takes, so that they are bounded."""
    # Crossing postsets of side conditions alone are too rare to be drawn.
    loops = [dict.fromkeys(labels, 1) for labels in ("ab", "bc")]
    rng, nets = (
        random.Random(1),
        [Net(tuple("abc"), tuple(Place(f"p{i}", 1, arcs, arcs) for i, arcs in enumerate(loops)))],
    )
    while len(nets) < 3000:
        heaviest, labels = rng.choice([1, 1, 3]), "abcd"[: rng.choice([1, 2, 3, 4, 4])]

        def arcs(sizes, heaviest=heaviest, labels=labels):
            return {t: rng.randint(1, heaviest) for t in rng.sample(labels, min(rng.choice(sizes), len(labels)))}

        places = [Place(f"p{i}", rng.randint(0, 3), arcs([0, 1, 1, 2, 2, 3]), arcs([0, 1, 1, 2])) for i in range(4)]
        places = places[: rng.randint(1, 4)]
        if all(sum(p.produce.get(t, 0) - p.consume.get(t, 0) for p in places) <= 0 for t in labels):
            nets.append(Net(tuple(labels), tuple(places)))
    return [(net, classes_of(net)) for net in nets]


def every_net(labels, places, heaviest, tokens):
    arcs = [
        {t: w for t, w in zip(labels, ws, strict=True) if w} for ws in product(range(heaviest + 1), repeat=len(labels))
    ]
    for chosen in combinations_with_replacement(list(product(tokens, arcs, arcs)), places):
        if all(sum(put.get(t, 0) - take.get(t, 0) for _, take, put in chosen) <= 0 for t in labels):
            yield Net(tuple(labels), tuple(Place(f"p{i}", *place) for i, place in enumerate(chosen)))


def check_inclusions(net, holding):
    is_plain = side_condition_fault(net, plain=True, pure=False) is None
    assert all(within(name, is_plain) <= holding for name in holding), net
    assert is_plain or not any(shipped_class(name).is_plain for name in holding), net


@cache
def within(name, plain):
    return Target(name, plain).within


@pytest.mark.parametrize("name", ALL_CLASSES)
def test_each_class_file_agrees_with_the_verifier(name):
    inside, outside = (
        [net for net, holding in random_nets() if (name in holding) is wanted] for wanted in (True, False)
    )
    # The nets that just miss a class are those in the most other ones.
    near = sorted((net for net in outside[:400] if len(net.places) > 1), key=lambda net: -len(classes_of(net)))
    assert len(inside) >= 10 and (len(outside) >= 10 or name == "general")
    assert not any(violations(net, Target(name)) for net in inside[:20])
    assert all(violations(net, Target(name)) for net in (*outside[:10], *near[:15]))


def test_the_stated_inclusions_hold_and_no_other_does():
    for net, holding in random_nets():
        check_inclusions(net, holding)
    for inner in ALL_CLASSES:
        always = frozenset.intersection(*(holding for _, holding in random_nets() if inner in holding))
        assert always == within(inner, False), inner


@pytest.mark.parametrize(
    "bounds",
    [
        ("ab", 2, 1, (0, 1, 2)),
        pytest.param(("ab", 2, 2, (0, 1, 2, 3)), marks=pytest.mark.exhaustive),
        pytest.param(("abc", 3, 1, (1, 2)), marks=pytest.mark.exhaustive),
    ],
)
def test_the_stated_inclusions_hold_of_every_small_net(bounds):
    nets = list(every_net(*bounds))
    assert len(nets) > 500
    for net in nets:
        check_inclusions(net, classes_of(net))


WIDEST_WITH = {
    "comparable_presets": "wcp",
    "equal_conflicts": "ec",
    "no_conflicts": "cf",
    "no_merges": "merge-free",
    "nested_postsets": "wac",
    "two_postsets": "brac-places",
    "blocks": "brac",
    "n_blocks": "rac",
    "single_choices": "rac-strict",
    "producer_and_consumer": "wmg",
    "one_input_one_output": "sm",
}


@pytest.mark.parametrize("wanted", get_args(NetProperty))
def test_a_property_is_had_by_the_class_that_brings_it_and_by_all_within(wanted):
    widest = WIDEST_WITH[wanted]
    assert {name for name in ALL_CLASSES if Target(name).has(wanted)} == {widest, *subclasses(widest)}


def test_a_class_that_is_a_property_passes_that_to_no_other():
    assert [class_that_is(name) for name in ("equal_conflicts", "no_conflicts", "nested_postsets")] == [
        "ec",
        "cf",
        "ac",
    ]
    assert not any(Target(name).is_exactly("nested_postsets") for name in ("brac", "wac", "ac,merge-free"))
    assert Target("brac").admits("one_input_one_output") and not Target("brac,cf").admits("one_input_one_output")


@pytest.mark.parametrize("name", ALL_CLASSES)
def test_a_class_allows_copies_just_if_it_says_so(name):
    def with_copies(net, count):
        return replace(net, places=(*net.places, *(replace(net.places[0], name=f"copy{n}") for n in range(count))))

    nets = [net for net, holding in random_nets() if name in holding][:300]
    doubled = [net for net in nets if class_fault(with_copies(net, 1), name) is None]
    assert Target(name).allows("copies") == (len(doubled) == len(nets))
    if Target(name).allows("third_copies"):
        assert doubled and not any(class_fault(with_copies(net, 2), name) for net in doubled)


def test_each_class_with_a_rule_has_its_definition_in_words():
    assert [name for name in ALL_CLASSES if not shipped_class(name).words] == ["plain", "general"]
    assert shipped_class("brac-weights").words.endswith("at least as much from every place as the other")


def test_narrow_classes_come_first():
    assert tuple(name for name in ALL_CLASSES if name in CLASSES) == CLASSES
    assert all(subclasses(name) <= set(ALL_CLASSES[:index]) for index, name in enumerate(ALL_CLASSES))


@pytest.mark.parametrize("name", ALL_CLASSES)
def test_each_file_passes_the_checks_on_users_files_and_has_the_form_that_it_states(name):
    target, form = Target(name), form_of(shipped_class(name))
    check_class_file(shipped_class(name))
    assert demands_places(target) == any(form.demands())
    assert judges_each_place(target) == (form.judges_each_place and not target.reads_behaviour)
    assert not any(map(form.negates, ("weight", "outweighs", "heavy", "enabled_together", "too_few_for_both")))


@pytest.mark.parametrize(
    ("asked", "hint"),
    [
        ("free-choice", "'fc'"),
        ("gmg", "'wmg'"),
        ("tnet", "'t-net'"),
        ("gon", "'cf'"),
        ("ec,mf", "'merge-free'"),
        ("State Machine", "'sm'"),
        ("bracc", "'brac'"),
        ("on", "--class cf --plain"),
        ("3-marking", "--marking-multiple 3"),
        ("ec,safe", "--safe"),
    ],
)
def test_an_unknown_name_suggests_ours(asked, hint):
    with pytest.raises(InputError, match=f"did you mean {hint}"):
        Target(asked)
