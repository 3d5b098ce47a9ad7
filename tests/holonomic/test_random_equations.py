"""`satisfies` on random equations, against plain arithmetic on the first terms of a series."""

import random
from fractions import Fraction

import pytest
import sympy

from holobij.holonomic import derive

# Well past the order to which a small false equation can vanish.
LENGTH = 40
z = sympy.Symbol("z")


def times(a, b):
    return [sum(a[i] * b[k - i] for i in range(k + 1) if a[i]) for k in range(LENGTH)]


def value(terms, series):
    """A term is keyed by its power of z, and the orders of the derivatives that it multiplies."""
    total = [0] * LENGTH
    for (power, orders), coefficient in terms.items():
        product = [coefficient * (k == power) for k in range(LENGTH)]
        for order in orders:
            factor = series
            for _ in range(order):
                factor = [*(k * c for k, c in enumerate(factor) if k), 0]
            product = times(product, factor)
        total = [a + b for a, b in zip(total, product, strict=True)]
    return total


def derivative(terms):
    found = {}
    for (power, orders), c in terms.items():
        add(found, (power - 1, orders), c * power)
        for k in range(len(orders)):
            add(found, (power, (*orders[:k], orders[k] + 1, *orders[k + 1 :])), c)
    return found


def add(terms, key, coefficient):
    if coefficient:
        terms[key] = terms.get(key, 0) + coefficient


def written(terms, y, number):
    def factor(order):
        return sympy.Derivative(y, z, order) if order else y

    return sympy.Add(
        *(number(c) * z**p * sympy.Mul(*map(factor, orders)) for (p, orders), c in terms.items())
    )


@pytest.mark.parametrize("seed", range(25))
def test_the_answer_is_that_of_the_terms(seed):
    rng = random.Random(seed)
    right = {(1, ()): rng.randint(1, 3)}
    for _ in range(rng.randint(1, 3)):
        add(right, (rng.randint(1, 2), (0,) * rng.randint(1, 3)), rng.randint(1, 3))
    series = [0] * LENGTH
    for _ in range(LENGTH):
        series = value(right, series)
    derived = derive(sympy.Eq(y := sympy.Symbol("y"), written(right, y, sympy.Integer)))

    zero = {key: -c for key, c in right.items()} | {(0, (0,)): 1}
    answers = set()
    for trial in range(8):
        terms = {}
        for part in rng.sample([zero, derivative(zero), derivative(derivative(zero))], 2):
            shift, extra = rng.randint(0, 2), rng.choice([(), (0,), (1,)])
            scale = Fraction(rng.randint(1, 9), rng.choice([1, 10]))
            for (power, orders), c in part.items():
                add(terms, (power + shift, tuple(sorted(orders + extra))), scale * c)
        if trial % 4:
            key = rng.choice([*terms, (rng.randint(0, 25), ())])
            add(terms, key, Fraction(rng.choice([-1, 1]), rng.choice([1, 10**9])))
        unknown = rng.choice([y, sympy.Function("T")(z)])
        on_left = {key for key in terms if rng.random() < 0.5}
        number = rng.choice([sympy.Rational, float])
        sides = [
            written(
                {k: sign * c for k, c in terms.items() if (k in on_left) == is_left},
                unknown,
                number,
            )
            for sign, is_left in [(1, True), (-1, False)]
        ]
        is_true = not any(value(terms, series)[: LENGTH - 2])
        assert derived.satisfies(sympy.Eq(*sides, evaluate=False)) == is_true, sides
        answers.add(is_true)
    assert answers == {True, False}


def test_no_rounding_hides_a_difference():
    y = sympy.Function("y")(z)
    rounded = sympy.Eq(y + 1e20 * z, z * y**2 + (10**20 + 2) * z)
    exact = sympy.Eq(y + 1e20 * z, z * y**2 + (10**20 + 1) * z)
    assert list(map(derive("y = z + z y^2").satisfies, (rounded, exact))) == [False, True]
