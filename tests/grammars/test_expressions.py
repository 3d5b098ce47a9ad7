import operator
import pickle

import pytest

import holobij as hb

TERMS = hb.Expressions({0: ["x", "2"], 1: ["-", "abs"], 2: ["-", "max"], 3: ["({} if {} else {})"]})
MEANINGS = {
    "x": 7, "2": 2, ("-", 1): operator.neg, ("-", 2): operator.sub, "abs": abs, "max": max,
    "({} if {} else {})": lambda a, b, c: a if b else c,
}  # fmt: skip


def test_texts():
    expression = TERMS.from_tokens([4, 2, 0, 5, 1, 3, 0, -1, -1])
    assert expression.prefix() == "- - x max 2 abs x"
    assert expression.infix() == str(expression) == "((-x) - max(2, abs(x)))"
    assert (
        expression.infix({"abs": "|{}|", ("-", 2): "{} {minus} {}", "x": "{}"})
        == "(-{}) {minus} max(2, |{}|)"
    )
    assert expression.tree == hb.Tree("2102010")
    assert pickle.loads(pickle.dumps(expression)) in TERMS


def test_python_agrees_with_the_text_and_the_value():
    for expression in TERMS.sample_batch(operators=12, count=200, rng=1):
        assert eval(expression.infix(), {"x": 7}) == expression.evaluate(MEANINGS)


def test_a_negative_constant_keeps_its_sign():
    assert (
        hb.Expressions({0: ["-1", "2"], 2: ["**"]}).from_tokens([2, 0, 1]).infix() == "((-1) ** 2)"
    )


def test_depth_is_no_obstacle():
    deep = TERMS.from_tokens([2] * 100_001 + [0])
    assert (deep.evaluate(MEANINGS), len(deep.infix())) == (-7, 300_004)


def test_a_matrix_of_tokens():
    batch = TERMS.sample_batch(operators=5, count=50, rng=1)
    matrix = batch.tokens(width=20, pad=99)
    assert matrix.shape == (50, 20) and [TERMS.from_tokens(row, pad=99) for row in matrix] == list(
        batch
    )
    assert batch[:3] == TERMS.sample_batch(operators=5, count=3, rng=1) != batch[1:4]
    assert list(batch[[4, 0]]) == [batch[4], batch[0]]
    assert pickle.loads(pickle.dumps(TERMS)).sample(9, rng=1) == TERMS.sample(9, rng=1)
    assert TERMS.sample_batch(9, count=4, rng=1).tokens().shape == (4, 9)


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        (lambda: hb.Expressions({2: ["+"]}), "arity 0"),
        (lambda: hb.Expressions({0: "xy"}), "list of texts"),
        (lambda: hb.Expressions({0: ["x", "x"]}), "twice"),
        (lambda: hb.Expressions({0: ["x"], 2: ["f({})"]}), "each of 2 operands"),
        (lambda: hb.Expressions({0: ["x"], 2: ["+"]}).sample(4), "3 and 5"),
        (lambda: TERMS.sample(5, weights={"y": 1}), "'y'"),
        (lambda: hb.Expressions({0: ["x"], 2: ["{0} + {1}"]}), "needs {} once"),
        (lambda: TERMS.sample_batch(3, count=1).tokens(pad=0), "token of 'x': use -1 or 7"),
        (lambda: TERMS.sample(), "operators="),
        (lambda: TERMS.data_sets(3, operators=1, counts=[1]), "either a size"),
        (lambda: TERMS.from_tokens([4, 0]), "ends too soon"),
        (lambda: TERMS.from_tokens([7]), "no token"),
        (lambda: TERMS.from_tokens([3, 0]).evaluate({}), "'abs'"),
    ],
)
def test_mistakes_with_expressions(mistake, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        mistake()


@pytest.mark.parametrize("leaf", ["1/2", "a + b", "2*x", "x^2", "f(x)/2", "(a)-(b)", "not x", "~x"])
def test_a_compound_leaf_is_bracketed_beside_a_sign(leaf):
    terms = hb.Expressions({0: ["x", leaf], 1: ["sin", "-"], 2: ["**"]})
    assert terms.from_tokens([4, 0, 1]).infix() == f"(x ** ({leaf}))"
    assert terms.from_tokens([4, 2, 1, 3, 1]).infix() == f"(sin({leaf}) ** (-({leaf})))"
    assert terms.from_tokens([4, 1, 0]).infix({"**": "{}|{}"}) == f"{leaf}|x"


@pytest.mark.parametrize(
    "leaf", ["1.5e-3", "'a b'", "f(x, g(y + 1))", "(1/2)", "x_{i+1}", "*", "a.b"]
)
def test_a_leaf_in_one_piece_is_not(leaf):
    assert hb.Expressions({0: [leaf], 2: ["+"]}).unrank(3, 0).infix() == f"({leaf} + {leaf})"
