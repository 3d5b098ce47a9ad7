"""Splitting an equation, as typed or as pasted from a paper, into tokens."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from holobij.holonomic.letters import GREEK

_FUNCTIONS = "(?:arc)?(?:sin|cos|tan)h?|exp|log|ln|abs|diff|int|sum|prod|(?i:[mp]?set|seq|cyc)"
_FONT = r"\\math(?:cal|scr|frak|bf|sf|rm|it)\s*"
_SUBSCRIPT = r"(?:_\{\w+\}|_\d+|_[A-Za-z]|[₀-₉]+)?"
_PATTERN = re.compile(
    rf"""(?P<skip>[\s$&]+|[.,;]\s*(?:\$+|\\[\])])?\s*$
        |\\(?:left|right|[bB]igg?[lr]?|q?quad|[,;:!\ \[\]()]))
    |(?P<root>\\?(?i:sqrt|cbrt)|[√∛])
    |(?P<function>\\?(?<![A-Za-z])(?:{_FUNCTIONS})(?![A-Za-z])|(?:{_FUNCTIONS}|Sum|Product|Integral|sqr)(?=[(\[_])
        |(?i:series_?reversion)|O(?=\([a-z][\^*²³⁴-⁹]))
    |(?P<fraction>\\[cdt]?frac)
    |(?P<times>\*(?!\*)|[·⋅×∗]|\\cdot(?!s)|\\times)
    |(?P<power>\^|\*\*)
    |(?P<superscript>[⁰¹²³⁴-⁹]+)
    |(?P<number>[0-9]+\.[0-9]+|\.[0-9]+|[0-9]+)
    |(?P<name>(?:{_FONT}\{{[A-Za-z]\}}|\\?(?:{GREEK})|[^\W\d_⁰¹²³⁴-⁹₀-₉]){_SUBSCRIPT})
    |(?P<minus>[-−–])|(?P<plus>\+)|(?P<over>[/÷])|(?P<equals>==?|:=)
    |(?P<open>[(\[{{])|(?P<close>[)\]}}])|(?P<comma>,)|(?P<prime>['′’])""",
    re.VERBOSE,
)
_GOES_ON = re.compile(r"[a-w\d]")  # after a word: then it is only the start of another
_EXPONENT = re.compile(r"[eE][-+]?\d")


class Token(NamedTuple):
    kind: str
    text: str
    column: int
    end: int  # its last column


def tokenize(text: str, words: Collection[str] = ()) -> list[Token]:
    """But for `words`, each letter is a name, so `2uz` is a product. The last token is `end`."""
    longest_first = sorted(words, key=len, reverse=True)
    return [*_scan(text, longest_first), Token("end", "the end", len(text) + 1, len(text))]


def require_no_words(equations: Sequence[tuple[str, list[Token]]], given: Collection[str]) -> None:
    """Letters in a row are a product if all but one are known as letters, or all are among t to z.

    x, y and z are known, as are the `given` ones, those that stand alone and those of a product.
    """
    rows = [row for text, tokens in equations for row in _rows(text, tokens)]
    known = {*"xyz", *given, *(row[0] for row in rows if len(row) == 1)}
    for _ in range(2):
        words = [r for r in rows if sum(x not in known for x in r) > 1 and {*r} - {*"tuvwxyz"}]
        known.update(*(row for row in rows if row not in words))
    if words:
        raise ValueError(
            f"{''.join(words[0])!r} is no formula: leave out words, call a series by one letter, "
            f"and write {'*'.join(words[0])} for a product"
        )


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


def _scan(text: str, words: list[str]) -> Iterator[Token]:
    place = 0
    while place < len(text):
        word = next((word for word in words if text.startswith(word, place)), "")
        if word and not _GOES_ON.match(text, place + len(word)):
            yield Token("name", word, place + 1, place := place + len(word))
            continue
        found, column = _PATTERN.match(text, place), place + 1
        if found is None or found.lastgroup is None or _is_a_false_letter(found):
            raise ValueError(f"unexpected {text[place]!r} at column {column} of the equation")
        # This turns superscripts into digits, and a PDF's italic letters into plain ones.
        kind, spelling = found.lastgroup, unicodedata.normalize("NFKC", found[0])
        if kind == "function":
            hint = "; the reversion y of f solves f(y) = x" if "eversion" in spelling else ""
            raise ValueError(
                f"the equation is not algebraic: it has {spelling} at column {column}{hint}"
            )
        if kind == "prime":
            raise ValueError(f"the equation is not algebraic: a derivative at column {column}")
        if kind == "name" and text[found.end() : found.end() + 1].isdecimal():
            raise ValueError(
                f"a digit follows {spelling} at column {column}: write {spelling}^2 for a power, "
                f"{spelling}_2 for an index, or {spelling}*2 for a product"
            )
        if kind == "number" and _EXPONENT.match(text, found.end()):
            raise ValueError(
                f"write the number at column {column} in full, or e as a factor with *"
            )
        place = found.end()
        if kind == "superscript":
            yield Token("power", "^", column, place)
            kind = "number"
        if kind != "skip":
            plain = re.sub(_FONT + r"|[\\{}]", "", spelling) if kind == "name" else spelling
            yield Token(kind, plain, column, place)


def _is_a_false_letter(found: re.Match[str]) -> bool:
    """To `re`, signs such as ½ and ⁿ are letters."""
    return found.lastgroup == "name" and unicodedata.category(found[0][0]) in ("Lm", "Nl", "No")
