"""The letters of an equation, and the role of each."""

from typing import Any, NamedTuple


class Letters(NamedTuple):
    """The sympy symbols of a polynomial P(y, z, parameters). Its ring has them in this order."""

    unknown: Any
    variable: Any
    parameters: tuple[Any, ...]


def letters_of(polynomial: Any) -> Letters:
    unknown, variable, *parameters = polynomial.ring.symbols
    return Letters(unknown, variable, tuple(parameters))
