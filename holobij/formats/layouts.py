"""Lists as other programs print them, rewritten with one list a line.

This is tried only on a text that no format reads as it stands. Lines keep their numbers.
"""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from holobij.formats import columns
from holobij.formats.columns import Row
from holobij.formats.structures import COUNTED_FROM_ONE
from holobij.formats.text import FormatError

_AROUND_A_LIST = re.compile(rf"(?m)^{columns.STATEMENT}(?=\s*+\[)|(?<=\])[ \t]*+[;:]++[ \t]*+$")
_ROOT = re.compile(r"""-(?<![^\s,;"'\[]-)1(?:\.0*)?(?:[eE][-+]?0+)?(?![^\s,;"'\]])""")
_LONE_LEAF = re.compile(r"[^\s,;\[]++;")
_STARTS_AS_NUMBERS = re.compile(r"-?\d[\d.eE+]*")


def tidier(text: str, format: str | None) -> Iterator[str]:
    """Yield the text with only its data, and then with its numbers laid out one list a line."""
    bare = columns.uncommented(text, "#%")
    blanked = re.sub(r"(?m)^#$", "", bare) if "#" in bare else bare
    if "[" in bare:
        blanked = _AROUND_A_LIST.sub(lambda found: " " * len(found[0]), blanked)
    if blanked.strip() and blanked != text:
        yield blanked
    heading, rows = columns.below_the_heading(bare)
    has_root = bool(_ROOT.search(bare))
    is_numeric = has_root or all(_STARTS_AS_NUMBERS.fullmatch(row.cells[0]) for row in rows)
    if not (rows and is_numeric) or (format is None and _may_be_newick(heading + rows)):
        return
    lists = _lists(rows, "[" in bare, format)
    if _counts_from_one(lists[first := min(lists)]):
        raise FormatError(f"line {first}: {COUNTED_FROM_ONE}")
    if heading and not has_root:  # it might be a damaged tree
        raise heading[0].fault("is no tree: a heading needs # in front, except above parents")
    lines = [""] * max(lists)
    for line, entries in lists.items():
        is_a_word = len(entries) == 1 and entries[0] >= 0 and "[" not in bare
        written = ",".join(map(str, entries))
        lines[line - 1] = written if is_a_word else f"[{written}]"
    yield "\n".join(lines)


def _may_be_newick(rows: list[Row]) -> bool:
    """A line such as `200;` is a tree of one node there."""
    lines = [row.text.strip() for row in rows]
    return all(line.endswith(";") for line in lines) and any(map(_LONE_LEAF.fullmatch, lines))


def _lists(rows: list[Row], has_brackets: bool, format: str | None) -> dict[int, list[int]]:
    """Each row is a list, except that rows with no brackets may be one parent array."""
    lists = {row.line: _integers(row) for row in rows}
    entries = [entry for own in lists.values() for entry in own]
    may_be_paths = entries[0] != -1 and {*entries} <= {-1, 0, 1}
    may_be_parents = format == "parents" or (format is None and not may_be_paths)
    is_one_tree = entries.count(-1) == 1 or _counts_from_one(entries) or len(entries) == len(rows)
    if has_brackets or len(rows) == 1 or not (may_be_parents and is_one_tree):
        return lists
    if -1 not in entries and not _counts_from_one(entries):
        return lists
    if lists[rows[0].line] == [len(entries) - 1]:
        raise rows[0].fault("may be the array's size: put # in front, or [ ] around the array")
    # The last line of a table is as long as its first.
    is_wrapped = len(rows[0].cells) > max(2, len(rows[-1].cells))
    first, _ = columns.one_sequence(rows, is_wrapped)
    if first is not None:
        entries = entries[1::2]
        if first not in (0, 1) or (first == 1 and 0 not in entries):  # R counts its rows from 1
            raise rows[0].fault(f"counts the nodes from {first}: count them from 0")
    return {rows[0].line: entries}


def _integers(row: Row) -> list[int]:
    numbers: list[Any] = columns.numbers_in(row)
    if Fraction in (kinds := list(map(type, numbers))):
        raise row.fault("is not a whole number", row.cells[kinds.index(Fraction)])
    return numbers


def _counts_from_one(entries: list[int]) -> bool:
    """Whether these could be the parents of nodes 1 to n, with 0 for the root."""
    return entries.count(0) == 1 and min(entries) == 0 and 1 < max(entries) <= len(entries)
