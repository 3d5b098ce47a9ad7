"""Splitting an equation, as typed or as pasted from a paper, into tokens."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from typing import NamedTuple

from holobij.holonomic.letters import GREEK

_FUNCTIONS = "(?:arc)?(?:sin|cos|tan)h?|exp|log|ln|abs|diff|int|sum|prod|(?i:[mp]?set|seq|cyc)"
_FONT = r"\\math(?:cal|scr|frak|bf|sf|rm|it)\s*"
_SUBSCRIPT = r"(?:_\{\w+\}|_\d+|_[A-Za-z]|[₀-₉]+)?"
_NAME = rf"(?:{_FONT}\{{[A-Za-z]\}}|\\?(?:{GREEK})|[^\W\d_⁰¹²³⁴-⁹₀-₉]){_SUBSCRIPT}"
_PATTERN = rf"""(?P<skip>[\s$&]+|[.,;]\s*(?:\$+|\\[\])])?\s*$
        |\\(?:left|right|[bB]igg?[lr]?|q?quad|[,;:!\ \[\]()]))
    |(?P<root>\\?(?i:sqrt|cbrt)|[√∛])|(?P<reversion>(?i:series_?reversion))
    |(?P<function>\\?(?<![A-Za-z])(?:{_FUNCTIONS})(?![A-Za-z])|O(?=\([a-z][\^*²³⁴-⁹])
        |(?:{_FUNCTIONS}|Sum|Product|Integral|sqr)(?=[(\[_]))
    |(?P<fraction>\\[cdt]?frac)|(?P<times>\*(?!\*)|[·⋅×∗]|\\cdot(?!s)|\\times)
    |(?P<power>\^|\*\*)|(?P<superscript>[⁰¹²³⁴-⁹]+)
    |(?P<rounded>[0-9.]++[eE][-+]?\d)|(?P<number>[0-9]*\.[0-9]+|[0-9]+)
    |(?P<indexed>(?>{_NAME})(?=\d))|(?P<name>{_NAME})
    |(?P<minus>[-−–](?![-−–]))|(?P<plus>\+)|(?P<over>[/÷])|(?P<equals>==?|:=)
    |(?P<open>[(\[{{])|(?P<close>[)\]}}])|(?P<comma>,)|(?P<prime>['′’])|(?P<stray>.)"""
_REFUSED = {  # each message is given the text and its column
    "stray": "unexpected {0!r} at column {1} of the equation",
    "function": "the equation is not algebraic: it has {0} at column {1}",
    "reversion": "write out {0} at column {1}: the reversion y of f solves f(y) = x",
    "prime": "the equation is not algebraic: a derivative at column {1}",
    "rounded": "write the number at column {1} in full, or e as a factor with *",
    "indexed": "a digit follows {0} at column {1}: write {0}^2 for a power, {0}_2 for an index, "
    "or {0}*2 for a product",
}


class Token(NamedTuple):
    kind: str
    text: str
    column: int
    end: int  # its last column


def tokenize(text: str, words: Collection[str] = ()) -> list[Token]:
    """But for `words`, each letter is a name, so `2uz` is a product. The last token is `end`."""
    own = "|".join(map(re.escape, sorted(words, key=len, reverse=True))) or "(?!)"
    tokens = []
    for found in re.finditer(rf"(?P<word>(?:{own})(?![a-w\d_]))|{_PATTERN}", text, re.VERBOSE):
        kind, column = str(found.lastgroup).replace("word", "name"), found.start() + 1
        if kind == "name" and unicodedata.category(found[0][0]) in ("Lm", "Nl", "No"):
            kind = "stray"  # to `re`, signs such as ½ and ⁿ are letters
        if kind in _REFUSED:
            raise ValueError(_REFUSED[kind].format(found[0], column))
        # This turns superscripts into digits, and a PDF's italic letters into plain ones.
        spelling = unicodedata.normalize("NFKC", found[0])
        if kind == "superscript":
            tokens.append(Token("power", "^", column, found.end()))
        if kind != "skip":
            plain = re.sub(_FONT + r"|[\\{}]", "", spelling) if kind == "name" else spelling
            tokens.append(Token(kind.replace("superscript", "number"), plain, column, found.end()))
    return [*tokens, Token("end", "the end", len(text) + 1, len(text))]


def known_letters(equations: Sequence[tuple[str, list[Token]]], given: Collection[str]) -> set[str]:
    """x, y, z, the given ones, those that stand alone, and those of a product with these."""
    rows = [row for text, tokens in equations for row in _rows(text, tokens)]
    known = {*"xyz", *given, *(row[0] for row in rows if len(row) == 1)}
    return known.union(*(row for row in rows if _is_a_product(row, known)))


def require_no_words(text: str, tokens: list[Token], known: set[str]) -> None:
    if word := next((row for row in _rows(text, tokens) if not _is_a_product(row, known)), None):
        raise ValueError(
            f"{''.join(word)!r} is no formula: leave out words, call a series by one letter, "
            f"and write {'*'.join(word)} for a product"
        )


def _is_a_product(row: list[str], known: set[str]) -> bool:
    return sum(letter not in known for letter in row) < 2 or {*row} <= {*"tuvwxyz"}


def _rows(text: str, tokens: list[Token]) -> list[list[str]]:
    """The names that touch each other. One with a backslash or an index stands alone."""
    rows, end = list[list[str]](), -1
    for token in (token for token in tokens if token.kind == "name"):
        is_plain = text[token.column - 1 : token.end].isalpha()
        if not is_plain or token.column != end + 1:
            rows.append([])
        rows[-1].append(token.text)
        end = token.end if is_plain else -1
    return rows
