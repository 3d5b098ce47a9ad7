"""Growing an object by rules: put it in a case of the domain, run them, and take the image out.

A *group* has the cases of the domain that add the same size. The point of an image is kept if all
the cases of the next group point at just the same nodes. Otherwise a case and a point are drawn.
"""

from typing import NamedTuple

from holobij.kernels.primitives import Array, bit_length, unsigned, widen
from holobij.kernels.rewriting import (
    DONE,
    FIRST_PART,
    FOCUS,
    HEAP_FULL,
    RESULT,
    TOP,
    Code,
    Heap,
    allocate,
    execute,
    link,
    release,
    start,
)
from holobij.kernels.stream import Stream
from holobij.kernels.terms import NONE, POINT_SYMBOL

# A group is a run of `GrowthPlan.entries`. Together its cases have (SLOPE * size + CONSTANT) / UNIT
# objects for each of the class. ALIKE numbers their set of points, if they share one. CHOICES has
# MOST entries for each symbol: the cases that can point at it, and then NONE.
STEP, SLOPE, CONSTANT, UNIT, ALIKE, CASES, BARE_CASES, MOST, CHOICES, FIRST_CASE = range(10)
# So is a case of the domain. The labels of its nodes follow, from the inside out.
ENTRY, WRAPPERS, LABELS = range(3)
# And so is a term of the codomain, whose object is smaller than the leading ones by EXCESS.
POINTS, EXCESS = range(2)
BARE, NO_OBJECT = -1, -2  # in place of the number of a set of points

# The entries of `GrowthState.state`.
NODE, OWN_POINTS, SIZE, STEPS_LEFT, IS_RUNNING = range(5)


class GrowthPlan(NamedTuple):
    """The cases of a bijection, in groups."""

    entries: Array
    groups: Array  # where each starts
    # By symbol, for each sum in the codomain: where the inner sum starts, or -1 less the term.
    unwrapping: Array
    room: int  # cells for the nodes around a tree
    longest_step: int


class GrowthState(NamedTuple):
    """How far one object has grown."""

    state: Array
    route: Array  # the groups, last first; it is empty if there is only one
    floor: int
    goal: int


def grow(bits: Stream, code: Code, plan: GrowthPlan, heap: Heap, walk: GrowthState) -> int:
    """Go on until the size is the goal, or cannot become so. Stop also where `execute` does."""
    entries, cells, state = plan.entries, heap.cells, walk.state
    while True:
        if not state[IS_RUNNING]:
            size, left = state[SIZE], state[STEPS_LEFT]
            if not walk.floor <= size < walk.goal <= size + left * plan.longest_step:
                return DONE
            group = plan.groups[walk.route[unsigned(left - 1)] if len(walk.route) else 0]
            if entries[unsigned(group + SLOPE)] * size + entries[unsigned(group + CONSTANT)] <= 0:
                return DONE
            if heap.cursor[TOP] + plan.room > len(cells):
                return HEAP_FULL
            if state[OWN_POINTS] == entries[unsigned(group + ALIKE)] and state[OWN_POINTS] >= 0:
                number = _below(bits, entries[unsigned(group + CASES)])
                case = entries[unsigned(group + FIRST_CASE + number)]
            else:
                case = _draw_afresh(bits, entries, group, heap, code.shift, state)
            node = state[NODE]
            for index in range(entries[unsigned(case + WRAPPERS)]):
                inner, node = (
                    node,
                    allocate(heap, code.shift, entries[unsigned(case + LABELS + index)]),
                )
                link(cells, node + FIRST_PART, inner)
            start(heap, entries[unsigned(case + ENTRY)], node)
            state[SIZE], state[STEPS_LEFT] = size + entries[unsigned(group + STEP)], left - 1
        status = execute(code, heap)
        state[IS_RUNNING] = status != DONE
        if status != DONE:
            return status
        node = heap.cursor[RESULT]
        found = plan.unwrapping[unsigned(cells[unsigned(node)] >> code.shift)]
        while found >= 0:
            outer, node = node, widen(cells[unsigned(node + FIRST_PART)])
            release(heap, outer)
            found = plan.unwrapping[unsigned(found + (cells[unsigned(node)] >> code.shift))]
        state[NODE], state[OWN_POINTS] = node, entries[unsigned(-1 - found + POINTS)]
        state[SIZE] -= entries[unsigned(-1 - found + EXCESS)]
        if state[OWN_POINTS] == NO_OBJECT:
            state[SIZE] = -1


def _below(bits: Stream, bound: int) -> int:
    return bits.below(bound) if bound & (bound - 1) else bits.bits(bit_length(bound - 1))


def _draw_afresh(
    bits: Stream, entries: Array, group: int, heap: Heap, shift: int, state: Array
) -> int:
    """Draw a case, each as often as it has points on the object, and give it a uniform one."""
    cells, node, bare = heap.cells, state[NODE], entries[group + BARE_CASES]
    total = entries[group + SLOPE] * state[SIZE] + entries[group + CONSTANT]
    if bare and (bare == entries[group + CASES] or bits.coin(bare * entries[group + UNIT], total)):
        if state[OWN_POINTS] != BARE:
            state[NODE] = cells[node + FIRST_PART]
            release(heap, node)
        return entries[group + FIRST_CASE + _below(bits, bare)]
    most, nodes, mark = entries[group + MOST], (heap.cursor[TOP] >> shift) - 1, bits.begin()
    while True:  # a place in the heap, until it has a node that the case can point at
        drawn = bits.below(nodes * most)
        focus = drawn // most + 1 << shift
        case = entries[entries[group + CHOICES] + (cells[focus] >> shift) * most + drawn % most]
        if case != NONE:
            break
        bits.reject(mark)
    if state[OWN_POINTS] == BARE:
        state[NODE] = allocate(heap, shift, POINT_SYMBOL << shift)
        link(cells, state[NODE] + FIRST_PART, node)
    cells[state[NODE] + FOCUS] = focus
    return case
