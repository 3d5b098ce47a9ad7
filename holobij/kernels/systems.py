"""A `grammars.system.System` as arrays."""

from typing import NamedTuple

from holobij.kernels.primitives import Array

NONE = -1  # in place of a state or a token


class Rules(NamedTuple):
    """State 0 is the root. A state is a pair if it has a left part, and else a choice."""

    lefts: Array
    rights: Array
    least: Array  # no object of the state has a size outside these two
    greatest: Array
    firsts: Array  # a state has the options from firsts[state] up to firsts[state + 1]
    tokens: Array  # the rest are by option
    sizes: Array
    thens: Array


def splits(rules: Rules, state: int, size: int) -> tuple[int, int]:
    """The least and the greatest size that the left part of a pair may have."""
    left, right = rules.lefts[state], rules.rights[state]
    return (
        max(rules.least[left], size - rules.greatest[right]),
        min(rules.greatest[left], size - rules.least[right]),
    )
