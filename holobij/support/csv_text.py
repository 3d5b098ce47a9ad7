"""Columns of values as CSV."""

import csv
import sys
from collections.abc import Iterator, Mapping
from fractions import Fraction
from numbers import Number
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from holobij.support.text import digits

_ROWS_AT_ONCE = 10_000


def csv_pieces(columns: Mapping[str, NDArray[Any]]) -> Iterator[bytes]:
    """Yield a header and the rows, as UTF-8."""
    yield _encoded([map(_as_text, columns)])
    for start in range(0, min(map(len, columns.values())), _ROWS_AT_ONCE):
        parts = [column[start : start + _ROWS_AT_ONCE] for column in columns.values()]
        cells = [map(_as_text, p) if p.dtype == object else p.tolist() for p in parts]
        yield _encoded(zip(*cells, strict=True))


def _as_text(value: Any) -> str:
    """Write a value in full, and keep a spreadsheet from running text as a formula."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Fraction):
        return "/".join(map(digits, value.as_integer_ratio())).removesuffix("/1")
    if type(value) is int:
        return digits(value)
    text = "" if value is None else str(_spelt_out(value))
    is_formula = text.startswith(("=", "+", "-", "@", "\t", "\r")) and not isinstance(value, Number)
    return f"'{text}" if is_formula else text


class _Verbatim(str):
    __slots__ = ()
    __repr__ = str.__str__


def _spelt_out(value: Any) -> Any:
    """Copy a collection, with numbers that print as plain digits however many they are."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {_spelt_out(key): _spelt_out(entry) for key, entry in value.items()}
    if type(value) in (list, tuple, set, frozenset):
        return type(value)(map(_spelt_out, value))
    return _Verbatim(_as_text(value)) if type(value) in (int, Fraction) else value


def _encoded(rows: Any) -> bytes:
    lines: list[str] = []
    # The writer quotes a carriage return only if its own lines end with one.
    writer = csv.writer(SimpleNamespace(write=lines.append), lineterminator="\r\n")
    with np.printoptions(threshold=sys.maxsize, legacy="1.25"):  # for arrays in other objects
        writer.writerows(rows)
    return "".join(f"{line[:-2]}\n" for line in lines).encode(errors="backslashreplace")
