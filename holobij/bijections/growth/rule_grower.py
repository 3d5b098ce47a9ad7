"""The compiled sampler of rules that are proved. It takes linear time, if they take constant time.

docs/mathematics.md shows why its law is exact.
"""

from functools import partial
from math import floor, lcm
from typing import Any, cast

import numpy as np

from holobij._base.bit_source import BitSource, run_drawing
from holobij._base.memory import require_memory
from holobij._base.text import nearest_hint
from holobij.bijections.growth.grower import MAX_SIZE
from holobij.bijections.growth.routes import LARGEST_COUNT, Routes
from holobij.bijections.growth.rule_plan import plan_of
from holobij.bijections.growth.rule_terms import (
    Multiple,
    RuleTerm,
    by_degree,
    family_in,
    multiple_of,
    terms_in,
)
from holobij.bijections.growth.walks import walk_until_success
from holobij.bijections.rules.machine import MAX_CELLS, Machine
from holobij.bijections.rules.program import Program
from holobij.bijections.rules.rule_sets import Chain
from holobij.classes.counts import count, is_inhabited
from holobij.classes.family import SpecifiedFamily
from holobij.classes.piecewise import Line
from holobij.classes.row_forms import Vector
from holobij.classes.sampling import sample_by_rank
from holobij.kernels import rule_growth
from holobij.kernels.rewriting import FIRST_PART
from holobij.kernels.rule_growth import BARE, NODE, OWN_POINTS, SIZE, GrowthState

LARGEST_START = 100
_LARGEST_DRAW = 1 << 41  # that a kernel makes exactly
_NEAR = 100  # how far an error looks for sizes that have objects
_WORK_A_UNIT = 40  # steps of a kernel, for each unit of size
_ONE_GROUP = np.empty(0, np.int32)


class RuleGrower:
    """A ValueError says why these rules have no such sampler."""

    def __init__(self, chain: Chain, line: Line) -> None:
        if line[0] != 1:
            raise ValueError("its size_map must add a constant")
        start, end = chain[0].start, chain[-1].end
        self._base = family_in([start, end])
        self.base, specification = self._base.node, self._base.specification
        sources, targets = terms_in(start, int(line[1])), terms_in(end, 0)
        made, used = by_degree(targets), by_degree(sources)
        if not made or not used or min(used) <= min(made):
            raise ValueError("each term of the domain must be smaller than the codomain's largest")
        least, self._walks = min(made), len(made) > 1
        if self._walks and len(used) > 1:
            raise ValueError(
                "its codomain has smaller terms, so its domain must have only one size"
            )
        leading, *_ = (multiple_of(terms, specification) for terms in made.values())
        groups = {
            k - least: (terms, multiple_of(terms, specification)) for k, terms in used.items()
        }
        self._multiples = {step: multiple for step, (_, multiple) in groups.items()}
        for terms, multiple in groups.values():
            if not multiple.slope and not _needs_no_search(terms, targets):
                raise ValueError("it would have to search a large object for a few points")

        # Past the floor, no term is a power of Z alone, and the leading terms have points.
        alone = [t for t in (sources if self._walks else sources + targets) if not t.has_object]
        pointless = floor(-leading.constant / leading.slope) if leading.slope else 0
        self._floor = max(0, pointless, *(term.degree - least for term in alone))
        if self._floor > LARGEST_START:
            raise ValueError(f"its start cases must have sizes up to {LARGEST_START}")
        self._routes = None
        if len(groups) > 1:
            counts = [count(self.base, size, {}) for size in range(self._floor + 1)]
            if max(counts) > LARGEST_COUNT:
                raise ValueError("too many objects are as small as its start cases")
            self._routes = Routes(leading, self._multiples, counts)
        self._program = Program(chain)
        if self._program.foreign:  # its argument would stay in the heap, and be pointed at
            raise ValueError(f"it calls {self._program.foreign[0].name}, which runs other code")
        widest = max(_draws_a_node(*group) for group in groups.values())
        if widest * (MAX_CELLS >> self._program.code.shift) > _LARGEST_DRAW:
            raise ValueError("its domain has too many cases")
        self._plan = plan_of(self._program, groups, targets, least)

    def grow(self, size: int, bits: BitSource) -> Any:
        nodes, shift = self._most_nodes(size), self._program.code.shift
        if nodes << shift > MAX_CELLS:
            raise ValueError(
                f"grow draws objects up to size {MAX_SIZE:,} by any map, and up to about "
                f"{MAX_CELLS >> shift:,} nodes by these rules"
            )
        require_memory(4 * nodes * ((1 << shift) + 1), f"growing an object of size {size:,}")
        if not is_inhabited(self.base, size):
            sides = range(size - 1, size - _NEAR, -1), range(size + 1, size + _NEAR)
            nearest = (
                next((n for n in side if is_inhabited(self.base, n)), None) for side in sides
            )
            hint = nearest_hint([n for n in nearest if n is not None])
            raise ValueError(f"{self.base} has no object of size {size}{hint}")
        step = min(self._multiples)
        first = size - max(0, (size - self._floor + step - 1) // step) * step
        while self._walks and first < size and not self._can_walk_from(first, step):
            first += step
        if first == size:
            return sample_by_rank(self.base, size, {}, bits)
        machine = Machine(self._program, nodes)
        if self._walks:
            walk = partial(self._try, machine, first, size, bits, _ONE_GROUP)
            return walk_until_success(walk, first, size, bits)
        route, steps = _ONE_GROUP, (size - first) // step
        if self._routes:
            first, route = self._routes.draw(size, bits)
            steps = len(route)
        found = self._try(machine, first, size, bits, route, steps)
        assert found is not None
        return found[0]

    def _can_walk_from(self, size: int, step: int) -> bool:
        return is_inhabited(self.base, size) and self._multiples[step].at(size) > 0

    def _most_nodes(self, size: int) -> int:
        """A guess, since the heap can grow."""
        has_size_0 = any(own.size == 0 for own in self._base.specification.by_token.values())
        return (2 if has_size_0 else 1) * size + 64

    def _try(
        self, machine: Machine, first: int, goal: int, bits: BitSource, route: Vector, steps: int
    ) -> tuple[Any] | None:
        """An object of the size `goal`, or None if the walk does not get there."""
        base, program = self._base, self._program
        machine.clear()
        node = machine.load(base.sort, base.tokens(sample_by_rank(self.base, first, {}, bits)))
        walk = GrowthState(
            np.array([node, BARE, first, steps, False], np.int64), route, first, goal
        )

        def go_on(_: int) -> int:
            arguments = program.code, self._plan, machine.heap, walk
            return run_drawing(bits, rule_growth.grow, *arguments, work=_WORK_A_UNIT * goal)

        machine.finish(go_on, fuel=8 * goal, patience=None)
        if walk.state[SIZE] != goal:
            return None
        node = int(walk.state[NODE])
        root = (
            node if walk.state[OWN_POINTS] == BARE else int(machine.heap.cells[node + FIRST_PART])
        )
        token_buffer = machine.token_buffer(base.sort, root, is_measured=False)
        assert token_buffer is not None
        return (cast(SpecifiedFamily[Any], self.base).from_tokens(token_buffer.tokens),)


def _draws_a_node(terms: list[RuleTerm], multiple: Multiple) -> int:
    """A bound on the range of a step's draws, for each node that the heap can hold."""
    unit = lcm(*(k.denominator for k in multiple))
    return max(len(terms), int(unit * sum(map(abs, multiple))))


def _needs_no_search(terms: list[RuleTerm], targets: list[RuleTerm]) -> bool:
    """Whether these terms have no point, or can always keep that of an image."""
    points = {term.points for term in terms}
    return points == {None} or len(points | {t.points for t in targets if t.has_object}) == 1
