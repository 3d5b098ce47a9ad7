"""Reading classes as generating functions, in sympy."""

from typing import Any

import sympy

from holobij.framework.bijection import Bijection
from holobij.framework.classes import CombinatorialClass
from holobij.framework.formulas import NoPolynomialError, polynomial_of
from holobij.framework.pointing import PointedClass
from holobij.framework.products import Monomial, Product, Shifted
from holobij.framework.sums import Sum

z = sympy.Symbol("z")

Named = dict[Any, CombinatorialClass]  # the class that each function stands for


def generating_function(cls: CombinatorialClass, named: Named) -> Any:
    """Write a class in z, its marks, and a function for each class that it is built from."""
    match cls:
        case Monomial():
            return z**cls.degree * sympy.prod(sympy.Symbol(m) ** k for m, k in cls.powers.items())
        case Shifted():
            return generating_function(cls.factor, named) * generating_function(cls.base, named)
        case Product():
            return generating_function(cls.left, named) * generating_function(cls.right, named)
        case Sum():
            return sympy.Add(*(generating_function(term, named) for term in cls.terms.values()))
        case PointedClass() if cls.formula is not None:
            return _pointed(point_polynomial(cls), generating_function(cls.base, named))
    function = sympy.Function(cls.name)(z, *map(sympy.Symbol, cls.marks))
    if named.setdefault(function, cls) is not cls:
        raise ValueError(f"two classes are called {cls}: use one, or tell them apart with named()")
    return function


def equation_of(phi: Bijection) -> Any:
    forgotten = {sympy.Symbol(m): 1 for m in {*phi.domain.marks} ^ {*phi.codomain.marks}}
    named: Named = {}
    image, source = (
        generating_function(c, named).subs(forgotten) for c in (phi.codomain, phi.domain)
    )
    if (line := phi._sizes.line) is None:
        raise ValueError(f"{phi.name} states no equation, since its size_map is not a*n + b")
    # With the sizes related by q m = p n + r, both sides are series in the same power of z.
    q = line[0].denominator
    p, r = int(q * line[0]), int(q * line[1])
    image, source = z ** max(-r, 0) * image.subs(z, z**q), z ** max(r, 0) * source.subs(z, z**p)
    return sympy.Eq(image, source, evaluate=False)


def point_polynomial(cls: PointedClass) -> Any:
    """The count of points as a sympy `Poly`, with z for the size."""
    assert cls.formula is not None
    try:
        return polynomial_of(cls.formula, [z, *map(sympy.Symbol, cls.formula_marks)])
    except NoPolynomialError as reason:
        raise NoPolynomialError(
            f"count= of {cls} must be a polynomial in the size and marks, written with +, -, *, / "
            f"and math.comb, but {reason}"
        ) from None


def _pointed(count: Any, series: Any) -> Any:
    """Apply the count of points as an operator: n becomes z d/dz, and a mark u becomes u d/du."""
    total = sympy.Integer(0)
    for powers, coefficient in count.terms():
        term = series
        for variable, power in zip(count.gens, powers, strict=True):
            for _ in range(power):
                term = variable * term.diff(variable)
        total += coefficient * term
    return total
