"""Taking each row of a block through some rules and back, without writing its image as a row."""

from collections.abc import Sequence

import numpy as np

from holobij.kernels.runtime import run
from holobij.kernels.terms import NONE, SIZE_BITS, Spelling, Task, first_lost
from holobij.rules.machine import NO_ENTRIES, PATIENCE
from holobij.rules.maps import room_for_rows
from holobij.rules.program import Program
from holobij.rules.sorts import SIZE
from holobij.rules.ways import Chain
from holobij.structure.row_forms import Rows


def round_trips(chain: Chain, marks: tuple[str, ...]) -> "RoundTrips":
    memo, key = chain[0].rules.group.memo, (chain, marks)
    if key not in memo:
        memo[key] = RoundTrips(chain, marks)
    return memo[key]


class RoundTrips:
    def __init__(self, chain: Chain, marks: Sequence[str]) -> None:
        self._program = Program(chain, both_ways=True)
        factors = [{SIZE: 1, mark: 1 << SIZE_BITS} for mark in marks] or [{SIZE: 1}]
        self._tables = [(own, self._program.numbering.weighed(own)) for own in factors]

    def first_lost(self, rows: Rows, size: int, image_size: int) -> int | None:
        """The first row that fails to reach an image of this size and its own marks, and return."""
        program = self._program
        start, end, numbering = program.start, program.end, program.numbering
        tokens = np.ascontiguousarray(start.row_tokens(rows, size), np.int32)
        heap, pending, most = room_for_rows(program, tokens, end, image_size)
        out = Spelling(np.empty(max(most, tokens.shape[1] + 2), np.int32), NO_ENTRIES, NO_ENTRIES)
        sorts = numbering.sorts[start.sort], numbering.sorts[end.sort]
        task = Task(program.entry(), *sorts, PATIENCE)
        for factors, table in self._tables:
            shifts = ((start.shift.get(m, 0) - end.shift.get(m, 0)) * k for m, k in factors.items())
            gain = image_size - size + sum(shifts)
            trip = task, program.entry_back(), size - start.degree, gain
            arguments = program.code, table, *trip, tokens, heap, pending, out
            if (lost := run(first_lost, *arguments, work=PATIENCE)) != NONE:
                return lost
        return None
