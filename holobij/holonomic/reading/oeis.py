"""A line of the OEIS: its heading, its remarks and its chains of formulas."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from holobij._base.equations.layout import (
    Span,
    blanked,
    equation_spans,
    with_plain_brackets,
    without_markup,
)
from holobij._base.equations.syntax import usual_variable

_FUNCTION = r"[A-Za-z](?:\s*\([\w\s,]+\))?"
_HEADING = re.compile(
    rf"""\s*(?:%[FN]\s++A\d+\s++)?(?:(?:the|empirical|expansion\s++of)\s++)?
    (?:(?P<kind>[a-z]\.\s?|(?:ordinary|exponential)\s++)?(?:g\.\s?f\b\.?|generating\s++function)
      |expansion\s++of)\s*+:?
    (?:\s*+(?:(?P<alias>[A-Za-z])\s*+=\s*+)?(?P<function>{_FUNCTION})?
        (?:\s*+,?\s*+where\s++{_FUNCTION})?
        \s*+(?P<satisfies>satisfies)(?:\s++the\s++(?:\w+\s++)?equation)?\s*+:?
      |\s*+(?:=|is\b:?))?""",
    re.VERBOSE | re.IGNORECASE,
)
_REMARK = re.compile(
    r"""(?:\s[-–—]\s++_[^_]+_|\.\s++(?:[-–—]\s++[A-Z][a-z.]|\[)|\[(?:From|[Cc]orrected)\s|\(End\)
    |\s\[[A-Z][a-z]{3}[\w\s.,]*+\][\s.]*+\Z|\sis\s(?:the\s|g\.f\.)(?!.*=)).*""",
    re.VERBOSE | re.DOTALL,
)
_POWERS = re.compile(
    r"\sin (?:increasing |ascending )?powers of\s+([^\s.,;]+(?:\s++[-+*/^=]\s*+[^\s.,;]+)?)"
)
_IN_X_ALONE = r"(?:sqrt|[x\d\s.+*/^()-])++"
_CLOSED_FORM_FIRST = re.compile(
    rf"((?:\s*+{_FUNCTION}\s*+=)?{_IN_X_ALONE}),?\s*+and\s++satisfies\s"
)
_NUMBER = re.compile(r"\s*A\d{6}\s*")
_OF_TERMS = re.compile(  # a recurrence, or a(n) as a function of n
    r"\ba\(n\s*[-+]\s*\d+\).*a\(n\)|a\(n\).*\ba\(n\s*[-+]\s*\d+\)|\A\s*a\(n\)\s*=[^a]*\Z"
)


class Line(NamedTuple):
    text: str  # with spaces for the words, so that errors name the right columns
    spans: list[Span]  # of each equation, up to the first link of its chain
    chains: list[list[str]]  # the ways in which each equation is given
    is_formula: bool  # the first is the series itself, and no equation
    unknown: str | None  # as in "G.f. A(x) satisfies"
    variable: str | None  # from there too, or from "in powers of x"


def oeis_line(text: str) -> Line | None:
    """None if the text has no heading such as "G.f."."""
    if not (heading := _HEADING.match(text := without_markup(text))):
        _require_a_series(text)
        return None
    text = _REMARK.sub("", blanked(heading) + text[heading.end() :])
    if closed := _CLOSED_FORM_FIRST.match(text):
        text = closed[1]
    function, *arguments = re.findall(r"\w", heading["function"] or "") or [None]
    variable = usual_variable(arguments)
    if powers := _POWERS.search(text):
        text, variable = _POWERS.sub(blanked, text, 1), powers[1]
        if not variable.isalpha():
            raise ValueError(f"a series runs over the powers of a letter, not of {variable}")
    if (kind := (heading["kind"] or "o")[0].lower()) != "o":
        raise ValueError(
            f"this is an {kind}.g.f., whose coefficients are not the terms: leave out "
            "the heading to get its coefficients"
        )
    _require_a_series(text)
    text, is_equation = with_plain_brackets(text), bool(heading["satisfies"])
    spans = equation_spans(text, at_every_word=True) or [(0, len(text))]
    chains = [_links(text[a:b], not k and not is_equation) for k, (a, b) in enumerate(spans)]
    spans = [(a, a + len(chain[0])) for (a, _), chain in zip(spans, chains, strict=True)]
    is_formula = not is_equation and "=" not in chains[0][0]
    return Line(text, spans, chains, is_formula, heading["alias"] or function, variable)


def other_readings(text: str) -> Iterator[str]:
    """The text of an OEIS line, with each later link of a chain in the place of the first."""
    if line := oeis_line(text):
        firsts = [chain[0] for chain in line.chains]
        for place, chain in enumerate(line.chains):
            for link in chain[1:]:
                equations = [*firsts[:place], link, *firsts[place + 1 :]]
                yield f"G.f.{':' if line.is_formula else ' satisfies'} {'; '.join(equations)}"


def _require_a_series(text: str) -> None:
    """Refuse what else a user of the OEIS may well paste."""
    if _NUMBER.fullmatch(text):
        raise ValueError("holobij has no copy of the OEIS: paste the line with the G.f.")
    if _OF_TERMS.search(text):
        raise ValueError(
            "this is a formula for the terms, and not for their series: give the terms to guess"
        )


def _links(equation: str, may_be_a_formula: bool) -> list[str]:
    """In the OEIS, `f = g = h` gives one series in several ways. These are `f = g` and `f = h`."""
    first, *later = sides = re.split(r"(?<![=:<>])=(?!=|[^{}]*\})", equation)
    is_name = [
        bool(re.fullmatch(r"\s*+[^\W\d]\w*+\s*+(\([\w\s,]+\))?[\s.]*+", side)) for side in sides
    ]
    if may_be_a_formula and later and not any(is_name[:2]):
        if re.fullmatch(_IN_X_ALONE, first) and re.fullmatch(_IN_X_ALONE, later[0]):
            return sides
        if "0" not in (first.strip(), later[0].strip(" .")):
            raise ValueError(
                "the series may be either side, or what solves the equation: keep one side, or "
                'write "G.f. satisfies"'
            )
    return [equation] if all(is_name[:2]) or not later else [f"{first}={side}" for side in later]
