"""A column or a row of values, as spreadsheets, R, pandas and NumPy write it, or people type it."""

import csv
import re
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from itertools import takewhile
from typing import NamedTuple

from holobij._base.decoding import SHEET_ERROR, FormatError, with_line_feeds
from holobij._base.text import brief

STATEMENT = r"[ \t]*+(?:[A-Za-z_][\w.]*+[ \t]*+(?::?=|<-)|\w*+>++)"  # p =, or a prompt
# A list in brackets that has its lines to itself.
_LIST = re.compile(rf"(?m)^(?:{STATEMENT})?[ \t]*+\[([^\[\]]*+)\][ \t;:]*+$")
# The groups: the numerator, its decimals, its exponent, and the denominator.
_NUMBER = re.compile(r"([-+]?\d++(?:\.(\d*+))?(?:[eE]([-+]?\d{1,3}))?)(?:/(0*+[1-9]\d*+))?")
_MISSING = re.compile(rf"{SHEET_ERROR}|Err:\d+|(?i:<?nan?>?|n/a|null|none|-?inf(?:inity)?)")
_WORDS = re.compile(r'\D*?(?:[^\W\d_]|[-=_*]{3})|""$|,0$')  # ,0 is the heading that pandas makes up
_VALUE = r"(?<![\w.:/-])-?\d++(?:[./]\d++)?(?![\w/:-]|\.\S)"  # not in a date, nor in 0..20
# A value after = or :, or two in a row. A line that has this is data, and no heading.
_HAS_VALUES = re.compile(rf"[=:][\s\[]*+{_VALUE}|{_VALUE}[\s,;]++{_VALUE}")
_ENDS_IN_A_VALUE = re.compile(rf'""$|(?!,0$).*{_VALUE}[\s,;."]*+$')
_GROUPED = re.compile(r"[1-9]\d{0,2}[, ]\d{3}")  # an index and a value, or thousands
_ROUNDED_FROM = 11  # spreadsheets write 1E+11 for any number near it; R writes 1e+05 for itself


class Row(NamedTuple):
    line: int
    text: str
    cells: tuple[str, ...]
    gap: int  # the empty rows before it

    def fault(self, cause: str, cell: str | None = None) -> FormatError:
        """The error to raise. `cause` goes on from the quoted row, or from the cell at fault."""
        return FormatError(f"line {self.line}: {brief(cell or self.text, 40)} {cause}")


def rows_of(text: str, separator: str = " ") -> list[Row]:
    """The rows that are not empty. `separator` holds unless the last two have a tab, ; or comma."""
    lines = text.split("\n")
    filled = [line.rstrip(",; \t\xa0") for line in lines]
    last = [line.strip() for line in filled if line not in ("", "#")][-2:]
    unquoted = re.sub(r'"[^"]*"', '"', "\n".join(last))
    separator = next((sign for sign in ("\t", ";", ",", '" "') if sign in unquoted), separator)
    reader = csv.reader(filled, delimiter=separator.strip('"'), skipinitialspace=True, strict=True)
    rows, gap, line = [], 0, 0
    with suppress(csv.Error):
        for cells in reader:
            if reader.line_num > line + 1:
                break
            if cells and cells != ["#"]:
                rows.append(Row(line + 1, lines[line].strip(), tuple(map(str.strip, cells)), gap))
            gap, line = gap * (cells == ["#"]) if cells else gap + 1, line + 1
    if line < len(lines):
        raise FormatError(f"line {line + 1} has a stray quote, or a value that is far too long")
    return rows


def uncommented(text: str, signs: str) -> str:
    """Remove the comments that start with one of `signs`, and make minus signs ASCII.

    A line that was all comment becomes "#", so that it does not count as an empty row.
    """
    text = with_line_feeds(text).replace("−", "-").replace("–", "-")
    if any(sign in text for sign in signs):
        text = re.sub(r"(?m)^#{3,}+$", "", text)  # a rule, or a cell too narrow for its value
        comment = rf"(?!{SHEET_ERROR}(?! *[^\W\d]))[{signs}].*"
        text = re.sub(rf"(?<=[ \t]){comment}", "", re.sub(rf"(?m)^[ \t]*+{comment}", "#", text))
    return text


def heading_and_rows(text: str) -> tuple[list[Row], list[Row]]:
    """Split an uncommented text of numbers. A list in brackets is one row, even if wrapped."""
    rows = rows_of(_LIST.sub(_on_one_line, text) if "[" in text else text)
    heading = list(takewhile(_is_words, rows[:-1]))
    while heading and _ENDS_IN_A_VALUE.match(heading[-1].text):  # such as "about 5"
        heading.pop()
    return heading, rows[len(heading) :]


def _on_one_line(found: re.Match[str]) -> str:
    lines = [line.strip() for line in found[1].split("\n")]
    joint = next((s for s in (", ", ",", ";", "\t") if any(s in line for line in lines)), " ")
    filled = (line.removesuffix(joint[0]) for line in lines if line not in ("", "#"))
    return joint.join(filled) + "\n#" * (len(lines) - 1)


def _is_words(row: Row) -> bool:
    has_values = _MISSING.fullmatch(row.cells[0]) or _HAS_VALUES.search(row.text)
    return bool(_WORDS.match(row.text)) and not has_values


def first_index(rows: list[Row], is_wrapped: bool = False) -> int | None:
    """Check that rows make one sequence. If each is an index and a value, return the first index.

    Otherwise they must be one row, one column, or a wrapped list. The lines of a wrapped list end
    in commas, unless the caller knows that it `is_wrapped`.
    """
    if len(rows) < 2:
        return None
    first = int(number(rows[0].cells[0], rows[0]))
    top, side = rows[0].cells, tuple(row.cells[0] for row in rows[:3])
    counting = tuple(map(str, range(first, first + len(top) + 3))) if 0 <= first < 10**9 else ()
    has_indices = any(len(cells) > 2 and cells == counting[: len(cells)] for cells in (top, side))
    *others, last = (row.text.endswith((",", ";")) for row in rows)
    lacks_values = has_indices and last and rows[-1].cells == (str(first + len(rows) - 1),)
    if all(len(row.cells) == 1 for row in rows) and not lacks_values:
        if (widest := max(rows[1:], key=lambda row: row.gap)).gap > min(r.gap for r in rows[1:]):
            raise widest.fault("follows an empty row: fill in the value there, or delete the row")
        return None
    is_one_list = all(others) and (not last or len(rows[-1].cells) < len(top))
    if (is_wrapped or is_one_list) and len(top) > 1 and not has_indices:
        return None
    if all(_GROUPED.fullmatch(row.text) for row in rows):
        raise rows[0].fault("can be read in two ways: write a number's digits together, or a tab")
    for index, row in enumerate(rows, first):
        if len(row.cells) != 2 or number(row.cells[0], row) != index:
            raise row.fault(
                f"should be the index {index} and one value. If the lines have no indices, write "
                "one value a line with its digits together, or put [ ] around one list"
            )
    return first


def numbers_in(row: Row) -> list[int | Fraction]:
    if len(row.cells) > 1 and (split := split_number(row.text)):
        raise row.fault("can be read in two ways: write a number's digits together", split)
    return [number(cell, row) for cell in row.cells]


def split_number(line: str) -> str | None:
    """Find 1,430 or 1 430 in a line whose separator is another."""
    signs = "," * (", " in line) + " " * ("," in line and " " in line) + "\xa0" * ("\xa0" in line)
    found = re.search(rf"[{signs}](?<=\d.)\d{{3}}\b", line) if signs else None
    return found and line[found.start() - 1 : found.end()]


def number(cell: str, row: Row) -> int | Fraction:
    """Read an integer, a fraction or a decimal exactly, unless it may have been rounded."""
    if cell.isdecimal() and len(cell) < 100:
        return int(cell)
    if not cell.strip(".…"):
        raise row.fault("leaves out a value: fill it in")
    if not (found := _NUMBER.fullmatch(cell)):
        fix = "write values alone, with their digits together, and put # and a space before a title"
        raise row.fault(f"is no number: {fix}", None if cell is row.cells[0] else cell)
    above, below = Decimal(found[1]).as_integer_ratio()  # `int` refuses past 4,300 digits
    decimals, exponent = found[2], int(found[3] or 0)
    is_short = exponent > len(decimals) if decimals else exponent >= _ROUNDED_FROM
    if is_short or (decimals and abs(above) >= 2**53 * below):
        raise row.fault("may have lost its last digits: write it as an integer, in full", cell)
    below *= int(Decimal(found[4])) if found[4] else 1
    return above if below == 1 else Fraction(above, below)
