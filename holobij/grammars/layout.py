"""From the tokens of an object to its words, and from those to its text."""

from enum import Enum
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


class Break(Enum):
    """The words of a language whose blocks are indented."""

    NEWLINE, INDENT, DEDENT = "newline", "indent", "dedent"


Word: TypeAlias = str | Break


class Layout(NamedTuple):
    separator: str = ""
    has_breaks: bool = False

    def joined(self, words: list[Any]) -> str:
        if not self.has_breaks:
            return self.separator.join(words)
        text, depth, is_line_start = [], 0, True
        for word in words:
            if word is Break.NEWLINE:
                text.append("\n")
                is_line_start = True
            elif isinstance(word, Break):
                depth += 1 if word is Break.INDENT else -1
            else:
                text += "    " * depth if is_line_start else self.separator, word
                is_line_start = False
        return "".join(text)
