"""Reading Newick text, as UTF-8 bytes."""

from holobij.kernels.primitives import Array

# What `scan` can find wrong.
FINE, UNEXPECTED, OPEN_QUOTE, OPEN_COMMENT, BAD_LENGTH, TRUNCATED = range(6)

_OPEN, _CLOSE, _COMMA, _COLON, _SEMICOLON, _QUOTE, _COMMENT, _END_COMMENT, _SPACE = b"(),:;'[] "
_DOUBLE_QUOTE = ord('"')
_PLUS, _MINUS, _DOT, _ZERO, _NINE, _SMALL_E, _CAPITAL_E = b"+-.09eE"
_NO_NODE, _BARE, _LABELLED, _AFTER_COLON, _COMPLETE = range(5)  # how far the current node is


def scan(text: Array, depths: Array, spans: Array, path: Array) -> tuple[int, int, int, int]:
    """Return a fault, its place, and the numbers of nodes and of comments.

    The depths are written in preorder. Four entries of `spans` for each node, 0 beforehand, get the
    ends of its label and its length.
    """
    place = nodes = comments = depth = node = 0
    state = _NO_NODE
    while place < len(text):
        byte, end = text[place], place + 1
        if byte == _COMMENT:
            end, comments = _end_of_comment(text, place), comments + 1
            if end < 0:
                return OPEN_COMMENT, place, nodes, comments
        is_new = state == _NO_NODE
        is_stray_end = byte == _SEMICOLON and is_new and depth == 0 and nodes > 0
        if byte <= _SPACE or byte == _COMMENT or is_stray_end:
            place = end
            continue
        if is_new:
            node, depths[nodes], state = nodes, depth, _BARE
            nodes += 1
        if state == _AFTER_COLON:
            end = _end_of_word(text, place)
            if not _is_number(text[place:end]):
                return BAD_LENGTH, place, nodes, comments
            spans[4 * node + 2], spans[4 * node + 3], state = place, end, _COMPLETE
        elif byte == _OPEN and is_new:
            path[depth] = node
            depth, state = depth + 1, _NO_NODE
        elif byte == _CLOSE and depth:
            depth -= 1
            node, state = path[depth], _BARE
        elif byte == (_COMMA if depth else _SEMICOLON):
            state = _NO_NODE
        elif byte == _COLON and state != _COMPLETE:
            state = _AFTER_COLON
        else:
            is_quoted = byte in (_QUOTE, _DOUBLE_QUOTE)
            end = _end_of_quote(text, place) if is_quoted else _end_of_word(text, place)
            if state != _BARE or end == place:
                return UNEXPECTED, place, nodes, comments
            if end < 0:
                return OPEN_QUOTE, place, nodes, comments
            spans[4 * node], spans[4 * node + 1], state = place, end, _LABELLED
        place = end
    return TRUNCATED if depth or state != _NO_NODE else FINE, place, nodes, comments


def _end_of_word(text: Array, place: int) -> int:
    while place < len(text):
        byte = text[place]
        if byte <= _SPACE or byte in (
            _OPEN,
            _CLOSE,
            _COMMA,
            _COLON,
            _SEMICOLON,
            _COMMENT,
            _END_COMMENT,
        ):
            break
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
