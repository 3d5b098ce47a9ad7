"""Tidying lists as other programs print them, for a text that no format reads as it is."""

import re
from collections.abc import Iterator
from itertools import chain

from holobij._base import columns
from holobij._base.columns import Row
from holobij.trees.io.structures import COUNTED_FROM_ONE

# A comment's line, a prompt or an assignment before a list, or a semicolon after one.
_AROUND_A_LIST = re.compile(rf"(?m)^#$|^{columns.STATEMENT}(?=\s*+\[)|(?<=\])[ \t]*+[;:]++[ \t]*+$")
# The root's parent, -1, in any notation for numbers.
_ROOT = re.compile(r'-(?<![^\s,;"\[]-)1(?:\.0*)?(?:[eE][-+]?0+)?(?![^\s,;"\]])')
_NO_LIST = re.compile(r"^\D*+$|\[[][.]|\d{30}|\d[^\W\d_eE]")  # a format's own error is better
_LONE_LEAF = re.compile(r"(?m)^[^\s,;\[\]]++;$")


def tidied_versions(text: str, format: str | None) -> Iterator[str]:
    """Yield the text without comments and prompts, then with one list a line. Line numbers stay."""
    bare = columns.uncommented(text, "#%")
    if "[" in bare or bare != text:
        yield _AROUND_A_LIST.sub(lambda found: " " * len(found[0]), bare)
    if not format and text.rstrip().endswith(";") and _LONE_LEAF.search(text):
        return  # to Newick, each of the lines "-1;" and "0;" is a tree of one node
    if not (has_root := _ROOT.search(bare)) and ("(" in bare or _NO_LIST.search(bare)):
        return
    heading, rows = columns.heading_and_rows(bare)
    lists = [tuple(columns.numbers_in(row)) for row in rows]
    entries = tuple(chain.from_iterable(lists))
    if parts := [row for row, own in zip(rows, lists, strict=True) if type(sum(own)) is not int]:
        raise parts[0].fault("has a number that is not whole")
    if entries.count(0) == 1 and min(entries) == 0 and 1 < max(entries) <= len(entries):
        raise rows[0].fault(f"starts {COUNTED_FROM_ONE}")
    if heading and not has_root:  # it might be a damaged tree
        raise heading[0].fault("is no tree: a heading needs # in front, except above parents")
    may_be_paths = format != "parents" and entries[:1] != (-1,) and {*entries} <= {-1, 0, 1}
    is_one_array = entries.count(-1) == 1 or (-1 in entries and len(entries) == len(rows))
    if is_one_array and len(rows) > 1 and not (may_be_paths or "[" in bare):
        lists = [entries[1::2] if _has_node_numbers(rows, len(entries)) else entries]
    elif not (has_root or "[" in bare):
        return
    lines = [""] * (rows[-1].line if rows else 0)
    for row, own in zip(rows, lists, strict=False):
        lines[row.line - 1] = f"[{','.join(map(str, own))}]"
    yield "\n".join(lines)


def _has_node_numbers(rows: list[Row], entries: int) -> bool:
    """Check that lines with no brackets are one parent array, and no table."""
    if rows[0].cells == (str(entries - 1),):
        raise rows[0].fault("may be the array's size: put # in front, or [ ] around the array")
    first = columns.first_index(rows, is_wrapped=len(rows[0].cells) > max(2, len(rows[-1].cells)))
    # R counts its rows from 1, whatever the parents are counted from.
    if first and not (first == 1 and any(row.cells[1] == "0" for row in rows)):
        raise rows[0].fault(f"counts the nodes from {first}: count them from 0")
    return first is not None
