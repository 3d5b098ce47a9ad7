"""From the tokens of an object to its text."""

from collections.abc import Mapping
from enum import Enum
from typing import Any, NamedTuple, TypeAlias


class Break(Enum):
    """The words of a language whose blocks are indented."""

    NEWLINE, INDENT, DEDENT = "newline", "indent", "dedent"


Word: TypeAlias = str | Break

# What is due next: one object, a list, or the rest of a list.
OPERAND, ITEMS, _MORE_ITEMS = range(3)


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


def written(tokens: list[int], plans: Mapping[int, list[Any]], end: int) -> list[Word]:
    """A token's plan has its words, and what is due between them, last first."""
    words: list[Word] = []
    waiting: list[Any] = [OPERAND, OPERAND]  # the first stops the last run of words
    for token in tokens:
        due = waiting.pop()
        if token != end:
            if due != OPERAND:
                waiting.append(_MORE_ITEMS)
                if due == _MORE_ITEMS:
                    words.append(", ")
            waiting += plans[token]
        while type(waiting[-1]) is not int:
            words.append(waiting.pop())
    return words
