"""A user's weights on the constructors of a specification."""

from collections.abc import Collection, Mapping
from fractions import Fraction
from typing import Any

from holobij._base.arguments import weight
from holobij._base.text import brief
from holobij.classes.marks import Marks
from holobij.classes.specification.specification import Specification

Weights = tuple[tuple[int, Fraction], ...]  # by token, where it is not 1


def weights_by_token(specification: Specification, given: Any) -> Weights:
    """Read a user's weights. Those that reach one constructor multiply."""
    if not isinstance(given, Mapping | None):
        raise TypeError(f"weights must be a dict by constructor, not {brief(given)}")
    found: dict[int, Fraction] = {}
    for key, value in (given or {}).items():
        powers = dict.fromkeys(specification.named(key), 1) or specification.gains.get(key)
        if not powers:
            raise ValueError(f"weights has {brief(key)}, which is no constructor, type or mark")
        own = weight(value, f"the weight of {key}")
        for token, power in powers.items():
            found[token] = found.get(token, 1) * own**power
    return tuple(sorted((token, own) for token, own in found.items() if own != 1))


def require_no_marks_beside(weights: Collection[Any], marks: Marks) -> None:
    if weights and marks:
        raise ValueError("give either weights or the values of marks, and not both")
