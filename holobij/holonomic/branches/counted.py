"""The counts of a class as the terms of a series, as far as they are cheap."""

import time
from collections.abc import Mapping
from typing import Any

import sympy

from holobij._base.graphs import parts_first
from holobij.classes.abilities import fast_operations
from holobij.classes.counts import census, count
from holobij.classes.family import Family
from holobij.classes.nodes import Marked, Node

_FEWEST_SIZES, _MOST_SIZES = 4, 100
_MOST_MONOMIALS = 300  # in all the terms
_MOST_LISTED = 20_000  # objects
_MOST_GENERATED, _MOST_GENERATED_SIZES = 2000, 13  # a generator may sift n! values for a few
_PATIENCE = 1.0  # seconds for one size; only a user's function that is far from quick takes that


def counted_term(node: Node, size: int, values: Mapping[str, Any]) -> Any:
    """A count, as a polynomial in the marks that have no value."""
    point = {mark: values.get(mark, sympy.Symbol(mark)) for mark in node.marks}
    entries = census(node, size, [mark for mark, value in point.items() if value != 1])
    return sympy.Add(*(n * sympy.prod(point[u] ** k for u, k in m.items()) for m, n in entries))


def counted_terms(node: Node, values: Mapping[str, Any]) -> list[Any]:
    """The first counts, up to the size that spends one of the budgets."""
    parts = parts_first(node, lambda part: part.parts)
    measured = {mark for part in parts if isinstance(part, Marked) for mark in part.statistics}
    is_listed = not fast_operations(node).count or any(values.get(mark) != 1 for mark in measured)
    is_generated = any(
        isinstance(part, Family) and not fast_operations(part).count for part in parts
    )
    terms, monomials, listed = list[Any](), 0, 0
    for size in range(_MOST_GENERATED_SIZES if is_generated else _MOST_SIZES):
        start = time.monotonic()
        terms.append(counted_term(node, size, values))
        monomials += len(sympy.Add.make_args(terms[-1]))
        listed += max(count(part, size, {}) for part in parts) if is_listed else 0
        is_spent = listed > (_MOST_GENERATED if is_generated else _MOST_LISTED)
        is_stuck = time.monotonic() - start > _PATIENCE
        if len(terms) >= _FEWEST_SIZES and (is_spent or is_stuck or monomials > _MOST_MONOMIALS):
            break
    return terms
