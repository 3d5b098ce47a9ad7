"""Splitting a text into its equations."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from holobij.holonomic.oeis import blanked, links, require_a_series, without_words

_ENVIRONMENT = re.compile(
    r"\\begin\{array\}\{\w*\}|\\(?:begin|end)\{\w+\*?\}|\\left\\\{|\\right\.|\\text\{\s*and\s*\}"
    r"|\\(?:label|tag\*?)\{[^{}]*\}|\\(?:displaystyle|nonumber|notag)\b|(?<=\\\\)\[[-\d.]+\w\w\]|#.*"
)
_MARKS = re.compile(
    r"""(?P<line>\\\\|[\r\n]|(?<=[\s,])(?:and|where|with)(?=\s))
    |\\.|(?<=\d),(?=\d)  # neither a space in LaTeX nor a comma in a number ends an equation
    |(?P<stop>[,;])|(?P<open>[(\[{])|(?P<close>[)\]}])""",
    re.VERBOSE,
)
_WORD_ON_THE_LEFT = re.compile(
    r"[\s$&]*([A-Z][a-z]{2,}\d*|[A-Za-z]\d+)\s*(?:\([\w\s,]+\))?\s*&?:?="
)


class Statements(NamedTuple):
    equations: list[str]
    words: frozenset[str]  # names of several characters, which the equations define
    is_formula: bool  # the heading says that what follows is the series itself
    unknown: str | None  # these two as a heading names them
    variable: str | None
    chains: list[list[str]]  # in an OEIS line, the ways in which each equation is given


def statements_of(text: str) -> Statements:
    text, heading = without_words(_ENVIRONMENT.sub(blanked, text))
    require_a_series(text)
    equations = _equations(_with_round_calls(_unwrapped(text)), bool(heading)) or [text]
    says_satisfies, unknown, variable = heading or (True, None, None)
    chains = [links(e, not k and not says_satisfies) for k, e in enumerate(equations) if heading]
    equations = [chain[0] for chain in chains] or equations
    is_formula = not says_satisfies and "=" not in equations[0]
    bare = [each for each in equations[is_formula:] if "=" not in each]
    if bare and len(bare) < len(equations):
        raise ValueError(
            f"{bare[0].strip()!r} is no equation, since it has no =: write out its formula"
        )
    defined = (found[1] for found in map(_WORD_ON_THE_LEFT.match, equations) if found)
    words = frozenset(word for word in defined if equations[1:] or _is_no_product(word, text))
    return Statements(equations, words, is_formula, unknown, variable, chains)


def other_readings(text: str) -> Iterator[str]:
    """The text of an OEIS line, with each later link of a chain in the place of the first."""
    found = statements_of(text)
    for place, chain in enumerate(found.chains):
        for link in chain[1:]:
            equations = [*found.equations[:place], link, *found.equations[place + 1 :]]
            yield f"G.f.{':' if found.is_formula else ' satisfies'} {'; '.join(equations)}"


def _is_no_product(word: str, equation: str) -> bool:
    """In one equation, Bxz is a product, as is Bab if B comes alone, and y2 may be y^2."""
    rest = equation.replace(word, "")
    has_unknown = word[0] in rest or ("y" in word and "y" in rest)
    return bool(re.fullmatch("[A-Z][a-wy]{2,}", word)) and not has_unknown


def _unwrapped(text: str) -> str:
    """Maple and Mathematica put a system in braces."""
    wrapped = re.fullmatch(r"\s*(?:\{([^{}]*=[^{}]*)\}|\[([^\[\]]*=[^\[\]]*)\])[\s.;]*", text)
    return (wrapped[1] or wrapped[2]) if wrapped else text


def _with_round_calls(text: str) -> str:
    """Mathematica writes B[z]. In a text with no such call, square brackets only group."""
    is_mathematica = re.search(r"\b[A-Zy]\[[xzt]\]", text) and "\\" not in text
    return text.translate(str.maketrans("[]", "()")) if is_mathematica else text


def _equations(text: str, is_oeis: bool) -> list[str]:
    """A line goes on with the equation before it, unless each of the two has its own =."""
    equations: list[str] = []
    for before, piece in _pieces(text):
        if not re.sub(r"\\(?:q?quad|[,;:! \[\]()])|[\s$&.]", "", piece):
            continue
        is_new = not equations or re.search("[,;a-z]" if is_oeis else "[,;]", before)
        if is_new or ("=" in equations[-1] and "=" in piece.lstrip(" \t&")[1:]):
            equations.append(piece)
        else:
            equations[-1] += before.replace("\\\\", "  ") + piece
    return equations


def _pieces(text: str) -> Iterator[tuple[str, str]]:
    """Yield what lies between separators outside brackets, each after the separators before it."""
    depth, start, before = 0, 0, ""
    for mark in _MARKS.finditer(text):
        depth += (mark.lastgroup == "open") - (mark.lastgroup == "close")
        if depth == 0 and mark.lastgroup in ("line", "stop"):
            piece = text[start : mark.start()]
            yield before, piece
            start, before = mark.end(), (mark[0] if piece.strip() else before + mark[0])
    yield before, text[start:]
