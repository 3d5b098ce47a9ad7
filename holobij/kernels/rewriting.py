"""The machine that runs rules. It rewrites linked nodes in place, as a table of instructions says.

A node is a run of `1 << shift` cells, and is known by the index of the first. That cell has its
label, which is the number of its symbol shifted alike. The next has the index of the cell that
holds the node, and the rest hold its parts. A point's node holds a tree and, in FOCUS, the node
with the point. So a label plus the offset of a cell names the frame around what that cell holds.

An instruction is four entries. Its registers are on the stack, and register 0 has the object.
"""

from typing import NamedTuple

from holobij.kernels.primitives import Array, unsigned, widen

HOLDER, FIRST_PART, FOCUS = 1, 2, 3
UNUSED = 0  # the label of a free node; node 0 is never used

# The entries of `Heap.cursor`. FUEL counts down at each rule that goes on to another.
TOP, FREE, NEXT, BASE, FUEL, RESULT = range(6)
CURSOR_LENGTH = 6

# In these comments, a, b and c are the operands, and [a] is a register.
LOAD = 0  # [a] = cell c of [b]
TEST = 1  # jump by the symbol of [a], in the table at c
TEST_ABOVE = 2  # [b] = the parent of [a]; jump by the frame around [a], in the table at c
NEW = 3  # [a] = a new node with the label c
LINK = 4  # cell c of [a] holds [b]
AIM = 5  # the point [a] moves to [b]
RELABEL = 6  # [a] gets the label c
RELEASE = 7  # [a] is free
REPEAT = 8  # go on at c, with [a] as the object
CALL = 9  # [b] = what the code at c makes of [a]; no register above b is in use
RETURN = 10  # [a] is the result
ASK = 11  # stop, for Python to set [b] from [a] or to report a fault; c says which

# Why `execute` stops. Except when it is done, it can go on from there.
DONE, ASKING, HEAP_FULL, STACK_FULL, OUT_OF_FUEL = range(5)


class Code(NamedTuple):
    entries: Array  # instructions and their tables
    shift: int
    registers: int  # the most that one rule needs


class Heap(NamedTuple):
    cells: Array
    stack: Array
    cursor: Array


def allocate(heap: Heap, shift: int, label: int) -> int:
    """There must be room."""
    cells, cursor = heap.cells, heap.cursor
    node = widen(cursor[FREE])
    if node:
        cursor[FREE] = cells[unsigned(node + HOLDER)]
    else:
        node = widen(cursor[TOP])
        cursor[TOP] = node + (1 << shift)
    cells[unsigned(node)] = label
    return node


def release(heap: Heap, node: int) -> None:
    heap.cells[unsigned(node)], heap.cells[unsigned(node + HOLDER)] = UNUSED, heap.cursor[FREE]
    heap.cursor[FREE] = node


def link(cells: Array, holder: int, node: int) -> None:
    cells[unsigned(holder)], cells[unsigned(node + HOLDER)] = node, holder


def start(heap: Heap, entry: int, node: int) -> None:
    heap.cursor[NEXT], heap.cursor[BASE], heap.stack[0] = entry, 0, node


def execute(code: Code, heap: Heap) -> int:
    """Go on from the cursor. The instruction that could not be done is left as the next.

    The operations are tried in the order in which a rule has them, so one turn does many.
    """
    entries, cells, stack, cursor = code.entries, heap.cells, heap.stack, heap.cursor
    place, base, mask = widen(cursor[NEXT]), widen(cursor[BASE]), (1 << code.shift) - 1
    while True:
        while entries[unsigned(place)] == LOAD:
            a, b, c = _operands(entries, place, base)
            stack[a], place = cells[unsigned(stack[b] + c)], place + 4
        operation, (a, b, c) = entries[unsigned(place)], _operands(entries, place, base)
        if operation == TEST:
            place = widen(entries[unsigned(c + (cells[unsigned(stack[a])] >> code.shift))])
            continue
        if operation == TEST_ABOVE:
            holder = widen(cells[unsigned(stack[a] + HOLDER)])
            stack[b] = parent = holder & ~mask
            place = widen(entries[unsigned(c + cells[unsigned(parent)] + (holder & mask))])
            continue
        while entries[unsigned(place)] == NEW and cursor[TOP] < len(cells):
            a, b, c = _operands(entries, place, base)
            stack[a], place = allocate(heap, code.shift, c), place + 4
        while entries[unsigned(place)] == LINK:
            a, b, c = _operands(entries, place, base)
            link(cells, stack[a] + c, stack[b])
            place += 4
        if entries[unsigned(place)] == AIM:
            a, b, c = _operands(entries, place, base)
            cells[unsigned(stack[a] + FOCUS)], place = stack[b], place + 4
        if entries[unsigned(place)] == RELABEL:
            a, b, c = _operands(entries, place, base)
            cells[unsigned(stack[a])], place = c, place + 4
        if entries[unsigned(place)] == RELEASE:
            release(heap, stack[_operands(entries, place, base)[0]])
            place += 4
        operation, (a, b, c) = entries[unsigned(place)], _operands(entries, place, base)
        if operation == RETURN:
            if base == 0:
                cursor[RESULT] = stack[a]
                return DONE
            stack[unsigned(base - 3)] = stack[a]
            place, base = stack[unsigned(base - 2)] + 4, widen(stack[unsigned(base - 1)])
        elif operation == REPEAT and cursor[FUEL]:
            stack[unsigned(base)], place = stack[a], c
            cursor[FUEL] -= 1
        elif operation == CALL and cursor[FUEL]:
            inner = widen(b) + 3
            if inner + code.registers > len(stack):
                status = STACK_FULL
                break
            stack[unsigned(inner - 2)], stack[unsigned(inner - 1)], base = place, base, inner
            stack[unsigned(base)], place = stack[a], c
            cursor[FUEL] -= 1
        elif operation >= REPEAT or (operation == NEW and cursor[TOP] == len(cells)):
            status = ASKING if operation == ASK else HEAP_FULL if operation == NEW else OUT_OF_FUEL
            break
    cursor[NEXT], cursor[BASE] = place, base
    return status


def _operands(entries: Array, place: int, base: int) -> tuple[int, int, int]:
    a, b = base + entries[unsigned(place + 1)], base + entries[unsigned(place + 2)]
    return unsigned(a), unsigned(b), widen(entries[unsigned(place + 3)])
