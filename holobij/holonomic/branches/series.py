"""Truncated Laurent series, which track their own precision."""

from collections.abc import Sequence
from typing import Any

from holobij.holonomic.operators.arithmetic import convolution


class NoLeadingTermError(ArithmeticError):
    """A divisor, or what is under a root, is 0 to the precision that is known."""


class TruncatedSeries:
    """z^low (t0 + t1 z + ...) + O(z^end), where t0 is not 0. It is true if it has such a term."""

    def __init__(self, domain: Any, terms: Sequence[Any], low: int = 0) -> None:
        zeros = next((k for k, term in enumerate(terms) if term), len(terms))
        self.domain, self.terms, self.low = domain, list(terms[zeros:]), low + zeros

    @staticmethod
    def exact(domain: Any, terms: Sequence[Any], length: int, low: int = 0) -> "TruncatedSeries":
        """A polynomial, with `length` terms from its first."""
        found = TruncatedSeries(domain, terms, low)
        return TruncatedSeries(domain, (found.terms + [domain.zero] * length)[:length], found.low)

    @property
    def end(self) -> int:
        return self.low + len(self.terms)

    def between(self, start: int, stop: int) -> list[Any]:
        """The coefficients from z^start to before z^stop, which must all be known."""
        assert stop <= self.end
        zeros = [self.domain.zero] * (min(self.low, stop) - start)
        return zeros + self.terms[max(start - self.low, 0) : max(stop - self.low, 0)]

    def cut(self, end: int) -> "TruncatedSeries":
        """Forget the terms from z^end on."""
        return TruncatedSeries(
            self.domain, self.terms[: max(end - self.low, 0)], min(self.low, end)
        )

    def scaled(self, number: Any) -> "TruncatedSeries":
        return TruncatedSeries(
            self.domain, [term and term * number for term in self.terms], self.low
        )

    def inflated(self, power: int) -> "TruncatedSeries":
        """Put z^power for z."""
        terms = [self.domain.zero] * (power * len(self.terms))
        terms[::power] = self.terms
        return TruncatedSeries(self.domain, terms, power * self.low)

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __neg__(self) -> "TruncatedSeries":
        return TruncatedSeries(self.domain, [-term for term in self.terms], self.low)

    def __add__(self, other: "TruncatedSeries") -> "TruncatedSeries":
        low, end = min(self.low, other.low), min(self.end, other.end)
        pairs = zip(self.between(low, end), other.between(low, end), strict=True)
        return TruncatedSeries(self.domain, [a + b for a, b in pairs], low)

    def __sub__(self, other: "TruncatedSeries") -> "TruncatedSeries":
        return self + -other

    def __mul__(self, other: "TruncatedSeries") -> "TruncatedSeries":
        terms = convolution(self.terms, other.terms, self.domain)
        return TruncatedSeries(self.domain, terms, self.low + other.low)

    def __truediv__(self, other: "TruncatedSeries") -> "TruncatedSeries":
        return self * other.inverse()

    def __pow__(self, exponent: int) -> "TruncatedSeries":
        """The exponent is not 0, since the result would have no defined precision."""
        base = result = self if exponent > 0 else self.inverse()
        for bit in f"{abs(exponent):b}"[1:]:
            result = result * result * base if bit == "1" else result * result
        return result

    def inverse(self) -> "TruncatedSeries":
        """By Newton iteration, which doubles the number of terms in each round."""
        if not self:
            raise NoLeadingTermError
        found = [self.domain.one / self.terms[0]]
        while (known := len(found)) < len(self.terms):
            excess = convolution(self.terms, found + [self.domain.zero] * known, self.domain)
            found += [-term for term in convolution(excess[known:], found, self.domain)]
        return TruncatedSeries(self.domain, found, -self.low)

    def root(self, degree: int, first: Any) -> "TruncatedSeries":
        """The root with this first term. The degree must divide `low`.

        If r is that root of s, then degree * s r' = s' r, which gives each term from those before.
        """
        found, own = [first], self.terms
        for n in range(1, len(own)):
            parts = ((k - degree * (n - k)) * own[k] * found[n - k] for k in range(1, n + 1))
            found.append(sum(parts, self.domain.zero) / (degree * n * own[0]))
        return TruncatedSeries(self.domain, found, self.low // degree)
