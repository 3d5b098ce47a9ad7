"""Lists as other programs print them, rewritten with one list a line.

This is tried only on a text that no format reads as it stands. Lines keep their numbers.
"""

import re
from collections.abc import Iterator

from holobij.trees.formats.text import FormatError

_ASSIGNMENT = r"[ \t]*+[A-Za-z_][\w.]*+[ \t]*+(?::?=|<-)"
_BRACKETED_STATEMENT = re.compile(
    rf"(?:{_ASSIGNMENT})?\s*+\[[-+\d\s,;.eE\[\]]*\]\s*+;".encode(), re.ASCII
)
_AROUND_THE_DATA = re.compile(
    r"(?m)(?<!\S)[#%].*"  # a comment
    rf"|^{_ASSIGNMENT}(?=\s*+[-\d\[])"
    r"|(?<=[\]\d])[ \t]*+[;:]++(?=[ \t]*+(?:$|[#%]))"
)
_NUMBER = re.compile(r"([-+]?\d++)(?:\.(\d*+))?(?:[eE]([-+]?\d{1,2}))?", re.ASCII)
_SIGNS = str.maketrans({"−": "-", "–": "-", "\xa0": " ", '"': " ", ";": ","})
_HEADING = re.compile(r"\W*[^\W\d]|.*[^\W\d_]{3}")

Row = tuple[int, list[str]]  # a line's number, and the entries of the list that starts there


def is_bracketed_statement(text: bytes) -> bool:
    """Whether it starts as `p = [1, 2];` does. As Newick, that is a leaf with a comment."""
    if b"(" in text:
        return False
    return bool(_BRACKETED_STATEMENT.match(re.sub(rb"(?m)^[ \t]*[#%].*", b"", text).lstrip()))


def tidied(text: bytes) -> bytes:
    """Blank out comments, and what makes a list a statement. Lay out numbers one list a line."""
    bare = _AROUND_THE_DATA.sub(lambda found: " " * len(found[0]), text.decode())
    lines = bare.translate(_SIGNS).split("\n")
    start = next((k for k, line in enumerate(lines) if not _is_heading(line)), len(lines))
    rows = _rows(lines, start)
    has_heading = any(map(str.strip, lines[:start]))
    has_root = any("-1" in entries for _, entries in rows)
    if rows and "[" not in "".join(lines[start:]):
        rows = _joined(rows, has_root)
    # A heading might be a damaged tree, so it is dropped only above a parent array.
    if not rows or (has_heading and not (has_root or counts_from_one(rows[0][1]))):
        return bare.encode()
    written = [""] * len(lines)
    for number, entries in rows:
        written[number] = f"[{','.join(entries)}]"
    return "\n".join(written).encode()


def counts_from_one(entries: list[str]) -> bool:
    """Whether these could be the parents of nodes 1 to n, with 0 for the root."""
    nodes = {str(node) for node in range(len(entries) + 1)}
    return len(entries) > 2 and entries.count("0") == 1 and nodes.issuperset(entries)


def _is_heading(line: str) -> bool:
    is_a_list = "[" in line and "-1" in line
    return not line.strip(" \t,") or (bool(_HEADING.match(line)) and not is_a_list)


def _rows(lines: list[str], start: int) -> list[Row]:
    """Each list in brackets, or else each line. A text with anything else gives none."""
    rows: list[Row] = []
    is_open = False
    for number, line in enumerate(lines[start:], start):
        if not (line := line.strip().rstrip(", \t")):
            continue
        if opens := line.startswith("["):
            if is_open:
                return []
            line = line[1:]
        if not is_open:
            rows.append((number, []))
        is_open = (is_open or opens) and not line.endswith("]")
        if line.endswith("]") and not opens and rows[-1][0] == number:
            return []
        entries = list(_entries(line.removesuffix("]"), number))
        if "" in entries:
            return []
        rows[-1][1].extend(entries)
    return [] if is_open else rows


def _entries(line: str, number: int) -> Iterator[str]:
    """Yield each number as an integer's digits, and anything else as an empty text."""
    for word in re.split(r"\s*,\s*|\s+", line.strip()) if line.strip() else ():
        if not (found := _NUMBER.fullmatch(word)):
            yield ""
        elif found.lastindex == 1:
            yield word.removeprefix("+")
        else:
            decimals, exponent = found[2] or "", int(found[3] or 0)
            if 0 < len(decimals) < exponent:
                raise FormatError(f"line {number + 1}: {word} has lost its last digits")
            if exponent < 0 or decimals[exponent:].strip("0"):
                raise FormatError(f"line {number + 1}: {word} is not a whole number")
            yield str(int(found[1] + decimals[:exponent].ljust(exponent, "0")))


def _joined(rows: list[Row], has_root: bool) -> list[Row]:
    """Lines with no brackets are one parent array, if they have just one root among them."""
    lists = [entries for _, entries in rows]
    whole = [entry for entries in lists for entry in entries]
    if len(rows) > 1 and {2} == set(map(len, lists)) and _is_count([a for a, _ in lists]):
        return [(rows[0][0], [parent for _, parent in lists])]  # each node beside its parent
    is_column = len(whole) == len(rows)
    if not (counts_from_one(whole) or whole.count("-1") == 1 or (has_root and is_column)):
        return rows if has_root else []
    if len(rows) > 1 and not is_column and _is_table(lists):
        raise FormatError(
            f"line {rows[0][0] + 1}: this is a table of {len(lists[0])} columns; keep only the "
            "column of parents, or put [ ] around one array"
        )
    return [(rows[0][0], whole)]


def _is_count(column: list[str]) -> bool:
    return any(column == list(map(str, range(first, first + len(column)))) for first in (0, 1))


def _is_table(lists: list[list[str]]) -> bool:
    """Whether full lines are narrow, or number the nodes, as a wrapped list's do not."""
    if len(set(map(len, lists))) > 1:
        return False
    columns = [sorted(column, key=lambda x: (len(x), x)) for column in zip(*lists, strict=True)]
    return len(columns) == 2 or (len(columns) < 5 < len(lists)) or any(map(_is_count, columns))
