"""A column or a row of values, as spreadsheets, R, pandas and NumPy write it, or people type it.

Parent arrays, taxa and the terms of a sequence are all read here. Where a text could mean two
things, the error names the line and says how to write each of them.
"""

import csv
import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from holobij.formats.text import SHEET_ERROR, FormatError, with_line_feeds
from holobij.support.text import brief

STATEMENT = r"[ \t]*+(?:[A-Za-z_][\w.]*+[ \t]*+(?::?=|<-)|\w*+>++)"  # p =, or a prompt
_LIST = re.compile(rf"(?m)^(?:{STATEMENT})?[ \t]*+\[([^\[\]]*+)\][ \t;:]*+$")
_SIGNS = frozenset("\t;,\"'")
_QUOTED = re.compile(r""""[^"]*+"|^'.*'""")
_NUMBER = re.compile(r"([-+]?\d++(?:\.(\d*+))?(?:[eE]([-+]?\d{1,3}))?)(?:/(0*+[1-9]\d*+))?")
_MISSING = re.compile(rf"{SHEET_ERROR}|(?i:<?nan?>?|n/a|null|none|-?inf(?:inity)?)")
_WORDS = re.compile(r"[^\d]*?(?:[^\W\d_]|[-=_*]{3})")  # a letter or a rule, before any digit
_VALUE = r"(?<![\w.:/-])-?\d++(?:[./]\d++)?(?![\w/:-]|\.\S)"  # not in a date, nor in 0..20
_HAS_VALUES = re.compile(rf"[=:][\s\[({{]*+{_VALUE}|{_VALUE}[\s,;]++{_VALUE}")
_ENDS_IN_A_VALUE = re.compile(rf"{_VALUE}[\s,;.\"']*+$")
_EXACT_FLOATS = 2**53
_ROUNDED_FROM = 11  # spreadsheets write 1E+11 for any number near it; R writes 1e+05 for itself


class Row(NamedTuple):
    line: int
    text: str
    cells: list[str]
    follows_a_gap: bool  # an empty row

    def fault(self, cause: str, cell: str | None = None) -> FormatError:
        shown = brief(self.text.strip() if cell is None else cell, 40)
        return FormatError(f"line {self.line}: {shown} {cause}")


def rows_of(text: str, separators: str = "\t;, ") -> list[Row]:
    """The rows that are not empty. A comment's line holds only #, as `uncommented` leaves it."""
    rows, follows_a_gap = [], False
    for number, line in enumerate(text.split("\n"), 1):
        if not (filled := line.rstrip(",; \t\xa0")).strip():
            follows_a_gap = True
        elif filled != "#":
            rows.append(Row(number, line, _cells(filled, separators), follows_a_gap))
            follows_a_gap = False
    while len(rows) > 1 and all(len(row.cells) > 1 and not row.cells[0] for row in rows):
        rows = [row._replace(cells=row.cells[1:]) for row in rows]  # a sheet's empty first column
    return rows


def _cells(line: str, separators: str) -> list[str]:
    """The first of the separators that stands outside quotes is the only one."""
    if _SIGNS.isdisjoint(bare := line.strip()) and not (" " in separators and " " in bare):
        return [bare]
    outside = _QUOTED.sub("_", bare)
    separator = next((sign for sign in separators if sign in outside), "\t")
    if outside.startswith("_ _") and bare[0] == '"':  # as R's write.table has it
        separator = " "
    quote = "'" if bare[0] == bare[-1] == "'" else '"'
    written = line if separator in outside and separator == "\t" else bare
    options: Any = {"delimiter": separator, "quotechar": quote, "skipinitialspace": True}
    try:
        return [cell.strip() for cell in next(csv.reader([written], strict=True, **options))]
    except csv.Error:  # a stray quote, or a cell far too long: the caller refuses either
        return [bare]


def uncommented(text: str, signs: str) -> str:
    """Cut each comment off its line, with the typographer's minus signs made plain."""
    text = with_line_feeds(text).replace("−", "-").replace("–", "-")
    if not any(sign in text for sign in signs):
        return text
    comment = rf"(?!{SHEET_ERROR}(?! *[^\W\d]))[{signs}].*"
    text = re.sub(rf"(?m)^[ \t]*+{comment}", "#", text)
    return re.sub(rf"(?<=[ \t]){comment}", "", text)


def below_the_heading(text: str) -> tuple[list[Row], list[Row]]:
    """Split an uncommented text of numbers into its heading and its rows. A list is one row."""
    rows = rows_of(_LIST.sub(_on_one_line, text) if "[" in text else text)
    count = 0
    for place, (row, below) in enumerate(pairwise(rows), 1):
        is_pandas_own = row.cells == ["", "0"] and below.cells[0] == "0"
        if any(row.cells) and not (is_pandas_own or _is_words(row)):
            break
        # "About 5" or "" may be the first value, unless more of the heading follows.
        if is_pandas_own or (any(row.cells) and not _ENDS_IN_A_VALUE.search(row.text)):
            count = place
    return rows[:count], rows[count:]


def _on_one_line(found: re.Match[str]) -> str:
    lines = [line.strip() for line in found[1].split("\n")]
    joint = next((s for s in (", ", ",", ";", "\t") if any(s in line for line in lines)), " ")
    filled = (line.removesuffix(joint[0]) for line in lines if line not in ("", "#"))
    return joint.join(filled) + "\n#" * (len(lines) - 1)


def _is_words(row: Row) -> bool:
    """Whether a row can be passed over, with no value lost."""
    is_missing = _MISSING.fullmatch(row.cells[0])
    return bool(_WORDS.match(row.text)) and not (is_missing or _HAS_VALUES.search(row.text))


def one_sequence(rows: list[Row], is_wrapped: bool = False) -> tuple[int | None, list[Row]]:
    """Return the first index, if the values have indices, and the rows with only their values.

    They stand in a row, in a column, beside their indices, or in lines that end in a comma. With
    `is_wrapped`, the caller has other grounds to take the lines for one list.
    """
    if len(rows) < 2:
        return None, rows
    if _WORDS.match(rows[0].text) and not _MISSING.fullmatch(rows[0].cells[0]):
        raise rows[0].fault("may hold a value: write the values alone, or put # before a title")
    numbers_in(rows[0])  # which names a nearer cause than the layout
    if all(len(row.cells) == 1 for row in rows):
        if 0 < len(gaps := [row for row in rows[1:] if row.follows_a_gap]) < len(rows) - 1:
            raise gaps[0].fault(
                "follows an empty row, which may be a missing value: fill it in, or delete the row"
            )
        return None, rows
    goes_on = [row.text.rstrip().endswith(",") for row in rows]
    has_indices = _counts(rows[0].cells) or _counts([row.cells[0] for row in rows[:3]])
    is_wrapped = is_wrapped or (all(goes_on[:-1]) and not goes_on[-1])
    if is_wrapped and len(rows[0].cells) > 1 and not has_indices:
        return None, rows
    return indexed(rows)


def indexed(rows: list[Row]) -> tuple[int, list[Row]]:
    """Return the first index, and the rows without their indices."""
    first = int(number(rows[0].cells[0], rows[0]))
    for index, row in enumerate(rows, first):
        if len(row.cells) != 2 or number(row.cells[0], row) != index:
            raise row.fault(
                f"should be the index {index} and one value. If the lines have no indices, write "
                "one value a line with its digits together, or put [ ] around one list"
            )
    return first, [Row(line, text, cells[1:], gap) for line, text, cells, gap in rows]


def _counts(cells: Sequence[str]) -> bool:
    if len(cells) < 3 or not (cells[0].isdecimal() and len(cells[0]) < 9):
        return False
    return all(cell == str(index) for index, cell in enumerate(cells, int(cells[0])))


def numbers_in(row: Row) -> list[int | Fraction]:
    if len(row.cells) > 1 and (split := split_number(row.text.strip())):
        raise row.fault("can be read in two ways: write a number's digits together", split)
    return [number(cell, row) for cell in row.cells]


def split_number(line: str) -> str | None:
    """Find 1,430 or 1 430 in a line whose separator is another."""
    signs = "," * (", " in line) + " " * ("," in line and " " in line) + "\xa0" * ("\xa0" in line)
    for sign in signs:
        if found := re.search(rf"{sign}(?<=\d.)\d{{3}}\b", line):
            return re.findall(r"\d+", line[: found.start()][-20:])[-1] + found[0]
    return None


def number(cell: str, row: Row) -> int | Fraction:
    """Read an integer, a fraction or a decimal exactly, unless it may have been rounded."""
    if cell.isdecimal() and len(cell) < 100:
        return int(cell)
    if not cell.strip(".…"):
        raise row.fault("leaves out a value: fill it in")
    if not (found := _NUMBER.fullmatch(cell)):
        raise row.fault(
            "is no number: write an integer or a fraction with its digits together, and use one "
            "separator. A title or a comment needs # and a space in front",
            cell,
        )
    above, below = Decimal(found[1]).as_integer_ratio()  # `int` refuses past 4,300 digits
    decimals, exponent = found[2], int(found[3] or 0)
    is_short = exponent > len(decimals) if decimals else exponent >= _ROUNDED_FROM
    if is_short or (decimals and abs(above) >= _EXACT_FLOATS * below):
        raise row.fault("may have lost its last digits: write it as an integer, in full", cell)
    below *= int(Decimal(found[4] or 1))
    return above if below == 1 else Fraction(above, below)
