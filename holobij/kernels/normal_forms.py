"""A `NormalForm` as arrays, and the sizes at which its states have objects."""

from typing import NamedTuple

from holobij.kernels.primitives import Array

NONE = -1  # in place of a state or a token


class StateArrays(NamedTuple):
    """State 0 is the root. A state is a pair if it has a left part, and else a choice."""

    lefts: Array
    rights: Array
    least: Array  # no object of the state has a size outside these two
    greatest: Array
    firsts: Array  # a state has the options from firsts[state] up to firsts[state + 1]
    tokens: Array  # the rest are by option
    sizes: Array
    thens: Array


def splits(rules: StateArrays, state: int, size: int) -> tuple[int, int]:
    """The least and the greatest size that the left part of a pair may have."""
    left, right = rules.lefts[state], rules.rights[state]
    return (
        max(rules.least[left], size - rules.greatest[right]),
        min(rules.greatest[left], size - rules.least[right]),
    )


def find_sizes(
    rules: StateArrays, order: Array, steps: Array, exists: Array, start: int, stop: int
) -> None:
    """Say which states have an object, at each of these sizes. The earlier sizes are known.

    The sizes of a state differ by multiples of its step.
    """
    for size in range(start, stop):
        for state in order:
            is_in_range = rules.least[state] <= size <= rules.greatest[state]
            if is_in_range and (size - rules.least[state]) % steps[state] == 0:
                exists[state][size] = first_choice(rules, exists, state, size, 0) != NONE


def first_choice(rules: StateArrays, exists: Array, state: int, size: int, at_least: int) -> int:
    """The first that leads to an object: an option's place, or the size of a pair's left part."""
    if rules.lefts[state] != NONE:
        low, high = splits(rules, state, size)
        left, right = exists[rules.lefts[state]], exists[rules.rights[state]]
        for split in range(max(low, at_least), high + 1):
            if left[split] and right[size - split]:
                return split
        return NONE
    for option in range(rules.firsts[state] + at_least, rules.firsts[state + 1]):
        then, rest = rules.thens[option], size - rules.sizes[option]
        if (rest == 0) if then == NONE else (rest >= 0 and exists[then][rest]):
            return option - rules.firsts[state]
    return NONE
