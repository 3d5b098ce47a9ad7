"""Splitting a text into its equations. Whatever is dropped turns to spaces, so places are kept."""

import re
from collections.abc import Iterator
from typing import TypeAlias

from holobij._base.scanner import BREAKS, COMMENT

Span: TypeAlias = tuple[int, int]

_MARKUP = re.compile(
    r"\\begin\{array\}\{\w*\}|\\(?:begin|end)\{\w+\*?\}|\\left\\\{|\\right\.|\\text\{\s*and\s*\}"
    r"|\\(?:label|tag\*?)\{[^{}]*\}|\\(?:displaystyle|nonumber|notag)\b|(?<=\\\\)\[[-\d.]+\w\w\]"
    rf"|{COMMENT}|\ufeff"
)
_WRAPPED = re.compile(r"\s*+(?:(\{[^{}=]*+=[^{}]*+\})|(\[[^\[\]=]*+=[^\[\]]*+\]))[\s.;]*+")
_SEPARATORS = re.compile(
    rf"""(?P<line>\\\\|[{BREAKS}]|(?<=[\s,])(?:and|where|with)(?=\s))
    |\\.|(?<=\d),(?=\d)  # neither a space in LaTeX nor a comma in a number ends an equation
    |(?P<stop>[,;])|(?P<open>[(\[{{])|(?P<close>[)\]}}])""",
    re.VERBOSE,
)
_BLANK = re.compile(r"(?:\\(?:q?quad|[,;:! \[\]()])|[\s$&.])*+")


def blanked(found: re.Match[str]) -> str:
    return " " * len(found[0])


def without_markup(text: str) -> str:
    """Drop comments, and LaTeX's environments and labels."""
    return _MARKUP.sub(blanked, text)


def with_plain_brackets(text: str) -> str:
    """Maple and Mathematica put a system in braces, and Mathematica writes B[z] for B(z)."""
    if wrapped := _WRAPPED.fullmatch(text):
        start, end = wrapped.span(wrapped.lastindex or 0)
        text = f"{text[:start]} {text[start + 1 : end - 1]}"
    is_mathematica = re.search(r"\b[A-Zy]\[[xzt]\]", text) and "\\" not in text
    return text.translate(str.maketrans("[]", "()")) if is_mathematica else text


def equation_spans(text: str, at_every_word: bool = False) -> list[Span]:
    """A line goes on with the equation before it, unless each of the two has its own =.

    So does what follows "and", "where" or "with", unless `at_every_word` is true.
    """
    spans: list[Span] = []
    is_new, has_equals = True, False
    for separator, start, end in _pieces(text):
        is_new |= separator in (",", ";") or (at_every_word and separator.isalpha())
        if _BLANK.fullmatch(piece := text[start:end]):
            continue
        if is_new or (has_equals and "=" in piece.lstrip(" \t&")[1:]):
            spans.append((start, end))
            has_equals = False
        spans[-1] = spans[-1][0], end
        is_new, has_equals = False, has_equals or "=" in piece
    return spans


def _pieces(text: str) -> Iterator[tuple[str, int, int]]:
    """What lies between separators outside brackets, each with the separator before it."""
    depth, start, separator = 0, 0, ""
    for found in _SEPARATORS.finditer(text):
        depth += (found.lastgroup == "open") - (found.lastgroup == "close")
        if depth == 0 and found.lastgroup in ("line", "stop"):
            yield separator, start, found.start()
            start, separator = found.end(), found[0]
    yield separator, start, len(text)
