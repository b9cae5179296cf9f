import itertools
import random
import re

import pytest
from support.files import assert_refused, parsed, silently_parsed, with_warnings

from pyasp_bridge import InputError, Limits, UndecidedError
from pyasp_bridge.cli.main import main
from pyasp_bridge.formats.context import Context
from pyasp_bridge.formats.languages.regex import lts_of_regexes
from pyasp_bridge.formats.languages.words import lts_of_words, spelt
from pyasp_bridge.models.deadline import Deadline


def words(lts, length=9):
    """All words up to the length, of a deterministic LTS."""
    edges = list(lts.edges())
    assert lts.is_language and len({edge[:2] for edge in edges}) == len(edges)
    found = [((), lts.states[lts.initial])]
    for word, state in found:
        found += [((*word, label), t) for s, label, t in edges if s == state and len(word) < length]
    return {word for word, _ in found}


def prefixes(*traces):
    return {tuple(trace[:end]) for trace in traces for end in range(len(trace) + 1)}


def random_expression(rng, depth):
    """An expression, and one for its prefixes, both as `re` reads them too."""
    if not depth:
        letter = rng.choice(["a", "b", "a", "b", ""])
        return letter, f"({letter})?"
    (x, x_begun), (y, y_begun) = (random_expression(rng, rng.randrange(depth)) for _ in range(2))
    any_number = f"({x})*{x_begun}"
    return rng.choice(
        [
            (f"({x}|{y})", f"({x_begun}|{y_begun})"),
            (x + y, f"({x_begun}|{x}{y_begun})"),
            (x + y, f"({x_begun}|{x}{y_begun})"),
            (f"({x}){rng.choice(['*', '+', '{2,}'])}", any_number),
            (f"({x}){rng.choice(['{2}', '{0,2}', '{1,2}'])}", f"({x})?{x_begun}"),
            (f"({x})?", x_begun),
        ]
    )


def test_an_expression_gives_the_prefixes_of_its_words():
    short = [word for length in range(6) for word in itertools.product("ab", repeat=length)]
    for seed in range(200):
        text, begun = random_expression(random.Random(seed), 4)
        expected = {word for word in short if re.fullmatch(begun, "".join(word))}
        assert words(lts_of_regexes([text], Context()), 5) == expected, text


@pytest.mark.parametrize("text", ["(req ack)*", "(req,ack)+", "(<req><ack>)*", "( <req> <ack> ){1,}|$"])
def test_the_spellings_of_long_labels(text):
    assert list(lts_of_regexes([text], Context()).edges()) == [("0", "req", "1"), ("1", "ack", "0")]


def test_labels_with_signs_and_doubtful_runs():
    assert lts_of_regexes(["<a+><f(1, 2)>é"], Context()).labels == ("a+", "f(1, 2)", "é")
    lts, remarks = with_warnings(lts_of_regexes, ["ab | c"], Context())
    assert words(lts) == prefixes("ab", "c")
    assert "write <ab> for one label" in remarks


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a(b", "character 2, '.' is not closed"),
        ("a)", "closes nothing"),
        ("a|*", "follows nothing"),
        ("a*?", "another repetition"),
        ("a{2", "expected {n}"),
        ("a{3,2}", "below the first"),
        ("a&b", "intersection"),
        ("[ab]", "class of characters"),
        ("a-", "as in <a"),
        ("<>", "as in <a"),
        ("(" * 101, "--limit nesting"),
    ],
)
def test_faults_of_an_expression(text, cause):
    with pytest.raises(InputError, match=cause):
        lts_of_regexes([text], Context())


@pytest.mark.parametrize(
    ("build", "texts", "context", "cause"),
    [
        (lts_of_regexes, ["((a{9999}){9999}){9999}"], Context(), "--limit states"),
        (lts_of_regexes, ["((){99999}){99999}"], Context(), "--limit states"),
        (lts_of_regexes, ["(a|b)*a(a|b){20}c"], Context(limits=Limits(states=500)), "determinising takes"),
        (lts_of_regexes, ["ab"], Context(deadline=Deadline(0)), "time limit"),
        (lts_of_words, ["abc", "abd"], Context(limits=Limits(states=4)), "--limit states"),
        (lts_of_words, ["abc", "abd"], Context(deadline=Deadline(0)), "time limit"),
    ],
)
def test_a_limit_leaves_the_question_open(build, texts, context, cause):
    with pytest.raises(UndecidedError, match=cause):
        build(texts, context)


def test_words_are_spelt_alike():
    assert words(lts_of_words(["abc", "ac", "", "ab"], Context())) == prefixes("abc", "ac")
    lts, remarks = with_warnings(lts_of_words, ["req,ack", "req", "stop"], Context())
    assert words(lts) == prefixes(["req", "ack"], ["stop"])
    assert remarks.count("is read as one label") == 1 and "'stop'" in remarks


@pytest.mark.parametrize(
    ("text", "traces"),
    [
        ("abc\n\n# a remark, too\nac\n", ["abc", "ac"]),
        ("req  ack\nreq\nstop", [["req", "ack"], ["stop"]]),
        ("check in, pay,,\nleave", [["check in", "pay"], ["leave"]]),
        ("f(1,2);g\r\ng;", [["f(1,2)", "g"], ["g"]]),
        ('"f(1, 2)" g\n"des (0,0,1)"', [["f(1, 2)", "g"], ["des (0,0,1)"]]),
        ("x\ty z", [["x", "y z"]]),
    ],
)
def test_a_file_of_traces(text, traces):
    assert words(silently_parsed(text.encode("utf-16"), name="log.traces")) == prefixes(*traces)
    assert words(silently_parsed(text, format="traces")) == prefixes(*traces)


def test_faults_and_doubts_in_a_file_of_traces():
    assert_refused("# nothing", "no traces", format="traces")
    assert_refused('a b\na "b', "in quotes", 2, format="traces")
    assert "'a b' is read as one label" in parsed("a,b\na b", format="traces")[1]


@pytest.mark.parametrize(
    ("text", "is_language", "remark"),
    [
        ("abc\nacb", True, "one trace a line"),
        ("a b c\na c b", True, "one trace a line"),
        ("a,b,c\na,c,b", True, "one trace a line"),
        ("a,b,c,d\na,b", True, "one trace a line"),
        ("u,a,v\nv,b,u", False, "list of edges; if each line is a trace"),
        ("source;label;target\nu;a;v", False, ""),
        ("des (0,1,1)\n(0,a,0)", False, ""),
    ],
)
def test_a_txt_file_is_told_by_its_content(text, is_language, remark):
    lts, remarks = parsed(text, name="log.txt")
    assert lts.is_language == is_language
    assert remark in remarks and bool(remark) == bool(remarks)


@pytest.mark.parametrize(
    ("text", "cause"), [("0 a 1\n1 b 0", "if these lines are edges"), ("1 place, 2 transitions\n", "table for people")]
)
def test_other_txt_files_are_not_taken_for_traces(text, cause):
    with pytest.raises(InputError, match=cause):
        parsed(text, name="log.txt")


@pytest.mark.parametrize(
    ("arguments", "code", "text"),
    [
        (["--word", "ab", "--word", "b"], 0, 'des (0, 3, 4)\n(0,"a",1)\n(0,"b",3)\n(1,"b",2)\n'),
        (["--regex", "ab", "--regex", "b"], 0, 'des (0, 3, 3)\n(0,"a",1)\n(0,"b",2)\n(1,"b",2)\n'),
        (["--regex", "a("], 2, "regex a(: at character 2"),
        (["--regex", "a", "x.aut"], 2, "FILE or --regex"),
        (["--regex", "a{9}", "--limit", "states=5"], 3, "--limit states"),
    ],
)
def test_on_the_command_line(arguments, code, text, capsys):
    assert main(["convert", *arguments]) == code
    assert text in "".join(capsys.readouterr())


@pytest.mark.parametrize(
    "text",
    [
        "<a,b c,d>\n<a,d>\n<>",
        "⟨a, b c, d⟩^3\n⟨a, d⟩²",
        "('a', 'b c', 'd')\n('a', 'd')\n('a',)\n()",
        "['a', 'b c', 'd'],\n['a', 'd'],",
        '["a","b c","d"]\n["a","d"]',
        "[a, b c, d]\n[a, d]",
        "[<a,b c,d>^2, <a,d>]",
        "[['a', 'b c', 'd'],\n ['a',\n  'd']]",
        "{('a', 'b c', 'd'): 12, ('a', 'd'): 1}",
    ],
)
def test_brackets_around_a_trace_are_no_part_of_its_labels(text):
    expected = prefixes(["a", "b c", "d"], ["a", "d"])
    assert words(silently_parsed(text, format="traces")) == expected
    for name in ("log.txt", "log.csv", None):
        lts, remarks = parsed(text, name=name)
        assert words(lts) == expected and "one trace a line" in remarks


@pytest.mark.parametrize(
    "text",
    [
        "L = [<a,b>^2, <a,c>]",
        "Counter({('a', 'b'): 2, ('a', 'c'): 1})",
        "2x <a,b>\n1x <a,c>",
        "[2 <a,b>, 1 <a,c>]",
        "['a' 'b']\n['a' 'c']",
    ],
)
def test_the_name_of_a_log_and_counts_before_its_traces_are_dropped(text):
    assert words(silently_parsed(text, format="traces")) == prefixes("ab", "ac")


def test_an_event_log_that_is_read_as_traces_is_announced():
    assert "looks like an event log" in parsed("case,activity\n1,open\n1,pay", format="traces")[1]


def test_other_brackets_and_quotes_belong_to_the_labels():
    printed = ("it's", 'say "x", y', "f(x)", "\\é\t1")
    assert silently_parsed(repr(printed), format="traces").labels == printed
    assert silently_parsed("<a',f(x),b'>", format="traces").labels == ("a'", "f(x)", "b'")
    assert silently_parsed("<a>,<b>\n(c) , (d)", format="traces").labels == ("<a>", "<b>", "(c)", "(d)")
    assert "'<a' is read as a label" in parsed("<a,b>\na,b", format="traces")[1]
    assert "'first: <a' is read as a label" in parsed("first: <a,b>", format="traces")[1]
    assert silently_parsed("x<y,x < y", format="traces").labels == ("x<y", "x < y")


@pytest.mark.parametrize(("word", "labels"), [("<a,bc>", ["a", "bc"]), ("('a', 'b')", ["a", "b"]), ("()", ["(", ")"])])
def test_a_word_in_brackets(word, labels):
    assert spelt([word], Context()) == [labels]
