"""Drawing how many nodes of each arity a tree has."""

from typing import NamedTuple

from holobij.kernels.primitives import Array
from holobij.kernels.stream import Stream, Tables, draw

# The entries of `CountPlan.solving`.
SIZE, EDGES, FIRST, SECOND, FIRST_UNITS, SECOND_UNITS = range(6)


class CountPlan(NamedTuple):
    """One of three ways to draw counts.

    With a `direction`, table 0 gives the number of steps from the one vector. With `solving`, table
    i is the Poisson law of count i. With neither, table 0 chooses among the vectors.
    """

    vectors: Array  # end to end
    direction: Array
    solving: Array


def draw_counts(
    bits: Stream, plan: CountPlan, tables: Tables, arities: Array, counts: Array
) -> None:
    if len(plan.solving):
        mark = bits.begin()
        while not _draw_and_solve(bits, plan.solving, tables, arities, counts):
            bits.reject(mark)
    elif len(plan.direction):
        draw_line(bits, plan, tables, counts)
    else:
        start = draw(bits, tables, 0) * len(counts)
        for index in range(len(counts)):
            counts[index] = plan.vectors[start + index]


def draw_line(bits: Stream, plan: CountPlan, tables: Tables, counts: Array) -> None:
    steps = draw(bits, tables, 0)
    for index in range(len(counts)):
        counts[index] = plan.vectors[index] + steps * plan.direction[index]


def tries_to_solve(
    bits: Stream, solving: Array, tables: Tables, arities: Array, counts: Array, limit: int
) -> int:
    """Return how many tries it takes to draw the counts once, or limit + 1."""
    tries = 1
    while tries <= limit and not _draw_and_solve(bits, solving, tables, arities, counts):
        tries += 1
    return tries


def _draw_and_solve(
    bits: Stream, solving: Array, tables: Tables, arities: Array, counts: Array
) -> bool:
    """One try of probabilistic divide and conquer: draw all counts but two, and solve for those."""
    first, second = solving[FIRST], solving[SECOND]
    nodes, edges = solving[SIZE], solving[EDGES]
    for index in range(len(counts)):
        if index != first and index != second:
            counts[index] = draw(bits, tables, index)
            nodes, edges = nodes - counts[index], edges - arities[index] * counts[index]
    excess, gap = edges - arities[first] * nodes, arities[second] - arities[first]
    counts[second] = excess // gap
    counts[first] = nodes - counts[second]
    return (
        excess % gap == 0
        and 0 <= counts[second] <= nodes
        and _keeps(bits, tables, first, counts[first], solving[FIRST_UNITS], 0)
        and _keeps(bits, tables, second, counts[second], solving[SECOND_UNITS], 1)
    )


def _keeps(bits: Stream, tables: Tables, index: int, count: int, units: int, which: int) -> bool:
    """Return True with probability w(count) / w(mode), from a rounded table."""
    table = tables.entries[tables.starts[index] : tables.starts[index + 1]]
    place = count - table[0] + 1
    cell = table[place + 1] - table[place] if 1 <= place < len(table) - 2 else 0
    if bits.coin(cell, units):
        return True
    return bits.coin(2, units - cell) and bits.ask(-1 - 2 * count - which) == 1
