"""The four ways to write a grammar, held against the programs that read their texts."""

import json
import random
import re
import sqlite3
from contextlib import closing
from itertools import islice

import lark
import pytest
from lark.indenter import Indenter, PythonIndenter

import holobij as hb
from holobij.grammars.readers.regex_examples import examples

JSON = r"""
?start: object | array | ESCAPED_STRING | SIGNED_NUMBER | "true" -> true | "null"
array: "[" [start ("," start)*] "]"
object: "{" [pair ("," pair)*] "}"
pair: ESCAPED_STRING ":" start
%import common (ESCAPED_STRING, SIGNED_NUMBER, WS)
%ignore WS
"""


def counts(cls, sizes=8):
    return [cls.count(size) for size in range(sizes)]


@pytest.mark.parametrize(
    "text",
    [
        "T = leaf | fork(T, T) {u=1}\r\n",
        "# trees\rT\t=\xa0leaf   # a tip\r  | fork( T,T, ) { size = 1 u = 1 }",
        "# trees\u2028T = leaf # a tip\v| fork(T, T) {u=1}",
        "T ::=\n | leaf()\n | fork(T,\n T) {u=1};",
    ],
)
def test_layout_does_not_matter(text):
    assert hb.Grammar(text) == hb.Grammar("T = leaf | fork(T, T) {u=1}")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("# nothing", "the grammar is empty"),
        ("T = a\n  | f(U)", "line 2, column 5: the type U is not defined"),
        ("T = a | f(U)\r\nU = g(U, T)", "line 2, column 1: U has no object"),
        ("T = a | f(T) {size=0}", "line 1.*infinitely many.*cycle T → T"),
        (
            "A = a | f(B) {size=0}\nB = g(C, E) {size=0}\nC = h(A) {size=0}\nE = e {size=0}",
            "→ B → C|B → C →",
        ),
        ("T = f(E*)\nE = e {size=0}", "line 2.*a list of E can repeat an item of size 0"),
        ("A = a | B\nB = A", "includes itself, in the cycle (A → B → A|B → A → B)"),
        ("T = a\nT = b", "line 2, column 1: T is defined already, at line 1"),
        ("T = a | a", "lists 'a' twice"),
        ("A = f(A) | a\nB = f(B) | b", "line 2.*'f' has other arguments.*at line 1"),
        ("T = a | T(T)", "T is a type"),
        ("T = a b", "column 7: expected '\\|'"),
        ("T = a |\nU = b", "T lacks an alternative"),
        ("T = a | T*", "as in all\\(T\\*\\)"),
        ("T = f(T", "expected ',' or '\\)', not the end"),
        ("T = a {size=-1}", "a whole number from 0 up as size"),
        ("T = a {u=1, u=2}", "u is given twice"),
        ("T = a {n=1}", "line 1.*other than z, n and rng"),
        ("T = a {weights=1}", "cannot be called weights"),
        ("T = a {weight=2}", "weights are given to the sampler"),
        ("T = a {Size=0}", "as in {size=0}"),
        ("T = __import__('os')", "expected a type"),
        ("T = a {size=1001}", "up to 1,000"),
        ("T = a {size=" + "9" * 5000 + "}", "too large"),
        ("T = a | f(" + "T," * 101 + ")", "up to 100 arguments"),
        ("T = " + "|".join(f"c{k}" for k in range(10_001)), "up to 10,000 constructors"),
        (";".join(f"T{k} = a" for k in range(2001)), "up to 2,000 types"),
        (
            ";".join(f"T{k} = a{k} | T{k + 1}" for k in range(500)) + "()",
            "up to 100,000 constructors",
        ),
        ("T = " + "|".join(f"c{k} {{m{k}=1}}" for k in range(101)), "up to 100 marks"),
        (
            ";".join(f"T{k} = f{k}(T{k + 1}, T{k + 1}) {{size=0}}" for k in range(99))
            + ";T99 = e {size=0}",
            "10,000 nodes",
        ),
        (" " * 1_000_001, "up to 1,000,000 characters"),
    ],
    ids=lambda value: value[:20],
)
def test_a_wrong_grammar_is_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        hb.Grammar(text)


def test_templates_make_queries_that_sqlite_runs():
    numbers = {"2": 2, "length('{{x}}')": 3, "({num} * {num})": lambda a, b: a * b}
    numbers["iif({is true}, {num}, {num})"] = lambda test, a, b: a if test else b
    conditions = {"({num} < {num})": lambda a, b: a < b, "(NOT {is true})": lambda a: not a}
    queries = hb.Grammar({"num": list(numbers), "is true": list(conditions)})["num"]
    assert [str(query) for query in queries.objects(1)] == ["2", "length('{x}')"]
    with closing(sqlite3.connect(":memory:")) as database:
        for query in queries.sample_batch(25, count=300, weights={"2": 3}, rng=1):
            (found,) = database.execute(f"SELECT {query}").fetchone()
            assert found == query.evaluate(numbers | conditions) and len(query) == 25
    assert queries.find_ambiguity(8) is None


@pytest.mark.parametrize(
    ("templates", "cause"),
    [
        ({"a": ["{b}"]}, "the template '{b}' of a: the type b is not defined"),
        ({"a": ["{a"]}, "a brace has no partner"),
        ({"a": ["x", "{}"]}, "only the name of a type"),
        ({"a": ["x", '{"key": {a}}']}, "only the name of a type"),
        ({"a": ["x", "{a.__class__}"]}, "a.__class__ is not defined"),
        ({"a": ["x", "x"]}, "twice"),
        ({"a": []}, "a has no object"),
        ({"a": "x"}, "needs a list"),
        ({"a": {"x", "y"}}, "must be a list"),
        ({"a": [1]}, "must be a str"),
    ],
)
def test_wrong_templates_are_refused(templates, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        hb.Grammar(templates)


def test_the_empty_template_is_a_constructor_like_any_other():
    value = hb.Grammar({"d": ["", "({d}){d}"]})["d"].unrank(3, 0)
    assert value.evaluate({"": 0, "({d}){d}": lambda *parts: parts}) == (0, 0)
    assert (str(value), value.infix({"": "e"})) == ("()", "(e)e")


def test_the_smallest_ambiguity_may_span_two_sizes():
    words = hb.Grammar({"w": ["a", "aaa", "a{w}"]})["w"]
    text, first, second = words.find_ambiguity(9)
    assert (text, words.size(first), words.size(second)) == ("aaa", 1, 3)
    assert words.find_ambiguity(2) is None and str(first) == str(second)
    with pytest.raises(ValueError, match="from_tokens"):
        hb.Grammar({"w": ["a"]}).parse("a")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("S = 1 + Z*S + Z^2*N*S; N = Z*S + Z^2*N*S", [1, 1, 1, 2, 4, 8, 17, 37]),
        ("T = Z*Seq(T)", [0, 1, 1, 2, 5, 14, 42, 132]),
        ("B = Z (1 + B)**2.", [0, 1, 2, 5, 14, 42, 132, 429]),
        ("y = z + 2z y^2 + 0 y", [0, 1, 0, 2, 0, 8, 0, 40]),
        ("C = Seq(Z*Seq(Z))", [1, 1, 2, 4, 8, 16, 32, 64]),
        ("F = Seq(A + Z^2)\nA = Z", [1, 1, 2, 3, 5, 8, 13, 21]),
        ("S = (2*Z)^2 + S_1, S_1 = Z", [0, 1, 4, 0, 0, 0, 0, 0]),
    ],
)
def test_equations_have_their_series(text, expected):
    grammar = hb.Grammar.from_equations(text)
    cls = grammar[text[0]]
    assert counts(cls) == expected
    assert all(
        grammar.parse(str(value)) == value for size in range(6) for value in cls.objects(size)
    )


def test_equations_have_marks_and_names_for_weights():
    cls = hb.Grammar.from_equations("M = Z + 2*(u*v^2)*Z*M + Z*M^2")["M"]
    assert cls.count(9, u=2, v=4) == 4 * hb.weighted_trees.count(9, u=2)
    assert cls.symbols == ("M_1", "M_2_1", "M_2_2", "M_3")
    assert cls.frequencies(9, weights={"M_2": 0}, rng=1)["M_3"] == 4


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("S = Z + Z*T", "column 11: T is not defined"),
        ("S = Z/(1 - S)", "Seq"),
        ("S = Z + 1.5*S^2", "whole number"),
        ("T = Z*seq(T)", "the only function is Seq"),
        ("T = Z + Z*T 2", "column 13: expected '\\+', '\\*' or the next equation"),
        ("T = Z + 1 000*Z*T", "the next equation, not '000'"),
        ("T = Z + Z*T^2   (2)", "column 17: expected '\\+'"),
        ("T = Z + Z*T^2\nZ*T", "line 2, column 1: expected '\\+'"),
        ("T = Z + Z*T^2 where T counts trees", "column 15: 'where' is no formula"),
        ("T = Z + 2e3*Z*T", "whole number"),
        ("T = u + v*T^2", "Z, which is missing; is it u"),
        ("T = self*Z", "cannot be called self"),
        ("S = Z + S", "cycle S → S"),
        ("S = Seq(1 + Z)", "an item of size 0"),
        ("S = Z*S", "S has no object"),
        ("S = 0", "S has no object"),
        ("S = Z +\nT = Z", "line 1, column 8: expected a factor"),
        ("S = (Z", "expected '\\)'"),
        ("Z = Z", "the name of an unknown"),
        ("S = " + "(" * 5000 + "Z", "nested up to 50"),
        ("S = ((9^999)^999)^999", "coefficient up to 10,000"),
        ("S = Z^999999999", "up to 1,000"),
        ("S = (Z^999)^999", "up to 1,000"),
    ],
    ids=lambda value: value[:20],
)
def test_wrong_equations_are_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        hb.Grammar.from_equations(text)


@pytest.mark.parametrize("algorithm", ["lalr", "earley"])
def test_json_of_an_exact_number_of_tokens(algorithm):
    parser = lark.Lark(JSON, parser=algorithm, lexer="basic")
    texts = {"ESCAPED_STRING": ['"a"', '"{b}"'], "SIGNED_NUMBER": "-1.5"}
    for terminals in (None, texts):
        documents = hb.Grammar.from_lark(parser, terminals)["start"]
        for value in documents.sample_batch(41, count=30, rng=1):
            assert len(list(parser.lex(str(value)))) == 41 and parser.parse(str(value))
            assert isinstance(json.loads(str(value)), list | dict)
    # Five atoms; then [] and {}; then an atom in brackets.
    assert counts(documents, 4) == [0, 5, 2, 5] and documents.find_ambiguity(6) is None
    weights = {"object": 0, "true": 0, 'ESCAPED_STRING:"a"': 0}
    assert not re.search('true|"a"|:', str(documents.sample(301, weights=weights, rng=1)))


def test_an_ambiguous_lark_grammar_is_found_out():
    parser = lark.Lark('start: "x" | start "-" start', ambiguity="explicit")
    text = hb.Grammar.from_lark(parser)["start"].find_ambiguity(9).text
    assert text == "x-x-x" and parser.parse(text).data == "_ambig"


def test_larks_python_grammar_gives_programs_that_it_parses():
    options = {"start": "file_input", "parser": "lalr", "postlex": PythonIndenter()}
    parser = lark.Lark.open_from_package("lark", "python.lark", ["grammars"], **options)
    programs = hb.Grammar.from_lark(parser)["file_input"]
    # As a name, `match` meets a conflict that LALR settles for the statement.
    weights = {"suite.2": 10**6, "name.2": 0}
    texts = [str(value) for value in programs.sample_batch(60, count=60, weights=weights, rng=1)]
    assert all(map(parser.parse, texts)) and sum("\n    " in text for text in texts) > 10


def test_an_indenter_names_its_own_terminals():
    class Blocks(Indenter):
        NL_type, INDENT_type, DEDENT_type, tab_len = "_EOL", "_IN", "_OUT", 8
        OPEN_PAREN_types = CLOSE_PAREN_types = ()

    rules = 'start: "a" _EOL [_IN start+ _OUT]\n_EOL: /\\n */\n%declare _IN _OUT'
    parser = lark.Lark(rules, parser="lalr", postlex=Blocks())
    outlines = list(map(str, hb.Grammar.from_lark(parser)["start"].objects(10)))
    assert sorted(outlines) == ["a\n    a\n        a\n", "a\n    a\n    a\n    a\n"]
    assert all(map(parser.parse, outlines))
    with pytest.raises(ValueError, match="the terminal _IN needs a text"):
        hb.Grammar.from_lark(lark.Lark(rules, parser="lalr"))


def test_a_parser_from_larks_cache_with_flags(tmp_path):
    rules = 'start: NAME NAME\nNAME: /[a-z]+/\n%ignore " "'
    for _ in range(2):
        parser = lark.Lark(rules, parser="lalr", cache=str(tmp_path / "c"), g_regex_flags=re.I)
        assert str(hb.Grammar.from_lark(parser, {"NAME": "AB"})["start"].sample(2)) == "AB AB"


def test_a_terminal_avoids_the_keywords():
    parser = lark.Lark('start: "x" NAME\nNAME: /[a-z]+/\n%ignore " "', lexer="basic")
    assert str(hb.Grammar.from_lark(parser)["start"].sample(2)) == "x xx"
    for terminals, cause in [({"NAME": "1"}, "does not match"), ({"NAMES": "a"}, "no rule uses")]:
        with pytest.raises(ValueError, match=cause):
            hb.Grammar.from_lark(parser, terminals)


@pytest.mark.parametrize(
    "pattern",
    [r"[^\W\d]\w*", r"(['\"]).*?\1", r"0[xX][\da-f]{4}", r"(?i:select)\b", r"[α-ω]+", r"(?!x)\w"],
)
def test_a_pattern_gets_a_text(pattern):
    assert re.fullmatch(pattern, next(examples(pattern)))


@pytest.mark.parametrize(
    ("read", "text", "name", "meant"),
    [
        (hb.Grammar, "Expr = @ | neg(Expr); Atoms = x | y", "Atom", "Atom()"),
        (hb.Grammar, "Expr = @ | Neg(Expr); Atoms = X | Y", "Atom", "Atom()"),
        (hb.Grammar, "expr = @ | neg(expr); atom = x | y", "atmo", "atmo()"),
        (hb.Grammar, "Expr = @ | neg(Expr); Atom = x | y", "atom", "atom()"),
        (hb.Grammar, "Expr = @ | neg(Expr)", "Literal", "Literal()"),
        (hb.Grammar, "T = leaf | @", "N", "N()"),
        (hb.Grammar, "T = leaf | fork(T, T) {@=0}", "sise", "'sise'"),
        (hb.Grammar, "T = leaf | fork(T, T) {@=2}", "szie", "'szie'"),
        (hb.Grammar, "T = leaf | fork(T, T) {@=2}", "wieght", "'wieght'"),
        (hb.Grammar.from_equations, "tree = Z*forest; forest = 1 + tree*@", "forst", "'forst'"),
        (hb.Grammar.from_equations, "tree = Z*@", "forest", "'forest'"),
        (hb.Grammar.from_equations, "Tree = Z + Z*@^2", "tree", "'tree'"),
        (hb.Grammar.from_equations, "y1 = Z + y2; y2 = Z*@", "y3", "'y3'"),
    ],
)
def test_a_name_that_may_be_a_slip_must_be_meant(read, text, name, meant):
    with pytest.raises(ValueError, match=f"line 1.*{name} .*looks like.*{re.escape(meant)}"):
        read(text.replace("@", name))
    grammar = read(text.replace("@", meant))
    assert name in (*grammar.symbols, *grammar[grammar.types[0]].marks)


def test_ordinary_names_need_no_quotes():
    for text in [
        "Tree = Leaf | Node(Tree, Tree)",
        "Rna = nil | cons(Base, Rna); Base = A | C | G | U",
        "Tree = leaf | fork(Tree, Tree); Leaf = leaf",
        "T = NIL | cons(Bit, T); Bit = Bit0 | Bit1",
    ]:
        assert hb.Grammar(text) == hb.Grammar(re.sub(r"([=|] \w+)(?= \||;|$)", r"\1()", text))
    assert hb.Grammar("T = a {leaves=1, height=2}")["T"].marks == ("height", "leaves")
    assert hb.Grammar.from_equations("tree = u*Z + Z*tree^2")["tree"].marks == ("u",)
    assert hb.Grammar.from_equations("T = leaves*Z + Z*T^2")["T"].marks == ("leaves",)


@pytest.mark.parametrize("label", ["(3)", "(2.1)", "[3]", "(3a)", "(iv)", "3"])
@pytest.mark.parametrize(
    "text", ["T = Z(1 + T) @", "T = Z(1 + T)\n@", "@ T = Z(1 + T)", "S = Z*T\t@\nT = Z(1 + T)"]
)
def test_an_equations_number_is_never_a_factor(text, label):
    with pytest.raises(ValueError, match="expected|for a product"):
        hb.Grammar.from_equations(text.replace("@", label))


@pytest.mark.parametrize("own", ["", '\nother: "c"'])
def test_start_may_be_imported(own, tmp_path, cli):
    (tmp_path / "base.lark").write_text('start: item item\nitem: "a"')
    (tmp_path / "main.lark").write_text("%import .base (start, item)" + own)
    assert cli("sample", tmp_path / "main.lark", 2) == "aa\n"


def test_dead_rules_are_dropped():
    grammar = hb.Grammar.from_lark(
        'start: "a" | "b" dead\ndead: dead X more\nmore: "c"\n%declare X'
    )
    assert grammar.types == ("start",) and counts(grammar["start"], 4) == [0, 1, 0, 0]
    with pytest.raises(ValueError, match="start has no object"):
        hb.Grammar.from_lark('start: start "a"')


LEXERS = [{}, {"lexer": "basic"}, {"parser": "lalr"}]
BLOCK = '\n_NEWLINE: /\\n */\n%declare _INDENT _DEDENT\n%ignore " "'


@pytest.mark.parametrize("options", LEXERS, ids=str)
def test_terminals_that_run_together_are_named(options):
    parser = lark.Lark('start: "select" NAME "from" NAME\nNAME: /[a-z]+/', **options)
    with pytest.raises(ValueError, match="'selectxfromx'.*(SELECT before NAME|NAME before FROM)"):
        hb.Grammar.from_lark(parser)


@pytest.mark.parametrize("options", LEXERS, ids=str)
@pytest.mark.parametrize(
    ("rules", "flags"),
    [
        ("start: NAME CODE\nNAME: /[a-z]+/\nCODE: /[a-z0-9]/", 0),
        ("start: A\nA: /[^X]/", re.I),
        ("start: A\nA: /a b/", re.X),
        ('start: KEY "=" VALUE\nKEY: /[a-z]+/\nVALUE: /[x0-9]+/', 0),
    ],
)
def test_a_terminal_gets_a_text_that_the_parser_reads(rules, flags, options):
    parser = lark.Lark(rules, g_regex_flags=flags, **options)
    cls = hb.Grammar.from_lark(parser)["start"]
    (value,) = (value for size in range(4) for value in cls.objects(size))
    assert parser.parse(str(value))


def test_a_given_text_that_is_a_keyword_is_refused():
    parser = lark.Lark('start: "if" NAME NAME\nNAME: /[a-z]+/\n%ignore " "', lexer="basic")
    with pytest.raises(ValueError, match="misreads NAME before .* as IF"):
        hb.Grammar.from_lark(parser, {"NAME": ["a", "if"]})


@pytest.mark.parametrize("options", [{}, {"parser": "lalr", "postlex": PythonIndenter()}])
def test_the_depth_changes_only_between_lines(options):
    def read(rule):
        return hb.Grammar.from_lark(lark.Lark(f"start: {rule}{BLOCK}", **options))["start"]

    assert str(read('"a" _NEWLINE _INDENT "b" _DEDENT').sample(5)) == "a\n    b"
    with pytest.raises(ValueError, match="_DEDENT after B"):
        read('"a" _NEWLINE _INDENT "b" _DEDENT "c"')
    with pytest.raises(ValueError, match="_INDENT after A"):
        read('"a" _INDENT "b" _NEWLINE _DEDENT')


def test_random_grammars_give_texts_that_their_parser_reads():
    terminals = ['"a"', '"ab"', '"if"', '"."', '"..."', '"<"', '"<="', '"="', '" "', "NAME", "NUM"]
    rng, read, refused = random.Random(0), 0, 0
    for _ in range(60):
        symbols = rng.sample(terminals, 3)

        def sequence(symbols):
            return " ".join(rng.choices(symbols, k=rng.randint(2, 3)))

        rules = f"start: {sequence([*symbols, 'item'])} | {sequence([*symbols, 'start'])}\n"
        rules += f"item: {sequence(symbols)}+\nNAME: /[a-z]\\w*/\nNUM: /[0-9]+/\n"
        rules += rng.choice(["", '%ignore " "'])
        parser = lark.Lark(rules, lexer=rng.choice(["basic", "dynamic"]))
        try:
            cls = hb.Grammar.from_lark(parser)["start"]
        except ValueError as error:
            assert "its lexer misreads" in str(error)
            refused += 1
        else:
            values = (value for size in range(8) for value in islice(cls.objects(size), 5))
            read += all(parser.parse(str(value)) for value in values)
    assert read > 30 and refused > 5
