"""Seeded random texts: what is written reads back, and damage gives a result or a named fault."""

import random
import re
from contextlib import suppress

import pytest

import holobij as hb
from holobij.grammars.readers.lark_rules import parser_of
from holobij.trees.io.taxa import read_taxa

TRIES = 200
SIGNS = [*"()[]{}|*+?^=,;:.#'\"\\/-~% \t\r\n\0\xa0\ufeff²é‘012aTZu", "::=", "Seq", "size", "999"]
BLANKS = ["", " ", "\t", "\xa0", "\r\n", "  # T = a | f(\n"]
NOTATION = "N = x | neg(N) {u=1} | if(B, N, N?) {size=2};\nB = yes | all(B+, N*) | C\nC = no"
LARK = '?start: A | "[" [start ("," start)*] "]" -> list\nA.2: /[a-c]+/i\n%ignore " "\n'
GRAMMAR = hb.Grammar(NOTATION)
PLACED = r"line \d+(, column \d+)?\b"


def damaged(text, rng):
    for _ in range(rng.choice([1, 1, 2, 5])):
        start = rng.randrange(len(text) + 1)
        copied = text[rng.randrange(len(text) + 1) :][:6]
        new = rng.choice(["", copied, rng.choice(SIGNS), rng.choice(SIGNS)])
        text = text[:start] + new + text[start + rng.choice([0, 1, 1, 4]) :]
    return text


def constructors_read_back(grammar):
    """Each type's first objects are written as texts that give them again."""
    for cls in map(grammar.__getitem__, grammar):
        for value in (cls.unrank(size, 0) for size in range(4) if cls.count(size)):
            assert grammar.parse(str(value)) == value


def notation(text):
    constructors_read_back(hb.Grammar(text))


def equations(text):
    constructors_read_back(hb.Grammar.from_equations(text))


def template(text):
    value = hb.Grammar({"a": ["x", text], "T": ["y"]})["a"].sample(1, rng=1)
    assert str(value) in ("x", text.replace("{{", "{").replace("}}", "}"))


def lark_rules(text):
    parser = parser_of(text, "g.lark", None)
    assert hb.Grammar.from_lark(parser).types[0] == parser.options.start[0]


def expression(text):
    assert re.sub(r"\s", "", str(GRAMMAR.parse(text))) == re.sub(r"\s", "", text)


def newick(text):
    for tree in hb.read_newick(text):
        with suppress(ValueError):  # an infinite length is read, and not written
            written = tree.to_newick()
            assert hb.read_newick(written)[0].to_newick() == written


def taxa(text):
    names = read_taxa(text.encode())
    (tree,) = hb.read_newick(hb.random_binary_tree(taxa=names, rng=1).to_newick())
    assert sorted(filter(None, tree.labels)) == sorted(names)


@pytest.mark.parametrize(
    ("read", "text", "place"),
    [
        (notation, NOTATION, PLACED),
        (equations, "S = 1 + Z S + 2*u*Z^2*N*(S + Z);\nN = Z*Seq(Z**2 N)", PLACED),
        (template, "if {a} then {{ {T} }}", "the template"),
        (lark_rules, LARK, ""),
        (expression, "if(all([yes, no], []), neg(x), [x])", PLACED),
        (newick, "((a_1:0.1,'b c':2e-3)90[x]:1,é);\n(a,b);", PLACED),
        (taxa, 'Homo sapiens\n"Pan, 1816"\nGorilla_g\n', f"{PLACED}|the file is utf-16"),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_damage_gives_a_result_or_a_placed_fault(read, text, place):
    read(text)
    rng, faults = random.Random(1), []
    for _ in range(TRIES // 10 if read is lark_rules else TRIES):
        try:
            read(damaged(text, rng))
        except ValueError as error:
            faults.append(str(error))
    assert faults and [fault for fault in faults if not re.match(place, fault)] == []


def test_blanks_and_comments_between_words_change_nothing():
    rng = random.Random(2)
    for _ in range(50):
        words = re.findall(r"\w+|\S", NOTATION.replace("C\nC", "C;C"))
        assert hb.Grammar("".join(word + rng.choice(BLANKS) for word in words)) == GRAMMAR


def test_random_objects_read_back():
    for value in GRAMMAR["N"].sample_batch(30, count=50, rng=3):
        assert GRAMMAR.parse(str(value)) == value


def test_a_deep_text_and_a_long_one():
    deep = GRAMMAR.parse("neg(" * 20_000 + "x" + ")" * 20_000)
    long = GRAMMAR.parse(f"all([{'yes, ' * 19_999}no], [])")
    assert (deep.tree.height(), long.tree.width()) == (20_000, 20_000)


def test_a_product_of_very_many_marks_is_refused_in_linear_time():
    with pytest.raises(ValueError, match="up to 100 marks"):
        hb.Grammar.from_equations("T = Z*" + "*".join(f"u{k}" for k in range(20_000)))


def test_a_grammar_in_another_style_is_told_where_it_goes():
    with pytest.raises(ValueError, match="<e> would be plain text; write {<e>}"):
        hb.Grammar({"<e>": ["1", "<e>+<e>"]})
    assert str(hb.Grammar({"<e>": ["<b>", "-{<e>}"]})["<e>"].unrank(2, 0)) == "-<b>"
    with pytest.raises(ValueError, match="Lark's go to from_lark"):
        hb.Grammar(text := '?start: "a" | "(" start ")"')
    assert str(hb.Grammar.from_lark(text)["start"].unrank(3, 0)) == "(a)"
