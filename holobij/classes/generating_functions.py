"""Reading a class as its generating function. sympy is slow to load, so it loads on use."""

from collections.abc import Sequence
from itertools import count
from typing import Any

from holobij._base.graphs import parts_first
from holobij.classes.formulas import NoPolynomialError, polynomial_of
from holobij.classes.nodes import Atom, Named, Node, Pointing, Product, Shifted, Sum


class GeneratingFunctions:
    """Writes classes in z, their marks, and a function for each class that they are built from."""

    def __init__(self, through_names: bool = False) -> None:
        """With `through_names`, a named class that has no equation is written as its base."""
        self._through_names = through_names
        self.unknowns: dict[Any, Node] = {}  # the class that each function stands for
        self._owners: dict[str, Node | None] = {"z": None}  # of each name; a letter has none

    def of(self, root: Node) -> Any:
        self._owners = dict.fromkeys(root.marks) | self._owners
        written: dict[int, Any] = {}
        for node in parts_first(root, self._parts):
            written[id(node)] = self._written(node, [written[id(p)] for p in self._parts(node)])
        return written[id(root)]

    def _parts(self, node: Node) -> Sequence[Node]:
        if isinstance(node, Named):
            return node.parts if self._through_names and node.equation is None else ()
        is_counted = isinstance(node, Pointing) and node.points.count is not None
        return node.parts if is_counted or isinstance(node, Sum | Product | Shifted) else ()

    def _written(self, node: Node, parts: list[Any]) -> Any:
        import sympy

        z = sympy.Symbol("z")
        match node:
            case Atom():
                powers = (sympy.Symbol(mark) ** k for mark, k in node.powers.items())
                return z**node.degree * sympy.prod(powers)
            case Sum():
                return sympy.Add(*parts)
            case Product() | Shifted():
                return parts[0] * parts[1]
            case Named() if parts:
                return parts[0]
            case Pointing() if parts:
                return _pointed(point_polynomial(node), parts[0])
        # A class that is called like z, a mark or an earlier class gets a number, as in B_2.
        names = (f"{node}_{k}" if k > 1 else str(node) for k in count(1))
        name = next(name for name in names if self._owners.setdefault(name, node) == node)
        unknown = sympy.Function(name)(z, *map(sympy.Symbol, node.marks))
        self.unknowns.setdefault(unknown, node)
        return unknown


def point_polynomial(node: Pointing) -> Any:
    """The count of points as a sympy `Poly`, with z for the size."""
    assert node.points.count is not None
    try:
        return polynomial_of(node.points.count, ["z", *node.points.count_marks])
    except NoPolynomialError as reason:
        raise NoPolynomialError(
            f"count= of {node} must be a polynomial in the size and marks, written with +, -, *, / "
            f"and math.comb, but {reason}"
        ) from None


def _pointed(count: Any, series: Any) -> Any:
    """Apply the count of points as an operator: n becomes z d/dz, and a mark u becomes u d/du."""
    total = 0 * series
    for powers, coefficient in count.terms():
        term = series
        for variable, power in zip(count.gens, powers, strict=True):
            for _ in range(power):
                term = variable * term.diff(variable)
        total += coefficient * term
    return total
