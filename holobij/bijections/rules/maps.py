"""The claims that rules make, with their maps on objects and on rows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from holobij._base.runtime import run
from holobij.bijections.claim import Claim, RowMaps, RowsRefused
from holobij.bijections.combining import has_no_state
from holobij.bijections.rules.chains import ByRules
from holobij.bijections.rules.machine import NO_ENTRIES, PATIENCE, Machine, new_heap, room_to_walk
from holobij.bijections.rules.program import Program, program_of
from holobij.bijections.rules.rule_sets import SELF, Chain, Declaration, Group
from holobij.bijections.rules.syntax import text_of
from holobij.bijections.size_maps import SizeMap
from holobij.classes.compound_rows import has_rows, rows_of
from holobij.classes.row_forms import Rows, Vector, resized
from holobij.classes.sides import Side
from holobij.classes.specification.sorts import SIZE
from holobij.kernels.rewriting import Heap
from holobij.kernels.terms import NONE, SIZE_BITS, Task, TokenBuffer, first_lost, rewrite_rows

_SPARE_NODES = 256  # for what a row holds only on its way, in states and calls


@dataclass(frozen=True)
class RuleMap(ByRules):
    def __call__(self, value: Any) -> Any:
        direction = self.direction
        tokens = direction.start.tokens(value)
        machine = Machine(program_of(direction), 2 * len(tokens))
        return machine.value(
            direction.end, machine.apply(machine.load(direction.start.sort, tokens))
        )

    def on_rows(self, rows: Rows, size: int) -> Rows:
        direction, program = self.direction, program_of(self.direction)
        if not len(rows):
            return rows.copy()
        if (image_size := self._sizes.image(size)) is None:
            raise RowsRefused
        tokens = np.ascontiguousarray(direction.start.row_tokens(rows, size), np.int32)
        heap, room, most = room_for_rows(program, tokens, direction.end, image_size)
        out = TokenBuffer(*np.empty((3, most * len(rows)), np.int32))
        starts, sorts = np.empty(len(rows), np.int64), program.numbering.sorts
        task = Task(
            program.entry(), sorts[direction.start.sort], sorts[direction.end.sort], PATIENCE
        )
        tables = program.code, program.numbering.table
        # A run that does not end would take seconds in Python.
        work = 16 * tokens.size if program.surely_ends else PATIENCE
        if not run(rewrite_rows, *tables, task, tokens, heap, room, out, starts, work=work):
            raise RowsRefused
        if (out.sizes[starts] != image_size - direction.end.degree).any():
            raise RowsRefused
        return resized(direction.end.rows(out, starts, image_size), rows.shape[1])

    @property
    def has_no_state(self) -> bool:
        return all(has_no_state(claim.forward) for claim in program_of(self.direction).foreign)

    @property
    def text(self) -> str:
        return text_of(self.group.declarations[self.key].rules)

    @property
    def _sizes(self) -> SizeMap:
        sizes = self.group.declarations[self.key].sizes
        return sizes.inverted() if self.is_backward else sizes


def room_for_rows(program: Program, tokens: Rows, end: Side, size: int) -> tuple[Heap, Vector, int]:
    """A heap and a stack for one row at a time, and the most tokens that an image can have."""
    most = 3 * rows_of(end.node).width(size) + 3
    nodes = 4 * max(tokens.shape[1], most) + _SPARE_NODES
    heap = new_heap(nodes, program.code.shift, nodes * (program.code.registers + 3))
    return heap, room_to_walk(nodes), most


def claims_by_rules(declarations: Mapping[str, Declaration]) -> dict[str, Claim]:
    """Read maps that may call each other. Any fault in their text is reported now."""
    group = Group(dict(declarations))
    return {key: claim_in(group, key) for key in group.maps}


def claim_by_rules(declaration: Declaration) -> Claim:
    return claims_by_rules({SELF: declaration})[SELF]


def claim_in(group: Group, key: str) -> Claim:
    if (claim_in, key) not in group.memo:
        group.memo[claim_in, key] = _claim(group, key)
    return group.memo[claim_in, key]


def _claim(group: Group, key: str) -> Claim:
    rules, declared = group.maps[key], group.declarations[key]
    there, back = RuleMap(group, key), RuleMap(group, key, is_backward=True)
    claim = Claim(declared.name, declared.domain, declared.codomain, there, None, declared.sizes)
    program = program_of(rules.forward)
    if not rules.is_reversible:
        return claim
    sides = rules.domain, rules.codomain
    if program.foreign or any(s.users_function or not has_rows(s.node) for s in sides):
        return replace(claim, inverse=back)
    return replace(claim, inverse=back, row_maps=RowMaps(there.on_rows, back.on_rows))


def round_trips(chain: Chain, marks: tuple[str, ...]) -> "RoundTrips":
    memo, key = chain[0].rules.group.memo, (chain, marks)
    if key not in memo:
        memo[key] = RoundTrips(chain, marks)
    return memo[key]


class RoundTrips:
    def __init__(self, chain: Chain, marks: Sequence[str]) -> None:
        self._program = Program(chain, with_inverse=True)
        factors = [{SIZE: 1, mark: 1 << SIZE_BITS} for mark in marks] or [{SIZE: 1}]
        self._tables = [(own, self._program.numbering.weighed(own)) for own in factors]

    def first_lost(self, rows: Rows, size: int, image_size: int) -> int | None:
        """The first row that fails to reach an image of this size and its own marks, and return."""
        program = self._program
        start, end, numbering = program.start, program.end, program.numbering
        tokens = np.ascontiguousarray(start.row_tokens(rows, size), np.int32)
        heap, pending, most = room_for_rows(program, tokens, end, image_size)
        out = TokenBuffer(
            np.empty(max(most, tokens.shape[1] + 2), np.int32), NO_ENTRIES, NO_ENTRIES
        )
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
