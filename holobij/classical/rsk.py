"""The Robinson-Schensted correspondence: a permutation to its insertion and recording tableaux."""

from bisect import bisect_left

from holobij.algebra.bijection import Bijection
from holobij.classical.permutations import permutations
from holobij.classical.tableau_pairs import Pair, tableau_pairs
from holobij.classical.tableaux import row_word, with_row_word
from holobij.classical.tuples import Numbers


def insert(permutation: Numbers) -> Pair:
    """Each entry takes the place of the next larger one in a row, and bumps that one down."""
    rows: list[list[int]] = []
    grown = []
    for entry in permutation:
        depth = 0
        while depth < len(rows) and (row := rows[depth])[-1] > entry:
            place = bisect_left(row, entry)
            row[place], entry, depth = entry, row[place], depth + 1
        if depth == len(rows):
            rows.append([])
        rows[depth].append(entry)
        grown.append(depth)
    return tuple(map(tuple, rows)), with_row_word(grown)


def uninsert(pair: Pair) -> Numbers:
    """Empty the cells in the reverse of the order in which they came, and bump upwards."""
    rows, entries = [list(row) for row in pair[0]], []
    for depth in reversed(row_word(pair[1])):
        entry = rows[depth].pop()
        for row in reversed(rows[:depth]):
            place = bisect_left(row, entry) - 1
            row[place], entry = entry, row[place]
        entries.append(entry)
    return tuple(reversed(entries))


rsk = Bijection(
    permutations,
    tableau_pairs,
    insert,
    uninsert,
    name="rsk",
    statistics=[
        ("longest_increasing", "columns"),
        ("longest_decreasing", "rows"),
        ("descents", "q_descents"),
        ("inverse_descents", "p_descents"),
    ],
)
