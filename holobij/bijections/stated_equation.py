"""The equation that a bijection states. It remembers the class behind each of its functions."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import sympy

from holobij.classes.nodes import Node


class StatedEquation(sympy.Equality):  # type: ignore[misc]
    """It is equal to the plain `Eq`, and whatever is made from it is a plain one.

    The functions cannot carry their classes, since sympy's cache mixes up those of one name.
    """

    classes: Mapping[str, Node]
    func = sympy.Equality

    def __eq__(self, other: object) -> bool:
        return isinstance(other, sympy.Equality) and self.args == other.args

    def __hash__(self) -> int:
        return hash(_plain(*self.args))

    def __reduce_ex__(self, protocol: object) -> Any:
        return partial(sympy.Eq, evaluate=False), self.args

    def _sympyrepr(self, printer: Any) -> str:
        return printer.doprint(_plain(*self.args))


def stated(left: Any, right: Any, classes: Mapping[str, Node]) -> Any:
    equation = sympy.Basic.__new__(StatedEquation, left, right)
    equation.classes = classes
    return equation


def _plain(left: Any, right: Any) -> Any:
    return sympy.Eq(left, right, evaluate=False)
