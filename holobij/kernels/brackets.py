"""Writing trees as nested brackets."""

from holobij.kernels.primitives import Array, widen
from holobij.kernels.stream import Stream

# The entries of a style. Each is a byte, or 0 for none.
OPEN, CLOSE, SPACE, LEAF, LONE_COMMA, AFTER_TREE = range(6)
_COMMA, _NEWLINE, _ZERO = ord(","), ord("\n"), ord("0")


def write_brackets(word: Array, style: Array, numbers: Array, text: Array, stack: Array) -> int:
    """Write each tree on a line, and return the length of the text.

    With no LEAF, a leaf is a pair of brackets. With `numbers`, each leaf is followed by the next.
    """
    end = depth = leaves = 0
    for arity in word:
        if arity or not style[LEAF]:
            end = _put(text, end, style[OPEN])
        else:
            end = _put(text, end, style[LEAF])
        if arity:
            stack[depth] = widen(arity) << 1 | (arity == 1)  # children to come; is it unary
            depth += 1
            continue
        if not style[LEAF]:
            end = _put(text, end, style[CLOSE])
        if len(numbers):
            end = _put_number(text, end, widen(numbers[leaves]))
            leaves += 1
        while depth and stack[depth - 1] < 4:
            depth -= 1
            if stack[depth] & 1:
                end = _put(text, end, style[LONE_COMMA])
            end = _put(text, end, style[CLOSE])
        if depth:
            stack[depth - 1] -= 2
            end = _put(text, _put(text, end, _COMMA), style[SPACE])
        else:
            end = _put(text, _put(text, end, style[AFTER_TREE]), _NEWLINE)
    return end


def shuffle(bits: Stream, numbers: Array, ends: Array) -> None:
    """Put each tree's leaf numbers in a uniform order, as Fisher and Yates do."""
    for tree in range(len(ends) - 1):
        for place in range(ends[tree] + 1, ends[tree + 1]):
            other = ends[tree] + bits.below(place - ends[tree] + 1)
            numbers[place], numbers[other] = numbers[other], numbers[place]


def _put(text: Array, end: int, byte: int) -> int:
    text[end] = byte
    return end + (byte != 0)


def _put_number(text: Array, end: int, number: int) -> int:
    length, rest = 1, number
    while rest >= 10:
        length, rest = length + 1, rest // 10
    for place in range(end + length - 1, end - 1, -1):
        text[place] = _ZERO + number % 10
        number //= 10
    return end + length
