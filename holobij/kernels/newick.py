"""Reading Newick text, as UTF-8 bytes."""

from holobij.kernels.primitives import Array

# What `scan` can find wrong.
FINE, UNEXPECTED, OPEN_QUOTE, OPEN_COMMENT, BAD_LENGTH, DECIMAL_COMMA, TRUNCATED = range(7)

_OPEN, _CLOSE, _COMMA, _COLON, _SEMICOLON, _QUOTE, _COMMENT, _END_COMMENT, _SPACE = b"(),:;'[] "
_DOUBLE_QUOTE, _AMPERSAND, _LINE_FEED, _RETURN = b'"&\n\r'
_PLUS, _MINUS, _DOT, _ZERO, _NINE, _SMALL_E, _CAPITAL_E = b"+-.09eE"
_AFTER_A_WORD = _OPEN, _CLOSE, _COMMA, _COLON, _SEMICOLON, _COMMENT, _END_COMMENT
# How far the current node is, which is also where a comment stands.
_NO_NODE, _BARE, _LABELLED, _AFTER_COLON, _COMPLETE, AFTER_TREE = range(6)


def scan(
    text: Array, depths: Array, spans: Array, comments: Array, path: Array
) -> tuple[int, int, int, int]:
    """Return a fault, its place, and the numbers of nodes and of comments.

    The depths are written in preorder. Four entries of `spans` for each node, 0 beforehand, get the
    ends of its label and its length. Four of `comments` for each get its node, where in the node it
    stands, and its ends.
    """
    place = nodes = count = depth = node = 0
    state, has_names, line_has_a_tree = _NO_NODE, False, False
    while place < len(text):
        byte, end, is_new = text[place], place + 1, state == _NO_NODE
        is_between_trees = is_new and depth == 0 and nodes > 0
        if byte == _COMMENT:
            end = _end_of_comment(text, place)
            if end < 0:
                return OPEN_COMMENT, place, nodes, count
            # [&R] is about the next tree, and any other comment about the tree on its line.
            is_after = is_between_trees and line_has_a_tree and text[place + 1] != _AMPERSAND
            comments[4 * count] = nodes if is_new and not is_after else node
            comments[4 * count + 1] = AFTER_TREE if is_after else state
            comments[4 * count + 2], comments[4 * count + 3] = place, end
            count += 1
        if byte <= _SPACE or byte == _COMMENT or (byte == _SEMICOLON and is_between_trees):
            line_has_a_tree = line_has_a_tree and byte not in (_LINE_FEED, _RETURN)
            place = end
            continue
        if is_new:
            node, depths[nodes], state = nodes, depth, _BARE
            nodes += 1
        if state == _AFTER_COLON:
            end = _end_of_word(text, place)
            if not _is_number(text[place:end]):
                return BAD_LENGTH, place, nodes, count
            # In a:12,5 the 5 would pass as a leaf. One with a length is a leaf: a:12,5:3.
            after = _end_of_decimals(text, place, end)
            if after and text[after] != _COLON:
                return DECIMAL_COMMA, place, nodes, count
            spans[4 * node + 2], spans[4 * node + 3], state = place, end, _COMPLETE
        elif byte == _OPEN and is_new:
            path[depth] = node
            depth, state = depth + 1, _NO_NODE
        elif byte == _CLOSE and depth:
            depth -= 1
            node, state = path[depth], _BARE
        elif byte == (_COMMA if depth else _SEMICOLON):
            state, line_has_a_tree = _NO_NODE, True
        elif byte == _COLON and state != _COMPLETE:
            state = _AFTER_COLON
        else:
            is_quoted = byte in (_QUOTE, _DOUBLE_QUOTE)
            end = _end_of_quote(text, place) if is_quoted else _end_of_word(text, place)
            if state != _BARE or end == place:
                return UNEXPECTED, place, nodes, count
            if end < 0:
                return OPEN_QUOTE, place, nodes, count
            has_names = has_names or byte > _NINE
            is_zero_support = has_names and not is_new and byte == _ZERO and end == place + 1
            if is_zero_support and _end_of_decimals(text, place, end):  # as in (a,b)0,95
                return DECIMAL_COMMA, place, nodes, count
            spans[4 * node], spans[4 * node + 1], state = place, end, _LABELLED
        place = end
    return TRUNCATED if depth or state != _NO_NODE else FINE, place, nodes, count


def _end_of_decimals(text: Array, start: int, end: int) -> int:
    """Where the number ends that a comma joins to this integer, or 0 if there is none."""
    if end + 1 >= len(text) or text[end] != _COMMA or not _ZERO <= text[end + 1] <= _NINE:
        return 0
    for place in range(start + 1, end):
        if not _ZERO <= text[place] <= _NINE:
            return 0
    after = _end_of_word(text, end + 1)
    return after if after < len(text) and _is_number(text[end + 1 : after]) else 0


def _end_of_word(text: Array, place: int) -> int:
    while place < len(text) and text[place] > _SPACE and text[place] not in _AFTER_A_WORD:
        place += 1
    return place


def _end_of_quote(text: Array, place: int) -> int:
    """Two quotes in a row stand for one, so the label ends after an even number of them."""
    quotes, quote = 0, text[place]
    while place < len(text) and (quotes % 2 or text[place] == quote):
        quotes += text[place] == quote
        place += 1
    return -1 if quotes % 2 else place


def _end_of_comment(text: Array, start: int) -> int:
    nesting = 0
    for place in range(start, len(text)):
        nesting += int(text[place] == _COMMENT) - int(text[place] == _END_COMMENT)
        if nesting == 0:
            return place + 1
    return -1


def _is_number(text: Array) -> bool:
    has_digit = has_dot = has_exponent = False
    may_have_sign = True
    for byte in text:
        is_exponent = byte in (_SMALL_E, _CAPITAL_E)
        if _ZERO <= byte <= _NINE:
            has_digit = True
        elif byte == _DOT and not has_dot and not has_exponent:
            has_dot = True
        elif is_exponent and has_digit and not has_exponent:
            has_digit, has_exponent = False, True
        elif not (may_have_sign and byte in (_PLUS, _MINUS)):
            return False
        may_have_sign = is_exponent
    return has_digit
