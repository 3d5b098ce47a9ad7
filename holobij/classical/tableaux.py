"""What a standard tableau is, and its statistics. A tableau is a tuple of rows, longest first."""

from collections.abc import Iterable
from itertools import chain, pairwise
from operator import lt

from holobij.classical.tuples import Blocks, Numbers, are_blocks, count_from_one, increases
from holobij.structure.statistics import by_their_names


def tableau_fault(value: object) -> str | None:
    if not are_blocks(value):
        return "a tableau is a tuple of rows, each a tuple of one or more integers"
    if not count_from_one(chain(*value)):
        return f"a tableau needs each of 1 to {sum(shape_of(value))} once"
    if not all(map(increases, value)):
        return "the rows of a tableau must increase"
    for above, row in pairwise(value):
        if len(row) > len(above):
            return "no row of a tableau may be longer than the one above it"
        if not all(map(lt, above, row)):
            return "the columns of a tableau must increase"
    return None


def shape_of(tableau: Blocks) -> Numbers:
    return tuple(map(len, tableau))


def row_word(tableau: Blocks) -> list[int]:
    """The row of each entry in turn, from 0."""
    word = [0] * sum(shape_of(tableau))
    for row, entries in enumerate(tableau):
        for entry in entries:
            word[entry - 1] = row
    return word


def with_row_word(word: Iterable[int]) -> Blocks:
    tableau: list[list[int]] = []
    for entry, row in enumerate(word, 1):
        if row == len(tableau):
            tableau.append([])
        tableau[row].append(entry)
    return tuple(map(tuple, tableau))


def rows(tableau: Blocks) -> int:
    return len(tableau)


def columns(tableau: Blocks) -> int:
    return len(tableau[0]) if tableau else 0


def odd_columns(tableau: Blocks) -> int:
    """The columns of odd length."""
    return sum(shape_of(tableau)[::2]) - sum(shape_of(tableau)[1::2])


def descents(tableau: Blocks) -> int:
    """The entries k such that k + 1 is in a lower row."""
    return sum(a < b for a, b in pairwise(row_word(tableau)))


def major_index(tableau: Blocks) -> int:
    """The sum of the descents."""
    return sum(entry for entry, (a, b) in enumerate(pairwise(row_word(tableau)), 1) if a < b)


TABLEAU_STATISTICS = by_their_names(rows, columns, odd_columns, descents, major_index)
