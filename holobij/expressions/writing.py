"""From the tokens of an object to the words of its text."""

from typing import Any, NamedTuple, TypeAlias

# For each token that can come at some place: its words, last first. Where an operand is due, the
# list has the plans for that place.
Plans: TypeAlias = dict[int, list[Any]]


class Notation(NamedTuple):
    plans: Plans
    separator: str | None = ""  # between the words, or None if a layout joins them in its own way


def written(tokens: list[int], plans: Plans) -> list[Any]:
    words = []
    waiting: list[Any] = [plans, plans]  # the first stops the last run of words
    for token in tokens:
        waiting += waiting.pop()[token]
        while type(waiting[-1]) is not dict:
            words.append(waiting.pop())
    return words
