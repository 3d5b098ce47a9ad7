"""The recursive method with rejection: drawing from the top down, on a table of upper bounds.

A state at some size takes each of its terms with probability exactly term / entry, and what is left
of the entry starts the object afresh. Along an object these quotients telescope.

Doubles only lay out a slot for each term, a little wider than its probability. The start of a slot
is sure to be accepted. Python decides on a draw at its edge, in fractions.
"""

from typing import NamedTuple

from holobij.kernels.bounds import BoundTable, option_factor
from holobij.kernels.cycle import rotate_to_tree
from holobij.kernels.normal_forms import NONE, StateArrays, splits
from holobij.kernels.primitives import Array, unsigned
from holobij.kernels.stream import Stream

_WIDER, _NARROWER = 1 + 2.0**-49, 1 - 2.0**-49  # a width has gone through five roundings

# The entries of `DrawState.cursor`.
DONE, LENGTH, DEPTH, MARK, TRIES_LEFT = range(5)


class DrawState(NamedTuple):
    tokens: Array
    offsets: Array
    stack: Array  # the states that are still to be drawn, each followed by its size
    cursor: Array
    step: Array  # the state, its size, the option or split, the sure places, and all its places


def draw_objects(
    bits: Stream, rules: StateArrays, table: BoundTable, size: int, work: DrawState
) -> None:
    _draw(bits, rules, table, False, size, work)


def draw_trees(
    bits: Stream, rules: StateArrays, table: BoundTable, size: int, work: DrawState
) -> None:
    """Draw words of arities with this sum, and make trees of them by the cycle lemma."""
    _draw(bits, rules, table, True, size, work)
    if work.cursor[LENGTH] == len(work.tokens):
        for tree in range(work.cursor[DONE]):
            rotate_to_tree(work.tokens[work.offsets[tree] : work.offsets[tree + 1]])


def _draw(
    bits: Stream, rules: StateArrays, table: BoundTable, is_power: bool, size: int, work: DrawState
) -> None:
    """Go on until all are drawn, an array is full, or no try is left.

    A caller that makes room calls again. To start that object afresh would favour short ones.

    `is_power` says that the root is a power of one choice, whose option k has the size k.
    """
    tokens, stack, cursor = work.tokens, work.stack, work.cursor
    done, length, depth = cursor[DONE], cursor[LENGTH], cursor[DEPTH]
    while done < len(work.offsets) - 1 and length < len(tokens) and depth + 2 < len(stack):
        if depth == 0:
            cursor[MARK] = bits.begin()
            stack[0], stack[1], depth = 0, size, 2
        depth -= 2
        state, own_size = unsigned(stack[unsigned(depth)]), stack[unsigned(depth + 1)]
        choice = _choose(bits, rules, table, is_power, state, own_size, work.step)
        if choice == NONE:
            bits.reject(cursor[MARK])
            length, depth = work.offsets[done], 0
            cursor[TRIES_LEFT] -= 1
            if cursor[TRIES_LEFT] == 0:
                break
        elif rules.lefts[state] != NONE:
            depth = _pushed(stack, depth, rules.rights[state], own_size - choice)
            depth = _pushed(stack, depth, rules.lefts[state], choice)
        else:
            option = unsigned(choice)
            if rules.tokens[option] != NONE:
                tokens[unsigned(length)] = rules.tokens[option]
                length += 1
            if rules.thens[option] != NONE:
                depth = _pushed(stack, depth, rules.thens[option], own_size - rules.sizes[option])
            elif depth == 0:
                done += 1
                work.offsets[done] = length
    cursor[DONE], cursor[LENGTH], cursor[DEPTH] = done, length, depth


def slot(term: float, sure_term: float, scale: float) -> tuple[int, int]:
    """Numbers of places that are at most and at least the exact share of a term."""
    return int(sure_term * scale * _NARROWER), int(term * scale * _WIDER) + (1 if term else 0)


def _pushed(stack: Array, depth: int, state: int, size: int) -> int:
    stack[unsigned(depth)], stack[unsigned(depth + 1)] = state, size
    return depth + 2


def _choose(
    bits: Stream,
    rules: StateArrays,
    table: BoundTable,
    is_power: bool,
    state: int,
    size: int,
    step: Array,
) -> int:
    """Return an option, the size of a pair's left part, or NONE to start afresh."""
    entries, place = table.entries, bits.place(table.slot_bits)
    scale = (1 << table.slot_bits) / entries[unsigned(table.starts[state] + size)]
    choice, end, sure, width = NONE, 0, 0, 0
    if rules.lefts[state] == NONE:
        first = size if is_power else rules.firsts[state]
        for option in range(first, first + 1 if is_power else rules.firsts[state + 1]):
            factor, own = option_factor(rules, table, option, size), unsigned(option)
            sure, width = slot(table.weights[own] * factor, table.sure_weights[own] * factor, scale)
            end += width
            if place < end:
                choice = option
                break
    else:
        left = table.starts[unsigned(rules.lefts[state])]
        right = table.starts[unsigned(rules.rights[state])] + size
        low, high = (0, size) if is_power else splits(rules, state, size)
        for turn in range(high - low + 1):
            # In boustrophedon order the smaller part pays for the scan. That would only double
            # the scan of a power, whose halves mostly have about the same size.
            from_both_ends = high - (turn >> 1) if turn & 1 else low + (turn >> 1)
            split = high - turn if is_power else from_both_ends
            term = entries[unsigned(left + split)] * entries[unsigned(right - split)]
            sure, width = slot(term, term, scale)
            end += width
            if place < end:
                choice = split
                break
    if choice == NONE:
        return NONE
    step[0], step[1], step[2], step[3], step[4] = state, size, choice, sure, width
    return choice if bits.accepts(place, end - width + sure) else NONE
