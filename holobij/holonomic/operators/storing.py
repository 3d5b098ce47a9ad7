"""sympy's rings can be neither pickled nor copied, so results store and compare expressions."""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from typing import Any, TypeAlias

import sympy

from holobij.holonomic.operators.arithmetic import field_of

StoredDomain: TypeAlias = tuple[bool, tuple[Any, ...], tuple[Any, ...]]
StoredPolynomials: TypeAlias = tuple[StoredDomain, tuple[Any, ...], list[Any]]


class ComparedByValue(ABC):
    """Two results of one kind are equal if they state the same thing, in the same letters."""

    @abstractmethod
    def _statement(self) -> Hashable: ...

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ComparedByValue):
            return NotImplemented
        return type(self) is type(other) and self._statement() == other._statement()

    def __hash__(self) -> int:
        return hash(self._statement())


def stored_domain(domain: Any) -> StoredDomain:
    """Whether it is a field, the algebraic numbers in it, and its parameters."""
    ground, parameters = (domain.domain, domain.symbols) if domain.is_Composite else (domain, ())
    return ground.is_Field, tuple(ground.orig_ext) if ground.is_AlgebraicField else (), parameters


def restored_domain(stored: StoredDomain) -> Any:
    is_field, numbers, parameters = stored
    return field_of(numbers, parameters) if is_field else sympy.ZZ


def stored_polynomials(polynomials: list[Any]) -> StoredPolynomials:
    """Store polynomials that share one ring."""
    ring = polynomials[0].ring
    terms = [{powers: ring.domain.to_sympy(c) for powers, c in p.items()} for p in polynomials]
    return stored_domain(ring.domain), ring.symbols, terms


def restored_polynomials(stored: StoredPolynomials) -> list[Any]:
    domain, symbols, terms = stored
    ring = sympy.ring(symbols, restored_domain(domain))[0]
    return [ring({powers: ring.domain.from_sympy(c) for powers, c in p.items()}) for p in terms]
