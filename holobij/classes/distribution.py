"""How a statistic is distributed over the objects of one size."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from math import isfinite
from numbers import Rational
from typing import Any

import numpy as np

from holobij._base.text import brief, html_table, plain_table
from holobij.pickling import public


def comparable(value: Any) -> Any:
    """Make a statistic's value hashable and plain, so that [1, 2] and (1, 2) count as equal."""
    if type(value) is int:  # the usual case, in a fraction of the time
        return value
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return tuple(map(comparable, value))
    if isinstance(value, dict):
        return frozenset((key, comparable(entry)) for key, entry in value.items())
    return frozenset(value) if isinstance(value, set) else value


@public
class Distribution(dict[Any, int]):
    """A dict from each value of a statistic to its number of objects. It prints as a table.

    Parameters
    ----------
    values : iterable
        The value of the statistic on each object.

    Examples
    --------
    >>> import holobij as hb
    >>> dict(hb.binary_trees.distribution(hb.Tree.height, 9))
    {3: 6, 4: 8}
    """

    def __init__(self, values: Iterable[Any] = ()) -> None:
        counts = list(Counter(map(comparable, values)).items())
        with suppress(TypeError):  # values with no order stay as they came
            counts = sorted(counts)
        super().__init__(counts)

    def mean(self) -> Fraction:
        """Return the mean of the statistic on a uniform object.

        Returns
        -------
        Fraction
            The exact value.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.catalog.permutations.distribution("cycles", 4).mean()
        Fraction(25, 12)
        """
        return self._moment(1)

    def variance(self) -> Fraction:
        """Return the variance of the statistic on a uniform object.

        Returns
        -------
        Fraction
            The exact value.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.catalog.permutations.distribution("inversions", 4).variance()
        Fraction(13, 6)
        """
        return self._moment(2) - self._moment(1) ** 2

    def polynomial(self, *variables: Any) -> Any:
        """Return the sum of q^value over the objects.

        Parameters
        ----------
        *variables : str or sympy.Symbol
            The variable, q by default. A statistic whose values are tuples needs one for each
            entry.

        Returns
        -------
        sympy.Expr
            The polynomial.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.binary_trees.distribution(hb.Tree.height, 9).polynomial()
        8*q**4 + 6*q**3
        """
        import sympy

        symbols = [sympy.Symbol(v) if isinstance(v, str) else v for v in variables or ["q"]]
        total = sympy.Integer(0)
        for value, count in self.items():
            powers = value if isinstance(value, tuple) else (value,)
            if len(powers) != len(symbols) or not all(isinstance(k, int) for k in powers):
                raise ValueError(
                    f"the value {brief(value)} is not one integer for each of {symbols}"
                )
            total += count * sympy.prod(s ** int(k) for s, k in zip(symbols, powers, strict=True))
        return total

    def __repr__(self) -> str:
        return plain_table(*self._table())

    def _repr_html_(self) -> str:
        return html_table(*self._table())

    def _moment(self, power: int) -> Fraction:
        if not self:
            raise ValueError("a mean or a variance needs an object, and this size has none")
        for value in self:
            if not (isinstance(value, Rational) or (isinstance(value, float) and isfinite(value))):
                raise ValueError(f"a mean or a variance needs numbers, not {brief(value)}")
        total = sum(count * Fraction(value) ** power for value, count in self.items())
        return Fraction(total, sum(self.values()))

    def _table(self) -> tuple[list[str], list[list[str]]]:
        return ["value", "objects"], [[str(value), f"{count:,}"] for value, count in self.items()]
