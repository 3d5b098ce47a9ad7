"""Whatever a user calls a constructor, a type, a case, a mark or a map, it stays a name."""

import csv
import re
from xml.etree import ElementTree

import pytest
import sympy

import holobij as hb
from holobij import Bijection, Sum, Z
from tests.oracles.lean import assert_accepted, needs_lean
from tests.oracles.rule_examples import MIRROR, B

MODIFIERS = ["private", "protected", "public", "meta", "noncomputable", "nonrec"]
RESERVED = ["rec", "enumToBitVec", "eq_iff_enumToBitVec_eq"]
WORDS_OF_LEAN = [*MODIFIERS, "end", "where", "deriving", "_root_", "_", *RESERVED]
SIGNS = ["«a»", "/-", "-- a", r"\input{a}", "100%", "<a&b>", "]]>", "=1+1", "é", "木", "a\x1b\x00b"]


def on_cases(names, name="phi"):
    cases = Sum(dict.fromkeys(names, Z))
    rules = "\n".join(f"'{each}' -> '{each}'" for each in names)
    return Bijection(cases, cases, rules=rules, name=name)


def on_a_grammar(text, rules="v -> v"):
    trees = hb.Grammar(text)[text.split()[0]]
    return Bijection(trees, trees, rules=rules)


def composed_on_x():
    phi = on_a_grammar("x = leaf | fork(x, x)", MIRROR)
    return phi.then(phi)


NAMED = {
    "words of Lean": lambda: on_cases(WORDS_OF_LEAN),
    "signs": lambda: on_cases(SIGNS, name="a\n#exit"),
    "escaped alike": lambda: on_cases(["a b", "a+b", "c_ab", "c_ab2", "ab"]),
    "a type as an argument": composed_on_x,
    "a type as a function": lambda: on_a_grammar("Top = a | b(size_Top); size_Top = c | d(Top)"),
    "a type as a theorem": lambda: on_a_grammar("keeps_mark_k = a | b(keeps_mark_k) {k_=1}"),
    "a mark as a type": lambda: on_a_grammar("Top = a | b(j_Top) {k=1, k_j=2}; j_Top = c | d(Top)"),
    "a variable as a function": lambda: on_a_grammar(
        "Top = a | b(Top)", "a -> a; b(size_Top) -> b(self(size_Top))"
    ),
}


@pytest.mark.parametrize("name", NAMED)
def test_each_name_in_a_lean_file_means_one_thing(name):
    code = re.sub(r"(?m)^(--|#print).*", "", NAMED[name]().prove().lean())
    declared = re.findall(r"(?m)^(?:inductive|def|theorem) (\S+)", code)
    assert len(declared) == len(set(declared)) and "x" not in declared
    assert not re.search(r"[^\w\s|:.,()\[\]=<>;+*→∀⊢]|[^\x00-\x7f→∀⊢]", code)
    assert not set(re.findall(r"\| (\w+) :", code)) & {*MODIFIERS, *RESERVED}
    bound = re.findall(r"\w+", " ".join(re.findall(r"\|(.*?)=>", code)))
    assert not set(bound) & set(re.findall(r"(?m)^def (\S+)", code))


@needs_lean
@pytest.mark.parametrize("name", NAMED)
def test_lean_accepts_any_name(name, tmp_path):
    assert_accepted(NAMED[name]().prove().lean(), tmp_path)


def test_a_picture_of_rules_shows_each_name():
    picture = hb.draw(on_cases(SIGNS))
    texts = {each.text for each in ElementTree.fromstring(picture.svg()).iterfind("{*}text")}
    assert texts >= {*SIGNS[:-1], "a  b"}
    assert not re.search(r"\\input|[%&\x00\x1b]", picture.tikz())
    assert not re.search("[\x00\x1b]", picture.text())


@pytest.mark.parametrize("rules", [True, False])
def test_a_picture_shows_the_name_of_a_map(rules):
    phi = Bijection(B, B, rules=MIRROR, name="</text>\n\\end%")
    picture = hb.draw(phi.then(phi.inverse), rules=rules)
    assert "</text> \\end%" in "".join(ElementTree.fromstring(picture.svg()).itertext())
    assert picture.tikz().count("\\end") == 1 and "%" not in picture.tikz()


def test_a_name_in_a_csv_file_is_one_cell_and_no_formula(tmp_path):
    names = ["=1+1", "@a", '-a,"b"', "a\r\nb", "木"]
    statistics = dict.fromkeys(names, len)
    results = hb.simulate(hb.random_binary_tree, size=3, count=1, statistics=statistics, workers=1)
    results.to_csv(tmp_path / "a.csv")
    with open(tmp_path / "a.csv", encoding="utf-8", newline="") as file:
        assert list(csv.reader(file)) == [["'=1+1", "'@a", '\'-a,"b"', *names[3:]], ["3"] * 5]


@pytest.mark.parametrize(
    ("name", "latex"),
    [
        ("a%b", r"\mathit{a\%b}"),
        ("\\input{a}\n$", r"\mathit{\backslash{}input\{a\}\ \$}"),
        ("Term", r"\mathit{Term}"),
        ("a_b_c", r"\mathit{a\_b\_c}"),
        ("alpha_1", r"\alpha_{1}"),
        ("T1", "T_{1}"),
    ],
)
def test_a_name_in_an_equation_stays_a_name(name, latex, capsys):
    own, y, z = sympy.Symbol(name), *sympy.symbols("y z")
    marked = hb.holonomic.derive(sympy.Eq(y, 1 + own * z * y**2))
    called = hb.holonomic.derive(sympy.Eq(own, 1 + z * own**2))
    results = marked.ode, marked.recurrence, marked.asymptotics(), called
    for text in [called.ode.latex(theta=True), *(result.latex() for result in results)]:
        assert latex in text and not re.search(r"[%$\n]|input", text.replace(latex, ""))
    exec(marked.script(), {})
    assert capsys.readouterr().out.count("ok:") == 3
