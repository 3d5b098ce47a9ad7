"""The limits on equations and on terms, from both sides."""

from math import comb

import pytest

from holobij.holonomic import derive, guess


def chain(length):
    links = [f"A{k} = 1 + A{k + 1}" for k in range(1, length)]
    return "; ".join([*links, f"A{length} = 1 + z"])


@pytest.mark.parametrize(
    ("text", "limit", "first", "cause"),
    [
        (lambda k: f"y = 1 + z y^{k}", 12, 1, "limits are 12 and 60"),
        (lambda k: f"y = 1 + z^{k} y", 60, 1, "limits are 12 and 60"),
        (lambda k: "y = 1 + z " + " ".join("abcdfgh"[:k]), 6, 1, "6 parameters"),
        (lambda k: "y = 1 + z".ljust(k), 5000, 1, "5,000 characters"),
        (lambda k: f"y = 1 + {'9' * k} z", 1000, 1, "1,000 digits"),
        (lambda k: f"y = {'(' * k}1 + z{')' * k}", 50, 1, "50 deep"),
        (lambda k: f"(1 - z)^(1/{k})", 12, 1, "above 12"),
        (chain, 50, 50, "50 unknowns"),
    ],
    ids=["y", "z", "parameters", "characters", "digits", "nesting", "root", "unknowns"],
)
def test_an_equation_at_a_limit_and_past_it(text, limit, first, cause):
    assert derive(text(limit)).term(0) == first
    with pytest.raises(ValueError, match=cause):
        derive(text(limit + 1))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"y = 1 + {'9' * 4400} z", "1,000 digits"),
        ("2^(1/12) + 3^(1/12) + z", "multiply to 16"),
        ("2^(1/12) + z", "past the limit for a series with irrational terms"),
    ],
    ids=range(3),
)
def test_what_would_take_minutes_is_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        derive(text)


def test_indices():
    series = derive("1/(1 - z)")
    found = series.asymptotics()
    assert float(found.estimate(10**20 - 1)) == 1
    with pytest.raises(ValueError, match=r"below 10\^20"):
        found.estimate(10**20)
    with pytest.raises(ValueError, match="index 1,000,000"):
        series.term(10**6 + 1)


def test_the_last_offset_with_more_terms_than_are_searched():
    terms = [comb(2 * n, n) for n in range(502)]
    assert guess(terms, offset=10_000).terms(10_502)[10_000:] == terms
    with pytest.raises(ValueError, match="before index 10501"):
        guess([*terms[:-1], 1], offset=10_000)
    with pytest.raises(ValueError, match="up to 10,000"):
        guess(terms, offset=10_001)


def test_the_longest_terms():
    assert guess([10**10_000 - 1] * 8).spare == 5
    with pytest.raises(ValueError, match="10,000 digits"):
        guess([10**10_000] * 8)


def test_the_most_terms(monkeypatch):
    monkeypatch.setattr("holobij.holonomic.reading.sequences.MAX_GIVEN", 20)
    for written in list, lambda terms: "\n".join(["Title", *map(str, terms), "..."]):
        assert len(guess(written(range(20))).given) == 20
        for length in 21, 22, 200:
            with pytest.raises(ValueError, match="up to 20 terms"):
                guess(written(range(length)))


def test_terms_that_would_not_fit_are_refused_before_they_are_computed(monkeypatch):
    monkeypatch.setattr("holobij._base.memory._headrooms", lambda: [10**9])
    with pytest.raises(ValueError, match="keeping 1,000,000 terms needs 12\\d.\\d+ GB"):
        derive("y = 1 + z y^2").terms(1_000_000)
    assert derive("1/(1 - z)^2").terms(20_000)[-1] == 20_000


def test_the_difficulty_of_an_equation(monkeypatch):
    """Motzkin's polynomial has 4 terms and degree 2, and its discriminant 3 terms."""
    monkeypatch.setattr("holobij.holonomic.operators.elimination.MAX_WORK", 4 * 2**3)
    assert derive("y = z(1 + y + y^2)").ode.order == 1
    monkeypatch.setattr("holobij.holonomic.operators.elimination.MAX_WORK", 4 * 2**3 - 1)
    with pytest.raises(ValueError, match="the 4 terms of its polynomial.*make 32, over 31"):
        derive("y = z(1 + y + y^2)").ode  # noqa: B018
