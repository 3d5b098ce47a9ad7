"""Random systems and closed forms, against plain arithmetic on lists of terms."""

import random
from fractions import Fraction
from math import comb

import pytest

from holobij.holonomic import derive

LENGTH = 40  # well past the start of each recurrence, so most terms come from the ODE


def times(a, b):
    return [sum(a[i] * b[k - i] for i in range(k + 1) if a[i]) for k in range(LENGTH)]


def monomial(coefficient, power):
    return [coefficient * (k == power) for k in range(LENGTH)]


def plus(*series):
    return list(map(sum, zip(*series, strict=True)))


def value(terms, series):
    """A term is a coefficient, a power of z, and the unknowns that it multiplies."""
    products = []
    for coefficient, power, names in terms:
        products.append(monomial(coefficient, power))
        for name in names:
            products[-1] = times(products[-1], series[name])
    return plus(*products)


def iterated(system):
    series = dict.fromkeys(system, monomial(0, 0))
    for _ in range(LENGTH):
        series = {name: value(terms, series) for name, terms in system.items()}
    return series


def random_system(rng, coefficients):
    """Each unknown uses the next. At most two are quadratic, which keeps the degree within 4."""
    names = "ABC"[: rng.randint(2, 3)]
    quadratic, system = rng.sample(names, 2), {}
    for name, following in zip(names, names[1:] + names[0], strict=True):
        other = rng.choices(names, k=1 + (name in quadratic))
        parts = [(rng.randint(0, 1), []), (1, [following]), (rng.randint(1, 2), other)]
        system[name] = [(rng.choice(coefficients), power, used) for power, used in parts]
    return system


def written(system, separator):
    def term(coefficient, power, names):
        return "*".join([f"({coefficient})", f"z^{power}", *names])

    return separator.join(
        f"{name} = {' + '.join(term(*each) for each in terms)}" for name, terms in system.items()
    )


@pytest.mark.parametrize("seed", range(60))
def test_each_unknown_of_a_system_has_the_terms_of_direct_iteration(seed):
    rng = random.Random(seed)
    system = random_system(rng, [1, 1, 2, 3, -1, -2, Fraction(1, 2)])
    text, expected = written(system, rng.choice(["; ", ", ", "\n"])), iterated(system)
    assert derive(text).terms(LENGTH) == expected["A"]
    for name in list(system)[1:]:
        assert derive(text, unknown=name).terms(LENGTH) == expected[name]


@pytest.mark.parametrize("seed", range(15))
def test_the_estimate_of_a_positive_system_approaches_its_terms(seed):
    rng = random.Random(seed)
    series = derive(written(random_system(rng, [1, 2, 3]), "; "))
    found = series.asymptotics()

    def error(near):
        n = next(n for n in range(near, 2 * near) if found.constants[n % found.period])
        return abs(series.term(n) / found.estimate(n) - 1)

    assert error(2000) < min(0.02, error(500) / 3)


def power_of(series, exponent):
    """By the binomial series, for a series that starts with 1."""
    small, coefficient = [0, *series[1:]], Fraction(1)
    total = power = monomial(1, 0)
    for k in range(1, LENGTH):
        coefficient, power = coefficient * (exponent - k + 1) / k, times(power, small)
        total = plus(total, [coefficient * term for term in power])
    return total


@pytest.mark.parametrize("seed", range(20))
def test_nested_roots_have_the_terms_of_the_binomial_series(seed):
    rng = random.Random(seed)
    a, b, c = (rng.choice([-4, -3, -1, 1, 2]) for _ in range(3))
    inner, outer = rng.sample([Fraction(1, 2), Fraction(-1, 2), Fraction(1, 3), Fraction(3, 2)], 2)
    root = power_of(plus(monomial(1, 0), monomial(a, 1)), inner)
    base = plus(monomial(1, 0), monomial(b, 2), times(monomial(c, 1), root))
    text = f"(1 + ({b})z^2 + ({c})z(1 + ({a})z)^({inner}))^({outer})"
    assert derive(text).terms(LENGTH) == power_of(base, outer)


def test_the_oracle_knows_catalans_numbers():
    system = {"T": [(1, 0, []), (1, 1, ["T", "T"])]}
    assert iterated(system)["T"] == [comb(2 * n, n) // (n + 1) for n in range(LENGTH)]
