"""Lists as other programs print them, rewritten with one list a line.

This is tried only on a text that no format reads as it stands. Lines keep their numbers.
"""

import re
from collections.abc import Iterator

from holobij.formats.text import FormatError
from holobij.support.text import brief

_EMPTY = "(empty)"  # a CSV cell that is only a pair of quotes
_SHEET_ERROR = r"#[A-Z][A-Z/0]+[!?]?(?![^\s,;])"  # such as #N/A
_MISSING = re.compile(rf"{_SHEET_ERROR}|(?i:nan?|n/a|null|none|-?inf(?:inity)?|\(empty\))")
_COMMENT = re.compile(rf"(?<!\S)(?!{_SHEET_ERROR})[#%].*")
_OPENING = r"[ \t]*+(?:[A-Za-z_][\w.]*+[ \t]*+(?::?=|<-)|\w*+>++)"  # an assignment, or a prompt
_AROUND_A_LIST = re.compile(rf"(?m)^{_OPENING}(?=\s*+[-\d\[])|(?<=[\]\d])[ \t]*+[;:]++[ \t]*+$")
_BRACKETED_STATEMENT = re.compile(rf"\s*+(?:{_OPENING})?\s*+\[(?!&)[^(]*\]\s*+;")
_NUMBER = re.compile(r"([-+]?\d++)(?:\.(\d*+))?(?:[eE]([-+]?\d{1,2}))?", re.ASCII)
_SIGNS = str.maketrans({"−": "-", "–": "-", "\xa0": " ", '"': " ", ";": ","})
_NO_BRACKETS = str.maketrans("[]", "  ")
_SEPARATOR = re.compile(r"\s*+,\s*+|\s++")
_ROOT = re.compile(r"(?<![\w.])-1(?:\.0*)?(?:[eE][-+]?0+)?(?![\w.])")
_HEADING = re.compile(r"\W*[^\W\d]|.*[^\W\d_]{3}")

_GLANCE = 10_000  # characters, which tell whether a text is made of numbers
_NARROWEST_WRAP = 5  # entries on a line

Row = tuple[int, list[str]]  # a line's number, and the entries of the list that starts there


class _NoNumberError(FormatError):
    """An entry is not a number. `place` is the index of its line."""


def is_bracketed_statement(text: bytes) -> bool:
    """Whether it is such as `p = [1, 2];`. As Newick, that would be a leaf with a comment."""
    if b"]" not in text or text.lstrip().startswith(b"("):
        return False
    bare = _COMMENT.sub("", text.decode())
    return "(" not in bare and bool(_BRACKETED_STATEMENT.match(bare))


def tidier(text: bytes, format: str | None) -> Iterator[bytes]:
    """Yield the text with only its data, and then with its numbers laid out one list a line."""
    bare = text.decode()
    for pattern in (_COMMENT, _AROUND_A_LIST):
        bare = pattern.sub(lambda found: " " * len(found[0]), bare)
    if bare.strip() and bare.encode() != text:
        yield bare.encode()
    if lists := _laid_out(bare, format):
        yield lists.encode()


def _laid_out(bare: str, format: str | None) -> str | None:
    lines = bare.replace('""', _EMPTY).translate(_SIGNS).split("\n")
    start = _start_of_data(lines)
    heading = next((k for k in range(start) if _fields(lines[k])), None)
    body = "\n".join(lines[start:])
    words = _fields(body.lstrip()[:_GLANCE].translate(_NO_BRACKETS).replace(",", " "))
    if not words or _share_of_numbers(words) < 0.5:
        return None
    has_root = bool(_ROOT.search(body))
    try:
        rows = _rows(lines, start)
    except _NoNumberError as error:
        if heading is None and (error.place == start or not has_root):
            return None  # the format's own reader has the right line, and the column too
        raise
    entries = [entry for _, own in rows for entry in own]
    may_be_paths = entries[:1] != ["-1"] and {*entries} <= {"-1", "0", "1"}
    may_be_parents = format == "parents" or (format is None and not may_be_paths)
    if len(rows) > 1 and may_be_parents and "[" not in body:
        rows = _joined(rows, [len(_fields(line)) for line in lines[:start]])
    # A heading might be a damaged tree, so it is dropped only above a parent array.
    if heading is not None and not (has_root or (rows and counts_from_one(rows[0][1]))):
        raise FormatError(
            f"line {heading + 1}: unexpected {brief(lines[heading].strip(), 30)}; a heading needs "
            "# in front, except above a parent array with -1 for its root"
        )
    if not (has_root or "[" in bare or (rows and counts_from_one(rows[0][1]))):
        return None
    written = [""] * len(lines)
    for number, own in rows:
        written[number] = f"[{','.join(own)}]"
    return "\n".join(written).rstrip()


def counts_from_one(entries: list[str]) -> bool:
    """Whether these could be the parents of nodes 1 to n, with 0 for the root."""
    nodes = {str(node) for node in range(len(entries) + 1)}
    return len(entries) > 2 and entries.count("0") == 1 and nodes.issuperset(entries)


def _start_of_data(lines: list[str]) -> int:
    start = 0
    for number, line in enumerate(lines):
        if _is_heading(line):
            start = number + 1
        elif line != _EMPTY:  # which is data, unless more of the heading follows
            break
    return start


def _is_heading(line: str) -> bool:
    if not (fields := _fields(line.translate(_NO_BRACKETS))):
        return not line.strip(", \t")
    share = _share_of_numbers(fields)
    is_data = share > 0.5 or (share == 0.5 and "-1" in fields) or _MISSING.fullmatch(fields[0])
    return bool(_HEADING.match(line)) and not is_data


def _fields(line: str) -> list[str]:
    line = line.strip().rstrip(", \t")
    return _SEPARATOR.split(line) if "," in line else line.split()


def _share_of_numbers(words: list[str]) -> float:
    return sum(_NUMBER.fullmatch(word) is not None for word in words) / len(words)


def _rows(lines: list[str], start: int) -> list[Row]:
    """Each list in brackets, or else each line. Brackets that do not pair give none."""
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
        rows[-1][1].extend(_entries(line.removesuffix("]"), number))
    return [] if is_open else rows


def _entries(line: str, number: int) -> Iterator[str]:
    """Yield each number as an integer's digits."""
    for word in _fields(line):
        if not (found := _NUMBER.fullmatch(word)):
            shown = brief(word, 30) if word else "an empty entry"
            raise _NoNumberError(f"line {number + 1}: {shown} is not a number", number)
        if found.lastindex == 1:
            yield word.removeprefix("+")
        else:
            decimals, exponent = found[2] or "", int(found[3] or 0)
            if 0 < len(decimals) < exponent:
                raise FormatError(f"line {number + 1}: {word} has lost its last digits")
            if exponent < 0 or decimals[exponent:].strip("0"):
                raise FormatError(f"line {number + 1}: {word} is not a whole number")
            yield str(int(found[1] + decimals[:exponent].ljust(exponent, "0")))


def _joined(rows: list[Row], heading_widths: list[int]) -> list[Row]:
    """Lines with no brackets are one parent array, if they have just one root among them."""
    first, lists = rows[0][0], [entries for _, entries in rows]
    whole, widths = [entry for entries in lists for entry in entries], set(map(len, lists))
    if widths == {2} and _is_count([node for node, _ in lists]):
        return [(first, [parent for _, parent in lists])]
    if not (counts_from_one(whole) or whole.count("-1") == 1 or (widths == {1} and "-1" in whole)):
        return rows
    width = max(widths)
    if widths == {width} != {1} and (width in heading_widths or _is_table(lists)):
        raise FormatError(
            f"line {first + 1}: this is a table of {width} columns; keep only the column of "
            "parents, or put [ ] around one array"
        )
    if "-1" not in lists[0] and (len(lists[0]) < width or lists[0] == [str(len(whole) - 1)]):
        raise FormatError(
            f"line {first + 1} may give the array's size, or be part of it: put # in front of the "
            "line, or [ ] around the array"
        )
    return [(first, whole)]


def _is_count(column: list[str]) -> bool:
    return any(column == list(map(str, range(first, first + len(column)))) for first in (0, 1))


def _is_table(lists: list[list[str]]) -> bool:
    """Whether full lines are narrow, or number the nodes, as a wrapped list's do not."""
    columns = [sorted(column, key=lambda x: (len(x), x)) for column in zip(*lists, strict=True)]
    return len(columns) < _NARROWEST_WRAP or any(map(_is_count, columns))
