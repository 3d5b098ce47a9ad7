"""Between the tokens of an object and the linked nodes that rules rewrite.

Both directions follow the object's sort, and refuse what is not in it.
"""

from typing import NamedTuple

from holobij.kernels.primitives import Array, prefetch, unsigned, widen
from holobij.kernels.rewriting import (
    DONE,
    FIRST_PART,
    FOCUS,
    FREE,
    FUEL,
    RESULT,
    TOP,
    Code,
    Heap,
    allocate,
    execute,
    link,
    start,
)

NONE = -1
SIZE_BITS = 32  # a weight is a size, and perhaps one mark above it
SIZE_MASK = (1 << SIZE_BITS) - 1
POINT_SYMBOL = 1  # it has two sorts: of its tree, and of the nodes that may have the point

# The entries of a form. The sorts of its parts follow.
SYMBOL, TOKEN, WEIGHT, IS_NODE, ARITY, PARTS = range(6)


class Sorts(NamedTuple):
    forms: Array  # end to end; a form is known by the index of its first entry
    by_symbol: Array  # the form for each sort and symbol, or NONE
    by_token: Array  # the same by token. A list's item has no token, and goes by the last column.
    symbols: int
    tokens: int
    shift: int


class TokenBuffer(NamedTuple):
    """Tokens, and for each the size and the end of its part, unless those arrays are empty."""

    tokens: Array
    sizes: Array
    ends: Array


def load(sorts: Sorts, sort: int, tokens: Array, heap: Heap, pending: Array) -> int:
    """Return the node of the object, or NONE. Negative tokens are passed over.

    The heap needs room for two nodes a token. `pending` needs two entries for each of those nodes,
    and for each part of the widest.
    """
    forms, cells, by_token = sorts.forms, heap.cells, sorts.by_token
    holder = depth = place = point = before_point = 0
    while True:
        while place < len(tokens) and tokens[unsigned(place)] < 0:
            place += 1
        if place == len(tokens) or tokens[unsigned(place)] >= sorts.tokens:
            return NONE
        row = sort * (sorts.tokens + 1)
        form = widen(by_token[unsigned(row + tokens[unsigned(place)])])
        if form == NONE:
            form = widen(by_token[row + sorts.tokens])
            if form == NONE:
                return NONE
        else:
            place += 1
        symbol, arity = forms[unsigned(form + SYMBOL)], forms[unsigned(form + ARITY)]
        node = allocate(heap, sorts.shift, symbol << sorts.shift)
        link(cells, holder, node)
        if symbol == POINT_SYMBOL:
            if point or tokens[place] < 0:
                return NONE
            point, before_point, place = node, widen(tokens[place]), place + 1
        elif point and forms[unsigned(form + IS_NODE)]:
            if before_point == 0:
                cells[point + FOCUS], point = node, 0
            before_point -= 1
        while arity > 1:
            arity -= 1
            pending[unsigned(depth)] = node + FIRST_PART + arity
            pending[unsigned(depth + 1)] = forms[unsigned(form + PARTS + arity)]
            depth += 2
        if arity:
            holder, sort = node + FIRST_PART, widen(forms[unsigned(form + PARTS)])
        elif depth:
            depth -= 2
            holder, sort = widen(pending[unsigned(depth)]), widen(pending[unsigned(depth + 1)])
        else:
            return NONE if point else widen(cells[0])


def write_tokens(
    sorts: Sorts, sort: int, node: int, cells: Array, pending: Array, out: TokenBuffer, length: int
) -> tuple[int, int]:
    """Write an object from the place `length` on. Return its end, or NONE, and its weight.

    `pending` needs four entries for each node.
    """
    forms, tokens, is_measured = sorts.forms, out.tokens, len(out.ends) > 0
    depth = size = focus = index_place = focus_sort = nodes = 0
    while True:
        symbol = cells[unsigned(node)] >> sorts.shift
        form = widen(sorts.by_symbol[unsigned(sort * sorts.symbols + symbol)])
        if form == NONE or length + 2 > len(tokens):
            return NONE, 0
        if node == focus:
            if sorts.by_symbol[focus_sort * sorts.symbols + symbol] == NONE:
                return NONE, 0
            tokens[index_place] = nodes
        nodes += forms[unsigned(form + IS_NODE)]
        if forms[unsigned(form + TOKEN)] != NONE:
            tokens[unsigned(length)] = forms[unsigned(form + TOKEN)]
            if is_measured:  # a negative node stands for the end of this part
                out.sizes[length], pending[depth], depth = size, -1 - length, depth + 2
            length, size = length + 1, size + forms[unsigned(form + WEIGHT)]
        if symbol == POINT_SYMBOL:
            focus, focus_sort = widen(cells[node + FOCUS]), widen(forms[form + PARTS + 1])
            index_place, length, nodes = length, length + 1, 0
        arity = widen(forms[unsigned(form + ARITY)])
        while arity > 1:
            arity -= 1
            pending[unsigned(depth)] = part = cells[unsigned(node + FIRST_PART + arity)]
            pending[unsigned(depth + 1)] = forms[unsigned(form + PARTS + arity)]
            prefetch(cells, part)
            depth += 2
        if arity:
            node = widen(cells[unsigned(node + FIRST_PART)])
            sort = widen(forms[unsigned(form + PARTS)])
            continue
        while depth and pending[unsigned(depth - 2)] < 0:
            depth -= 2
            first = -1 - pending[depth]
            out.sizes[first], out.ends[first] = size - out.sizes[first], length
        if depth == 0:
            return length, size
        depth -= 2
        node, sort = widen(pending[unsigned(depth)]), widen(pending[unsigned(depth + 1)])


class Task(NamedTuple):
    """A map, to be applied to many rows."""

    entry: int
    start_sort: int
    end_sort: int
    fuel: int  # for each row


def rewrite_rows(
    code: Code,
    sorts: Sorts,
    task: Task,
    rows: Array,
    heap: Heap,
    pending: Array,
    out: TokenBuffer,
    starts: Array,
) -> bool:
    """Write the image of each row of tokens, end to end. Give up at any trouble."""
    length = 0
    for index in range(len(rows)):
        node = _image(code, sorts, task, rows[index], heap, pending)
        if node == NONE:
            return False
        starts[index] = length
        length, _ = write_tokens(sorts, task.end_sort, node, heap.cells, pending, out, length)
        if length == NONE:
            return False
    return True


def first_lost(
    code: Code,
    sorts: Sorts,
    task: Task,
    entry_back: int,
    size: int,
    gain: int,
    rows: Array,
    heap: Heap,
    pending: Array,
    out: TokenBuffer,
) -> int:
    """The first row that is not of this size, has no image that is `gain` heavier, or is lost."""
    for index in range(len(rows)):
        row = rows[index]
        node = _image(code, sorts, task, row, heap, pending)
        if node == NONE:
            return index
        length, weight = write_tokens(sorts, task.end_sort, node, heap.cells, pending, out, 0)
        start(heap, entry_back, node)
        if length == NONE or execute(code, heap) != DONE:
            return index
        length, own = write_tokens(
            sorts, task.start_sort, heap.cursor[RESULT], heap.cells, pending, out, 0
        )
        place = differences = 0
        for token in row:
            if token >= 0:
                differences |= token ^ out.tokens[unsigned(place)]
                place += 1
        if differences or place != length or own & SIZE_MASK != size or weight != own + gain:
            return index
    return NONE


def _image(code: Code, sorts: Sorts, task: Task, tokens: Array, heap: Heap, pending: Array) -> int:
    """On a heap that is cleared first."""
    heap.cursor[TOP], heap.cursor[FREE], heap.cursor[FUEL] = 1 << code.shift, 0, task.fuel
    node = load(sorts, task.start_sort, tokens, heap, pending)
    if node == NONE:
        return NONE
    start(heap, task.entry, node)
    return widen(heap.cursor[RESULT]) if execute(code, heap) == DONE else NONE
