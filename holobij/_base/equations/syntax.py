"""The syntax tree of equations, and the rules on letters that hold for every reader."""

from collections.abc import Collection, Iterable, Sequence
from typing import Literal, NamedTuple, TypeAlias

USUAL_VARIABLES = ("z", "x", "t")
USUAL_MARKS = ("u", "v", "w")

Kind: TypeAlias = Literal[
    "number",
    "name",
    "quoted",  # a name in quotes, which is always a mark
    "group",  # brackets
    "sum",
    "product",
    "power",  # the base and the exponent
    "root",  # the base and the degree
    "negative",
    "reciprocal",
    "sequence",
]
Call: TypeAlias = tuple[str, ...]  # A(z, u) is ("A", "z", "u")


class Expression(NamedTuple):
    kind: Kind
    start: int  # its offset in the text
    text: str = ""  # of a number or a name
    parts: tuple["Expression", ...] = ()


class Use(NamedTuple):
    """A name that is no call. It comes before a "term" in y(z^2), and a "sum" in y(1 + z)."""

    name: str
    before: Literal["term", "sum", ""]
    start: int


class Equation(NamedTuple):
    """In the two sides, the call `B(z)` is the name B."""

    left: Expression
    right: Expression | None  # None where there is no =
    names: dict[str, int]  # where each first comes, without those in quotes
    quoted: dict[str, int]
    calls: dict[Call, int]
    uses: list[Use]


def written(call: Call) -> str:
    return f"{call[0]}({', '.join(call[1:])})"


def usual_variable(letters: Sequence[str]) -> str | None:
    """The likeliest to be the variable, among a function's arguments."""
    return next((name for name in (*USUAL_VARIABLES, *letters) if name in letters), None)


def clashing_calls(calls: Iterable[Call]) -> tuple[Call, Call] | None:
    """A(z) may be short for A(z, u), but A(z, v) is another series."""
    longest: dict[str, Call] = {}
    for call in sorted(calls, key=len, reverse=True):
        if (other := longest.setdefault(call[0], call))[: len(call)] != call:
            return other, call
    return None


def doubtful_use(
    uses: Sequence[Use], unknowns: Collection[str], functions: Collection[str], known: set[str]
) -> Use | None:
    """A name before a bracket that may be a function there, and not a factor.

    `functions` are the unknowns that need a * before any bracket, and `known` are surely factors.
    """
    factors = {*USUAL_MARKS, *(use.name for use in uses if not use.before)}

    def is_doubtful(use: Use) -> bool:
        if use.name in unknowns:
            return use.before == "term" or use.name in functions
        return use.name not in known and (use.before == "term" or use.name not in factors)

    doubtful = (use for use in uses if use.before and is_doubtful(use))
    return min(doubtful, key=lambda use: use.name not in unknowns, default=None)
