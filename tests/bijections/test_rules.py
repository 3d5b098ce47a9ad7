"""Rules as a user writes and runs them."""

import json
import pickle
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

import pytest

import holobij as hb
from holobij import Bijection, Case, Pointed, Sum, Tree, Z, catalog
from holobij.bijections.rules import machine
from tests.oracles import rule_examples as ex
from tests.oracles.rule_examples import EXAMPLES, B, P, T

TREES, AT = hb.binary_trees, B.pointed(at="*")
NEVER = hb.PlaneTrees([0]).pointed(at=ex.Nowhere())
SIDE = Sum(one=Z, tree=B, at=AT, pair=B * B, many=P, s=T.pointed(at="leaf"))


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("", "line 1, column 1: expected a pattern, not the end"),
        ("one => one", "line 1, column 5: expected '->', not '='"),
        ("one -> one one -> one", "line 1, column 12: expected the end of the rule"),
        ("one -> one\ntree(fork(l, r) -> one", "line 2, column 17: expected ',' or ')', not '->'"),
        ("onne -> one", "line 1, column 1: onne is no case of .*; did you mean one"),
        ("tre(x) -> tree(x)", "column 1: tre is no case of .*; did you mean tree"),
        ("tree(x) -> tree(y)", "column 17: y is no constructor of B, nor a variable of the left"),
        ("tree(fork(x)) -> tree(x)", "column 6: fork takes 2 parts, not 1"),
        ("tree(fork) -> one", "column 6: fork takes 2 parts, not 0"),
        ("tree -> one", "column 1: tree takes 1 part, not 0"),
        ("one(x) -> one", "column 1: one takes 0 parts, not 1"),
        ("tree(fork(x, x)) -> tree(x)", "column 14: x stands twice on the left"),
        ("tree(•x) -> tree(x)", "column 6: expected leaf or fork, with no point"),
        (
            "at(fork(l, r)) -> one",
            "column 4: an object of B• has a point, so this pattern needs a •",
        ),
        ("at(C[x]) -> one", "column 4: a pointed tree has one •, and this has 0"),
        ("at(fork(•l, •r)) -> one", "column 4: a pointed tree has one •, and this has 2"),
        ("at(fork(C[•l], r)) -> one", "column 9: a context is outermost"),
        ("at(•x) -> at(C[•x])", "column 14: the left side has no context C"),
        ("at(C[•x]) -> tree(C)", "column 19: C is a context"),
        ("at(C[•x]) -> tree(C[x])", "column 19: a context is outermost"),
        ("tree(x:Q) -> tree(x)", "column 8: Q is no type that x could have"),
        (
            "tree(self(x)) -> tree(x)",
            "column 6: self is a map, and a call can stand only on the right",
        ),
        ("tree(x) -> tree(g(x))", "column 17: g is no constructor of B"),
        ("tree(x) -> many(x)", "column 17: expected node, but x is in B"),
        ("tree([x]) -> one", "column 6: expected leaf or fork, not a list"),
        ("many(node(x, y)) -> one", "column 6: node takes 1 part, not 2"),
        ("pair(leaf) -> one", "column 6: expected a pair, not leaf"),
        ("s(•one(x, y)) -> one", "column 4: expected leaf, not one"),
        ("s(two(•leaf, leaf)) -> one", "column 14: expected one or two, not leaf"),
        ("many(node([leaf])) -> tree(leaf)", "leaf is a variable on the left"),
        ("tree(" + "fork(" * 300, "nested up to 250 deep"),
        ("many(node([" + "node([])," * 300 + "])) -> one", "nested up to 250 deep"),
    ],
)
def test_a_mistake_gets_its_place_and_its_cause(rules, message):
    with pytest.raises(ValueError, match=message.replace("')'", r"'\)'")) as caught:
        Bijection(SIDE, SIDE, rules=rules)
    assert str(caught.value).startswith("line ")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "needs a function as forward, or else a text as rules="),
        ({"forward": "x -> x"}, "text as rules="),
        ({"forward": str, "rules": "x -> x"}, "leave out forward and inverse"),
        ({"forward": str, "states": Sum(s=B)}, "go with rules="),
        ({"rules": ["x -> x"]}, "rules= must be"),
        ({"rules": "x -> x", "states": B}, "states= must be a Sum"),
        ({"rules": "x -> x", "states": Sum(fork=B)}, "the state fork has the name"),
        ({"rules": "x -> x", "using": [hb.F]}, "using= must be a dict"),
        ({"rules": "x -> x", "using": {"f": str}}, "the map 'f' in using= must be"),
        ({"rules": "x -> x", "using": {"self": hb.F}}, "that name is taken"),
        ({"rules": "x -> x", "using": {1: hb.F}}, "by a name"),
        ({"rules": "x -> x", "using": {"f": catalog.balanced_graft}}, "has no constructors"),
        (
            {"rules": "x -> fork(x)", "using": {"fork": ex.mirror()}},
            "fork is a map, and a constructor",
        ),
        ({"rules": "x -> x", "domain": T.pointed()}, 'pointed\\(at="\\*"\\)'),
        ({"rules": "x -> x", "domain": (B * B).pointed()}, "cannot match the points"),
        ({"rules": "x -> x", "domain": NEVER}, "has no object"),
        ({"rules": "x -> x", "domain": Sum({1: B, "1": B})}, "written alike"),
        ({"rules": "x -> x", "domain": hb.PlaneTrees([0, 101])}, "up to 100 parts"),
    ],
)
def test_a_wrong_declaration_is_refused(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        Bijection(**{"domain": B, "codomain": B} | arguments)


@pytest.mark.parametrize(
    ("declared", "message"),
    [
        ("x -> x", "the declaration of f must be"),
        (dict(domain=B, rules="x -> x"), "lacks 'codomain'"),
        (dict(domain=B, codomain=B, rules="x -> x", forward=str), "has 'forward', and takes"),
        (dict(domain=B, codomain=B, rules="x -> y"), "in f, line 1, column 6"),
    ],
)
def test_a_wrong_mutual_declaration_is_refused(declared, message):
    with pytest.raises((TypeError, ValueError), match=message):
        Bijection.mutual(f=declared)


@pytest.mark.parametrize(
    "change",
    [
        lambda text: "\ufeff" + text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace("•", "@").replace("->", "→"),
        lambda text: text.replace(" ", "\xa0").replace("\n", "  # a -> b\n"),
        lambda text: text.strip().replace("\n", ";"),
        lambda text: text.replace(",", ",\n").replace("fork", '"fork"'),
    ],
)
def test_text_as_people_save_it(change):
    assert ex.graft(change(ex.GRAFT)).prove().ok


def test_a_line_that_starts_with_a_bracket_starts_a_rule():
    phi = Bijection(
        B * B, B * B, rules="(leaf, x) -> (x, leaf)\n(fork(a, b), x) -> (x, fork(a, b))"
    )
    assert phi.prove().ok
    assert Bijection(B * B * B, B * (B * B), rules="(a, b, c) -> (a, (b, c))").prove().ok
    assert Bijection(Z, Z, rules="() -> ()")(()) == ()


def test_names_that_need_quotes():
    sums = hb.Grammar({"s": ["1", "{s}+{s}"]})["s"]
    one, plus = sums.symbols[:2]
    phi = Bijection(sums, sums, rules=f"'{one}' -> '{one}'; '{plus}'(a, b) -> '{plus}'(b, a)")
    assert phi.prove().ok and phi.check(7).ok


def test_the_built_in_trees():
    flip = "leaf -> leaf; unary(x) -> unary(self(x)); fork(l, r) -> fork(self(r), self(l))"
    for trees in hb.motzkin_trees, hb.weighted_trees:
        assert Bijection(trees, trees, rules=flip)(Tree("2100")) == Tree("2010")
    assert "keeps u" in str(Bijection(trees, trees, rules=flip).prove())
    copy = Bijection(B, TREES, rules="x -> x")
    assert copy.prove().ok and copy(B.unrank(5, 0)) == Tree("20200")
    assert ex.graft(trees=TREES)(Case("F3", Pointed(Tree("200"), 1))).value == Pointed(
        Tree("22000"), 2
    )


def test_the_equation_finds_the_number_of_points():
    by_name = ex.remy(TREES)
    by_function = Bijection(by_name.domain, TREES.pointed(at=hb.leaf_nodes), rules=by_name.rules)
    assert by_function.equation() == by_name.equation()
    assert hb.holonomic.derive(TREES).satisfies(by_name.equation())
    assert hb.holonomic.derive(ex.M).satisfies(ex.motzkin().equation())


def test_trees_are_pointed_by_constructor():
    forks, unary = TREES.pointed(at="fork"), hb.weighted_trees.pointed(at="unary")
    assert (forks.count(7), unary.count(5), unary.count(5, u=2)) == (15, 16, 12)
    assert TREES.pointed(at="*") == TREES.pointed()
    for arguments in [("unary",), ("leaf", len)]:
        with pytest.raises(ValueError, match="it has leaf, fork|leave out count="):
            TREES.pointed(*arguments)


@pytest.mark.usefixtures("both_ways")
@pytest.mark.parametrize("name", EXAMPLES)
def test_there_and_back(name):
    phi = EXAMPLES[name]()
    value = phi.domain.sample(40 if name == "lent" else 41, rng=1)
    assert phi(value) in phi.codomain and phi.inverse(phi(value)) == value
    assert pickle.loads(pickle.dumps(phi))(value) == phi(value)


def test_any_depth():
    depth = 300_000
    left, right = Tree("2" * depth + "0" * (depth + 1)), Tree("20" * depth + "0")
    assert ex.mirror(trees=TREES)(left) == right
    assert ex.repoint(trees=TREES)(Case("red", Pointed(left, depth))) == Case(
        "node", Pointed(left, 0)
    )
    star = Tree([depth] + [0] * depth)
    turn = ex.rotation(trees=hb.plane_trees)
    assert turn(star).tree == right and turn.inverse(turn(star)) == star


def test_an_object_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(machine, "MAX_CELLS", 1000)
    with pytest.raises(ValueError, match="up to 1,000 cells"):
        ex.graft().grow(1001)


def test_a_fault_names_its_rules_and_its_object():
    phi = ex.mirror("leaf -> leaf\nx -> x")
    with pytest.raises(ValueError, match="line 1, column 1 and the rule at line 2, column 1 both"):
        phi(B.unrank(1, 0))
    with pytest.raises(ValueError, match="no rule's left side matches the part <Expression leaf>"):
        ex.mirror("fork(l, r) -> fork(self(l), r)")(B.unrank(3, 0))
    with pytest.raises(ValueError, match="defined on B"):
        phi(Tree("0"))
    with pytest.raises(ValueError, match="drop or copy"):
        _ = ex.mirror("x -> fork(x, x)").inverse


def test_lent_functions_and_kernels_run():
    lent = {"f": hb.F, "m": catalog.mirror(TREES), "b": Bijection(B, B, lambda x: x, lambda x: x)}
    phi = Bijection(
        hb.F.domain * TREES * B, B * TREES * hb.F.codomain, using=lent,
        rules="(c, t, x) -> (b(x), m(t), f(c))",
    )  # fmt: skip
    assert phi.check(7).ok and "function" in phi.prove().reason
    wrong = Bijection(B, B, rules="x -> f(x)", using={"f": Bijection(B, B, lambda x: 3)})
    with pytest.raises(ValueError, match="gives no object of B"):
        wrong(B.unrank(1, 0))


def test_rules_on_a_class_that_rests_on_a_function_run_and_are_checked():
    low = TREES.where(lambda tree: tree.height() < 4)
    assert ex.mirror(trees=low).check(9).ok
    leftmost = TREES.pointed(at=lambda tree: [int(tree.arities.argmin())])
    assert "at= of" in Bijection(leftmost, leftmost, rules="x -> x").prove().reason
    with pytest.raises(ValueError, match="index of a node"):
        Bijection(*[TREES.pointed(at=lambda tree: [99])] * 2, rules="x -> x")(
            Pointed(Tree("0"), 99)
        )


def test_a_check_on_workers_is_the_same():
    phi = ex.schroeder()
    with ProcessPoolExecutor(2) as pool:
        assert phi.check(7, executor=pool) == phi.check(7)


def test_pictures():
    picture = hb.draw(ex.graft())
    assert picture.text().count("△") == 8 and picture.text().count("──>") == 6
    assert picture.text().count("■") == picture.text().count("▲") == 3
    assert "F4:" in ElementTree.tostring(ElementTree.fromstring(picture.svg()), "unicode")
    assert "F4" in picture.tikz() and "△" not in hb.draw(ex.graft(), rules=False).text()
    assert hb.draw(hb.F, rules=True).text().count("△") == 8 and "△" not in hb.draw(hb.F).text()
    assert hb.draw(ex.graft().then(ex.repoint())).text().count("──>") == 14
    assert hb.draw(ex.mirror().inverse).text().count("<──") == 2
    assert "forest( )" in hb.draw(ex.on_forests()["tree"]).text()
    with pytest.raises(ValueError, match="up to 100 rules"):
        hb.draw(ex.mirror(ex.on_a_spine(99)))
    with pytest.raises(ValueError, match="not made of rules"):
        hb.draw(hb.subdivision, rules=True)


def test_the_command(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("maps.py").write_text(
        "import holobij as hb\nB = hb.binary_trees\n"
        "good = hb.Bijection(B, B, rules='x -> x')\n"
        "bad = hb.Bijection(B, B, rules='x -> leaf')\nboth = hb.H['H1']\n"
    )
    assert cli("prove").count("Proved:") == 5
    assert "Refuted: size" in cli("prove", "F", "maps.py:bad", status=1)
    found = json.loads(
        cli("prove", "--json", "maps.py:good", "maps.py:bad", "subdivision", status=1)
    )
    assert [each["verdict"] for each in found] == ["proved", "refuted", "not proved"]
    cli("prove", "maps.py:good", "--lean", "proof.lean")
    before = Path("proof.lean").read_text()
    cli("prove", "maps.py:bad", "--lean", "proof.lean", status=1)
    assert "one case of a map" in cli("prove", "maps.py:both", "--lean", "proof.lean", status=2)
    assert "needs one name" in cli("prove", "--lean", "proof.lean", status=2)
    assert "left_inverse" in before == Path("proof.lean").read_text()
