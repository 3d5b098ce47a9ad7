"""The steps from an algebraic equation to the paper's forms, shared by the derive_*.py scripts."""

import sympy

from holobij.holonomic import derive

z, u = sympy.symbols("z u")


def step(title, shown):
    print(f"\n{title}\n    {shown}")


def confirm(title, series, left, right):
    """Show an equation, once it has been reduced to zero modulo the algebraic one."""
    if not series.satisfies(sympy.Eq(left, right, evaluate=False)):
        raise AssertionError(f"{title} does not hold")
    step(title, f"{notation(left)} = {notation(right)}")


def notation(expression):
    """Write z d/dz as the paper's bullet, and u d/du as its (u)."""
    names = {}
    for derivative in expression.atoms(sympy.Derivative):
        (variable,) = derivative.variables
        suffix = "•" if variable == z else f"^({variable})"
        names[derivative] = sympy.Symbol(derivative.expr.name + suffix) / variable
    for function in expression.atoms(sympy.core.function.AppliedUndef):
        names[function] = sympy.Symbol(function.name)
    return str(sympy.expand(expression.xreplace(names))).replace("**", "^")


def derive_by_hand(trees):
    """Find the ODE of a quadratic equation as one would on paper, and compare with `derive`."""
    series = derive(trees)
    y, polynomial = series.unknown, series.polynomial
    step("1. The recursive definition of the trees gives", trees.equation)

    slope = -polynomial.diff(z) / polynomial.diff(y)
    step("2. Differentiate it:", f"{y}' = {sympy.factor(slope)}")

    reciprocal = sympy.invert(polynomial.diff(y), polynomial, y)
    linear = sympy.Poly(sympy.rem(-polynomial.diff(z) * reciprocal, polynomial, y), y)
    factor, constant = map(sympy.factor, linear.all_coeffs())
    step(f"3. Invert the denominator modulo the equation, which leaves {y} to the first power:",
         f"{y}' = ({factor})*{y} + {constant}")  # fmt: skip

    plain, of_slope = series.ode.coefficients
    if sympy.cancel(plain + of_slope * factor) or sympy.cancel(
        of_slope * constant - series.ode.rhs
    ):
        raise AssertionError("derive() disagrees with the derivation by hand")
    step("4. Clear the denominators. derive() finds the same ODE:", series.ode)
    step("5. In θ = z d/dz, where θ points at a node and θ + 1 makes a color point:",
         series.ode.text(theta=True))  # fmt: skip
    step("6. Its coefficients obey", series.recurrence)
    return series
