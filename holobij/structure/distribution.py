"""How a statistic is distributed over the objects of one size."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np

from holobij.support.text import brief, html_table, plain_table


def comparable(value: Any) -> Any:
    """Make a statistic's value hashable and plain, so that [1, 2] and (1, 2) count as equal."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return tuple(map(comparable, value))
    if isinstance(value, dict):
        return frozenset((key, comparable(entry)) for key, entry in value.items())
    return frozenset(value) if isinstance(value, set) else value


class Distribution(dict[Any, int]):
    """The number of objects with each value of a statistic. It prints as a table."""

    def __init__(self, values: Iterable[Any] = ()) -> None:
        counts = list(Counter(map(comparable, values)).items())
        with suppress(TypeError):  # values with no order stay as they came
            counts = sorted(counts)
        super().__init__(counts)

    def polynomial(self, *variables: Any) -> Any:
        """The sympy sum of q^value over the objects. A tuple of values takes a variable each."""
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

    def _table(self) -> tuple[list[str], list[list[str]]]:
        return ["value", "objects"], [[str(value), f"{count:,}"] for value, count in self.items()]
