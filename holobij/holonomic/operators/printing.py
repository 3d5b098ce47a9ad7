"""Writing linear relations in the order and the notation of a paper."""

import re
from collections.abc import Iterable
from typing import Any

import sympy
from sympy.printing.latex import LatexPrinter

from holobij._base.equations.tokens import GREEK
from holobij._base.text import digits
from holobij.holonomic.operators.arithmetic import factor_list

THETA, OTHER_THETA = sympy.symbols("θ ϑ")
_LETTER = rf"(?:\\?(?:{GREEK})|[^\W_])"
_INDEXED_LETTER = re.compile(rf"{_LETTER}\d*(?:_(?:{_LETTER}\d*|\{{(?:[^\W_]|,)+\}}))?", re.I)
_THETAS = {"θ": r"\theta", "ϑ": r"\vartheta"}
_ESCAPES = {sign: "\\" + sign for sign in "#$%&_{} "}
_ESCAPES |= {"\\": r"\backslash{}", "^": r"\hat{}", "~": r"\tilde{}"}


class _Text(sympy.StrPrinter):  # type: ignore[misc]
    """sympy's own printers refuse an integer of over 4,300 digits."""

    def _print_Integer(self, number: Any) -> str:
        return digits(number.p)

    def _print_Rational(self, number: Any) -> str:
        return f"{digits(number.p)}/{digits(number.q)}"


class _Latex(LatexPrinter):  # type: ignore[misc]
    def _print_Symbol(self, symbol: Any) -> str:
        """sympy would pass a name on as LaTeX, and take the end of "Term" for a font."""
        if _INDEXED_LETTER.fullmatch(name := symbol.name):
            return _THETAS.get(name) or super()._print_Symbol(symbol)
        signs = (sign if sign.isprintable() else " " for sign in name)
        return rf"\mathit{{{''.join(_ESCAPES.get(sign, sign) for sign in signs)}}}"

    def _print_Rational(self, number: Any) -> str:
        if number.q == 1:
            return digits(number.p)
        return "- " * (number.p < 0) + rf"\frac{{{digits(abs(number.p))}}}{{{digits(number.q)}}}"


def as_text(value: Any, order: str | None = "rev-lex") -> str:
    return _Text({"order": order}).doprint(value).replace("**", "^")


def as_latex(value: Any, order: str | None = "rev-lex") -> str:
    return _Latex({"order": order}).doprint(value)


def linear_form(
    terms: Iterable[tuple[Any, str]], latex: bool, order: str | None = "rev-lex"
) -> str:
    """Write a sum of coefficients times names. An empty name stands for 1."""
    written = ""
    for coefficient, name in terms:
        if coefficient == 0:
            continue
        number, rest = coefficient.as_coeff_Mul()
        factors = sorted(sympy.Mul.make_args(rest), key=_place_in_product)
        parts = [part for part in (abs(number), *factors) if part != 1]
        texts = [(as_latex if latex else as_text)(part, order) for part in parts]
        texts = [
            f"({text})" if part.is_Add else text for part, text in zip(parts, texts, strict=True)
        ]
        product = (" " if latex else "*").join([*texts, name] if name else texts) or "1"
        written += f" - {product}" if number < 0 else f" + {product}"
    return "-" + written[3:] if written.startswith(" -") else written[3:] or "0"


def _place_in_product(factor: Any) -> tuple[bool, bool]:
    """Sums go after single letters, and θ goes last, since it does not commute with z."""
    return factor.has(THETA, OTHER_THETA), factor.as_base_exp()[0].is_Add


def factored(polynomial: Any, lowest_first: bool = True) -> Any:
    """Factor a ring element, giving each factor a positive first term, as in 1 - 4 z^2."""
    number, factors = factor_list(polynomial)
    number, parts = polynomial.ring.domain.to_sympy(number), []
    for factor, power in factors:
        if lowest_first and polynomial.ring.domain.is_negative(factor[min(factor)]):
            factor, number = -factor, number * (-1) ** power
        parts.append(factor.as_expr() ** power)
    product = sympy.Mul(*parts)
    # sympy would multiply a number into a lone sum.
    return (
        sympy.Mul(number, product, evaluate=False)
        if product.is_Add and number != 1
        else number * product
    )
