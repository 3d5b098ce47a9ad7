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
    """Go on from the cursor. The instruction that could not be done is left as the next."""
    entries, cells, stack, cursor = code.entries, heap.cells, heap.stack, heap.cursor
    place, base, mask = widen(cursor[NEXT]), widen(cursor[BASE]), (1 << code.shift) - 1
    while True:
        operation, a = entries[unsigned(place)], unsigned(base + entries[unsigned(place + 1)])
        b, c = unsigned(base + entries[unsigned(place + 2)]), widen(entries[unsigned(place + 3)])
        if operation == LOAD:
            stack[a] = cells[unsigned(stack[b] + c)]
        elif operation == TEST:
            place = widen(entries[unsigned(c + (cells[unsigned(stack[a])] >> code.shift))])
            continue
        elif operation == TEST_ABOVE:
            holder = widen(cells[unsigned(stack[a] + HOLDER)])
            stack[b] = parent = holder & ~mask
            place = widen(entries[unsigned(c + cells[unsigned(parent)] + (holder & mask))])
            continue
        elif operation == NEW:
            if cursor[TOP] == len(cells):
                status = HEAP_FULL
                break
            stack[a] = allocate(heap, code.shift, c)
        elif operation == LINK:
            link(cells, stack[a] + c, stack[b])
        elif operation == AIM:
            cells[unsigned(stack[a] + FOCUS)] = stack[b]
        elif operation == RELABEL:
            cells[unsigned(stack[a])] = c
        elif operation == RELEASE:
            release(heap, stack[a])
        elif operation == RETURN:
            if base == 0:
                cursor[RESULT] = stack[a]
                return DONE
            stack[base - 3] = stack[a]
            place, base = widen(stack[base - 2]), widen(stack[base - 1])
        elif operation == ASK or cursor[FUEL] == 0:
            status = ASKING if operation == ASK else OUT_OF_FUEL
            break
        else:
            if operation == CALL:
                inner = widen(b) + 3
                if inner + code.registers > len(stack):
                    status = STACK_FULL
                    break
                stack[inner - 2], stack[inner - 1], base = place, base, inner
            stack[unsigned(base)], place = stack[a], c
            cursor[FUEL] -= 1
            continue
        place += 4
    cursor[NEXT], cursor[BASE] = place, base
    return status
